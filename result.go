package cegio

import (
	"math/big"

	"github.com/cegio/cegio/internal/loop"
	"github.com/cegio/cegio/internal/problem/exact"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/problem/guarantee"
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
	Unbounded   Stop = "unbounded"    // the value keeps improving along a ray, or towards a pole
	Unresolved  Stop = "unresolved"   // the arithmetic cannot close the gap
	TooLarge    Stop = "too-large"    // the circuit would pass its size limit
	MaxPoints   Stop = "max-points"   // a list is full, and there are more points
	JobDone     Stop = "job-done"     // Options.Resume was a job, which is now finished; Merge has the result
	Unfinished  Stop = "unfinished"   // some jobs of a split are missing, or not finished
)

// Equalities says how a point over the reals meets a problem's equalities.
type Equalities string

// The ways to meet them.
const (
	Exactly     Equalities = "exact"  // its decimals meet them
	Beside      Equalities = "beside" // a true solution is proved to lie beside it
	WithinSlack Equalities = "slack"  // it misses them by the Violation, and no more is proved
)

// Warning is something to know before relying on an answer. The message says
// what to do next. docs/guarantee.md lists the codes, and later releases may add more.
type Warning struct {
	Code    string `json:"code"`
	Message string `json:"message"`
}

// Cause is a constraint or a bound that takes part in a conflict.
type Cause struct {
	Line int    `json:"line,omitempty"` // 0 if it has none
	Text string `json:"text"`
}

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

	// Equalities says, over the reals, how the Point meets the equalities. It is empty if there are none.
	Equalities Equalities `json:"equalities,omitempty"`

	// BoundAssumed says that Bound is Options.LowerBound, and so rests on the caller's word.
	BoundAssumed bool `json:"bound_assumed,omitempty"`
	// BoundRefuted says that a point beat Options.LowerBound, which was then ignored.
	BoundRefuted bool `json:"bound_refuted,omitempty"`

	// Stop is set if the status is Feasible or Unknown.
	Stop Stop `json:"stop,omitempty"`
	// Near is where the trouble lies, for Unbounded and Unresolved. It may name only some variables.
	Near Point `json:"near,omitempty"`
	// Toward has, for Unbounded, some feasible points with ever better values.
	Toward []Tradeoff `json:"toward,omitempty"`
	// Conflict has, for Infeasible, constraints and bounds that no point meets together. It is nil if no small set was found.
	Conflict []Cause `json:"conflict,omitempty"`
	// Warnings holds whatever a user must know before relying on the answer.
	Warnings []Warning `json:"warnings,omitempty"`

	Stats Stats `json:"stats"`

	endless    string // the variable for whose sake the scope is Real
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
		Equalities: Equalities(r.Equalities), Warnings: newWarnings(r.Warnings), endless: r.Endless,
	}
	for _, t := range r.Toward {
		result.Toward = append(result.Toward, newTradeoff(p, t))
	}
	for _, cause := range r.Conflict {
		result.Conflict = append(result.Conflict, Cause(cause))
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

func newWarnings(warnings []guarantee.Warning) (list []Warning) {
	for _, w := range warnings {
		list = append(list, Warning(w))
	}
	return list
}
