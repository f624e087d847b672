package oracle

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/cegio/cegio/bitblast"
	"github.com/cegio/cegio/internal/oracle/compile"
	"github.com/cegio/cegio/internal/oracle/query"
	"github.com/cegio/cegio/internal/sat"
)

// Where the objective is a weighted sum of literals, the floor can be raised
// from below (OLL, by Andres, Kaufmann, Matheis and Schaub). Assume that no
// literal costs anything. Each refutation names a core of which one must: the
// floor rises by its least weight, and a counter lets one be free but no second.

// maxWeightSpread is the ratio of weights past which a sum is more like a binary number.
const maxWeightSpread = 1 << 10

// wish is an assumption that costs its weight if it fails.
type wish struct {
	lit     bitblast.Lit
	weight  int64
	counter *compile.Counter // if set, lit says that it counts at most limit
	limit   int
	size    int
}

type cores struct {
	sum     *compile.Linear
	wishes  []wish
	waiting []wish // from new cores; they join when the others can hold together
	stratum int64  // only wishes this heavy are assumed
	paid    int64  // the floor, in the sum's units
	spent   int64
	idle    int64 // the value of spent at the last rise of the floor
}

// newCores returns nil unless the objective is a suitable sum.
func newCores(f *query.Formula) *cores {
	sum := f.Terms()
	if sum == nil || len(sum.Terms) < 2 {
		return nil
	}
	c, lightest := &cores{sum: sum}, int64(math.MaxInt64)
	for _, t := range sum.Terms {
		c.wishes = append(c.wishes, wish{lit: -t.Lit, weight: t.Weight})
		c.stratum, lightest = max(c.stratum, t.Weight), min(lightest, t.Weight)
	}
	if c.stratum/lightest > maxWeightSpread {
		return nil
	}
	return c
}

// due reports whether it is the cores' turn. They lose their share as the wait for the next core grows.
func (c *cores) due(others int64) bool {
	return c.spent+3*(c.spent-c.idle) <= 2*others+10*millisecond
}

// relaxCores makes one call of the solver under the wishes.
func (w *worker) relaxCores(ctx context.Context, ticks int64) (more bool, err error) {
	c := w.prover.cores
	var assumptions []bitblast.Lit
	for _, wish := range c.wishes {
		if wish.weight >= c.stratum {
			assumptions = append(assumptions, wish.lit)
		}
	}
	status, err := w.solve(ctx, ticks, assumptions...)
	switch status {
	case sat.Satisfiable:
		genuine, err := w.takeModel(ctx, true)
		if genuine {
			c.widen()
		}
		return genuine || w.upToDate(), err
	case sat.Unsatisfiable:
		core := w.smallCore(ctx)
		if len(core) == 0 {
			w.refuted(nil)
			return false, nil
		}
		c.relax(w.prover.formula, core)
		floor := new(big.Rat).SetInt64(c.paid)
		w.raiseFloor(floor.Mul(floor, c.sum.Unit).Add(floor, c.sum.Constant))
	}
	return true, err
}

// smallCore returns the failed assumptions, less those that a short search can spare.
func (w *worker) smallCore(ctx context.Context) []bitblast.Lit {
	const ticks, maxSize = 3000, 40
	core := w.prover.failed()
	for i := len(core) - 1; i >= 0 && len(core) > 2 && len(core) <= maxSize; i = min(i, len(core)) - 1 {
		if status, _ := w.solve(ctx, ticks, slices.Delete(slices.Clone(core), i, i+1)...); status == sat.Unsatisfiable {
			core = w.prover.failed()
		}
	}
	return core
}

// relax pays for a core.
func (c *cores) relax(f *query.Formula, core []bitblast.Lit) {
	least := int64(math.MaxInt64)
	var members []*wish
	var broken []bitblast.Lit
	for i := range c.wishes {
		if wish := &c.wishes[i]; wish.weight >= c.stratum && slices.Contains(core, wish.lit) && !slices.Contains(broken, -wish.lit) {
			least, members, broken = min(least, wish.weight), append(members, wish), append(broken, -wish.lit)
		}
	}
	c.paid, c.idle = c.paid+least, c.spent
	next := func(counter *compile.Counter, limit, size int) {
		if counter != nil && limit < size {
			c.waiting = append(c.waiting, wish{counter.AtMost(limit), least, counter, limit, size})
		}
	}
	for _, wish := range members {
		wish.weight -= least
		next(wish.counter, wish.limit+1, wish.size)
	}
	if len(broken) > 1 {
		next(f.Counter(broken), 1, len(broken))
	}
	c.wishes = slices.DeleteFunc(c.wishes, func(w wish) bool { return w.weight == 0 })
}

// widen assumes more: the waiting wishes if there are any, or else lighter ones.
func (c *cores) widen() {
	if len(c.waiting) == 0 {
		lighter := int64(1)
		for _, wish := range c.wishes {
			if wish.weight < c.stratum {
				lighter = max(lighter, wish.weight)
			}
		}
		c.stratum = max(1, min(lighter, c.stratum/2))
	}
	for _, late := range c.waiting {
		if i := slices.IndexFunc(c.wishes, func(w wish) bool { return w.lit == late.lit && w.counter == late.counter && w.limit == late.limit }); i >= 0 {
			c.wishes[i].weight += late.weight
		} else {
			c.wishes = append(c.wishes, late)
		}
	}
	c.waiting = c.waiting[:0]
}
