package cegio

import (
	"context"
	"time"

	"github.com/cegio/cegio/internal/expr"
	"github.com/cegio/cegio/model"
)

// Solve optimizes a problem.
//
// When ctx ends, it soon returns the best point and bound so far, and no error.
// An error is an *InputError, or a failure to write to one of the options' writers.
func Solve(ctx context.Context, problem *model.Problem, options Options) (*Result, error) {
	started := time.Now()
	p, err := unseal(problem)
	if err != nil {
		return nil, err
	}
	s, err := newSettings(p, options)
	if err != nil {
		return nil, err
	}
	result, err := solveInOrder(ctx, p, s)
	if err != nil {
		return nil, err
	}
	result.Stats.Seconds = time.Since(started).Seconds()
	return result, nil
}

func unseal(problem *model.Problem) (*expr.Problem, error) {
	if problem != nil {
		if p := expr.Unseal(expr.Sealed(*problem)); p != nil && len(p.Objectives) > 0 {
			return p, nil
		}
	}
	return nil, inputErrorf("the problem is empty: make one with model.Parse or model.New")
}
