// Package gopher puts gophersat behind sat.Solver, as a second opinion.
//
// gophersat forgets unit clauses when given assumptions, shares a buffer between
// all its solvers, and cannot be stopped. So each call builds a new solver for
// what unit propagation leaves of the formula, and only one runs at a time in
// the process. A cancelled call returns at once, but its search runs on to the
// end and later searches wait for it. Tick budgets are ignored.
package gopher

import (
	"context"
	"slices"

	"github.com/cegio/cegio/internal/sat"
)

// Solver is a sat.Solver. Make one with New.
type Solver struct {
	formula formula
	failed  []sat.Lit
	stats   sat.Stats
}

var _ sat.Solver = (*Solver)(nil)

// New returns a solver with no clauses.
func New() *Solver { return &Solver{} }

// AddClause implements sat.Solver.
func (s *Solver) AddClause(lits ...sat.Lit) { s.formula.add(lits) }

// Value implements sat.Solver.
func (s *Solver) Value(l sat.Lit) bool {
	if l < 0 {
		return !s.formula.isTrue(-l)
	}
	return s.formula.isTrue(l)
}

// Failed implements sat.Solver. It lists all the assumptions.
func (s *Solver) Failed() []sat.Lit { return slices.Clone(s.failed) }

// Stats implements sat.Solver. gophersat counts neither propagations nor ticks,
// so those cover only the work done before it starts.
func (s *Solver) Stats() sat.Stats { return s.stats }

// Solve implements sat.Solver, but for the budget. It also answers Unknown if
// gophersat panics or gives a model that is none.
func (s *Solver) Solve(ctx context.Context, _ int64, assumptions ...sat.Lit) sat.Status {
	if ctx.Err() != nil {
		return sat.Unknown
	}
	f := &s.formula
	s.failed = append(s.failed[:0], assumptions...)
	consistent := f.propagate(assumptions)
	s.stats.Propagations += int64(len(f.trail))
	s.stats.Ticks += int64(len(f.clauses))
	if !consistent {
		return sat.Unsatisfiable
	}
	if rest, vars := f.residue(); len(rest) > 0 {
		result := run(ctx, rest)
		s.stats.Conflicts += result.conflicts
		s.stats.Decisions += result.decisions
		if result.status != sat.Satisfiable {
			return result.status
		}
		f.adopt(vars, result.model)
	}
	if !s.satisfiesAll() {
		return sat.Unknown
	}
	return sat.Satisfiable
}

func (s *Solver) satisfiesAll() bool {
	for _, clause := range s.formula.clauses {
		if !slices.ContainsFunc(clause, s.Value) {
			return false
		}
	}
	return true
}
