package cegio

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/cegio/cegio/internal/exact"
	"github.com/cegio/cegio/internal/rational"
	"github.com/cegio/cegio/internal/zones"
	"github.com/cegio/cegio/model"
)

// DefaultFrontPoints is the most points of a front, unless ParetoOptions.MaxPoints says otherwise.
const DefaultFrontPoints = 10_000

// ParetoOptions says how much of a front to find. The zero value asks for the exact front.
type ParetoOptions struct {
	// Epsilon, if positive, thins the front: for each feasible point, some listed
	// point is worse by at most this much in each objective. It is needed over the reals.
	Epsilon *big.Rat
	// MaxPoints is the most points to list. Zero means DefaultFrontPoints.
	MaxPoints int
}

// Tradeoff is a feasible point with the value of each objective.
type Tradeoff struct {
	Point  Point    `json:"point"`
	Values []Number `json:"values"`
}

// Front is the answer of Pareto. Its JSON form is that of the command line.
type Front struct {
	// Status is Optimal if the front is complete, and Feasible if it has some points but not all.
	Status Status `json:"status"`
	Scope  Scope  `json:"scope"`
	// Digits is the grid's number of decimals or, over the reals, the most of any point.
	Digits int `json:"digits"`
	// Points are proved not to be dominated. They are sorted best first, by each objective in turn.
	Points []Tradeoff `json:"front"`
	// Complete says that each feasible point is matched or beaten in every
	// objective by one of the Points, within Epsilon if that is set.
	Complete bool    `json:"complete"`
	Epsilon  *Number `json:"epsilon,omitempty"`
	// Tolerance is set if an objective is irrational, or ranges over the reals.
	// Two of its values then count as equal within Tolerance*max(1, |value|).
	Tolerance *Number `json:"tolerance,omitempty"`
	// Violation is, over the reals, the largest difference between the sides of an equality at any of the Points.
	Violation *Number `json:"violation,omitempty"`
	// Candidate is the point in hand when the run stopped. It may be dominated.
	Candidate *Tradeoff `json:"candidate,omitempty"`
	// Stop and Near are as in Result.
	Stop  Stop  `json:"stop,omitempty"`
	Near  Point `json:"near,omitempty"`
	Stats Stats `json:"stats"`

	point string // what Claim calls a point
}

// Pareto finds the front of a problem with two or more objectives: a point for
// each vector of values that no feasible point dominates. One point dominates
// another if it is at least as good in every objective, and better in one.
//
// When ctx ends, it soon returns the points proved so far, and no error.
// Errors are as for Solve.
func Pareto(ctx context.Context, problem *model.Problem, options Options, pareto ParetoOptions) (*Front, error) {
	c, release, err := openSeries(ctx, problem, options, "a front")
	if err != nil {
		return nil, err
	}
	defer release()
	f := &frontSearch{series: c, epsilon: cmp.Or(pareto.Epsilon, new(big.Rat)), most: cmp.Or(pareto.MaxPoints, DefaultFrontPoints)}
	if err := f.check(); err != nil {
		return nil, err
	}
	front, err := f.front(f.explore())
	if err != nil {
		return nil, err
	}
	return front, c.reportFront(front)
}

// frontSearch finds a front. It keeps the values that no listed point covers as
// a set of zones, and optimizes the objectives in order within one zone at a
// time. A zone holds whatever dominates a point of it, so its best point is on
// the front. With two objectives this is the epsilon-constraint method.
type frontSearch struct {
	*series
	epsilon  *big.Rat
	most     int
	points   []*candidate
	unproved *candidate
}

func (f *frontSearch) check() error {
	switch {
	case len(f.whole.Objectives) < 2:
		return inputErrorf("a front needs two or more objectives; add a minimize or maximize line")
	case f.epsilon.Sign() < 0:
		return inputErrorf("epsilon cannot be negative")
	case f.most < 0:
		return inputErrorf("max-points cannot be negative")
	case f.continuous() && f.epsilon.Sign() == 0:
		return inputErrorf("over the reals a front has endless points, so give an epsilon")
	case len(f.Start) > 0:
		return inputErrorf("a start point does not go with a front")
	}
	return nil
}

func (f *frontSearch) explore() error {
	for open := zones.New(len(f.whole.Objectives)); ; {
		zone, ok := open.Next()
		if !ok {
			return nil
		}
		limits := make([]limit, len(zone))
		for i, value := range zone {
			limits[i] = limit{value, true}
		}
		stages, best, err := f.inOrder(limits, f.quietly)
		switch {
		case err != nil:
			f.unproved = best
			return err
		case best == nil:
			open.Close(zone)
			continue
		case len(f.points) == f.most:
			return &stopError{stop: MaxPoints}
		}
		corner, err := f.corner(best)
		if err != nil {
			return err
		}
		f.list(best)
		if err := open.Cover(f.ctx, corner); err != nil {
			return f.stopFor(f.whole, err)
		}
		// The first stage has also proved that the zone holds nothing below its bound.
		zone = slices.Clone(zone)
		if zone[0] = provedBound(stages[0]); f.sharp[0] {
			zone[0] = best.values[0].Lo
		}
		open.Close(zone)
	}
}

// corner returns the best values that a point covers.
func (f *frontSearch) corner(point *candidate) ([]*big.Rat, error) {
	corner := make([]*big.Rat, len(point.values))
	for i, v := range point.values {
		reach := f.epsilon
		if reach.Sign() == 0 {
			reach = f.gap(i, v)
		}
		if corner[i] = rational.Sub(v.Hi, reach); !f.sharp[i] {
			corner[i] = shortAbove(corner[i], rational.Quo(reach, rational.Int(100)))
		}
		if corner[i].Cmp(v.Lo) > 0 { // the value is not known to within epsilon
			return nil, &stopError{Unresolved, point.named}
		}
	}
	return corner, nil
}

// list adds a point. Only with an epsilon finer than the tolerance can it dominate an earlier one.
func (f *frontSearch) list(point *candidate) {
	if f.epsilon.Sign() > 0 && slices.Contains(f.sharp, false) {
		f.points = slices.DeleteFunc(f.points, func(old *candidate) bool {
			return slices.EqualFunc(point.values, old.values, func(a, b exact.Value) bool { return a.Hi.Cmp(b.Hi) <= 0 })
		})
	}
	f.points = append(f.points, point)
	f.announce(point, len(f.points))
}

// front turns the points, and the reason that ended the search, into the answer.
func (f *frontSearch) front(reason error) (*Front, error) {
	stop, near, err := stopOf(reason)
	if err != nil {
		return nil, err
	}
	front := &Front{Status: f.status(stop), Scope: Grid, Digits: f.digits, Complete: stop == "", Stop: stop, Near: near, point: f.pointPhrase()}
	slices.SortFunc(f.points, func(a, b *candidate) int { return slices.CompareFunc(a.values, b.values, exact.Compare) })
	front.Points = make([]Tradeoff, len(f.points))
	digits, violation := 0, new(big.Rat)
	for i, point := range f.points {
		front.Points[i] = f.tradeoff(point)
		digits, violation = max(digits, mostDecimals(point.coords)), rational.Max(violation, point.violation)
	}
	if f.Real {
		front.Scope, front.Digits, front.Violation = Real, digits, &Number{exact.FormatUp(violation)}
	}
	if f.epsilon.Sign() > 0 {
		front.Epsilon = &Number{exact.FormatUp(f.epsilon)}
	}
	if slices.Contains(f.sharp, false) {
		front.Tolerance = &Number{exact.FormatUp(f.Tolerance)}
	}
	if f.unproved != nil {
		front.Candidate = new(f.tradeoff(f.unproved))
	}
	front.Stats = f.totalStats()
	return front, nil
}

func (f *frontSearch) status(stop Stop) Status {
	switch {
	case stop == "" && len(f.points) == 0:
		return Infeasible
	case stop == "":
		return Optimal
	case len(f.points) == 0 && f.unproved == nil:
		return Unknown
	}
	return Feasible
}

func (f *frontSearch) tradeoff(point *candidate) Tradeoff {
	return Tradeoff{point.named, f.numbers(point)}
}
