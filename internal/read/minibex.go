package read

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/read/build"
)

// readMinibex reads the language of the Ibex library: blocks of constants and
// variables, a goal, and constraints.
func (r *reader) readMinibex() {
	r.Problem.Real = true
	if r.acceptWord("constants") {
		r.declarations(r.minibexConstant)
	}
	r.expectBlock("variables", "Variables")
	r.declarations(r.minibexVariable)
	if r.word() == "constraints" || r.peek() == tokEOF {
		r.failToken(r.next, "the problem has no objective", "add a Minimize block; to find any feasible point, write: Minimize 0;")
	}
	r.expectBlock("minimize", "Minimize")
	r.addObjective(r.minibexExpression(), false)
	r.skipBreaks()
	if r.acceptWord("constraints") {
		r.minibexConstraints(r.constraintBlock())
	} else {
		r.acceptWord("end")
	}
	if r.skipBreaks(); r.peek() != tokEOF {
		r.unexpected("the end of the problem")
	}
}

func isMinibexBlock(word string) bool {
	return slices.Contains([]string{"constants", "variables", "parameters", "function", "minimize", "maximize", "constraints", "end"}, word)
}

func (r *reader) expectBlock(word, spelling string) {
	switch r.word() {
	case word:
		r.next++
	case "function":
		r.failToken(r.next, "function definitions are not supported", "write the body out where it is called")
	case "parameters":
		r.failToken(r.next, "the Parameters block is not supported", "declare them under Constants or Variables")
	case "maximize":
		r.failToken(r.next, "Maximize is not part of Minibex", "minimize the negative")
	default:
		r.unexpected(spelling)
	}
}

// declarations reads up to the next block.
func (r *reader) declarations(declare func(name *node, dims []int64)) {
	ended := func() bool { return r.peek() == tokEOF || isMinibexBlock(r.word()) }
	for r.skipBreaks(); !ended(); r.skipBreaks() {
		if r.peek() == tokTimes {
			r.failToken(r.next, "mutable constants are not supported", "remove the *, and change the value with --set")
		}
		name := r.indexedName()
		declare(name, r.dimensions(name))
		r.refuseDecimalComma(r.next)
		if !r.accept(tokComma) && !ended() {
			r.expect(tokSemicolon, ";")
		}
	}
}

func (r *reader) dimensions(name *node) []int64 {
	if len(name.args) > 2 {
		r.fail(name, "arrays of matrices are not supported", "")
	}
	var dims []int64
	for _, arg := range name.args {
		if dims = append(dims, r.whole(arg)); dims[len(dims)-1] < 1 {
			r.fail(arg, "a dimension must be at least 1", "")
		}
	}
	return dims
}

// minibexExpression parses an expression, and checks that what follows can end one.
func (r *reader) minibexExpression() *node {
	n := r.expression()
	r.refuseDecimalComma(r.next)
	if next := r.peek(); next != tokSemicolon && next != tokComma && next != tokIn && next != tokEOF && !isMinibexBlock(r.word()) {
		r.unexpected(";")
	}
	return n
}

func (r *reader) minibexConstant(name *node, dims []int64) {
	if !r.accept(tokIn) {
		r.expect(tokEqual, "= or in")
	}
	var entries []entry
	r.eachComponent(name, r.minibexExpression(), dims, func(at []int64, value *node) {
		entries = append(entries, entry{at, r.pointValue(value)})
	})
	r.define(name, entries, r.Let)
}

// pointValue unrolls a number, or an interval that holds just one.
func (r *reader) pointValue(n *node) build.Term {
	if n.kind != nodeList {
		return r.number(n)
	}
	if lo, hi := r.bounds(n); lo != hi {
		r.fail(n, "interval constants are not supported", "give the constant one value, or declare it as a variable")
	}
	return r.number(n.args[0])
}

func (r *reader) minibexVariable(name *node, dims []int64) {
	var domain *node
	if r.accept(tokIn) {
		domain = r.minibexExpression()
	}
	s := r.declare(name, len(dims) > 0, true)
	r.eachComponent(name, domain, dims, func(at []int64, bounds *node) {
		r.addVariable(name, s, at, expr.Decimal, bounds)
	})
}

// eachComponent visits the places of a scalar, a vector or a matrix, each with
// its part of value. A value that is not a vector stands for every place.
func (r *reader) eachComponent(name, value *node, dims []int64, visit func(at []int64, value *node)) {
	shape := [2]int64{1, 1}
	copy(shape[:], dims)
	r.Charge(int(min(min(shape[0], build.MaxWork+1)*min(shape[1], build.MaxWork+1), build.MaxWork+1)))
	r.check(name)
	for row := range shape[0] {
		for column := range shape[1] {
			part := value
			if value != nil && value.kind == nodeVector {
				part = r.component(value, shape, [2]int64{row, column})
			}
			visit([]int64{row + 1, column + 1}[:len(dims)], part)
		}
	}
}

// component picks from a vector, in which semicolons part rows and commas part columns.
func (r *reader) component(n *node, shape, at [2]int64) *node {
	if n.kind != nodeVector && shape == [2]int64{1, 1} {
		return n
	}
	axis := 0
	if n.kind == nodeVector && r.kindAt(int(n.args[0].last)+1) == tokComma {
		axis = 1
	}
	if n.kind != nodeVector || int64(len(n.args)) != shape[axis] {
		r.refuseDecimalCommas(n.args)
		r.fail(n, fmt.Sprintf("expected %s and %s here", plural(int(shape[0]), "row", "rows"), plural(int(shape[1]), "column", "columns")),
			"semicolons part rows, as in (1; 2), and commas part columns, as in (1, 2)")
	}
	part := n.args[at[axis]]
	shape[axis], at[axis] = 1, 0
	return r.component(part, shape, at)
}

// constraintItem is a constraint, or a for loop with its body.
type constraintItem struct {
	head   *node // the condition, the expression before "in", or the loop
	within *node // the interval after "in"
	body   []constraintItem
}

// constraintBlock parses constraints up to their "end".
func (r *reader) constraintBlock() []constraintItem {
	var items []constraintItem
	r.deepen()
	for r.skipBreaks(); !r.acceptWord("end"); r.skipBreaks() {
		if r.peek() == tokEOF {
			r.failToken(r.next, "the constraints have no end", "close them, and each for loop, with the word end")
		}
		items = append(items, r.constraintItem())
	}
	r.nesting--
	return items
}

func (r *reader) constraintItem() constraintItem {
	if r.acceptWord("for") {
		head := r.item()
		if head.kind != nodeLoop {
			r.fail(head, "expected an index and its range", "write: for i=1:10;")
		}
		r.expect(tokSemicolon, ";")
		return constraintItem{head: head, body: r.constraintBlock()}
	}
	if isMinibexBlock(r.word()) {
		r.unexpected("a constraint or end")
	}
	item := constraintItem{head: r.minibexExpression()}
	if r.accept(tokIn) {
		item.within = r.minibexExpression()
	}
	return item
}

func (r *reader) minibexConstraints(items []constraintItem) {
	for _, item := range items {
		switch n := item.head; {
		case n.kind == nodeLoop:
			r.count(n, func() bool {
				r.minibexConstraints(item.body)
				return true
			})
		case item.within != nil:
			r.addConstraint(n, r.within(n, item.within), r.instance(&node{first: n.first, last: item.within.last}))
		case n.kind == nodeCall && r.lowerName(n) == "integer" && r.symbols[r.name(n)] == nil:
			r.makeInteger(n)
		default:
			r.addConstraint(n, r.condition(n), r.instance(n))
		}
	}
}

// instance returns a constraint's text, with the values of the loops round it.
func (r *reader) instance(n *node) string {
	var text strings.Builder
	text.WriteString(r.written(n))
	for _, i := range r.indices {
		fmt.Fprintf(&text, ", %s = %d", i.name, i.value)
	}
	r.Charge(text.Len() / 4)
	return text.String()
}

func (r *reader) within(n, interval *node) build.Term {
	x := r.number(n)
	lo, hi := r.bounds(interval)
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

func (r *reader) makeInteger(n *node) {
	var v *expr.Variable
	if len(n.args) == 1 {
		v = r.Variable(r.number(n.args[0]))
	}
	if v == nil {
		r.fail(n, "integer is supported only on one variable", "declare a variable k, and write: integer(k); k = ...;")
	}
	v.Kind = expr.Integer
}
