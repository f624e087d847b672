package bound

import (
	"math"

	"github.com/cegio/cegio/internal/oracle/algebra"
	"github.com/cegio/cegio/internal/problem/expr"
)

// words is the state of the steps for integer arithmetic.
type words struct {
	affines
	prover  *algebra.Prover // nil until it is needed
	culprit int
}

// cancel bounds the box by exact polynomials in the variables and remainders.
func (b *Bounder) cancel() bool {
	if b.prover == nil {
		b.prover = algebra.New(b.problem)
	}
	verdict := b.prover.Bound(b.wanted)
	b.Work += verdict.Work
	b.culprit = verdict.Split
	return !math.IsInf(verdict.Lower, 1) && b.raise(verdict.Lower)
}

// Culprit returns the variable that the last Cancel step would have split, or -1.
func (b *Bounder) Culprit() int { return b.culprit }

// Ranges returns what a Propagate step found of a node: an enclosure at all points
// of the box where it is defined, and one at the wanted points. If pinned, the
// node is defined at those, and its arguments' ranges do not imply the second.
func (b *Bounder) Ranges(id expr.ID) (all, wanted Interval, pinned bool) {
	return b.free[id], b.wanted[id], b.pinned[id]
}

// Image encloses a node with arguments, given enclosures of those in their slots of v.
func (t *Tape) Image(id expr.ID, v []Interval) Interval { return t.rounded(&t.steps[id], v) }
