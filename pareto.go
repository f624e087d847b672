package cegio

import (
	"cmp"
	"context"
	"math/big"

	"github.com/cegio/cegio/internal/loop"
	"github.com/cegio/cegio/internal/problem/expr"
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
	Shown  Point    `json:"shown,omitempty"` // as in Result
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
	// Equalities is the weakest way in which any of the Points meets them.
	Equalities Equalities `json:"equalities,omitempty"`
	// Candidate is the point in hand when the run stopped. It may be dominated.
	Candidate *Tradeoff `json:"candidate,omitempty"`
	// Warnings, Stop and Near are as in Result.
	Warnings []Warning `json:"warnings,omitempty"`
	Stop     Stop      `json:"stop,omitempty"`
	Near     Point     `json:"near,omitempty"`
	Stats    Stats     `json:"stats"`

	point string // what Claim calls a point
}

// Pareto finds the front of a problem with two or more objectives: a point for
// each vector of values that no feasible point dominates. One point dominates
// another if it is at least as good in every objective, and better in one.
//
// When ctx ends, it soon returns the points proved so far, and no error.
// Errors are as for Solve.
func Pareto(ctx context.Context, problem *model.Problem, options Options, pareto ParetoOptions) (*Front, error) {
	p, inner, err := options.forLoop(problem)
	if err != nil {
		return nil, err
	}
	f, err := loop.Pareto(ctx, p, inner, pareto.Epsilon, cmp.Or(pareto.MaxPoints, DefaultFrontPoints))
	if err != nil {
		return nil, publicError(err)
	}
	front := &Front{
		Status: Status(f.Status), Scope: Scope(f.Scope), Digits: f.Digits, Points: make([]Tradeoff, len(f.Points)), Complete: f.Complete,
		Epsilon: newNumber(f.Epsilon), Tolerance: newNumber(f.Tolerance), Violation: newNumber(f.Violation),
		Stop: Stop(f.Stop), Near: newPoint(f.Near), Stats: Stats(f.Stats), point: f.PointPhrase,
		Equalities: Equalities(f.Equalities), Warnings: newWarnings(f.Warnings),
	}
	for i, t := range f.Points {
		front.Points[i] = newTradeoff(p, t)
	}
	if f.Candidate != nil {
		front.Candidate = new(newTradeoff(p, *f.Candidate))
	}
	return front, options.reportFront(p, front)
}

func newTradeoff(p *expr.Problem, t loop.Tradeoff) Tradeoff {
	point := newPoint(t.Point)
	return Tradeoff{Point: point, Values: newNumbers(t.Values), Shown: shownAt(p, point)}
}
