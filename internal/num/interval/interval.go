// Package interval is float64 interval arithmetic that rounds outward: the
// result of an operation holds its value at every point of its arguments where
// it is defined. Exact operations give exact results, no result is NaN, and
// every platform gives the same bits.
package interval

import (
	"math"
	"math/big"
)

// Interval is the set of real numbers from Lo to Hi. Lo may be -Inf and Hi
// +Inf. The empty set is {+Inf, -Inf}, and any operation on it is empty.
type Interval struct{ Lo, Hi float64 }

// Point returns the interval that holds only x, which is finite.
func Point(x float64) Interval { return Interval{x, x} }

// Empty returns the empty set.
func Empty() Interval { return Interval{inf(), -inf()} }

// Entire returns the set of all real numbers.
func Entire() Interval { return Interval{-inf(), inf()} }

// Pi returns the narrowest interval that holds pi.
func Pi() Interval { return Interval{0x1.921fb54442d18p1, 0x1.921fb54442d19p1} }

// FromRat returns the narrowest interval that holds r.
func FromRat(r *big.Rat) Interval {
	const mantissaBits = 53
	if num := r.Num(); num.BitLen() <= mantissaBits {
		a := float64(num.Int64())
		if r.IsInt() {
			return Point(a)
		}
		if den := r.Denom(); den.BitLen() <= mantissaBits {
			b := float64(den.Int64())
			return Interval{DivDown(a, b), DivUp(a, b)}
		}
	}
	f, _ := r.Float64() // its report of exactness is wrong on underflow
	f = min(max(f, -math.MaxFloat64), math.MaxFloat64)
	switch r.Cmp(new(big.Rat).SetFloat64(f)) {
	case -1:
		return Interval{Prev(f), f}
	case 1:
		return Interval{f, Next(f)}
	}
	return Point(f)
}

// between returns the interval from lo to hi, or Empty if there is none.
func between(lo, hi float64) Interval {
	if lo <= hi {
		return Interval{lo, hi}
	}
	return Empty()
}

// IsEmpty reports whether a holds no number.
func (a Interval) IsEmpty() bool { return a.Lo > a.Hi }

// IsPoint reports whether a holds exactly one number.
func (a Interval) IsPoint() bool { return a.Lo == a.Hi }

// Contains reports whether x lies between the ends of a.
func (a Interval) Contains(x float64) bool { return a.Lo <= x && x <= a.Hi }

// Width returns Hi - Lo rounded up, and 0 for the empty set.
func (a Interval) Width() float64 {
	if a.Lo >= a.Hi {
		return 0
	}
	return addUp(a.Hi, -a.Lo)
}

// Mid returns a finite number in a: near its middle if it has one, else the one
// nearest to 0. It is 0 for the empty set.
func (a Interval) Mid() float64 {
	if m := float64((a.Lo + a.Hi) / 2); math.Abs(m) <= math.MaxFloat64 {
		return m
	}
	if m := float64(a.Lo/2) + float64(a.Hi/2); math.Abs(m) <= math.MaxFloat64 {
		return m
	}
	if a.IsEmpty() {
		return 0
	}
	return min(max(a.Lo, 0), a.Hi)
}

// Mag returns the greatest absolute value in a, and 0 for the empty set.
func (a Interval) Mag() float64 { return max(-a.Lo, a.Hi, 0) }

// Mig returns the least absolute value in a, and +Inf for the empty set.
func (a Interval) Mig() float64 { return max(a.Lo, -a.Hi, 0) }

// Meet returns the numbers that are in both a and b.
func (a Interval) Meet(b Interval) Interval { return between(max(a.Lo, b.Lo), min(a.Hi, b.Hi)) }

// Hull returns the narrowest interval that holds both a and b.
func (a Interval) Hull(b Interval) Interval { return Interval{min(a.Lo, b.Lo), max(a.Hi, b.Hi)} }

// Inward returns the narrowest interval that holds the whole numbers in a.
func (a Interval) Inward() Interval { return between(math.Ceil(a.Lo), math.Floor(a.Hi)) }
