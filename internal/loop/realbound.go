package loop

import (
	"math/big"

	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/oracle"
	"github.com/cegio/cegio/internal/problem/guarantee"
	"github.com/cegio/cegio/internal/problem/rewrite"
)

// Past these sizes, a bound over the reals is no longer cheap.
const (
	realBoundParts = 16
	realBoundNodes = 500
)

// addRealBound gives a grid result the bound that a brief search over the reals reaches.
func (r *run) addRealBound(result *Result) {
	if !r.RealBound || r.Real || !guarantee.HasDecimals(r.whole) || len(r.parts) > realBoundParts || r.whole.Graph.Len() > realBoundNodes {
		return
	}
	options := r.Options
	options.Real, options.Tolerance, options.Proof, options.Progress = true, rational.Pow10(-6), nil, nil
	brief := &run{settings: &settings{Options: options}, ctx: r.ctx, whole: r.whole}
	for _, s := range r.parts {
		lowered, err := rewrite.Lower(r.ctx, s.problem, rewrite.Options{Real: true})
		if err != nil || lowered.Empty {
			return
		}
		brief.parts = append(brief.parts, &search{run: brief, problem: s.problem, core: lowered, best: s.best})
	}
	for _, s := range brief.parts {
		s.last = s.newLevel(s.problem, s.core, oracle.Config{Threads: 1, Budget: oracle.Millisecond}, 0)
		_ = s.exhaust(s.last) // the bound holds however the search ends
		s.finish()
	}
	floor := brief.floor()
	if floor == nil {
		return
	}
	// A bound that is far below every point found says more about the search than about the problem.
	scale := greater(big.NewRat(1, 1), new(big.Rat).Abs(floor))
	if gap := new(big.Rat).Sub(brief.total().Hi, floor); gap.Mul(gap, big.NewRat(100, 1)).Cmp(scale) <= 0 {
		up := shortAbove(new(big.Rat).Neg(floor), scale.Mul(scale, options.Tolerance))
		result.RealBound = r.boundNumber(up.Neg(up))
	}
}
