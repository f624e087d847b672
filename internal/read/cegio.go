package read

import (
	"fmt"
	"slices"

	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/read/build"
)

type statement uint8

const (
	noStatement statement = iota
	varStatement
	intStatement
	boolStatement
	letStatement
	aliasStatement
	minimizeStatement
	maximizeStatement
	constraintStatement
)

// statementOf returns the statement that a word in lower case starts.
func statementOf(word string) statement {
	switch word {
	case "var":
		return varStatement
	case "int":
		return intStatement
	case "bool":
		return boolStatement
	case "let":
		return letStatement
	case "alias":
		return aliasStatement
	case "minimize", "minimise", "min":
		return minimizeStatement
	case "maximize", "maximise", "max":
		return maximizeStatement
	case "subject", "subject_to", "s.t.", "st":
		return constraintStatement
	}
	return noStatement
}

func (r *reader) readCegio() {
	for r.skipBreaks(); r.peek() != tokEOF; r.endStatement() {
		r.statement()
	}
	if len(r.Problem.Objectives) == 0 {
		r.failFile("the problem has no objective", "add a line such as: minimize x^2 (to find any feasible point: minimize 0)")
	}
}

func (r *reader) statement() {
	word := r.word()
	kind := statementOf(word)
	if kind == noStatement {
		r.refuseStatement()
	}
	r.refuseLeadingCall(word)
	r.next++
	if word == "subject" && !r.acceptWord("to") {
		r.unexpected("'to'")
	}
	if !r.accept(tokColon) {
		r.accept(tokNewline)
	}
	switch kind {
	case varStatement:
		r.variables(expr.Decimal)
	case intStatement:
		r.variables(expr.Integer)
	case boolStatement:
		r.variables(expr.Boolean)
	case letStatement:
		r.definition(r.Let)
	case aliasStatement:
		r.definition(func(_ string, t build.Term) build.Term { return r.Settle(t) })
	case constraintStatement:
		n := r.finalExpression()
		r.addConstraint(n, r.condition(n), r.written(n))
	default:
		r.addObjective(r.finalExpression(), kind == maximizeStatement)
	}
}

// finalExpression parses the expression that ends a statement. A stray token
// is reported before any fault that it causes in the part before it.
func (r *reader) finalExpression() *node {
	n := r.expression()
	end := r.next
	r.endStatement()
	r.next = end
	if r.peek() == tokNewline && r.kindAt(end+1).isOperator() {
		r.next++
		r.refuseStatement()
	}
	return n
}

// refuseLeadingCall stops at a line that starts with the function min or max.
func (r *reader) refuseLeadingCall(word string) {
	if word != "min" && word != "max" || r.kindAt(r.next+1) != tokOpen {
		return
	}
	first := r.next
	if call := r.primary(); len(call.args) > 1 {
		r.refuseDecimalCommas(call.args)
		r.fail(call, fmt.Sprintf("a statement cannot start with the function %s", word),
			fmt.Sprintf("say what to do with it: minimize %s(...), maximize %[1]s(...) or subject to %[1]s(...) <= ...", word))
	}
	r.next = first
}

func (r *reader) refuseStatement() {
	text := clip(r.textAt(r.next), quoteReach)
	fix := "a statement starts with var, int, bool, let, minimize, maximize or subject to"
	switch word := r.word(); {
	case r.peek().isOperator() && r.next > 0:
		fix = fmt.Sprintf("to go on from the line before, move the %s to the end of that line", text)
	case slices.Contains([]string{"variables", "constants"}, word):
		fix = "if this is a Minibex file, name it *.bch or give --input-format minibex"
	case word == "fobj":
		fix = "if this is an OptCE file, name it *.func or give --input-format optce"
	case r.known(text):
		fix = "each constraint starts with: subject to"
	case r.kindAt(r.next+1) == tokEqual:
		fix = fmt.Sprintf("to name an expression, write: let %s = ...", text)
	default:
		if near := nearest(word, []string{"var", "int", "bool", "let", "minimize", "maximize", "subject to"}); near != "" {
			fix = fmt.Sprintf("did you mean %s?", near)
		}
	}
	r.failToken(r.next, fmt.Sprintf("a statement cannot start with %q", text), fix)
}

// variables reads the rest of: var x, y[1..3] in [0, 1], z in [2, 3].
func (r *reader) variables(kind expr.Kind) {
	for more := true; more; more = r.accept(tokComma) {
		names := []*node{r.indexedName()}
		for r.accept(tokComma) {
			names = append(names, r.indexedName())
		}
		bounds := r.boundsClause(kind)
		for _, n := range names {
			s := r.declare(n, n.kind == nodeIndex, true)
			if n.kind == nodeIndex && !slices.ContainsFunc(n.args, isRange) {
				r.fail(n.args[0], "an array of variables needs a range of indices", fmt.Sprintf("write %s[1..%s]", r.name(n), r.quote(n.args[0])))
			}
			r.eachElement(n, func(at []int64) { r.addVariable(n, s, at, kind, bounds) })
		}
	}
}

func (r *reader) boundsClause(kind expr.Kind) *node {
	const example = "bounds are written as in: var x in [0, 10]"
	switch next := r.peek(); {
	case next == tokIn && kind == expr.Boolean:
		r.failToken(r.next, "a bool is 0 or 1, and takes no bounds", "leave the bounds out, or declare it with int")
	case next == tokName:
		r.failToken(r.next, "expected a comma or 'in'", "names are parted by commas, and "+example)
	case next.isComparison(), next == tokOpen, next == tokColon:
		r.failToken(r.next, "expected 'in' and the bounds", example)
	case !r.accept(tokIn):
		return nil
	case r.peek() != tokOpenSquare:
		r.failToken(r.next, "expected the bounds in square brackets", example)
	}
	return r.primary()
}

func isRange(n *node) bool { return n.kind == nodeLoop || n.kind == nodeRange }

// eachElement visits the indices that a declared name stands for: none for x,
// one set for x[1, 2], and many for x[i in 1..3, j in 1..3, i < j].
func (r *reader) eachElement(n *node, visit func(at []int64)) {
	var at []int64
	var walk func(heads []*node) bool
	walk = func(heads []*node) bool {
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
			return r.count(head, func() bool { return descend(r.indices[len(r.indices)-1].value) })
		case len(at) > 0 && r.IsCondition(r.term(head)):
			return r.loop(heads[:1], func() bool { return walk(heads[1:]) })
		}
		return descend(r.whole(heads[0]))
	}
	r.checkIndices(n, len(n.args))
	walk(n.args)
}

func (r *reader) checkIndices(n *node, count int) {
	if count > maxIndices {
		r.fail(n, fmt.Sprintf("there are too many indices: the limit is %d", maxIndices), "")
	}
}

// namer records a named expression, and returns what the name stands for.
type namer func(name string, t build.Term) build.Term

// definition reads the rest of a let or an alias.
func (r *reader) definition(record namer) {
	n := r.indexedName()
	r.expect(tokEqual, "=")
	value := r.finalExpression()
	if n.kind == nodeName {
		r.define(n, r.values(value), record)
		return
	}
	s := r.declare(n, true, false)
	r.eachElement(n, func(at []int64) {
		r.store(n, s, at, record(r.name(n)+subscript(at), r.term(value)))
	})
}

// entry is a value with its place in a list or a table. A value alone has no indices.
type entry struct {
	at   []int64
	term build.Term
}

// values unrolls an expression, a list or a table. Lists count from 1.
func (r *reader) values(n *node) []entry {
	var entries []entry
	var walk func(n *node, at []int64)
	walk = func(n *node, at []int64) {
		if n.kind != nodeList {
			entries = append(entries, entry{slices.Clone(at), r.term(n)})
			return
		}
		r.checkIndices(n, len(at)+1)
		r.refuseMixedCommas(n.args)
		for i, item := range n.args {
			walk(item, append(at, int64(i+1)))
		}
	}
	walk(n, nil)
	return entries
}

func isArray(entries []entry) bool { return len(entries) != 1 || len(entries[0].at) > 0 }

// define gives a name its values, or those that override them.
func (r *reader) define(n *node, entries []entry, record namer) {
	text, overridden := r.overrides[r.name(n)]
	if overridden {
		entries = r.override(n, entries, text)
	}
	s := r.declare(n, isArray(entries), false)
	s.overridden = overridden
	for _, e := range entries {
		r.store(n, s, e.at, record(r.name(n)+subscript(e.at), e.term))
	}
}
