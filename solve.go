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
