package cegio

import (
	"math/big"

	"github.com/cegio/cegio/internal/loop"
	"github.com/cegio/cegio/internal/problem/exact"
	"github.com/cegio/cegio/internal/problem/expr"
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
)

// Result is the answer of Solve. Its JSON form is that of the command line.
type Result struct {
	Status Status `json:"status"`
	Scope  Scope  `json:"scope"`
	// Digits is the grid's number of decimals or, over the reals, the point's.
	Digits int `json:"digits"`
	// Maximize says that greater values are better.
	Maximize bool `json:"maximize,omitempty"`
	// Point is the best feasible point found, or nil.
	Point Point `json:"point"`
	// Shown has the values at the Point that the problem's show statements ask for. A
	// condition is 1 or 0. An alias that is undefined there is left out.
	Shown Point `json:"shown,omitempty"`
	// Value is the objective there: exact if it is whole or a short decimal, and else to 17 digits.
	Value *Number `json:"value"`
	// Bound is a value that no feasible point beats, or nil if none is known.
	Bound *Number `json:"bound"`
	// Values has every objective at the Point, if there are several. Value and Bound speak of the first.
	Values []Number `json:"values,omitempty"`
	// Bounds runs beside Values. Each is nil, or a value that no feasible point
	// beats if it is at least as good as the Point in the objectives before.
	Bounds []*Number `json:"bounds,omitempty"`
	// Settled is how many of several objectives, from the first, are proved optimal.
	Settled int `json:"settled,omitempty"`
	// RealBound is Bound for all real points, if Options.RealBound found one.
	RealBound *Number `json:"real_bound,omitempty"`
	// Violation is, over the reals, the largest difference between the sides of an equality at the Point.
	Violation *Number `json:"violation,omitempty"`

	// BoundAssumed says that Bound is Options.LowerBound, and so rests on the caller's word.
	BoundAssumed bool `json:"bound_assumed,omitempty"`
	// BoundRefuted says that a point beat Options.LowerBound, which was then ignored.
	BoundRefuted bool `json:"bound_refuted,omitempty"`

	// Stop is set if the status is Feasible or Unknown.
	Stop Stop `json:"stop,omitempty"`
	// Near is where the trouble lies, for Unbounded and Unresolved. It may name only some variables.
	Near Point `json:"near,omitempty"`

	Stats Stats `json:"stats"`

	point      string // what Claim calls a point
	objectives []expr.Objective
	satisfy    bool // the problem has no objective of its own
}

// Stats tells how much work was done, and by what.
type Stats struct {
	Seconds                 float64 `json:"seconds"`
	Counterexamples         int64   `json:"counterexamples"`
	SATCalls                int64   `json:"sat_calls"`
	Conflicts               int64   `json:"conflicts"`
	CubesClosedByBounds     int64   `json:"cubes_closed_by_bounds"`
	CubesClosedByEvaluation int64   `json:"cubes_closed_by_evaluation"`
	CubesClosedBySAT        int64   `json:"cubes_closed_by_sat"`
}

func newResult(p *expr.Problem, r *loop.Result) *Result {
	result := &Result{
		Status: Status(r.Status), Scope: Scope(r.Scope), Digits: r.Digits, Maximize: r.Maximize,
		Point: newPoint(r.Point), Value: newNumber(r.Value), Bound: newNumber(r.Bound), Values: newNumbers(r.Values), Settled: r.Settled,
		RealBound: newNumber(r.RealBound), Violation: newNumber(r.Violation), BoundAssumed: r.BoundAssumed, BoundRefuted: r.BoundRefuted,
		Stop: Stop(r.Stop), Near: newPoint(r.Near), Stats: Stats(r.Stats), point: r.PointPhrase, objectives: r.Objectives,
	}
	result.Shown, result.satisfy = shownAt(p, result.Point), p.Satisfy
	for _, bound := range r.Bounds {
		result.Bounds = append(result.Bounds, newNumber(bound))
	}
	return result
}

// shownAt evaluates what a problem shows, at a point or nil.
func shownAt(p *expr.Problem, point Point) (shown Point) {
	if point == nil || len(p.Shown) == 0 {
		return nil
	}
	coords := make([]*big.Rat, len(point))
	for i, c := range point {
		coords[i] = c.Value.Rat()
	}
	ids := make([]expr.ID, len(p.Shown))
	for i, l := range p.Shown {
		ids[i] = l.Expr
	}
	for i, v := range exact.Nodes(p.Graph, ids, coords) {
		if v != nil {
			shown = append(shown, Coordinate{p.Shown[i].Name, Number{v.String()}})
		}
	}
	return shown
}
