package bound

import (
	"math"
	"slices"

	"github.com/cegio/cegio/internal/problem/expr"
)

// Bounder narrows one box at a time. Each of its steps returns false if it
// proves that the box holds no wanted point. It serves one goroutine.
type Bounder struct {
	*Tape
	// Work counts the effort so far, in the units of Tape.Cost.
	Work int64
	// Pool outlasts a box. Only Anchor and Round steps change it.
	Pool Pool

	box   Box
	cut   float64
	lower float64

	propagated bool

	wanted []Interval // each node at the wanted points, where it is defined
	pinned []bool     // the node is defined there, and tighter than its arguments imply
	moved  []bool     // the node has narrowed since its parents were evaluated
	free   []Interval // each node at all points of freeBox
	at     []Interval // each node at one point
	terms  []Interval // scratch for one sum
	byTop  []expr.ID  // scratch for one alldifferent

	freeBox Box
	point   Box // the point that at describes
	slopes
	curves
	fitting
	relaxation
	words
	tightening
	rounding
}

// NewBounder returns a Bounder for the tape's problem.
func NewBounder(t *Tape) *Bounder {
	size := len(t.steps)
	return &Bounder{
		Tape:   t,
		wanted: slices.Clone(t.constants), free: slices.Clone(t.constants), at: slices.Clone(t.constants),
		pinned: make([]bool, size), moved: make([]bool, size),
		point:  make(Box, len(t.slots)),
		slopes: newSlopes(t),
	}
}

// Load starts on a box, which the steps narrow in place.
func (b *Bounder) Load(box Box, cut float64) {
	b.box, b.cut, b.lower = box, cut, math.Inf(-1)
	b.rows, b.propagated = b.rows[:0], false
	b.pooled = b.Pool.covers(box, cut)
}

// Lower returns a number that no wanted point of the box is below.
func (b *Bounder) Lower() float64 { return b.lower }

// raise notes a lower bound, and reports whether wanted points may remain.
func (b *Bounder) raise(lower float64) bool {
	b.lower = max(b.lower, lower)
	return b.lower <= b.cut
}

// shrink narrows variable v to x, and reports whether any of it remains.
func (b *Bounder) shrink(v int, x Interval) bool {
	if x = b.box[v].Meet(x); b.problem.Vars[v].Whole {
		x = x.Inward()
	}
	if x.IsEmpty() {
		return false
	}
	b.box[v] = x
	return true
}

// enclose brings free up to date with the box.
func (b *Bounder) enclose() {
	if b.freeBox == nil || !slices.Equal(b.freeBox, b.box) {
		b.freeBox = append(b.freeBox[:0], b.box...)
		b.forward(b.free, b.box)
		b.Work += b.cost
	}
}

// Probe encloses the objective over a small box, and tells whether a point in
// it may be feasible. It disturbs no step.
func (b *Bounder) Probe(box Box) (objective Interval, mayBeFeasible bool) {
	b.forward(b.at, box)
	b.Work += b.cost
	return b.verdict()
}

func (b *Bounder) verdict() (objective Interval, mayBeFeasible bool) {
	objective = b.at[b.problem.Objective]
	fails := func(c expr.ID) bool { return !mayHold(b.at[c]) }
	return objective, !objective.IsEmpty() && !slices.ContainsFunc(b.problem.Constraints, fails)
}
