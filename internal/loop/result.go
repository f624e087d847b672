package loop

import (
	"github.com/cegio/cegio/internal/oracle"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/problem/guarantee"
	"github.com/cegio/cegio/internal/state"
)

// Status says what a run proved.
type Status string

// The statuses.
const (
	Optimal    Status = "optimal"    // the point is best, within the tolerance
	Infeasible Status = "infeasible" // there is no feasible point
	Feasible   Status = "feasible"   // the best point so far, and a bound that holds
	Unknown    Status = "unknown"    // no feasible point yet
)

// Scope says which points a result speaks of.
type Scope string

// The scopes.
const (
	Grid Scope = "grid"
	Real Scope = "real"
)

// Stop says why a run ended without a proof.
type Stop string

// The reasons to stop.
const (
	Timeout     Stop = "timeout"      // the context's deadline passed
	Interrupted Stop = "interrupted"  // the context was cancelled
	OutOfMemory Stop = "memory"       // the heap reached Options.Memory
	NotVerified Stop = "not-verified" // Options.NoVerify
	Unbounded   Stop = "unbounded"    // the objective seems to have no bound, as at a pole
	Unresolved  Stop = "unresolved"   // the arithmetic cannot close the gap
	TooLarge    Stop = "too-large"    // the circuit would pass its size limit
	MaxPoints   Stop = "max-points"   // a list is full, and there are more points
	JobDone     Stop = "job-done"     // the state was a job, and that is finished
	Unfinished  Stop = "unfinished"   // some jobs of a split are not finished
)

// Result is the answer for one objective, or for several in order. Numbers are
// decimal text in the author's sign, and empty where there is none.
type Result struct {
	Status               Status
	Scope                Scope
	Digits               int
	Maximize             bool
	Point                Point
	Value, Bound         string
	Values, Bounds       []string
	Settled              int
	RealBound, Violation string

	Equalities guarantee.Equalities

	BoundAssumed, BoundRefuted bool

	Warnings []guarantee.Warning
	Conflict []Cause
	Toward   []Tradeoff
	Endless  string // the variable for whose sake the scope is Real

	Stop  Stop
	Near  Point
	Stats Stats

	PointPhrase string // what to call one of the points that the result speaks of
	Objectives  []expr.Objective
}

// Stats tells how much work was done, and by what.
type Stats struct {
	Seconds                 float64
	Counterexamples         int64
	SATCalls                int64
	Conflicts               int64
	CubesClosedByBounds     int64
	CubesClosedByEvaluation int64
	CubesClosedBySAT        int64
}

func statsOf(w state.Work) Stats {
	return Stats{
		Counterexamples: w.Counterexamples, SATCalls: w.SATCalls, Conflicts: w.Conflicts,
		CubesClosedByBounds:     w.Closed[oracle.ByBounds],
		CubesClosedByEvaluation: w.Closed[oracle.ByEvaluation],
		CubesClosedBySAT:        w.Closed[oracle.BySAT],
	}
}

// add adds the counts of other, but not its time.
func (s *Stats) add(other Stats) {
	s.Counterexamples += other.Counterexamples
	s.SATCalls += other.SATCalls
	s.Conflicts += other.Conflicts
	s.CubesClosedByBounds += other.CubesClosedByBounds
	s.CubesClosedByEvaluation += other.CubesClosedByEvaluation
	s.CubesClosedBySAT += other.CubesClosedBySAT
}
