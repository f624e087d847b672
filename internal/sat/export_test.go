package sat

import (
	"context"
	"math"
)

// NewHasty is New with all intervals halved that many times, so that a formula
// of a few dozen conflicts meets every technique.
func NewHasty(opts Options, haste uint) *CDCL {
	s := New(opts)
	s.style.haste = haste
	return s
}

// Simplify runs a round of simplification now, with ample effort.
func (s *CDCL) Simplify() {
	s.backtrack(0)
	s.ctx = context.Background()
	s.stats.Ticks += 1 << 16
	if s.propagateRoot() {
		s.simplify()
	}
}

// Eliminated counts the variables that are eliminated now.
func (s *CDCL) Eliminated() int { return len(s.archive.entryOf) }

// AgeQueue brings the queue's stamps close to their renumbering.
func (s *CDCL) AgeQueue() { s.queue.stamp = max(s.queue.stamp, math.MaxInt32-20) }
