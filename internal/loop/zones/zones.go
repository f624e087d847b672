// Package zones keeps track of the vectors of values that a Pareto front has yet to cover.
//
// Those vectors are a union of zones, each given by a strict upper limit on
// every objective. The idea is that of the local upper bounds of Klamroth,
// Lacour and Vanderpooten.
package zones

import (
	"context"
	"math/big"
	"slices"
)

// Zone is the vectors that are below it in every place, with nil for no limit. It never changes.
type Zone []*big.Rat

// inside reports whether all of z lies in other.
func (z Zone) inside(other Zone) bool {
	for i, limit := range other {
		if limit != nil && (z[i] == nil || z[i].Cmp(limit) > 0) {
			return false
		}
	}
	return true
}

func (z Zone) holds(values []*big.Rat) bool {
	for i, limit := range z {
		if limit != nil && values[i].Cmp(limit) >= 0 {
			return false
		}
	}
	return true
}

// Set is a union of zones, none of which lies in another.
type Set struct {
	open []Zone
	// closed are the latest zones known to be empty, which spare the search of any that lie in them.
	closed []Zone
}

// remembered is how many closed zones are kept. Each new zone is compared with all of them.
const remembered = 64

// New returns the set of all vectors of n values.
func New(n int) *Set { return &Set{open: []Zone{make(Zone, n)}} }

// Next returns the oldest zone of the set, or false if there is none.
func (s *Set) Next() (Zone, bool) {
	if len(s.open) == 0 {
		return nil, false
	}
	return s.open[0], true
}

// Close drops the zones that lie in one that is known to hold no feasible point.
func (s *Set) Close(empty Zone) {
	s.open = slices.DeleteFunc(s.open, func(z Zone) bool { return z.inside(empty) })
	s.closed = append(s.closed[max(0, len(s.closed)+1-remembered):], empty)
}

// Cover removes the vectors that are at least the corner in every place. With
// many objectives that can take long; if ctx ends first, the set is of no more use.
func (s *Set) Cover(ctx context.Context, corner []*big.Rat) error {
	var parts []Zone
	s.open = slices.DeleteFunc(s.open, func(z Zone) bool {
		if !z.holds(corner) {
			return false
		}
		for i := range z {
			part := slices.Clone(z)
			part[i] = corner[i]
			parts = append(parts, part)
		}
		return true
	})
	for i, part := range parts {
		if err := ctx.Err(); err != nil {
			return err
		}
		if !slices.ContainsFunc(parts[i+1:], part.inside) && !slices.ContainsFunc(s.open, part.inside) && !slices.ContainsFunc(s.closed, part.inside) {
			s.open = append(s.open, part)
		}
	}
	return nil
}
