package loop

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/cegio/cegio/internal/num/sorting"

	"github.com/cegio/cegio/internal/loop/zones"
	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/problem/exact"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/problem/guarantee"
	"github.com/cegio/cegio/internal/show/phrase"
)

// Tradeoff is a feasible point with the value of each objective.
type Tradeoff struct {
	Point  Point
	Values []string
}

// Front is a Pareto front. Its fields are those of cegio.Front.
type Front struct {
	Status                        Status
	Scope                         Scope
	Digits                        int
	Points                        []Tradeoff
	Complete                      bool
	Epsilon, Tolerance, Violation string
	Equalities                    guarantee.Equalities
	Warnings                      []guarantee.Warning
	Candidate                     *Tradeoff
	Stop                          Stop
	Near                          Point
	Stats                         Stats
	PointPhrase                   string
}

// Pareto finds at most so many points of a front. The epsilon may be nil.
func Pareto(ctx context.Context, p *expr.Problem, options Options, epsilon *big.Rat, most int) (*Front, error) {
	c, release, err := openSeries(ctx, p, options, "a front")
	if err != nil {
		return nil, err
	}
	defer release()
	f := &frontSearch{series: c, epsilon: cmp.Or(epsilon, new(big.Rat)), most: most}
	if err := f.check(); err != nil {
		return nil, err
	}
	return f.front(f.explore())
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
		stages, best, err := f.inOrder(limits, f.stage)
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

// stage returns the settings for one objective. The first point speaks for the problem, and gives its warnings.
func (f *frontSearch) stage(i int, start *candidate) *settings {
	s := f.quietly(i, start)
	s.inner = len(f.points) > 0
	return s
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
	front := &Front{Status: f.status(stop), Scope: Grid, Digits: f.digits, Complete: stop == "", Stop: stop, Near: near, PointPhrase: phrase.Point(f.whole, f.Real, f.digits)}
	sorting.Sort(f.points, func(a, b *candidate) int { return slices.CompareFunc(a.values, b.values, exact.Compare) })
	front.Points = make([]Tradeoff, len(f.points))
	digits, violation := 0, new(big.Rat)
	for i, point := range f.points {
		front.Points[i] = f.tradeoff(point)
		digits, violation = max(digits, mostDecimals(point.coords)), rational.Max(violation, point.violation)
		front.Equalities = front.Equalities.Worse(point.equalities)
	}
	if f.Real {
		front.Scope, front.Digits, front.Violation = Real, digits, exact.FormatUp(violation)
	}
	if f.epsilon.Sign() > 0 {
		front.Epsilon = exact.FormatUp(f.epsilon)
	}
	if slices.Contains(f.sharp, false) {
		front.Tolerance = exact.FormatUp(f.Tolerance)
	}
	if f.unproved != nil {
		front.Candidate = new(f.tradeoff(f.unproved))
	}
	front.Warnings = f.warnings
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
