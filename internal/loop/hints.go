package loop

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/cegio/cegio/internal/oracle"
	"github.com/cegio/cegio/internal/problem/expr"
)

// suggestHints starts a local search from the problem's own starting values, if
// it has any. As in AMPL, a variable without one starts at 0, or at the nearer bound.
func suggestHints(o *oracle.Oracle, p *expr.Problem) {
	if !slices.ContainsFunc(p.Vars, func(v expr.Variable) bool { return v.Hint != nil }) {
		return
	}
	coords, zero := make([]*big.Rat, len(p.Vars)), new(big.Rat)
	for i, v := range p.Vars {
		coords[i] = cmp.Or(v.Hint, zero)
	}
	o.Suggest(coords)
}
