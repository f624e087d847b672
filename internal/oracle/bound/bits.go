package bound

import (
	"math"
	"math/bits"

	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/problem/expr"
)

// exactWhole is the size below which a float64 holds every whole number.
const exactWhole = 1 << 53

// knownBits returns the bits that are 1 in all numbers of a range, and those
// that are 1 in some. The numbers share the bits above the first one in which
// the ends differ. It fails for a range that is too large or holds both signs.
func knownBits(x Interval) (all, some int64, ok bool) {
	if x.Mag() >= exactWhole || x.Lo < 0 && x.Hi >= 0 {
		return 0, 0, false
	}
	lo, hi := int64(x.Lo), int64(x.Hi)
	free := int64(1)<<bits.Len64(uint64(lo^hi)) - 1
	return lo &^ free, lo | free, true
}

// bitLength returns a k with |x| < 2^k for all x in the range, as a float64.
func bitLength(x Interval) float64 {
	if !finite(x) {
		return math.Inf(1)
	}
	_, k := math.Frexp(x.Mag())
	return float64(k)
}

// powerOfTwo encloses 2^k for a range of whole k >= 0.
func powerOfTwo(k Interval) Interval {
	const largest = 1023
	return Interval{Lo: math.Ldexp(1, int(min(k.Lo, largest))), Hi: math.Ldexp(1, int(min(k.Hi, largest+1)))}
}

func bitwise(op expr.Op, a, b Interval) Interval {
	if a, b = a.Inward(), b.Inward(); a.IsEmpty() || b.IsEmpty() {
		return interval.Empty()
	}
	size := powerOfTwo(interval.Point(bitLength(a.Hull(b)))).Hi
	x := Interval{Lo: -size, Hi: size}
	switch {
	case op == expr.BitAnd:
		for _, side := range [...]Interval{a, b} {
			if side.Lo >= 0 {
				x = x.Meet(Interval{Lo: 0, Hi: side.Hi})
			}
		}
	case a.Lo >= 0 && b.Lo >= 0 && op == expr.BitOr:
		x.Lo = max(a.Lo, b.Lo)
	case a.Lo >= 0 && b.Lo >= 0:
		x.Lo = 0
	}
	allA, someA, okA := knownBits(a)
	allB, someB, okB := knownBits(b)
	if !okA || !okB {
		return x
	}
	all, some := allA&allB, someA&someB
	switch op {
	case expr.BitOr:
		all, some = allA|allB, someA|someB
	case expr.BitXor:
		free := (allA ^ someA) | (allB ^ someB)
		all, some = (allA^allB)&^free, (allA^allB)|free
	}
	return x.Meet(Interval{Lo: float64(all), Hi: float64(some)})
}

func popcount(a Interval) Interval {
	if a = a.Meet(atLeast(0)).Inward(); a.IsEmpty() {
		return a
	}
	x := Interval{Lo: min(a.Lo, 1), Hi: bitLength(a)}
	if all, some, ok := knownBits(a); ok {
		x.Lo, x.Hi = float64(bits.OnesCount64(uint64(all))), float64(bits.OnesCount64(uint64(some)))
		if a.Lo > float64(all) {
			x.Lo++
		}
	}
	return x
}

// withFewOnes moves the ends of a range inward to numbers with at most so many one bits.
func withFewOnes(a Interval, most float64) Interval {
	if a = a.Meet(atLeast(0)).Inward(); a.IsEmpty() || a.Hi >= exactWhole || most < 0 {
		return a
	}
	lo, hi := uint64(a.Lo), uint64(a.Hi)
	for lo <= hi && float64(bits.OnesCount64(lo)) > most {
		lo += lo & -lo
	}
	for float64(bits.OnesCount64(hi)) > most {
		hi &= hi - 1
	}
	return a.Meet(atLeast(float64(lo))).Meet(atMost(float64(hi)))
}

// shiftFactor encloses 2^k for the places k that a shift allows.
func shiftFactor(places Interval) Interval {
	if places = places.Meet(atLeast(0)).Inward(); places.IsEmpty() {
		return places
	}
	return powerOfTwo(places)
}

func shift(op expr.Op, a, places Interval) Interval {
	if op == expr.Shl {
		return a.Mul(shiftFactor(places))
	}
	return a.Div(shiftFactor(places)).Floor()
}
