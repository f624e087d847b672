// Package power encloses a^b over intervals, and the logarithm of x^x.
package power

import (
	"math"

	"github.com/cegio/cegio/funcs"
	"github.com/cegio/cegio/internal/num/elementary"
	"github.com/cegio/cegio/internal/num/interval"
)

// maxSquaredExponent bounds the whole exponents that Enclose raises to by repeated
// squaring. It fits an int everywhere.
const maxSquaredExponent = 1 << 30

// Enclose encloses a^b where it is defined: for a > 0; for a = 0 and b >= 0, with
// 0^0 = 1; and for a < 0 and whole b.
func Enclose(a, b interval.Interval) interval.Interval {
	y := powOfSize(a.Meet(nonNegative()), b)
	whole := b.Inward()
	if a.Lo >= 0 || whole.IsEmpty() {
		return y
	}
	size := powOfSize(a.Neg().Meet(nonNegative()), whole)
	switch {
	case !whole.IsPoint():
		size = size.Hull(size.Neg())
	case math.Mod(whole.Lo, 2) != 0:
		size = size.Neg()
	}
	return y.Hull(size)
}

// powOfSize is Enclose for a >= 0.
func powOfSize(a, b interval.Interval) interval.Interval {
	switch {
	case a.IsEmpty() || b.IsEmpty():
		return interval.Empty()
	case b.IsPoint() && b.Mag() < maxSquaredExponent && b.Scale(2).Inward().IsPoint():
		if b.Lo != math.Floor(b.Lo) {
			a, b = a.Sqrt(), b.Scale(2)
		}
		if b.Lo < 0 {
			a = interval.Point(1).Div(a)
		}
		return a.PowInt(int(b.Mag()))
	}
	y := elementary.Of(funcs.Exp()).Enclose(b.Mul(log().Enclose(a)))
	if a.Lo == 0 && b.Hi > 0 {
		y = y.Hull(interval.Point(0))
	}
	if a.Lo == 0 && b.Contains(0) {
		y = y.Hull(interval.Point(1))
	}
	return y
}

func nonNegative() interval.Interval { return interval.Interval{Lo: 0, Hi: math.Inf(1)} }
