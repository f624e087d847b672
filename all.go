package cegio

import (
	"cmp"
	"context"
	"math/big"

	"github.com/cegio/cegio/internal/loop"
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
	// PointsShown has Result.Shown for each of the Points, if the problem shows anything.
	PointsShown []Point `json:"points_shown,omitempty"`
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
	p, inner, err := options.forLoop(problem)
	if err != nil {
		return nil, err
	}
	all.MaxPoints = cmp.Or(all.MaxPoints, DefaultOptimaPoints)
	found, err := loop.SolveAll(ctx, p, inner, loop.ListOptions(all))
	if err != nil {
		return nil, publicError(err)
	}
	optima := &Optima{
		Result: *newResult(p, &found.Result), Points: make([]Point, len(found.Points)), PointValues: newNumbers(found.PointValues),
		Complete: found.Complete, Within: newNumber(found.Within), Separation: newNumber(found.Separation),
	}
	for i, point := range found.Points {
		optima.Points[i], found.Points[i] = newPoint(point), nil
		if len(p.Shown) > 0 {
			optima.PointsShown = append(optima.PointsShown, shownAt(p, optima.Points[i]))
		}
	}
	return optima, options.reportOptima(p, optima)
}
