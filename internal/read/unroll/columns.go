package unroll

import (
	"math/big"
	"slices"

	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/read/syntax"
)

// noteColumn keeps a list of numbers, which unrolling would otherwise dissolve into the formula.
func (r *Reader) noteColumn(n *syntax.Node, entries []Entry) {
	const minRows, maxColumns = 3, 16
	other := func(e Entry) bool { return len(e.At) != 1 || e.Term.Rat() == nil }
	if len(entries) < minRows || len(r.Problem.Data) == maxColumns || slices.ContainsFunc(entries, other) {
		return
	}
	column := expr.Column{Name: r.Name(n), Values: make([]*big.Rat, len(entries))}
	for i, e := range entries {
		column.Values[i] = e.Term.Rat()
	}
	r.Problem.Data = append(r.Problem.Data, column)
}
