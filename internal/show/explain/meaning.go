package explain

import (
	"cmp"
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/cegio/cegio/bitblast"
	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/oracle/compile"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/read"
	"github.com/cegio/cegio/internal/show/export"
)

// A variable of the clauses has up to two meanings. Its claim is what it says
// about the problem: a condition, a bound such as x >= 2, or a bit of a node. Its
// role is what it does in its circuit, as the builders noted: a carry, say. A gate
// with neither only joins others, and is described by theirs.

const (
	// maxBrief is the length up to which a node is written out, and not named as @7.
	maxBrief = 40
	// maxAddends is how many terms of a partial sum are written out.
	maxAddends = 6
)

// claim writes what a variable says where it is true, or false.
type claim func(holds bool) string

// glossary has the meanings of a circuit's variables.
type glossary struct {
	*subject
	journal *journal
	claims  map[int]claim
}

func newGlossary(s *subject, j *journal) *glossary {
	g := &glossary{s, j, map[int]claim{}}
	for v := range s.Core.Vars {
		bits, _ := s.Circuit.Bits(v)
		for i, l := range bits {
			g.addClaim(l, s.bitClaim(v, i))
		}
	}
	reports := s.Circuit.Report()
	for id, r := range reports {
		g.addClaim(r.Truth, func(holds bool) string { return s.condition(expr.ID(id), holds) })
	}
	for _, b := range s.Circuit.Bounds() {
		g.addClaim(b.Lit, func(holds bool) string { return s.bound(b, holds) })
	}
	for id, r := range reports {
		if r.Word == nil {
			continue
		}
		for i, l := range r.Word.Bits() {
			if n, ok := j.noteOn(l.Var(), s.Circuit.Owner(l.Var())); ok && n.isClaim() {
				continue
			}
			g.addClaim(l, func(holds bool) string {
				name := s.brief(expr.ID(id))
				if r.Word.Offset().Sign() != 0 || r.Word.Scale().Cmp(rational.Int(1)) != 0 {
					name = "the word for " + name
				}
				return bitIs(i, name, holds)
			})
		}
	}
	return g
}

// addClaim gives a literal a claim, unless its variable has one.
func (g *glossary) addClaim(l bitblast.Lit, c claim) {
	if l.Var() > bitblast.True.Var() && g.claims[l.Var()] == nil {
		g.claims[l.Var()] = func(holds bool) string { return c(holds == (l > 0)) }
	}
}

// meaning says what it means that a variable is true.
func (g *glossary) meaning(v int) string {
	var meanings []string
	if c := g.claims[v]; c != nil {
		meanings = append(meanings, c(true))
	}
	if n, ok := g.journal.noteOn(v, g.Circuit.Owner(v)); ok && (meanings == nil || !n.isClaim()) {
		meanings = append(meanings, g.role(n, bitblast.Lit(v))+g.within(n.place))
	}
	if meanings == nil {
		return g.joint(v)
	}
	return strings.Join(meanings, "; ")
}

func (g *glossary) role(n note, l bitblast.Lit) string {
	if n.lit != l {
		return "not (" + g.spell(n.text) + ")"
	}
	return g.spell(n.text)
}

// within names the parts of a place, from the innermost.
func (g *glossary) within(p place) (text string) {
	for _, part := range slices.Backward(p.parts) {
		text += ", in " + g.spell(part)
	}
	return text
}

// joint describes a gate by its arguments.
func (g *glossary) joint(v int) string {
	gate := g.Circuit.Gates().Gate(v)
	args := make([]string, min(len(gate.Args), maxAddends))
	for i := range args {
		args[i] = g.operand(gate.Args[i])
	}
	switch list := strings.Join(args, ", "); {
	case len(args) < len(gate.Args):
		return fmt.Sprintf("all of %s and %d more", list, len(gate.Args)-len(args))
	case gate.Kind == bitblast.And && len(args) == 2 && args[0] != args[1] && strings.Replace(args[0], " >= ", " <= ", 1) == args[1]:
		return strings.Replace(args[0], " >= ", " == ", 1)
	case gate.Kind == bitblast.And:
		return strings.Join(args, " and ")
	case gate.Kind == bitblast.Xor:
		return "just one of " + list
	case gate.Kind == bitblast.Choice:
		return "if " + args[0] + " then " + args[1] + ", else " + args[2]
	case gate.Kind == bitblast.Majority:
		return "at least two of " + list
	case gate.Kind == bitblast.Parity:
		return "an odd number of " + list
	}
	return "a variable that assertions define"
}

// operand describes an argument of a gate, without going on to its own arguments.
func (g *glossary) operand(l bitblast.Lit) string {
	if c := g.claims[l.Var()]; c != nil {
		text := c(l > 0)
		if strings.Contains(text, " or ") {
			return "(" + text + ")"
		}
		return text
	}
	if n, ok := g.journal.noteOn(l.Var(), g.Circuit.Owner(l.Var())); ok {
		return g.role(n, l)
	}
	return g.Literal(l)
}

// statement says what an assertion states.
func (g *glossary) statement(p purpose) string {
	if p.node == expr.None && len(p.parts) > 0 {
		return g.spell(p.parts[0]) + " hold" // a variable's bounds
	}
	text := g.spell(cmp.Or(p.statement, "an assertion")) + g.within(p.place)
	if p.node != expr.None && !strings.Contains(p.statement, "@") && p.node != g.Core.Objective {
		text += ", for " + g.brief(p.node)
	}
	return text
}

// mention matches how the compiler's texts refer to a node or a variable. They hold no text of the user's.
var mention = regexp.MustCompile(`[@$]\d+`)

func (s *subject) spell(text string) string {
	return mention.ReplaceAllStringFunc(text, func(m string) string {
		n, _ := strconv.Atoi(m[1:])
		if m[0] == '$' {
			return s.Names()[n]
		}
		return s.brief(expr.ID(n))
	})
}

// brief writes a node in the problem's words if that is short, and else by its name.
func (s *subject) brief(id expr.ID) string {
	if text := s.phrasing.text(id); columns(text) <= maxBrief {
		return text
	}
	return s.name(id)
}

func (s *subject) condition(id expr.ID, holds bool) string {
	if holds {
		return s.brief(id)
	}
	if text := s.phrasing.opposite(id); columns(text) <= maxBrief {
		return text
	}
	return "not " + s.name(id)
}

func (s *subject) bitClaim(v, bit int) claim {
	name := s.Names()[v]
	return func(holds bool) string {
		switch {
		case !s.phrasing.boolean[v]:
			return bitIs(bit, name, holds)
		case holds:
			return name
		}
		return "not " + name
	}
}

func bitIs(bit int, word string, set bool) string {
	value := 0
	if set {
		value = 1
	}
	return fmt.Sprintf("bit %d of %s is %d", bit, word, value)
}

// bound writes a bound or its negation, with a first coefficient that is positive.
func (s *subject) bound(b compile.Bound, holds bool) string {
	below, strict := holds, b.Strict == holds
	if first := b.Sum[0]; len(b.Sum) == 1 && first.Lit == 0 && s.Core.Units[first.Node] != nil && strict {
		step := rational.Abs(rational.Mul(first.Coef, s.Core.Units[first.Node]))
		if strict = false; below {
			b.Limit = rational.Neg(nextAbove(rational.Neg(b.Limit), step))
		} else {
			b.Limit = nextAbove(b.Limit, step)
		}
	}
	b.Sum = slices.Clone(b.Sum)
	for i, a := range b.Sum {
		if v, ok := s.phrasing.scalingOf(a.Node); ok {
			b.Sum[i].Coef = rational.Quo(a.Coef, v.scale)
			b.Limit = rational.Add(b.Limit, rational.Mul(b.Sum[i].Coef, v.offset))
		}
	}
	scale := b.Sum[0].Coef
	if len(b.Sum) > 1 {
		scale = rational.Int(int64(scale.Sign()))
	}
	side, limit := s.sum(b.Sum, scale), rational.Quo(b.Limit, scale)
	relation := " >"
	if below == (scale.Sign() > 0) {
		relation = " <"
	}
	if !strict {
		relation += "="
	}
	if text := export.Number(limit); len(text) <= maxBrief/2 {
		return side + relation + " " + text
	}
	return side + relation + " about " + export.Rough(limit)
}

// sum writes addends in the author's variables, divided by a scale. Of a long sum it shows the ends.
func (s *subject) sum(addends []compile.Addend, scale *big.Rat) string {
	if len(addends) > maxAddends {
		last := s.sum(addends[len(addends)-1:], scale)
		return fmt.Sprintf("%s + ... + %s (%d terms)", s.sum(addends[:2], scale), last, len(addends))
	}
	var g expr.Graph
	var names []string
	var coefs []*big.Rat
	var args []expr.ID
	for i, a := range addends {
		coef, name := rational.Quo(a.Coef, scale), s.brief(a.Node)
		v, scaled := s.phrasing.scalingOf(a.Node)
		switch op := s.Core.Graph.Node(a.Node).Op; {
		case scaled:
			name = v.name
		case a.Lit != 0:
			name = s.Literal(a.Lit)
		case op.IsCondition():
			name = "if(" + name + ", 1, 0)"
		case op == expr.Sum && strings.Contains(name, " ") && (len(addends) > 1 || coef.Cmp(rational.Int(1)) != 0):
			name = "(" + name + ")"
		}
		names, coefs, args = append(names, name), append(coefs, coef), append(args, g.Var(i))
	}
	return read.Expr(&g, g.Sum(new(big.Rat), coefs, args), names)
}
