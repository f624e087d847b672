package cegio

import (
	"cmp"
	"context"
	"math/big"

	"github.com/cegio/cegio/internal/exact"
	"github.com/cegio/cegio/internal/expr"
	"github.com/cegio/cegio/internal/oracle"
	"github.com/cegio/cegio/internal/query"
	"github.com/cegio/cegio/internal/rational"
	"github.com/cegio/cegio/internal/rewrite"
	"github.com/cegio/cegio/model"
)

// DefaultOptimaPoints is the most optima listed, unless AllOptions.MaxPoints says otherwise.
const DefaultOptimaPoints = 1000

// AllOptions says which points to list. The zero value asks for every optimal point.
type AllOptions struct {
	// MaxPoints is the most points to list. Zero means DefaultOptimaPoints.
	MaxPoints int
	// Within and Separation, if either is set, ask for representatives: every
	// feasible point whose value is at most Within from the optimum then lies at
	// most Separation from a listed point, in each coordinate. Nil is 0.
	// Over the reals the separation must be positive.
	Within, Separation *big.Rat
}

// Optima is the answer of SolveAll. Its JSON form is that of the command line.
//
// The status is Optimal if the list is complete, and also if it was cut short
// with the stop MaxPoints. After any other stop it is not, but the Points are
// still proved to be what was asked for.
type Optima struct {
	Result
	// Points is empty until the optimum is proved. Optimal points are sorted by
	// their coordinates, and representatives best first.
	Points []Point `json:"points"`
	// PointValues has the objective at each of the Points.
	PointValues []Number `json:"point_values"`
	// Complete says that it is proved that no point is missing.
	Complete bool `json:"complete"`
	// Within and Separation are set if the Points are representatives.
	Within     *Number `json:"within,omitempty"`
	Separation *Number `json:"separation,omitempty"`
}

// SolveAll finds every optimal point of a problem with one objective, or a
// representative of each region of nearly optimal points.
//
// Rational values tie only if they are equal, and irrational ones if the working
// precision, of 22 digits or more, cannot tell them apart. In a list that is not
// complete, irrational values are proved optimal only within the tolerance.
//
// When ctx ends, it soon returns what it has, and no error. Errors are as for Solve.
func SolveAll(ctx context.Context, problem *model.Problem, options Options, all AllOptions) (*Optima, error) {
	c, release, err := openSeries(ctx, problem, options, "a list of optima")
	if err != nil {
		return nil, err
	}
	defer release()
	l := &lister{
		series: c, most: cmp.Or(all.MaxPoints, DefaultOptimaPoints), regional: all.Within != nil || all.Separation != nil,
		within: cmp.Or(all.Within, new(big.Rat)), separation: cmp.Or(all.Separation, new(big.Rat)),
	}
	if err := l.check(); err != nil {
		return nil, err
	}
	optima, err := l.optima()
	if err != nil {
		return nil, err
	}
	return optima, c.reportOptima(optima)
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
	if result.Status == Optimal && stop != "" && stop != MaxPoints {
		result.Status = Feasible
	}
	if len(l.points) > 0 {
		l.setPoint(result, l.points[0])
	}
	optima := &Optima{
		Result: *result, Points: make([]Point, len(l.points)), PointValues: make([]Number, len(l.points)),
		Complete: stop == "",
	}
	for i, point := range l.points {
		optima.Points[i], optima.PointValues[i] = point.named, l.numbers(point)[0]
	}
	if l.regional {
		optima.Within, optima.Separation = &Number{exact.FormatDown(l.within)}, &Number{exact.FormatUp(l.separation)}
	}
	return optima, nil
}

// justAbove returns a ceiling that admits a value, and next to nothing greater.
func justAbove(v exact.Value) *big.Rat {
	const hair = -30 // as a power of ten; far below what 22 digits tell apart
	room := rational.Mul(powerOfTen(hair), magnitude(v))
	return shortAbove(rational.Add(v.Hi, room), room)
}

// find returns a point of p below the ceiling, or nil if there is none below the target.
func (l *lister) find(p *expr.Problem, near []*big.Rat, ceiling, target *big.Rat) (*query.Point, error) {
	lowered, err := rewrite.Lower(l.ctx, p, l.lowering())
	if err != nil {
		return nil, l.stopFor(p, err)
	} else if lowered.Empty {
		return nil, nil
	}
	tolerance, _ := l.Tolerance.Float64()
	o := oracle.New(p, lowered, oracle.Config{
		Engine: oracle.Engine(l.Engine), Gophersat: l.Solver == Gophersat, Threads: l.Threads,
		Slack: l.Slack, Tolerance: tolerance, Frugal: &l.frugal,
	})
	o.Suggest(near)
	point, err := o.Ask(l.ctx, ceiling, target)
	if l.work.Add(o.TakeStats()); point != nil {
		l.counterexamples++
	}
	return point, l.stopFor(p, err)
}
