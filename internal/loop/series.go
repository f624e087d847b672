package loop

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"time"

	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/oracle/query"
	"github.com/cegio/cegio/internal/problem/exact"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/problem/guarantee"
	"github.com/cegio/cegio/internal/problem/rewrite"
)

// maxObjectives bounds work that grows with the square of their number.
const maxObjectives = 100

// series is a run made of many optimizations, each of a narrowed copy of the
// problem. Ordered objectives, fronts and lists of optima are all found so.
type series struct {
	*run
	// units has for each objective the least magnitude that tolerances are relative to.
	units []*big.Rat
	// sizes has for each objective how far it typically moves, or nil if that is not known.
	sizes []*big.Rat
	// sharp says for each objective whether it is optimized exactly, with no tolerance.
	sharp    []bool
	warnings []guarantee.Warning // of the optimizations that have ended, one of each kind
	toward   []Tradeoff
	spent    Stats // by the optimizations that have ended
}

// candidate is a feasible point with the value of each objective, as one to minimize.
type candidate struct {
	coords     []*big.Rat
	named      Point // written at once, so that a long list pays for it within the limits on time and memory
	values     []exact.Value
	violation  *big.Rat
	equalities guarantee.Equalities
}

// stopError carries the reason for which one optimization of a series ended without a proof.
type stopError struct {
	stop Stop
	near Point
}

func (e *stopError) Error() string { return "stopped: " + string(e.stop) }

// openSeries is newSeries for a problem and options as the caller gave them.
func openSeries(ctx context.Context, p *expr.Problem, options Options, goal string) (c *series, release func(), err error) {
	s, err := newSettings(ctx, p, options)
	if err != nil {
		return nil, nil, err
	}
	return newSeries(ctx, p, s, goal)
}

// newSeries starts a series. The goal names what it is for, in messages.
func newSeries(ctx context.Context, p *expr.Problem, s *settings, goal string) (c *series, release func(), err error) {
	switch {
	case len(p.Objectives) > maxObjectives:
		return nil, nil, inputErrorf("there are too many objectives: the limit is %d; to add terms up, write one objective with sum", maxObjectives)
	case s.Proof != nil:
		return nil, nil, inputErrorf("a certificate proves one optimum of one objective, so it does not go with %s", goal)
	case s.usesStates():
		return nil, nil, inputErrorf("a state holds the search for one optimum of one objective, so it does not go with %s", goal)
	case s.LowerBound != nil || s.NoVerify:
		return nil, nil, inputErrorf("a lower bound and no-verify leave the optimum unproved, so they do not go with %s", goal)
	}
	c = &series{run: &run{settings: s, whole: p, started: time.Now()}}
	c.sharp, c.units = make([]bool, len(p.Objectives)), slices.Repeat([]*big.Rat{rational.Int(1)}, len(p.Objectives))
	c.sizes = make([]*big.Rat, len(p.Objectives))
	for i := 0; i < len(p.Objectives) && ctx.Err() == nil; i++ {
		single := withObjective(p, i)
		if err := s.checkProblem(single); err != nil {
			return nil, nil, err
		}
		c.measure(ctx, i, single)
	}
	c.ctx, release = watchMemory(ctx, s.Memory, &c.frugal)
	return c, release, nil
}

func (c *series) continuous() bool { return c.Real && guarantee.HasDecimals(c.whole) }

// measure finds whether objective i is sharp, and its unit.
func (c *series) measure(ctx context.Context, i int, single *expr.Problem) {
	c.sharp[i] = !c.continuous() && rewrite.Rational(single)
	lowered, err := c.terms().Lower(ctx, single)
	if err != nil || lowered.Empty {
		return // a problem that cannot be lowered is refused when it is solved
	}
	c.sharp[i] = c.sharp[i] || lowered.Units[lowered.Objective] != nil && rewrite.Rational(single)
	if c.relative {
		size := query.NewRuler(lowered).Spread()
		c.units[i], c.sizes[i] = new(big.Rat).SetFloat64(min(1, size)), new(big.Rat).SetFloat64(size)
	}
}

// withObjective returns a copy of p, free to grow, that has only objective i.
// The others must still be defined at a feasible point.
func withObjective(p *expr.Problem, i int) *expr.Problem {
	single := *p
	single.Graph, single.Objectives = p.Graph.Clone(), p.Objectives[i:i+1]
	single.Lets, single.Constraints = slices.Clip(p.Lets), slices.Clip(p.Constraints)
	for j, other := range p.Objectives {
		if j != i {
			single.Lets = append(single.Lets, expr.Let{Name: other.Text, Expr: other.Expr})
		}
	}
	return &single
}

// gap returns the tolerance of objective i at a value, as an absolute number.
func (c *series) gap(i int, v exact.Value) *big.Rat {
	if c.sharp[i] {
		return new(big.Rat)
	}
	return rational.Mul(c.Tolerance, c.magnitude(i, v))
}

// magnitude returns what the tolerance of objective i is relative to at a value.
func (c *series) magnitude(i int, v exact.Value) *big.Rat {
	return rational.Max(c.units[i], rational.Abs(v.Lo))
}

// quietly returns the settings for one optimization of objective i, which
// reports nothing. It starts from a point, if that is not nil. It gets half the
// tolerance, which leaves the rest for ties.
func (c *series) quietly(i int, start *candidate) *settings {
	s := *c.settings
	s.serial = true
	s.Start, s.Progress, s.Report, s.RealBound, s.inner = nil, nil, nil, false, true
	if s.Tolerance = rational.Quo(c.Tolerance, rational.Int(2)); c.sharp[i] {
		s.Tolerance = new(big.Rat)
	}
	if start != nil {
		s.Start = make(map[string]*big.Rat, len(start.coords))
		for v, x := range start.coords {
			s.Start[c.whole.Vars[v].Name] = x
		}
	}
	return &s
}

// aloud is quietly for an optimization that the caller watches.
func (c *series) aloud(i int, start *candidate) *settings {
	s := c.quietly(i, start)
	if s.inner = false; start == nil {
		s.Start = c.Start
	}
	if c.Progress != nil {
		s.Progress = func(e Event) {
			if e.Seconds = time.Since(c.started).Seconds(); len(c.sharp) > 1 {
				e.Objective = i + 1
			}
			c.Progress(e)
		}
	}
	return s
}

// optimize solves a narrowed copy of the problem. The candidate is its best
// point, or nil. If the run stopped early, the result comes with a *stopError.
func (c *series) optimize(p *expr.Problem, s *settings) (*Result, *candidate, error) {
	result, err := solveFirst(c.ctx, p, s)
	if err != nil {
		return nil, nil, err
	}
	c.spent.add(result.Stats)
	for _, w := range result.Warnings {
		if !slices.ContainsFunc(c.warnings, func(old guarantee.Warning) bool { return old.Code == w.Code }) {
			c.warnings = append(c.warnings, w)
		}
	}
	if c.toward == nil {
		c.toward = result.Toward
	}
	var best *candidate
	if result.Point != nil {
		coords := make([]*big.Rat, len(result.Point))
		for v, x := range result.Point {
			coords[v] = parsed(x.Value)
		}
		if best, err = c.evaluate(coords); err != nil {
			return result, nil, err
		}
	}
	if result.Stop != "" {
		return result, best, &stopError{result.Stop, result.Near}
	}
	return result, best, nil
}

// evaluate judges, by the whole problem, a point that a narrowed copy found feasible.
func (c *series) evaluate(coords []*big.Rat) (*candidate, error) {
	judged := query.Appraise(c.ctx, c.whole, c.terms(), coords)
	if !judged.Feasible {
		return nil, &stopError{Unresolved, namedPoint(c.whole, coords)}
	}
	point := &candidate{coords: coords, named: namedPoint(c.whole, coords), violation: judged.Violation, equalities: judged.Equalities}
	for i, v := range judged.Values {
		point.values = append(point.values, query.Minimized(v, c.whole.Objectives[i].Maximize))
	}
	return point, nil
}

// provedBound returns the bound of a result, which must have one, for an objective to minimize.
func provedBound(result *Result) *big.Rat {
	if result.Maximize {
		return rational.Neg(parsed(result.Bound))
	}
	return parsed(result.Bound)
}

// stopFor turns an error from the search of p into a *stopError, if it stands for a stop.
func (c *series) stopFor(p *expr.Problem, reason error) error {
	if reason == nil {
		return nil
	}
	var result Result
	c.troubled = &search{problem: p}
	if err := c.explainStop(&result, reason); err != nil {
		return err
	}
	return &stopError{result.Stop, result.Near}
}

// stopOf returns the stop that an error stands for, or else the error.
func stopOf(err error) (stop Stop, near Point, failure error) {
	if stopped, ok := errors.AsType[*stopError](err); ok {
		return stopped.stop, stopped.near, nil
	}
	return "", nil, err
}

// numbers writes the values of a point as the author's.
func (c *series) numbers(point *candidate) []string {
	numbers := make([]string, len(point.values))
	for i, v := range point.values {
		numbers[i] = query.Minimized(v, c.whole.Objectives[i].Maximize).String()
	}
	return numbers
}

// setPoint makes a candidate the point of a result.
func (c *series) setPoint(result *Result, point *candidate) {
	result.Point, result.Value = namedPoint(c.whole, point.coords), c.numbers(point)[0]
	if c.Real {
		result.Digits, result.Violation = mostDecimals(point.coords), exact.FormatUp(point.violation)
		result.Equalities = point.equalities
	}
}

// announce reports that a point has become number count of a list.
func (c *series) announce(point *candidate, count int) {
	if c.Progress == nil {
		return
	}
	values := c.numbers(point)
	c.Progress(Event{
		Kind: Listed, Part: 1, Parts: 1, Digits: c.digits, Point: namedPoint(c.whole, point.coords),
		Value: values[0], Values: values, Count: count, Seconds: time.Since(c.started).Seconds(),
	})
}

// totalStats returns the work so far.
func (c *series) totalStats() Stats {
	total := c.stats()
	total.add(c.spent)
	total.Seconds = time.Since(c.started).Seconds()
	return total
}
