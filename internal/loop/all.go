package loop

import (
	"cmp"
	"context"
	"math/big"

	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/oracle"
	"github.com/cegio/cegio/internal/oracle/query"
	"github.com/cegio/cegio/internal/problem/exact"
	"github.com/cegio/cegio/internal/problem/expr"
)

// ListOptions says which optima to list, as cegio.AllOptions does.
type ListOptions struct {
	MaxPoints          int
	Within, Separation *big.Rat
}

// Optima is a list of optimal or nearly optimal points.
type Optima struct {
	Result
	Points             []Point
	PointValues        []string
	Complete           bool
	Within, Separation string // set if the Points are representatives
}

// SolveAll lists the optima of a problem with one objective.
func SolveAll(ctx context.Context, p *expr.Problem, options Options, all ListOptions) (*Optima, error) {
	c, release, err := openSeries(ctx, p, options, "a list of optima")
	if err != nil {
		return nil, err
	}
	defer release()
	l := &lister{
		series: c, most: all.MaxPoints, regional: all.Within != nil || all.Separation != nil,
		within: cmp.Or(all.Within, new(big.Rat)), separation: cmp.Or(all.Separation, new(big.Rat)),
	}
	if err := l.check(); err != nil {
		return nil, err
	}
	return l.optima()
}

// lister lists optimal or nearly optimal points.
//
// One oracle cannot do that, since it may drop a point for another that is as
// good. So each question goes to a fresh oracle, about a box that holds no listed point.
type lister struct {
	*series
	most               int
	regional           bool
	within, separation *big.Rat
	points             []*candidate
}

func (l *lister) check() error {
	switch {
	case len(l.whole.Objectives) > 1:
		return inputErrorf("a list of optima needs a single objective; for several, ask for the Pareto front")
	case l.most < 0:
		return inputErrorf("max-points cannot be negative")
	case l.within.Sign() < 0 || l.separation.Sign() < 0:
		return inputErrorf("within and separation cannot be negative")
	case l.continuous() && l.separation.Sign() == 0:
		return inputErrorf("real points cannot be listed one by one, so give a separation")
	}
	return nil
}

func (l *lister) optima() (*Optima, error) {
	result, best, err := l.optimize(l.whole, l.aloud(0, nil))
	switch {
	case err != nil || best == nil:
	case l.regional:
		err = l.listRegions(best)
	default:
		err = l.listTies(best)
	}
	stop, near, err := stopOf(err)
	if err != nil {
		return nil, err
	}
	result.Stop, result.Near, result.Stats = stop, near, l.totalStats()
	result.Warnings = l.warnings
	if result.Status == Optimal && stop != "" && stop != MaxPoints {
		result.Status = Feasible
	}
	if len(l.points) > 0 {
		l.setPoint(result, l.points[0])
	}
	optima := &Optima{
		Result: *result, Points: make([]Point, len(l.points)), PointValues: make([]string, len(l.points)),
		Complete: stop == "",
	}
	for i, point := range l.points {
		optima.Points[i], optima.PointValues[i] = point.named, l.numbers(point)[0]
	}
	if l.regional {
		optima.Within, optima.Separation = exact.FormatDown(l.within), exact.FormatUp(l.separation)
	}
	return optima, nil
}

// justAbove returns a ceiling that admits a value, and next to nothing greater.
func (l *lister) justAbove(v exact.Value) *big.Rat {
	const hair = -30 // as a power of ten; far below what 22 digits tell apart
	room := rational.Mul(rational.Pow10(hair), l.magnitude(0, v))
	return shortAbove(rational.Add(v.Hi, room), room)
}

// find returns a point of p below the ceiling, or nil if there is none below the target.
func (l *lister) find(p *expr.Problem, near []*big.Rat, ceiling, target *big.Rat) (*query.Point, error) {
	lowered, err := l.terms().Lower(l.ctx, p)
	if err != nil {
		return nil, l.stopFor(p, err)
	} else if lowered.Empty {
		return nil, nil
	}
	tolerance, _ := l.Tolerance.Float64()
	o := oracle.New(p, lowered, oracle.Config{
		Engine: l.Engine, Gophersat: l.Gophersat, Encoding: l.Encoding, Threads: l.Threads,
		Slack: l.Slack, Tolerance: tolerance, Frugal: &l.frugal,
	})
	o.Suggest(near)
	point, err := o.Ask(l.ctx, ceiling, target)
	if l.work.Add(o.TakeStats()); point != nil {
		l.counterexamples++
	}
	return point, l.stopFor(p, err)
}
