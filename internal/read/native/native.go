// Package native reads and prints the .cegio language.
package native

import (
	"context"
	"fmt"
	"slices"

	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/read/build"
	"github.com/cegio/cegio/internal/read/scan"
	"github.com/cegio/cegio/internal/read/syntax"
	"github.com/cegio/cegio/internal/read/unroll"
)

// reader adds the statements of the format to the unrolling of formulas.
type reader struct{ *unroll.Reader }

// Read reads a problem.
func Read(ctx context.Context, s *scan.Source, opts unroll.Options) (p *expr.Problem, err error) {
	defer scan.Catch(&err)
	r := reader{unroll.New(ctx, s, scan.Cegio, opts)}
	r.file()
	r.CheckOverridesUsed()
	return r.Problem, nil
}

func (r reader) file() {
	for r.SkipBreaks(); r.Peek() != scan.EOF; r.EndStatement() {
		r.statement()
	}
	r.Finish()
	switch p := r.Problem; {
	case len(p.Objectives) > 0:
	case len(p.Vars) == 0 && len(p.Constraints) == 0:
		r.FailFile("the problem has no objective, and nothing to solve for", "start with lines such as: var x in [-1, 1]; minimize x^2")
	default:
		p.AskForAnyPoint()
	}
}

func (r reader) statement() {
	word := r.Word()
	kind := syntax.StatementOf(word)
	if kind == syntax.NoStatement {
		r.refuseStatement()
	}
	r.refuseLeadingCall(word)
	r.Next++
	if word == "subject" && !r.AcceptWord("to") {
		r.Unexpected("'to'")
	}
	if !r.Accept(scan.Colon) {
		r.Accept(scan.Newline)
	}
	switch kind {
	case syntax.VarStatement:
		r.variables(expr.Decimal)
	case syntax.IntStatement:
		r.variables(expr.Integer)
	case syntax.BoolStatement:
		r.variables(expr.Boolean)
	case syntax.LetStatement:
		r.definition(r.Let)
	case syntax.AliasStatement:
		r.definition(func(_ string, t build.Term) build.Term { return r.Settle(t) })
	case syntax.ShowStatement:
		r.show()
	case syntax.ConstraintStatement:
		n := r.FinalExpression()
		r.AddConstraint(n, r.Condition(n), r.Written(n))
	default:
		r.AddObjective(r.FinalExpression(), kind == syntax.MaximizeStatement)
	}
}

// show reads the rest of: show a, b[2].
func (r reader) show() {
	for more := true; more; more = r.Accept(scan.Comma) {
		n := r.IndexedName()
		if r.Peek().IsOperator() || r.Peek() == scan.Open {
			r.FailOn(n, "show takes names", "name the formula first: let total = ...; show total")
		}
		r.Show(n)
	}
}

// refuseLeadingCall stops at a line that starts with the function min or max.
func (r reader) refuseLeadingCall(word string) {
	if word != "min" && word != "max" || r.KindAt(r.Next+1) != scan.Open {
		return
	}
	first := r.Next
	if call := r.Primary(); len(call.Args) > 1 {
		r.RefuseDecimalCommas(call.Args)
		r.FailOn(call, fmt.Sprintf("a statement cannot start with the function %s", word),
			fmt.Sprintf("say what to do with it: minimize %s(...), maximize %[1]s(...) or subject to %[1]s(...) <= ...", word))
	}
	r.Next = first
}

func (r reader) refuseStatement() {
	text := scan.Clip(r.TextAt(r.Next), scan.QuoteReach)
	fix := "a statement starts with var, int, bool, let, minimize, maximize, subject to or show"
	switch word := r.Word(); {
	case r.Peek().IsOperator() && r.Next > 0:
		r.RefuseLeadingOperator()
	case slices.Contains([]string{"variables", "constants"}, word):
		fix = "if this is a Minibex file, name it *.bch or give --input-format minibex"
	case word == "fobj":
		fix = "if this is an OptCE file, name it *.func or give --input-format optce"
	case r.Known(text):
		fix = "each constraint starts with: subject to"
	case r.KindAt(r.Next+1) == scan.Equal:
		fix = fmt.Sprintf("to name an expression, write: let %s = ...", text)
	default:
		if near := unroll.Nearest(word, []string{"var", "int", "bool", "let", "minimize", "maximize", "subject to", "show"}); near != "" {
			fix = fmt.Sprintf("did you mean %s?", near)
		}
	}
	r.FailToken(r.Next, fmt.Sprintf("a statement cannot start with %q", text), fix)
}

// variables reads the rest of: var x, y[1..3] in [0, 1], z in [2, 3].
func (r reader) variables(kind expr.Kind) {
	for more := true; more; more = r.Accept(scan.Comma) {
		names := []*syntax.Node{r.IndexedName()}
		for r.Accept(scan.Comma) {
			names = append(names, r.IndexedName())
		}
		domain := &unroll.Domain{Tree: r.boundsClause(kind)}
		for _, n := range names {
			s := r.Introduce(n, n.Kind == syntax.Index, true)
			if n.Kind == syntax.Index && !slices.ContainsFunc(n.Args, isRange) {
				r.FailOn(n.Args[0], "an array of variables needs a range of indices", fmt.Sprintf("write %s[1..%s]", r.Name(n), r.Quote(n.Args[0])))
			}
			r.eachElement(n, func(at []int64) { r.AddVariable(n, s, at, kind, domain) })
		}
	}
}

func (r reader) boundsClause(kind expr.Kind) *syntax.Node {
	const example = "bounds are written as in: var x in [0, 10]"
	switch next := r.Peek(); {
	case next == scan.In && kind == expr.Boolean:
		r.FailToken(r.Next, "a bool is 0 or 1, and takes no bounds", "leave the bounds out, or declare it with int")
	case next == scan.Name:
		r.FailToken(r.Next, "expected a comma or 'in'", "names are parted by commas, and "+example)
	case next.IsComparison(), next == scan.Open, next == scan.Colon:
		r.FailToken(r.Next, "expected 'in' and the bounds", example)
	case !r.Accept(scan.In):
		return nil
	case r.Peek() != scan.OpenSquare && r.Peek() != scan.OpenCurly && r.Peek() != scan.Name:
		r.FailToken(r.Next, "expected the bounds in square brackets", example)
	}
	n := r.Primary()
	if r.Peek() == scan.Dots {
		r.FailOn(n, "expected the bounds in square brackets", example)
	}
	return n
}

func isRange(n *syntax.Node) bool { return n.Kind == syntax.Loop || n.Kind == syntax.Range }

// eachElement visits the indices that a declared name stands for: none for x,
// one set for x[1, 2], and many for x[i in 1..3, j in 1..3, i < j].
func (r reader) eachElement(n *syntax.Node, visit func(at []int64)) {
	var at []int64
	var walk func(heads []*syntax.Node) bool
	walk = func(heads []*syntax.Node) bool {
		if len(heads) == 0 {
			visit(at)
			return true
		}
		descend := func(i int64) bool {
			at = append(at, i)
			walk(heads[1:])
			at = at[:len(at)-1]
			return true
		}
		switch head := heads[0]; {
		case isRange(head):
			return r.Count(head, func() bool { return descend(r.Indices[len(r.Indices)-1].Value) })
		case len(at) > 0 && r.IsCondition(r.Term(head)):
			return r.Loop(heads[:1], func() bool { return walk(heads[1:]) })
		}
		return descend(r.Whole(heads[0]))
	}
	r.CheckIndices(n, len(n.Args))
	walk(n.Args)
}

// definition reads the rest of a let or an alias.
func (r reader) definition(record unroll.Namer) {
	var n *syntax.Node
	if r.Peek() == scan.Name && r.KindAt(r.Next+1) == scan.Open {
		n = r.Primary()
	} else {
		n = r.IndexedName()
	}
	if n.Kind == syntax.Pick {
		r.FailOn(n.Args[1], "a function takes no indices", "")
	}
	r.Expect(scan.Equal, "=")
	switch value := r.FinalExpression(); n.Kind {
	case syntax.Name:
		r.Define(n, r.Values(value), record)
	case syntax.Call:
		r.DefineFunction(n, &unroll.Function{Params: n.Args, Result: value})
	default:
		s := r.Introduce(n, true, false)
		r.eachElement(n, func(at []int64) { r.DefineElement(n, s, at, value, record) })
	}
}
