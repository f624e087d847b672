// Package polar encloses atan2(y, x), the angle of the point (x, y), with its
// slopes and its inverse.
//
// The angle is above -pi and at most pi, and 0 at the origin. It is smooth but
// for the origin and the cut along the negative x axis. On the cut it is pi, and
// just below it nearly -pi.
package polar

import (
	"math"

	"github.com/cegio/cegio/funcs"
	"github.com/cegio/cegio/internal/num/elementary"
	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/num/precise"
)

// Angle encloses the angle over a box. It is monotone along any line that misses
// the origin and the cut, so its extremes are at corners.
func Angle(y, x interval.Interval) interval.Interval {
	all := interval.Pi().Hull(interval.Pi().Neg())
	switch {
	case y.IsEmpty() || x.IsEmpty():
		return interval.Empty()
	case crossesCut(y, x):
		return all
	}
	z := at(y.Lo, x.Lo)
	if !y.IsPoint() || !x.IsPoint() {
		z = z.Hull(at(y.Lo, x.Hi)).Hull(at(y.Hi, x.Lo)).Hull(at(y.Hi, x.Hi))
	}
	return z.Meet(all)
}

func crossesCut(y, x interval.Interval) bool { return x.Lo < 0 && y.Lo < 0 && y.Hi >= 0 }

// at encloses the angle of a corner, which may be at infinity.
func at(y, x float64) interval.Interval {
	atan := elementary.Of(funcs.Atan()).Enclose
	switch {
	case y < 0:
		return at(-y, x).Neg()
	case y == 0 && x >= 0:
		return interval.Interval{}
	case math.IsInf(x, 0) && math.IsInf(y, 0):
		return at(1, math.Copysign(1, x))
	case math.IsInf(x, 0):
		return at(0, math.Copysign(1, x))
	case x == 0 || math.IsInf(y, 0):
		return interval.Pi().Scale(0.5)
	case x < 0:
		return interval.Pi().Sub(at(y, -x))
	}
	return atan(interval.Point(y).Div(interval.Point(x)))
}

// Slopes encloses the slopes by y and by x over a box: x/r^2 and -y/r^2, at the
// distance r from the origin. They are unbounded if the angle may jump in the box.
func Slopes(y, x interval.Interval) (byY, byX interval.Interval) {
	if crossesCut(y, x) || x.Contains(0) && y.Contains(0) {
		return interval.Entire(), interval.Entire()
	}
	return overSquare(x, y), overSquare(y, x).Neg()
}

// overSquare encloses a/(a^2 + b^2), which is no larger than 1/(2|b|).
func overSquare(a, b interval.Interval) interval.Interval {
	most := interval.DivUp(0.5, b.Mig())
	q := a.Div(a.Sqr().Add(b.Sqr())).Meet(interval.Interval{Lo: -most, Hi: most})
	if a.Contains(0) {
		return q
	}
	return q.Meet(interval.Point(1).Div(a.Add(b.Sqr().Div(a))))
}

// Invert encloses the points of a box whose angle is in z. Such a point is
// (r cos z, r sin z), so also y cos z = x sin z.
func Invert(y, x, z interval.Interval) (narrowY, narrowX interval.Interval) {
	sin, cos := elementary.Of(funcs.Sin()).Enclose(z), elementary.Of(funcs.Cos()).Enclose(z)
	r := x.Sqr().Add(y.Sqr()).Sqrt()
	y, x = y.Meet(r.Mul(sin)), x.Meet(r.Mul(cos))
	y = interval.MulInverse(y, cos, x.Mul(sin))
	return y, interval.MulInverse(x, sin, y.Mul(cos))
}

// Approx estimates the angle and its slopes, the same on every platform but with no guarantee.
func Approx(y, x float64) (z, byY, byX float64) {
	if math.IsNaN(y) || math.IsNaN(x) {
		return math.NaN(), 0, 0
	}
	if square := float64(x*x) + float64(y*y); square > 0 && square <= math.MaxFloat64 {
		byY, byX = x/square, -y/square
	}
	return at(y, x).Mid(), byY, byX
}

// Precise encloses the angle of a point off the x axis, given the sign of y. It
// divides by the larger coordinate, so the other may be near 0 or of either sign.
func Precise(y, x precise.Interval, signOfY int) precise.Interval {
	if !y.Known() || !x.Known() {
		return precise.Unknown()
	}
	atan := elementary.Of(funcs.Atan()).Precise
	halfTurn := precise.Pi(max(y.Bits(), x.Bits())).Mul(precise.Int(int64(signOfY)))
	switch {
	case y.MigExp() >= x.MigExp():
		return halfTurn.Shift(-1).Sub(atan(x.Div(y)))
	case x.Sign() < 0:
		return halfTurn.Add(atan(y.Div(x)))
	}
	return atan(y.Div(x))
}
