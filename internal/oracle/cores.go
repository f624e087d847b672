package oracle

import (
	"context"
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/cegio/cegio/bitblast"
	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/oracle/compile"
	"github.com/cegio/cegio/internal/oracle/query"
	"github.com/cegio/cegio/internal/sat"
)

// Where the objective is a weighted sum of literals, the floor can be raised
// from below (OLL, by Andres, Kaufmann, Matheis and Schaub). Assume that no
// literal costs anything. Each refutation names a core of which one must: the
// floor rises by its least weight, and a counter lets one be free but no second.
//
// Heavy literals are assumed first (stratification), and one that would take the
// floor to the ceiling becomes a clause (hardening); both are from Ansótegui,
// Bonet, Gabàs and Levy. The cores have a solver of their own, which is not told
// the ceiling. If it were, every call would have to beat the best point.

const (
	// trialTicks is the budget of a call that only tries to improve a core.
	trialTicks = 3000
	// termsPerBit is how many terms a sum needs for each doubling of its weights, or it is more like a binary number.
	termsPerBit = 3
)

// wish is an assumption that costs its weight if it fails.
type wish struct {
	lit     bitblast.Lit
	weight  int64
	counter *compile.Counter // if set, lit says that it counts at most limit
	limit   int
	size    int
}

type cores struct {
	link
	formula *query.Formula // nil until their first turn
	build   func(bitblast.Sink) (*query.Formula, error)
	sum     *compile.Linear
	wishes  []wish
	waiting []wish // from new cores; they join when the others can hold together
	stratum int64  // only wishes this heavy are assumed
	paid    int64  // the floor, in the sum's units
	spent   int64
	idle    int64 // the value of spent at the last rise of the floor
	done    bool

	moves     []move
	saved     *savedCores // to start from
	inherited int64       // the ticks that the solver had then
}

// newCores returns nil unless the objective is a suitable sum. The function makes the formula again.
func newCores(sum *compile.Linear, build func(bitblast.Sink) (*query.Formula, error)) *cores {
	if sum == nil || len(sum.Terms) < 2 {
		return nil
	}
	heaviest, lightest := int64(0), int64(math.MaxInt64)
	for _, t := range sum.Terms {
		heaviest, lightest = max(heaviest, t.Weight), min(lightest, t.Weight)
	}
	const alwaysSuits = 10 // doublings
	if doublings := bits.Len64(uint64(heaviest / lightest)); doublings > alwaysSuits && len(sum.Terms) < termsPerBit*doublings {
		return nil
	}
	return &cores{build: build, stratum: heaviest}
}

// start makes the formula and its solver.
func (c *cores) start(ctx context.Context) (err error) {
	if c.formula, err = c.build(&c.link); err != nil {
		return err
	}
	c.sum = c.formula.Terms()
	if c.done = c.sum == nil; c.done {
		return nil
	}
	for _, t := range c.sum.Terms {
		c.wishes = append(c.wishes, wish{lit: -t.Lit, weight: t.Weight})
	}
	solver := c.newSolver()
	if c.done = solver == nil; c.done {
		return nil
	}
	if err := c.connect(context.WithoutCancel(ctx), solver); err != nil {
		return err
	}
	for _, t := range c.sum.Terms {
		c.builtin.Freeze(sat.Lit(t.Lit))
	}
	return nil
}

// work returns the effort of the cores' solver so far.
func (c *cores) work() int64 {
	if c == nil || c.solver == nil {
		return 0
	}
	return int64(c.clauses)*workPerClause + (c.solver.Stats().Ticks-c.inherited)*workPerTick
}

// due reports whether it is the cores' turn. They lose their share as the wait for the next core grows.
func (c *cores) due(others int64) bool {
	return !c.done && c.spent+3*(c.spent-c.idle) <= 2*others+10*millisecond
}

// relaxCores makes one call of the solver under the wishes.
func (w *worker) relaxCores(ctx context.Context, ticks int64) (more bool, err error) {
	c := w.prover.cores
	if c.formula == nil {
		err := c.start(ctx)
		return !c.done, err
	}
	c.harden(w.ceiling)
	if err := c.formula.Err(); err != nil {
		return false, err
	}
	var assumptions []bitblast.Lit
	for _, wish := range c.wishes {
		if wish.weight >= c.stratum {
			assumptions = append(assumptions, wish.lit)
		}
	}
	switch w.call(ctx, &c.link, ticks, assumptions) {
	case sat.Satisfiable:
		c.done = len(assumptions) == len(c.wishes) && len(c.waiting) == 0
		c.widen()
		w.takeCoreModel()
	case sat.Unsatisfiable:
		core := w.smallCore(ctx)
		if c.done = len(core) == 0; c.done {
			w.closed(c.formula.Box, BySAT)
			w.raiseFloor(nil)
			break
		}
		c.relax(core)
		w.raiseFloor(rational.Add(c.sum.Constant, rational.Mul(rational.Int(c.paid), c.sum.Unit)))
	}
	return !c.done, c.formula.Err()
}

// takeCoreModel offers the model of the cores' solver, if it is a counterexample.
func (w *worker) takeCoreModel() {
	c := w.prover.cores
	x := c.formula.Decode(c.value)
	if value, feasible := w.probe(x); feasible && value.Lo <= w.cut {
		w.judgeDecimals(x)
	}
}

// harden makes a clause of each wish that no point below the ceiling can afford to break.
func (c *cores) harden(ceiling *big.Rat) {
	if ceiling == nil {
		return
	}
	steps := rational.Ceil(rational.Quo(rational.Sub(ceiling, c.sum.Constant), c.sum.Unit))
	if !steps.IsInt64() {
		return
	}
	before := len(c.wishes)
	c.wishes = slices.DeleteFunc(c.wishes, func(w wish) bool {
		hard := c.paid+w.weight >= steps.Int64()
		if hard {
			c.AddClause(w.lit)
		}
		return hard
	})
	if len(c.wishes) < before {
		c.moves = append(c.moves, move{ceiling: ceiling})
	}
}

// smallCore returns the failed assumptions, less those that a short search can spare.
func (w *worker) smallCore(ctx context.Context) []bitblast.Lit {
	const maxSize = 40
	c := w.prover.cores
	core := c.failed()
	for i := len(core) - 1; i >= 0 && len(core) > 2 && len(core) <= maxSize; i = min(i, len(core)) - 1 {
		if w.call(ctx, &c.link, trialTicks, slices.Delete(slices.Clone(core), i, i+1)) == sat.Unsatisfiable {
			core = c.failed()
		}
	}
	return core
}

// relax pays for a core.
func (c *cores) relax(core []bitblast.Lit) {
	least := int64(math.MaxInt64)
	var members []*wish
	var broken []bitblast.Lit
	for i := range c.wishes {
		if wish := &c.wishes[i]; wish.weight >= c.stratum && slices.Contains(core, wish.lit) && !slices.Contains(broken, -wish.lit) {
			least, members, broken = min(least, wish.weight), append(members, wish), append(broken, -wish.lit)
		}
	}
	c.paid, c.idle, c.moves = c.paid+least, c.spent, append(c.moves, move{core: core})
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
		next(c.formula.Counter(broken), 1, len(broken))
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
	c.waiting, c.moves = c.waiting[:0], append(c.moves, move{})
}
