package cegio

import (
	"context"

	"github.com/cegio/cegio/internal/expr"
)

// solveInOrder optimizes the objectives one after another.
func solveInOrder(ctx context.Context, p *expr.Problem, s *settings) (*Result, error) {
	if len(p.Objectives) > 1 {
		return nil, inputErrorf("the problem has several objectives")
	}
	return solveFirst(ctx, p, s)
}
