package loop

import (
	"math/big"

	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/oracle"
	"github.com/cegio/cegio/internal/problem/guarantee"
)

// Past these sizes, a look at the reals is no longer cheap.
const (
	briefParts = 16
	briefNodes = 500
)

// overReals returns a brief search over the reals, to set beside a result on a grid, or nil.
func (r *run) overReals() *run {
	if r.Real || !guarantee.HasDecimals(r.whole) || len(r.parts) > briefParts || r.whole.Graph.Len() > briefNodes {
		return nil
	}
	options := Options{Real: true, Tolerance: guarantee.DefaultTolerance(true)}
	brief := &run{settings: &settings{Options: options, relative: true}, ctx: r.ctx, whole: r.whole}
	for _, s := range r.parts {
		lowered, err := brief.terms().Lower(r.ctx, s.problem)
		if err != nil || lowered.Empty {
			return nil
		}
		brief.parts = append(brief.parts, &search{run: brief, problem: s.problem, vars: s.vars, core: lowered, best: s.best})
	}
	tolerance, _ := options.Tolerance.Float64()
	for _, s := range brief.parts {
		s.last = s.newLevel(s.problem, s.core, oracle.Config{Threads: 1, Budget: oracle.Millisecond, Tolerance: tolerance, Relative: true}, 0)
		_ = s.exhaust(s.last) // the bound holds however the search ends
		s.finish()
	}
	return brief
}

// shortBound returns the run's bound in few digits, or nothing if it is far from the best value.
// Such a bound says more about the search than about the problem.
func (r *run) shortBound() string {
	floor := r.floor()
	if floor == nil || r.coords() == nil {
		return ""
	}
	unit := new(big.Rat).SetFloat64(min(1, r.totalScale().Size))
	scale := rational.Max(unit, rational.Abs(floor))
	if rational.Sub(r.total().Hi, floor).Cmp(rational.Quo(scale, rational.Int(100))) > 0 {
		return ""
	}
	return r.boundNumber(rational.Neg(shortAbove(rational.Neg(floor), rational.Mul(scale, r.Tolerance))))
}
