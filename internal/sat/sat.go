// Package sat decides propositional formulas in conjunctive normal form.
//
// CDCL is an incremental conflict-driven solver. It is deterministic: the same
// calls give the same answers and counters on every platform, unless a call is
// cancelled or clauses arrive from an Exchange. On request it justifies every
// clause that it derives, in a form that package lrat checks.
package sat

import (
	"context"

	"github.com/cegio/cegio/internal/proof/lrat"
)

// Lit is a DIMACS literal: v or -v for a variable v >= 1. A variable comes into
// being when it is mentioned. Memory grows with the highest one, so number
// them densely. To pass 0 is a bug, and panics.
type Lit int32

// Status is the answer to a call of Solve.
type Status int

// The answers. Unknown means that the budget ran out or the call was cancelled.
const (
	Unknown Status = iota
	Satisfiable
	Unsatisfiable
)

// String returns the status as a word in lower case.
func (s Status) String() string {
	switch s {
	case Satisfiable:
		return "satisfiable"
	case Unsatisfiable:
		return "unsatisfiable"
	default:
		return "unknown"
	}
}

// Stats counts the work of all calls so far.
type Stats struct {
	Conflicts    int64
	Decisions    int64
	Propagations int64
	// Ticks is a repeatable stand-in for time, simplification included. A tick
	// is about one visit to a clause or to a cache line of watches: roughly a
	// hundred machine instructions, with all overheads.
	Ticks int64
}

// Solver is an incremental SAT solver. It is not safe for concurrent use.
type Solver interface {
	// AddClause adds a clause for good. It does not keep the slice. Repeated
	// literals, tautologies and the empty clause are all allowed.
	AddClause(lits ...Lit)
	// Solve decides the clauses together with the assumptions. It returns
	// Unknown once it has spent the ticks, if they are positive, or when ctx
	// is done.
	Solve(ctx context.Context, ticks int64, assumptions ...Lit) Status
	// Value gives the truth of any literal in the model. It is meaningful
	// after Satisfiable, until the next AddClause or Solve.
	Value(l Lit) bool
	// Failed lists, after Unsatisfiable, assumptions that suffice for that
	// answer. The slice belongs to the caller.
	Failed() []Lit
	// Stats returns the counters.
	Stats() Stats
}

// Proof receives the solver's reasoning. Input clauses are numbered by the
// calls of AddClause, every one of which counts, and lemmas by the calls of
// AddLemma. The slices are only valid during a call.
type Proof interface {
	// AddLemma receives a derived clause. With its literals false, the hints
	// become unit one after another, and the last one is false. A tautology
	// has no hints.
	AddLemma(lits []int32, hints []lrat.ID)
	// Delete tells that a clause will be no hint again.
	Delete(id lrat.ID)
}

// Options configures a CDCL. The zero value is the default.
type Options struct {
	// Variant selects a search style for a portfolio. 0 is the best alone.
	Variant int
	// Proof, if not nil, receives every derived and deleted clause.
	Proof Proof
	// Exchange, if not nil, shares learnt clauses with other solvers. It is
	// ignored if there is a Proof, as foreign clauses come with no reasons.
	Exchange *Port
}
