// Package optce reads the format of the paper's own tool.
package optce

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/cegio/cegio/internal/problem/exact"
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
	r := reader{unroll.New(ctx, s, scan.OptCE, opts)}
	r.file()
	r.CheckOverridesUsed()
	return r.Problem, nil
}

// file reads "fobj = ...;", a line
// with "#", and then a matrix of bounds or one condition a line.
func (r reader) file() {
	r.SkipBreaks()
	if !r.AcceptWord("fobj") {
		r.Unexpected("fobj = ...")
	}
	r.Expect(scan.Equal, "=")
	objective := r.Expression()
	r.SkipBreaks()
	r.Expect(scan.Hash, "a line with # and then the bounds")
	r.SkipBreaks()
	if r.Word() == "a" && r.KindAt(r.Next+1) == scan.Equal {
		r.Next += 2
		r.declareNumbered(r.boundsMatrix())
	} else {
		r.declareNumbered(nil)
	}
	r.AddObjective(objective, false)
	for r.SkipBreaks(); r.Peek() != scan.EOF; r.EndStatement() {
		n := r.FinalExpression()
		r.AddConstraint(n, r.Condition(n), r.Written(n))
	}
	r.boundsFromConstraints()
}

// boundsMatrix parses [-1 2; -1 1] into a list for each row.
func (r reader) boundsMatrix() []*syntax.Node {
	r.Expect(scan.OpenSquare, "[")
	var rows []*syntax.Node
	for len(rows) == 0 || !r.Accept(scan.CloseSquare) {
		rows = append(rows, r.boundsRow())
	}
	r.EndStatement()
	return rows
}

func (r reader) boundsRow() *syntax.Node {
	const fix = "each row is a lower and an upper bound, as in A = [-1 2; 0 2*PI]; put a sum in brackets"
	first := r.Next
	lo := r.ParseProduct() // not a sum, as + and - start the next entry
	if !r.Accept(scan.Comma) && r.Peek() != scan.EOF {
		apart := r.Tokens[r.Next-1].End < r.Tokens[r.Next].Start
		signed := r.Peek() == scan.Minus || r.Peek() == scan.Plus
		if !apart || r.Peek() == scan.Semicolon || signed && r.Tokens[r.Next].End < r.Tokens[r.Next+1].Start {
			r.FailToken(r.Next, "expected the upper bound", fix)
		}
	}
	row := r.Tree(syntax.List, first, lo, r.ParseProduct())
	if !r.Accept(scan.Semicolon) && r.Peek() != scan.CloseSquare && r.Line(r.Next) == r.Line(r.Next-1) {
		r.RefuseDecimalCommas(row.Args)
		r.FailToken(r.Next, "expected ; or ] after the two bounds", fix)
	}
	return row
}

// declareNumbered declares x1, x2 and so on: one for each row of bounds, or if
// there are no rows, those that the file mentions. X1 is another spelling of x1.
func (r reader) declareNumbered(rows []*syntax.Node) {
	mentions := r.numberedNames()
	for i, row := range rows {
		r.declareSpellings(i+1, mentions[i+1], row)
		delete(mentions, i+1)
	}
	for _, number := range slices.Sorted(maps.Keys(mentions)) {
		if n := mentions[number][0]; rows != nil {
			r.FailOn(n, fmt.Sprintf("%s has no bounds: the matrix A has %s", r.Name(n), scan.Plural(len(rows), "row", "rows")),
				"row 1 is for x1, row 2 for x2, and so on")
		}
		r.declareSpellings(number, mentions[number], nil)
	}
}

// numberedNames returns the first use of each spelling of each variable, by the variable's number.
func (r reader) numberedNames() map[int][]*syntax.Node {
	mentions := make(map[int][]*syntax.Node)
	for i, t := range r.Tokens {
		if t.Kind != scan.Name {
			continue
		}
		name := r.TextAt(i)
		number, err := strconv.ParseInt(name[1:], 10, 32)
		if err != nil || !strings.EqualFold(name, "x"+strconv.FormatInt(number, 10)) {
			continue
		}
		if seen := mentions[int(number)]; !slices.ContainsFunc(seen, func(n *syntax.Node) bool { return r.Name(n) == name }) {
			mentions[int(number)] = append(seen, &syntax.Node{Kind: syntax.Name, First: int32(i), Last: int32(i)})
		}
	}
	return mentions
}

func (r reader) declareSpellings(number int, spellings []*syntax.Node, bounds *syntax.Node) {
	place, name := bounds, fmt.Sprint("x", number)
	if len(spellings) > 0 {
		place, name = cmp.Or(bounds, spellings[0]), r.Name(spellings[0])
	}
	v := expr.Variable{Name: name, Line: r.Line(int(place.First))}
	v.Lo, v.Hi = r.Bounds(bounds)
	s := &unroll.Symbol{Token: place.First, Variable: true}
	r.Store(place, s, nil, r.Declare(v))
	for _, n := range spellings {
		r.Symbols[r.Name(n)] = s
	}
}

// boundsFromConstraints gives the variables that lack bounds those that the
// conditions state outright. The conditions stay, so a strict one keeps its meaning.
func (r reader) boundsFromConstraints() {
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
func (r reader) noteOrder(low, high expr.ID) {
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
func (r reader) inside(v *expr.Variable, id expr.ID) bool {
	_, ok := r.Constant(id)
	return ok && !r.above(v.Lo, id) && !r.above(id, v.Hi)
}

// above reports whether a and b are constants and a is the greater.
func (r reader) above(a, b expr.ID) bool {
	x, okX := r.Constant(a)
	y, okY := r.Constant(b)
	return okX && okY && exact.Compare(x, y) > 0
}
