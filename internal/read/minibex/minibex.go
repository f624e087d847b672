// Package minibex reads the language of the Ibex library.
package minibex

import (
	"context"
	"fmt"
	"slices"
	"strings"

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
	r := reader{unroll.New(ctx, s, scan.Minibex, opts)}
	r.file()
	r.CheckOverridesUsed()
	if r.Respelled {
		opts.PlainPowers = true
		r.Problem.Misread, err = Read(ctx, s, opts)
	}
	return r.Problem, err
}

// file reads blocks of constants and variables, a goal, and constraints.
func (r reader) file() {
	r.Problem.Real = true
	if r.AcceptWord("constants") {
		r.declarations(r.minibexConstant)
	}
	r.functions()
	r.expectBlock("variables", "Variables")
	r.declarations(r.minibexVariable)
	r.functions()
	if r.Peek() == scan.EOF {
		r.FailToken(r.Next, "the problem has no objective and no constraints", "add a Minimize or a Constraints block")
	} else if r.Word() != "constraints" {
		r.expectBlock("minimize", "Minimize")
		r.AddObjective(r.minibexExpression(), false)
	}
	r.SkipBreaks()
	if r.AcceptWord("constraints") {
		r.minibexConstraints(r.constraintBlock())
	} else {
		r.AcceptWord("end")
	}
	if r.SkipBreaks(); r.Peek() != scan.EOF {
		r.Unexpected("the end of the problem")
	}
	if len(r.Problem.Objectives) == 0 {
		r.Problem.AskForAnyPoint()
	}
}

func isMinibexBlock(word string) bool {
	return slices.Contains([]string{"constants", "variables", "parameters", "function", "minimize", "maximize", "constraints", "end"}, word)
}

func (r reader) expectBlock(word, spelling string) {
	switch r.Word() {
	case word:
		r.Next++
	case "parameters":
		r.FailToken(r.Next, "the Parameters block is not supported", "declare them under Constants or Variables")
	case "maximize":
		r.FailToken(r.Next, "Maximize is not part of Minibex", "minimize the negative")
	default:
		r.Unexpected(spelling)
	}
}

// functions reads definitions such as: function f(x, v[2]) y = x^2; return y + v(1); end
func (r reader) functions() {
	for ; r.AcceptWord("function"); r.SkipBreaks() {
		if r.Peek() != scan.Name || r.KindAt(r.Next+1) != scan.Open {
			r.Unexpected("a function's name with its parameters")
		}
		head := r.Primary()
		f := &unroll.Function{Params: head.Args}
		for !r.AcceptWord("return") {
			if r.Peek() != scan.Name || r.KindAt(r.Next+1) != scan.Equal {
				r.Unexpected("name = ... or return")
			}
			name := r.IndexedName()
			r.Next++
			f.Steps = append(f.Steps, unroll.Step{Name: name, Value: r.minibexExpression()})
			r.Expect(scan.Semicolon, ";")
		}
		f.Result = r.minibexExpression()
		if r.SkipBreaks(); !r.AcceptWord("end") {
			r.Unexpected("end")
		}
		r.DefineFunction(head, f)
	}
}

// declarations reads up to the next block.
func (r reader) declarations(declare func(name *syntax.Node, dims []int64)) {
	ended := func() bool { return r.Peek() == scan.EOF || isMinibexBlock(r.Word()) }
	for r.SkipBreaks(); !ended(); r.SkipBreaks() {
		if r.Peek() == scan.Times {
			r.FailToken(r.Next, "mutable constants are not supported", "remove the *, and change the value with --set")
		}
		name := r.IndexedName()
		declare(name, r.dimensions(name))
		r.RefuseDecimalComma(r.Next)
		if !r.Accept(scan.Comma) && !ended() {
			r.Expect(scan.Semicolon, ";")
		}
	}
}

func (r reader) dimensions(name *syntax.Node) []int64 {
	if len(name.Args) > 2 {
		r.FailOn(name, "arrays of matrices are not supported", "")
	}
	var dims []int64
	for _, arg := range name.Args {
		if dims = append(dims, r.Whole(arg)); dims[len(dims)-1] < 1 {
			r.FailOn(arg, "a dimension must be at least 1", "")
		}
	}
	return dims
}

// minibexExpression parses an expression, and checks that what follows can end one.
func (r reader) minibexExpression() *syntax.Node {
	n := r.Expression()
	r.RefuseDecimalComma(r.Next)
	if next := r.Peek(); next != scan.Semicolon && next != scan.Comma && next != scan.In && next != scan.EOF && !isMinibexBlock(r.Word()) {
		r.Unexpected(";")
	}
	return n
}

func (r reader) minibexConstant(name *syntax.Node, dims []int64) {
	if !r.Accept(scan.In) {
		r.Expect(scan.Equal, "= or in")
	}
	var entries []unroll.Entry
	r.eachComponent(name, r.minibexExpression(), dims, func(at []int64, value *syntax.Node) {
		entries = append(entries, unroll.Entry{At: at, Term: r.pointValue(value)})
	})
	r.Define(name, entries, r.Let)
}

// pointValue unrolls a number, or an interval that holds just one.
func (r reader) pointValue(n *syntax.Node) build.Term {
	if n.Kind != syntax.List {
		return r.Number(n)
	}
	if lo, hi := r.Bounds(n); lo != hi {
		r.FailOn(n, "interval constants are not supported", "give the constant one value, or declare it as a variable")
	}
	return r.Number(n.Args[0])
}

func (r reader) minibexVariable(name *syntax.Node, dims []int64) {
	var domain *syntax.Node
	if r.Accept(scan.In) {
		domain = r.minibexExpression()
	}
	s := r.Introduce(name, len(dims) > 0, true)
	r.eachComponent(name, domain, dims, func(at []int64, bounds *syntax.Node) {
		r.AddVariable(name, s, at, expr.Decimal, &unroll.Domain{Tree: bounds})
	})
}

// eachComponent visits the places of a scalar, a vector or a matrix, each with
// its part of value. A value that is not a vector stands for every place.
func (r reader) eachComponent(name, value *syntax.Node, dims []int64, visit func(at []int64, value *syntax.Node)) {
	shape := [2]int64{1, 1}
	copy(shape[:], dims)
	r.Charge(int(min(min(shape[0], build.MaxWork+1)*min(shape[1], build.MaxWork+1), build.MaxWork+1)))
	r.Check(name)
	for row := range shape[0] {
		for column := range shape[1] {
			part := value
			if value != nil && value.Kind == syntax.Vector {
				part = r.component(value, shape, [2]int64{row, column})
			}
			visit([]int64{row + 1, column + 1}[:len(dims)], part)
		}
	}
}

// component picks from a vector, in which semicolons part rows and commas part columns.
func (r reader) component(n *syntax.Node, shape, at [2]int64) *syntax.Node {
	if n.Kind != syntax.Vector && shape == [2]int64{1, 1} {
		return n
	}
	axis := 0
	if n.Kind == syntax.Vector && r.KindAt(int(n.Args[0].Last)+1) == scan.Comma {
		axis = 1
	}
	if n.Kind != syntax.Vector || int64(len(n.Args)) != shape[axis] {
		r.RefuseDecimalCommas(n.Args)
		r.FailOn(n, fmt.Sprintf("expected %s and %s here", scan.Plural(int(shape[0]), "row", "rows"), scan.Plural(int(shape[1]), "column", "columns")),
			"semicolons part rows, as in (1; 2), and commas part columns, as in (1, 2)")
	}
	part := n.Args[at[axis]]
	shape[axis], at[axis] = 1, 0
	return r.component(part, shape, at)
}

// constraintItem is a constraint, or a for loop with its body.
type constraintItem struct {
	head   *syntax.Node // the condition, the expression before "in", or the loop
	within *syntax.Node // the interval after "in"
	body   []constraintItem
}

// constraintBlock parses constraints up to their "end".
func (r reader) constraintBlock() []constraintItem {
	var items []constraintItem
	r.Deepen()
	for r.SkipBreaks(); !r.AcceptWord("end"); r.SkipBreaks() {
		if r.Peek() == scan.EOF {
			r.FailToken(r.Next, "the constraints have no end", "close them, and each for loop, with the word end")
		}
		items = append(items, r.constraintItem())
	}
	r.Nesting--
	return items
}

func (r reader) constraintItem() constraintItem {
	if r.AcceptWord("for") {
		head := r.Item()
		if head.Kind != syntax.Loop {
			r.FailOn(head, "expected an index and its range", "write: for i=1:10;")
		}
		r.Expect(scan.Semicolon, ";")
		return constraintItem{head: head, body: r.constraintBlock()}
	}
	if isMinibexBlock(r.Word()) {
		r.Unexpected("a constraint or end")
	}
	item := constraintItem{head: r.minibexExpression()}
	if r.Accept(scan.In) {
		item.within = r.minibexExpression()
	}
	return item
}

func (r reader) minibexConstraints(items []constraintItem) {
	for _, item := range items {
		switch n := item.head; {
		case n.Kind == syntax.Loop:
			r.Count(n, func() bool {
				r.minibexConstraints(item.body)
				return true
			})
		case item.within != nil:
			r.AddConstraint(n, r.within(n, item.within), r.instance(&syntax.Node{First: n.First, Last: item.within.Last}))
		case n.Kind == syntax.Call && r.LowerName(n) == "integer" && r.Symbols[r.Name(n)] == nil:
			r.makeInteger(n)
		default:
			r.AddConstraint(n, r.Condition(n), r.instance(n))
		}
	}
}

// instance returns a constraint's text, with the values of the loops round it.
func (r reader) instance(n *syntax.Node) string {
	var text strings.Builder
	text.WriteString(r.Written(n))
	for _, i := range r.Indices {
		fmt.Fprintf(&text, ", %s = %d", i.Name, i.Value)
	}
	r.Charge(text.Len() / 4)
	return text.String()
}

func (r reader) within(n, interval *syntax.Node) build.Term {
	x := r.Number(n)
	if interval.Kind != syntax.List { // a number is an interval of one point
		point := r.Number(interval)
		if r.Varies(point) {
			r.FailOn(interval, "expected an interval or a constant", "to compare two expressions, write =")
		}
		return r.Compare(expr.Equal, x, point)
	}
	lo, hi := r.Bounds(interval)
	var conds []build.Term
	if lo != expr.None {
		conds = append(conds, r.Compare(expr.LessEq, build.Of(lo), x))
	}
	if hi != expr.None {
		conds = append(conds, r.Compare(expr.LessEq, x, build.Of(hi)))
	}
	if conds == nil {
		return r.Compare(expr.LessEq, x, x) // x must still be defined
	}
	return r.Join(expr.And, conds...)
}

func (r reader) makeInteger(n *syntax.Node) {
	var v *expr.Variable
	if len(n.Args) == 1 {
		v = r.Variable(r.Number(n.Args[0]))
	}
	if v == nil {
		r.FailOn(n, "integer is supported only on one variable", "declare a variable k, and write: integer(k); k = ...;")
	}
	v.Kind = expr.Integer
}
