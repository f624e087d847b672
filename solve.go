// Package cegio finds the global optimum of a formula and proves it.
//
// When Solve answers Optimal, the point is feasible, no feasible point is better
// than the bound, and the value and the bound agree within the tolerance. That
// holds for the formula as written, in exact real arithmetic, over every point
// of a decimal grid or, on request, over the reals. Infeasible is proved in the
// same sense. A run that stops early gives its best point and a bound that still holds.
//
// The method is counterexample guided inductive optimization, by Araújo,
// Albuquerque, de Bessa, Cordeiro and Filho (arXiv:1704.03738): ask for a point
// better than the best so far, until there is none. Interval bounds and a
// built-in SAT solver answer the questions.
//
// Package model builds and parses problems. Any number of goroutines may solve
// at once, the same problem too.
package cegio

import (
	"context"
	"time"

	"github.com/cegio/cegio/internal/loop"
	"github.com/cegio/cegio/model"
)

// Solve optimizes a problem.
//
// When ctx ends, it soon returns the best point and bound so far, and no error.
// An error is an *InputError, or a failure to write to one of the options' writers.
func Solve(ctx context.Context, problem *model.Problem, options Options) (*Result, error) {
	started := time.Now()
	p, inner, err := options.forLoop(problem)
	if err != nil {
		return nil, err
	}
	result, err := loop.Solve(ctx, p, inner)
	if err != nil {
		return nil, publicError(err)
	}
	result.Stats.Seconds = time.Since(started).Seconds()
	return newResult(p, result), nil
}
