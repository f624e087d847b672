package query

import (
	"errors"
	"math/big"

	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/oracle/sweep"
)

// maxDoubts is the most points of a sweep that only exact evaluation can reject.
const maxDoubts = 64

// ErrNoSweep says that machine arithmetic cannot settle a box.
var ErrNoSweep = errors.New("machine arithmetic cannot settle its points")

// Sweep is Scan for a box that sweep.Suits.
func (j *Judge) Sweep(s *sweep.Sweeper, b *bound.Bounder, box bound.Box, ceiling *big.Rat, cut float64) (*Point, error) {
	if !s.Load(box, cut) {
		return nil, ErrNoSweep
	}
	doubts := 0
	for point := range s.Survivors() {
		if value, feasible := b.Probe(point); !feasible || value.Lo > cut {
			continue
		}
		if doubts++; doubts > maxDoubts {
			return nil, ErrNoSweep
		}
		if found, err := j.Scan(b, point, ceiling, cut); found != nil || err != nil {
			return found, err
		}
	}
	return nil, nil
}
