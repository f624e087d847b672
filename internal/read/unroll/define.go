package unroll

import (
	"fmt"
	"slices"

	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/read/build"
	"github.com/cegio/cegio/internal/read/scan"
	"github.com/cegio/cegio/internal/read/syntax"
)

// CheckIndices stops if an array would have too many indices.
func (r *Reader) CheckIndices(n *syntax.Node, count int) {
	if count > scan.MaxIndices {
		r.FailOn(n, fmt.Sprintf("there are too many indices: the limit is %d", scan.MaxIndices), "")
	}
}

// Namer records a named expression, and returns what the name stands for.
type Namer func(name string, t build.Term) build.Term

// Entry is a value with its place in a list or a table. A value alone has no indices.
type Entry struct {
	At   []int64
	Term build.Term
}

// Values unrolls an expression, or the elements of a list, a table, an array, a
// row of one, or a column of data. Lists count from 1.
func (r *Reader) Values(n *syntax.Node) []Entry {
	if r.isColumn(n) {
		return r.column(n)
	}
	var entries []Entry
	var walk func(n *syntax.Node, at []int64)
	walk = func(n *syntax.Node, at []int64) {
		if n.Kind == syntax.List {
			r.CheckIndices(n, len(at)+1)
			r.RefuseMixedCommas(n.Args)
			for i, item := range n.Args {
				walk(item, append(at, int64(i+1)))
			}
			return
		}
		a, indices := r.indexed(n)
		cells, depth, several := r.part(n, a, indices)
		switch {
		case a == nil:
			entries = append(entries, Entry{slices.Clone(at), r.Term(n)})
		case !several:
			r.Charge(1)
			entries = append(entries, Entry{slices.Clone(at), r.pick(n, a, indices)})
		}
		r.Charge(len(cells))
		r.Check(n)
		for _, c := range cells {
			r.CheckIndices(n, len(at)+len(c.At)-depth)
			entries = append(entries, Entry{slices.Concat(at, c.At[depth:]), r.valueOf(n, c)})
		}
	}
	walk(n, nil)
	return entries
}

func isArray(entries []Entry) bool { return len(entries) != 1 || len(entries[0].At) > 0 }

// Define gives a name its values, or those that override them.
func (r *Reader) Define(n *syntax.Node, entries []Entry, record Namer) {
	text, overridden := r.opts.Set[r.Name(n)]
	if overridden {
		entries = r.override(n, entries, text)
	}
	s := r.Introduce(n, isArray(entries), false)
	s.overridden = overridden
	for _, e := range entries {
		r.Store(n, s, e.At, record(r.Name(n)+Subscript(e.At), e.Term))
	}
	r.noteColumn(n, entries)
}

// Show has the values of a name, or of an element of one, printed with the point.
func (r *Reader) Show(n *syntax.Node) {
	var prefix []int64
	for _, index := range n.Args {
		prefix = append(prefix, r.Whole(index))
	}
	for _, e := range r.Values(n) {
		name := r.Name(n) + Subscript(slices.Concat(prefix, e.At))
		if !r.shown[name] {
			r.Charge(elementCost)
			r.shown[name] = true
			r.Problem.Shown = append(r.Problem.Shown, expr.Let{Name: name, Expr: r.Node(e.Term)})
		}
	}
	r.Check(n)
}
