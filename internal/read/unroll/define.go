package unroll

import (
	"fmt"
	"slices"

	"github.com/cegio/cegio/internal/read/build"
	"github.com/cegio/cegio/internal/read/scan"
	"github.com/cegio/cegio/internal/read/syntax"
)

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

// Values unrolls an expression, a list or a table. Lists count from 1.
func (r *Reader) Values(n *syntax.Node) []Entry {
	var entries []Entry
	var walk func(n *syntax.Node, at []int64)
	walk = func(n *syntax.Node, at []int64) {
		if n.Kind != syntax.List {
			entries = append(entries, Entry{slices.Clone(at), r.Term(n)})
			return
		}
		r.CheckIndices(n, len(at)+1)
		r.RefuseMixedCommas(n.Args)
		for i, item := range n.Args {
			walk(item, append(at, int64(i+1)))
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
}
