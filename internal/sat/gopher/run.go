package gopher

import (
	"context"

	"github.com/crillab/gophersat/solver"

	"github.com/cegio/cegio/internal/sat"
)

// turn is full while gophersat runs. It must be global, as the buffer that it
// guards is, and it is a channel so that waiting for it can be cancelled.
var turn = make(chan struct{}, 1)

type result struct {
	status               sat.Status
	model                []bool // from variable 1
	conflicts, decisions int64
}

// run waits for its turn and then for gophersat's answer, unless ctx ends first.
func run(ctx context.Context, clauses [][]int) result {
	select {
	case turn <- struct{}{}:
	case <-ctx.Done():
		return result{}
	}
	done := make(chan result, 1)
	go func() {
		defer func() { <-turn }()
		done <- search(clauses)
	}()
	select {
	case r := <-done:
		return r
	case <-ctx.Done():
		return result{}
	}
}

func search(clauses [][]int) (r result) {
	defer func() {
		if recover() != nil {
			r = result{}
		}
	}()
	s := solver.New(solver.ParseSlice(clauses))
	switch s.Solve() {
	case solver.Sat:
		r.status, r.model = sat.Satisfiable, s.Model()
	case solver.Unsat:
		r.status = sat.Unsatisfiable
	}
	r.conflicts, r.decisions = int64(s.Stats.NbConflicts), int64(s.Stats.NbDecisions)
	return r
}
