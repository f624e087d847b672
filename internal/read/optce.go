package read

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/cegio/cegio/internal/problem/exact"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/read/build"
)

// readOptCE reads the format of the paper's own tool: "fobj = ...;", a line
// with "#", and then a matrix of bounds or one condition a line.
func (r *reader) readOptCE() {
	r.skipBreaks()
	if !r.acceptWord("fobj") {
		r.unexpected("fobj = ...")
	}
	r.expect(tokEqual, "=")
	objective := r.expression()
	r.skipBreaks()
	r.expect(tokHash, "a line with # and then the bounds")
	r.skipBreaks()
	if r.word() == "a" && r.kindAt(r.next+1) == tokEqual {
		r.next += 2
		r.declareNumbered(r.boundsMatrix())
	} else {
		r.declareNumbered(nil)
	}
	r.addObjective(objective, false)
	for r.skipBreaks(); r.peek() != tokEOF; r.endStatement() {
		n := r.finalExpression()
		r.addConstraint(n, r.condition(n), r.written(n))
	}
	r.boundsFromConstraints()
}

// boundsMatrix parses [-1 2; -1 1] into a list for each row.
func (r *reader) boundsMatrix() []*node {
	r.expect(tokOpenSquare, "[")
	var rows []*node
	for len(rows) == 0 || !r.accept(tokCloseSquare) {
		rows = append(rows, r.boundsRow())
	}
	r.endStatement()
	return rows
}

func (r *reader) boundsRow() *node {
	const fix = "each row is a lower and an upper bound, as in A = [-1 2; 0 2*PI]; put a sum in brackets"
	first := r.next
	lo := r.product() // not a sum, as + and - start the next entry
	if !r.accept(tokComma) && r.peek() != tokEOF {
		apart := r.tokens[r.next-1].end < r.tokens[r.next].start
		signed := r.peek() == tokMinus || r.peek() == tokPlus
		if !apart || r.peek() == tokSemicolon || signed && r.tokens[r.next].end < r.tokens[r.next+1].start {
			r.failToken(r.next, "expected the upper bound", fix)
		}
	}
	row := r.tree(nodeList, first, lo, r.product())
	if !r.accept(tokSemicolon) && r.peek() != tokCloseSquare && r.line(r.next) == r.line(r.next-1) {
		r.refuseDecimalCommas(row.args)
		r.failToken(r.next, "expected ; or ] after the two bounds", fix)
	}
	return row
}

// declareNumbered declares x1, x2 and so on: one for each row of bounds, or if
// there are no rows, those that the file mentions. X1 is another spelling of x1.
func (r *reader) declareNumbered(rows []*node) {
	mentions := r.numberedNames()
	for i, row := range rows {
		r.declareSpellings(i+1, mentions[i+1], row)
		delete(mentions, i+1)
	}
	for _, number := range slices.Sorted(maps.Keys(mentions)) {
		if n := mentions[number][0]; rows != nil {
			r.fail(n, fmt.Sprintf("%s has no bounds: the matrix A has %s", r.name(n), plural(len(rows), "row", "rows")),
				"row 1 is for x1, row 2 for x2, and so on")
		}
		r.declareSpellings(number, mentions[number], nil)
	}
}

// numberedNames returns the first use of each spelling of each variable, by the variable's number.
func (r *reader) numberedNames() map[int][]*node {
	mentions := make(map[int][]*node)
	for i, t := range r.tokens {
		if t.kind != tokName {
			continue
		}
		name := r.textAt(i)
		number, err := strconv.ParseInt(name[1:], 10, 32)
		if err != nil || !strings.EqualFold(name, "x"+strconv.FormatInt(number, 10)) {
			continue
		}
		if seen := mentions[int(number)]; !slices.ContainsFunc(seen, func(n *node) bool { return r.name(n) == name }) {
			mentions[int(number)] = append(seen, &node{kind: nodeName, first: int32(i), last: int32(i)})
		}
	}
	return mentions
}

func (r *reader) declareSpellings(number int, spellings []*node, bounds *node) {
	place, name := bounds, fmt.Sprint("x", number)
	if len(spellings) > 0 {
		place, name = cmp.Or(bounds, spellings[0]), r.name(spellings[0])
	}
	v := expr.Variable{Name: name, Line: r.line(int(place.first))}
	v.Lo, v.Hi = r.bounds(bounds)
	s := &symbolEntry{token: place.first, variable: true}
	r.store(place, s, nil, r.Declare(v))
	for _, n := range spellings {
		r.symbols[r.name(n)] = s
	}
}

// boundsFromConstraints gives the variables that lack bounds those that the
// conditions state outright. The conditions stay, so a strict one keeps its meaning.
func (r *reader) boundsFromConstraints() {
	g := r.Problem.Graph
	var visit func(id expr.ID)
	visit = func(id expr.ID) {
		switch n := g.Node(id); n.Op {
		case expr.And:
			for _, a := range n.Args {
				visit(a)
			}
		case expr.Equal:
			r.noteOrder(n.Args[1], n.Args[0])
			fallthrough
		case expr.Less, expr.LessEq:
			r.noteOrder(n.Args[0], n.Args[1])
		}
	}
	for _, c := range r.Problem.Constraints {
		visit(c.Cond)
	}
}

// noteOrder tightens a bound if one side of low <= high is a variable and the other a constant.
// It never lets the bounds cross: conditions that contradict make a problem infeasible, not malformed.
func (r *reader) noteOrder(low, high expr.ID) {
	if v := r.Variable(build.Of(high)); v != nil && r.inside(v, low) {
		v.Lo = low
	} else if v != nil && v.Lo == expr.None && r.above(low, v.Hi) {
		v.Lo = v.Hi
	}
	if v := r.Variable(build.Of(low)); v != nil && r.inside(v, high) {
		v.Hi = high
	} else if v != nil && v.Hi == expr.None && r.above(v.Lo, high) {
		v.Hi = v.Lo
	}
}

// inside reports whether id is a constant within a variable's bounds.
func (r *reader) inside(v *expr.Variable, id expr.ID) bool {
	_, ok := r.Constant(id)
	return ok && !r.above(v.Lo, id) && !r.above(id, v.Hi)
}

// above reports whether a and b are constants and a is the greater.
func (r *reader) above(a, b expr.ID) bool {
	x, okX := r.Constant(a)
	y, okY := r.Constant(b)
	return okX && okY && exact.Compare(x, y) > 0
}
