package loop

import (
	"cmp"
	"context"
	"math/big"

	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/problem/exact"
	"github.com/cegio/cegio/internal/problem/expr"
)

// limit keeps an objective, as one to minimize, below a value or at most at it. A nil value is no limit.
type limit struct {
	value  *big.Rat
	strict bool
}

// solveInOrder optimizes the objectives one after another.
func solveInOrder(ctx context.Context, p *expr.Problem, s *settings) (*Result, error) {
	if len(p.Objectives) == 1 {
		return solveFirst(ctx, p, s)
	}
	c, release, err := newSeries(ctx, p, s, "several objectives")
	if err != nil {
		return nil, err
	}
	defer release()
	stages, best, err := c.inOrder(make([]limit, len(p.Objectives)), func(i int, start *candidate) *settings {
		stage := c.aloud(i, start)
		if i == 0 {
			stage.Report = c.Report
		}
		return stage
	})
	stop, near, failure := stopOf(err)
	if failure != nil {
		return nil, failure
	}
	result := stages[0]
	result.Stop, result.Near, result.Stats = stop, near, c.totalStats()
	result.Warnings, result.Toward = c.warnings, c.toward
	if best == nil {
		if result.Point, result.Value = nil, ""; stop != "" {
			result.Status = Unknown
		}
		return result, nil
	}
	c.setPoint(result, best)
	result.Objectives = p.Objectives
	result.Values, result.Bounds = c.numbers(best), make([]string, len(p.Objectives))
	for i, stage := range stages {
		if result.Bounds[i] = stage.Bound; stage.Status == Optimal {
			result.Settled++
		}
	}
	if stop != "" {
		result.Status = Feasible
	}
	return result, nil
}

// inOrder optimizes each objective within the limits, among the points that tie
// for the best in those before it. It returns the result of each stage that it
// reached, and the last point, which is nil if none was found.
//
// Each stage admits every point that is at least as good as the last point in
// all objectives. So none of those beats it by more than the tolerance in any.
func (c *series) inOrder(limits []limit, configure func(i int, start *candidate) *settings) (stages []*Result, best *candidate, err error) {
	for i := range limits {
		own := limits[i]
		if best != nil {
			limits[i] = limit{} // the start point is within it, and only better ones matter
		}
		stage, found, err := c.optimize(c.limited(i, limits), configure(i, best))
		if stages = append(stages, stage); found != nil {
			best = found
		}
		if found == nil && err == nil && best != nil {
			// The last point is admitted here, so only a false tie can have lost it.
			err = &stopError{Unresolved, best.named}
		}
		if found == nil || err != nil {
			return stages, best, err
		}
		limits[i] = c.tied(i, best.values[i], provedBound(stage), own)
	}
	return stages, best, nil
}

// tied returns the limit that admits what ties with a value of objective i, and nothing beyond an old limit.
// The value was proved down to the floor.
func (c *series) tied(i int, v exact.Value, floor *big.Rat, old limit) limit {
	if c.sharp[i] {
		return limit{value: v.Hi}
	}
	// On a grid the room only keeps the number short. Over the reals it gives
	// the next stage a region with an inside, in which points can be found.
	share := big.NewRat(1, 1000)
	if c.continuous() {
		share = big.NewRat(2, 5)
	}
	room := rational.Mul(share, c.provedGap(i, v, floor))
	value := shortAbove(rational.Add(v.Hi, room), room)
	if old.value != nil && old.value.Cmp(value) <= 0 {
		return old
	}
	return limit{value: value}
}

// provedGap is gap for a value that was proved down to a floor. Where that shows
// it not to be 0, a later objective must not undo the relative gap of this one.
func (c *series) provedGap(i int, v exact.Value, floor *big.Rat) *big.Rat {
	gap, size := c.gap(i, v), rational.Abs(v.Lo)
	if !c.relative || floor.Sign()*v.Hi.Sign() <= 0 {
		return gap
	}
	size = rational.Min(size, cmp.Or(c.sizes[i], size))
	return rational.Min(gap, rational.Max(rational.Mul(c.Tolerance, size), rational.Sub(v.Hi, floor)))
}

// limited returns the problem of optimizing objective i within limits on all objectives.
func (c *series) limited(i int, limits []limit) *expr.Problem {
	p := withObjective(c.whole, i)
	for j, l := range limits {
		if l.value == nil {
			continue
		}
		objective, op := c.whole.Objectives[j], expr.LessEq
		if l.strict {
			op = expr.Less
		}
		var cond expr.ID
		if objective.Maximize {
			cond = p.Graph.Apply(op, p.Graph.Const(rational.Neg(l.value)), objective.Expr)
		} else {
			cond = p.Graph.Apply(op, objective.Expr, p.Graph.Const(l.value))
		}
		p.Constraints = append(p.Constraints, expr.Constraint{Cond: cond, Text: "the limit on " + objective.Text})
	}
	return p
}
