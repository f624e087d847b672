package guarantee

import (
	"cmp"
	"math"

	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/problem/exact"
)

// Scale holds the magnitudes of an objective at a point. They all change with
// its units, so a gap that is relative to them does not depend on those. They
// are estimates, which steer effort and warnings; no proof rests on them.
type Scale struct {
	Value float64 // the objective to minimize
	// Size is how far the objective typically moves over the domain; infinite if that is not known.
	Size float64
	// Noise is the width of its float64 enclosure.
	Noise       float64
	Constrained bool
}

// Total returns the scale of a sum of independent parts, which has the given value.
func Total(value exact.Value, parts []Scale) Scale {
	total := Scale{Value: interval.FromRat(value.Lo).Mid()}
	for _, s := range parts {
		if total.Noise, total.Constrained = total.Noise+s.Noise, total.Constrained || s.Constrained; !math.IsInf(s.Size, 1) {
			total.Size += s.Size
		}
	}
	total.Size = cmp.Or(total.Size, math.Inf(1))
	return total
}

// IsZero reports whether the value is 0, for all that float64 bounds can tell.
func (s Scale) IsZero() bool { return math.Abs(s.Value) <= max(1e3*s.Noise, 1e-30*min(1, s.Size)) }

// IsBlurred reports whether the value is as small as the rounding errors in constraints may make a 0.
func (s Scale) IsBlurred() bool { return s.Constrained && math.Abs(s.Value) <= 1e-11*min(1, s.Size) }

// Finest returns the least gap that float64 bounds can hope to close.
func (s Scale) Finest() float64 { return 4 * s.Noise }

// Wanted returns the gap to aim for. It is relative to the value, or to the size
// if a large constant makes that less. A value of 0 may hide a small optimum, so
// there it is far below the size.
func (s Scale) Wanted(tolerance float64) float64 {
	unit := min(math.Abs(s.Value), s.Size)
	if s.IsZero() {
		unit = 1e-12 * min(1, s.Size)
	}
	return max(tolerance*unit, s.Finest())
}

// Wide reports whether a gap says much less about the value than the tolerance suggests.
func (s Scale) Wide(gap, tolerance float64) bool {
	if math.Abs(s.Value) >= math.MaxFloat64 {
		return false // the tolerance itself is relative there
	}
	if s.IsZero() || s.IsBlurred() && s.Value <= gap {
		return gap > max(10*tolerance*min(1, s.Size), 1e3*s.Noise)
	}
	return gap > 10*tolerance*min(math.Abs(s.Value), s.Size)
}
