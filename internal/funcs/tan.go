package funcs

import (
	"math"
	"math/big"

	"github.com/cegio/cegio/internal/interval"
	"github.com/cegio/cegio/internal/precise"
)

// Tan is the tangent, of an angle in radians.
type Tan struct{}

// Name implements Func.
func (Tan) Name() string { return "tan" }

// Domain implements Func.
func (Tan) Domain() Domain { return OffPoles }

// Enclose implements Func.
func (Tan) Enclose(x Interval) Interval {
	if x.IsEmpty() {
		return x
	}
	lo, hi, ok := betweenPoles(x)
	if !ok {
		return interval.Entire()
	}
	return span(tanAt(lo).Lo, tanAt(hi).Hi)
}

// Slope is 1 + y^2.
func (Tan) Slope(x, y Interval) Interval {
	if _, _, ok := betweenPoles(x); !ok && !x.IsEmpty() {
		return interval.Entire()
	}
	return one().Add(y.Sqr())
}

// Bend is 2(y + y^3).
func (Tan) Bend(x, y Interval) Interval {
	if _, _, ok := betweenPoles(x); !ok && !x.IsEmpty() {
		return interval.Entire()
	}
	return y.Add(y.PowInt(3)).Scale(2)
}

// Invert uses tan(n*pi + t) = tan t.
func (Tan) Invert(x, y Interval) Interval {
	t := Atan{}.Enclose(y)
	if t.IsEmpty() {
		return t
	}
	return meetBranches(x, 0, func(int64) Interval { return t })
}

// Approx implements Func.
func (Tan) Approx(x float64) (f, slope float64) {
	sin, cos := Sin{}.Approx(x)
	f = sin / cos
	return f, math.FMA(f, f, 1)
}

// Exact implements Func.
func (Tan) Exact(x *big.Rat) *big.Rat { return onlyAt(x, 0, 0) }

// Precise implements Func.
func (Tan) Precise(x precise.Interval) precise.Interval {
	return preciseSine(x, 0).Div(preciseSine(x, 1))
}

// betweenPoles reduces the ends of x, and reports whether it surely holds no
// pole. There is one where each odd quadrant begins.
func betweenPoles(x Interval) (lo, hi angle, ok bool) {
	lo, hi, ok = reduceEnds(x)
	return lo, hi, ok && (lo.quadrant()+1)>>1 == (hi.quadrant()+1)>>1
}

// tanAt divides the sine by the cosine. Their series and the division cost
// 4.9u, and the tangent enlarges the 2.5u of the rest by at most 1.61.
func tanAt(a angle) Interval {
	switch x := a.rest; {
	case a.quarters != 0 || math.Abs(x) >= negligible:
		return around(a.sin()/a.turned(1).sin(), 10)
	case x > 0:
		return span(x, interval.Next(x))
	case x < 0:
		return span(interval.Prev(x), x)
	}
	return Interval{}
}
