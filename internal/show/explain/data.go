package explain

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/cegio/cegio/bitblast"
	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/oracle/compile"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/read"
	"github.com/cegio/cegio/internal/show/export"
)

// Explanation follows one question from its formula to its clauses. It is plain
// data, for any front end to lay out. Its texts may hold the user's names.
type Explanation struct {
	Problem  Formula
	Question string
	// Substitutions give the author's variables in whole numbers, as "x = 0.1*x'".
	Substitutions []string
	Rewritten     Formula
	Variables     []Variable
	Nodes         []Node
	// Gates has every variable that the clauses depend on, but for the constant
	// true, which is variable 1, and the bits of Variables. Arguments come first.
	Gates []Gate
	// Groups hold every clause once: those that define gates, in the order of
	// Gates, and then the assertions.
	Groups []Group
}

// Formula is an objective and constraints, in the problem format.
type Formula struct {
	Objective   string // with "minimize" or "maximize"
	Constraints []string
}

// Variable is a whole variable. Its value is Base plus the unsigned number in Bits.
type Variable struct {
	Name         string
	Lo, Hi, Base float64
	Bits         []Bit // least significant first
	Value        string
}

// Bit is an input of the circuit.
type Bit struct {
	Lit  bitblast.Lit
	Name string
}

// Node is an operation of the rewritten formula, and what it became.
type Node struct {
	ID        expr.ID
	Name      string // as "@7"
	Operation string // with its arguments by name
	Args      []expr.ID
	Condition bool
	// Report has the word, the method and the cost, without that of the threshold.
	Report compile.NodeReport
}

// Gate is a variable of the clauses that is no input bit.
type Gate struct {
	Lit  bitblast.Lit
	Name string
	// Kind is bitblast.Input for a variable that clauses alone define.
	Kind       bitblast.Kind
	Args       []bitblast.Lit
	Definition string // as "and(x.0, y.0)"; empty for an Input
	Meaning    string // of its being true, in the problem's words
	Owner      expr.ID
	Section    string // what it was made for: a node, the threshold or the bounds
}

// Group is some clauses that together make one statement.
type Group struct {
	// If is the literal of a gate whose meaning the clauses enforce where it is
	// true. It is 0 for assertions.
	If        bitblast.Lit
	Statement string
	Clauses   []Clause
}

// Clause is a disjunction.
type Clause struct {
	Index int // in the order that a solver gets them, from 0
	Lits  []bitblast.Lit
	Text  string // as "(~g7 | x.0)"
}

// Explain compiles a question, with its threshold as it stands, and describes
// all of it. The query that it also returns can be solved and simulated.
func Explain(ctx context.Context, question export.Question) (*Explanation, *export.Query, error) {
	j := newJournal()
	question.Annotator = j
	s, err := newSubject(ctx, question)
	if err != nil {
		return nil, nil, err
	}
	e, g := s.outline(), newGlossary(s.inAuthorsVariables(), j)
	e.Gates = g.gates()
	e.Groups = g.groups(e.Gates)
	return e, s.Query, nil
}

// subject is a query with the means to speak of it.
type subject struct {
	*export.Query
	phrasing *phrasing
}

func newSubject(ctx context.Context, question export.Question) (*subject, error) {
	q, err := question.Compile(ctx)
	if err != nil {
		return nil, err
	}
	p := &phrasing{graph: q.Core.Graph, names: q.Names(), boolean: make([]bool, len(q.Core.Vars)), units: q.Core.Units}
	for i, c := range q.Core.Coords {
		for _, v := range c.Vars {
			p.boolean[v] = q.Problem.Vars[i].Kind == expr.Boolean
		}
	}
	return &subject{q, p.rephrase()}, nil
}

// inAuthorsVariables returns s with the author's variables in place of the whole numbers behind them.
func (s *subject) inAuthorsVariables() *subject {
	p := &phrasing{
		graph: s.Core.Graph, names: slices.Clone(s.Names()), boolean: s.phrasing.boolean, units: s.Core.Units,
		scalings: map[int]scaling{}, aliases: s.listedVariables(),
	}
	for i, c := range s.Core.Coords {
		if c.Set == nil && len(c.Vars) == 1 && c.Scales[0].Sign() > 0 {
			p.scalings[c.Vars[0]] = scaling{s.Problem.Vars[i].Name, c.Offset, c.Scales[0]}
		}
	}
	return &subject{s.Query, p.rephrase()}
}

// listedVariables names the look-ups that give a variable one of its listed values.
func (s *subject) listedVariables() map[expr.ID]string {
	g, byPlace, names := s.Core.Graph, map[int]int{}, map[expr.ID]string{}
	for i, c := range s.Core.Coords {
		if c.Set != nil && len(c.Vars) == 1 && c.Offset.Sign() == 0 {
			byPlace[c.Vars[0]] = i
		}
	}
	isValue := func(entry expr.ID, v *big.Rat) bool {
		return g.Node(entry).Op == expr.Const && g.Node(entry).Value.Cmp(v) == 0
	}
	for id := range expr.ID(g.Len()) {
		if n := g.Node(id); n.Op == expr.Element && g.Node(n.Args[0]).Op == expr.Var {
			if i, ok := byPlace[g.Node(n.Args[0]).N]; ok && slices.EqualFunc(n.Args[1:], s.Core.Coords[i].Set.Values, isValue) {
				names[id] = s.Problem.Vars[i].Name
			}
		}
	}
	return names
}

// outline returns an explanation without its gates and clauses.
func (s *subject) outline() *Explanation {
	e := &Explanation{Problem: s.asWritten(), Question: s.String(), Substitutions: s.substitutions()}
	e.Rewritten = s.phrasing.formula("minimize", s.Core.Objective, s.Core.Constraints)
	for v, x := range s.Core.Vars {
		lits, base := s.Circuit.Bits(v)
		variable := Variable{Name: s.Names()[v], Lo: x.Lo, Hi: x.Hi, Base: base}
		for _, l := range lits {
			variable.Bits = append(variable.Bits, Bit{l, s.Literal(l)})
		}
		variable.Value = variable.expansion()
		e.Variables = append(e.Variables, variable)
	}
	reports, _ := s.Report()
	for i, r := range reports {
		if id, n := expr.ID(i), s.Core.Graph.Node(expr.ID(i)); !s.phrasing.isLiteral(id) && (len(n.Args) > 0 || n.Op.IsCondition()) {
			e.Nodes = append(e.Nodes, Node{id, s.name(id), s.operation(id), n.Args, n.Op.IsCondition(), r})
		}
	}
	return e
}

func (s *subject) asWritten() Formula {
	p, goal := &phrasing{graph: s.Problem.Graph}, "minimize"
	if s.Problem.Objectives[0].Maximize {
		goal = "maximize"
	}
	for _, v := range s.Problem.Vars {
		p.names, p.boolean = append(p.names, v.Name), append(p.boolean, v.Kind == expr.Boolean)
	}
	var constraints []expr.ID
	for _, c := range s.Problem.Constraints {
		constraints = append(constraints, c.Cond)
	}
	return p.rephrase().formula(goal, s.Problem.Objectives[0].Expr, constraints)
}

func (p *phrasing) formula(goal string, objective expr.ID, constraints []expr.ID) Formula {
	f := Formula{Objective: goal + " " + p.text(objective)}
	for _, id := range constraints {
		f.Constraints = append(f.Constraints, p.text(id))
	}
	return f
}

func (s *subject) substitutions() (changes []string) {
	for i, c := range s.Core.Coords {
		g, name := new(expr.Graph), s.Problem.Vars[i].Name
		value := export.Number(c.Offset)
		if len(c.Vars) > 0 {
			var args []expr.ID
			for _, v := range c.Vars {
				args = append(args, g.Var(v))
			}
			value = read.Expr(g, g.Sum(c.Offset, c.Scales, args), s.Names())
		}
		if c.Set != nil {
			value = read.Values(c.Set, "[", "]") + "[" + value + "]"
		}
		if len(c.Vars) != 1 || s.Names()[c.Vars[0]] != name {
			changes = append(changes, name+" = "+value)
		}
	}
	return changes
}

// expansion writes a variable as the weighted sum of its bits.
func (v Variable) expansion() string {
	const maxTerms = 5
	var terms []string
	if v.Base != 0 || len(v.Bits) == 0 {
		terms = append(terms, export.Number(new(big.Rat).SetFloat64(v.Base)))
	}
	for i, bit := range v.Bits {
		switch {
		case i == 0:
			terms = append(terms, bit.Name)
		case len(v.Bits) <= maxTerms || i == 1 || i == len(v.Bits)-1:
			terms = append(terms, export.Number(rational.Pow2(i))+"*"+bit.Name)
		case i == 2:
			terms = append(terms, "...")
		}
	}
	return strings.Join(terms, " + ")
}

// name names a node. A condition that is just a bool variable or its negation goes by that.
func (s *subject) name(id expr.ID) string {
	if s.phrasing.isLiteral(id) {
		return s.phrasing.text(id)
	}
	return s.Node(id)
}

// operation writes one node, with its arguments by name.
func (s *subject) operation(id expr.ID) string { return s.OperationWith(id, s.name) }

func (g *glossary) gates() []Gate {
	var gates []Gate
	for _, v := range g.Gates() {
		l, built := bitblast.Lit(v), g.Circuit.Gates().Gate(v)
		gate := Gate{
			Lit: l, Name: g.Literal(l), Kind: built.Kind, Args: built.Args,
			Meaning: g.meaning(v), Owner: g.Circuit.Owner(v), Section: g.section(v),
		}
		if built.Kind != bitblast.Input {
			gate.Definition = built.Kind.String() + "(" + g.join(built.Args, ", ") + ")"
		}
		gates = append(gates, gate)
	}
	return gates
}

func (s *subject) section(v int) string {
	switch id := s.Circuit.Owner(v); {
	case s.ForThreshold(v):
		return "the threshold, " + s.Threshold()
	case id == expr.None:
		return "the bounds and assertions"
	case s.name(id) == s.operation(id) || s.phrasing.isLiteral(id):
		return s.name(id)
	default:
		return s.name(id) + " = " + s.operation(id)
	}
}

func (g *glossary) groups(gates []Gate) []Group {
	defining, asserted, places := map[bitblast.Lit][]Clause{}, []Group(nil), map[string]int{}
	for i, lits := range g.Clauses {
		c, p := Clause{i, lits, "(" + g.join(lits, " | ") + ")"}, g.journal.clauses[i]
		if p.defined != 0 {
			defining[p.defined] = append(defining[p.defined], c)
			continue
		}
		statement := g.statement(p)
		if places[statement] = cmp.Or(places[statement], len(asserted)+1); places[statement] > len(asserted) {
			asserted = append(asserted, Group{Statement: statement})
		}
		group := &asserted[places[statement]-1]
		group.Clauses = append(group.Clauses, c)
	}
	var groups []Group
	for _, gate := range gates {
		if clauses := defining[gate.Lit]; clauses != nil {
			groups = append(groups, Group{gate.Lit, fmt.Sprintf("if %s is true, so is this: %s", gate.Name, gate.Meaning), clauses})
		}
		if clauses := defining[-gate.Lit]; clauses != nil {
			groups = append(groups, Group{-gate.Lit, fmt.Sprintf("if %s is false, so is this: %s", gate.Name, gate.Meaning), clauses})
		}
	}
	return append(groups, asserted...)
}

func (s *subject) join(lits []bitblast.Lit, separator string) string {
	names := make([]string, len(lits))
	for i, lit := range lits {
		names[i] = s.Literal(lit)
	}
	return strings.Join(names, separator)
}
