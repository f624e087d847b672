package funcs

import (
	"math"
	"math/big"

	"github.com/cegio/cegio/fixedpoint"
	"github.com/cegio/cegio/internal/num/elementary"
	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/num/precise"
	"github.com/cegio/cegio/internal/num/rational"
)

// tangent is the tangent, of an angle in radians.
type tangent struct{}

func (tangent) Name() string { return "tan" }

func (tangent) Domain() elementary.Domain { return elementary.OffPoles }

func (tangent) Enclose(x enclosure) enclosure {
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
func (tangent) Slope(x, y enclosure) enclosure {
	if _, _, ok := betweenPoles(x); !ok && !x.IsEmpty() {
		return interval.Entire()
	}
	return one().Add(y.Sqr())
}

// Bend is 2(y + y^3).
func (tangent) Bend(x, y enclosure) enclosure {
	if _, _, ok := betweenPoles(x); !ok && !x.IsEmpty() {
		return interval.Entire()
	}
	return y.Add(y.PowInt(3)).Scale(2)
}

// Invert uses tan(n*pi + t) = tan t.
func (tangent) Invert(x, y enclosure) enclosure {
	t := arctangent{}.Enclose(y)
	if t.IsEmpty() {
		return t
	}
	return meetBranches(x, 0, func(int64) enclosure { return t })
}

func (tangent) Approx(x float64) (f, slope float64) {
	sin, cos := sine{}.Approx(x)
	f = sin / cos
	return f, math.FMA(f, f, 1)
}

func (tangent) Exact(x *big.Rat) *big.Rat { return onlyAt(x, 0, 0) }

func (tangent) Precise(x precise.Interval) precise.Interval {
	return preciseSine(x, 0).Div(preciseSine(x, 1))
}

// betweenPoles reduces the ends of x, and reports whether it surely holds no
// pole. There is one where each odd quadrant begins.
func betweenPoles(x enclosure) (lo, hi angle, ok bool) {
	lo, hi, ok = reduceEnds(x)
	return lo, hi, ok && (lo.quadrant()+1)>>1 == (hi.quadrant()+1)>>1
}

// tanAt divides the sine by the cosine. Their series and the division cost
// 4.9u, and the tangent enlarges the 2.5u of the rest by at most 1.61.
func tanAt(a angle) enclosure {
	if a.quarters == 0 && math.Abs(a.rest) < negligible {
		return justOutside(a.rest)
	}
	return around(a.sin()/a.turned(1).sin(), 10)
}

func (f tangent) circuit(b *builder, x fixedpoint.Word, precision int) (fixedpoint.Word, Method) {
	if x.ErrorBound().Sign() > 0 && nearPole(x, precision) {
		return b.cheapest([]plan{f.acrossPoles(b, x, precision)})
	}
	return approximate(f, b, x, precision)
}

// poleBits returns the k for which a circuit may be wild within 2^-k of a pole.
// The slope outside that band reaches 4^k, which costs 2k more bits and enlarges
// an error e of x; with 2^-k the cube root of e, both shrink as e does.
func poleBits(x fixedpoint.Word, precision int) int {
	k := max(precision, 0)/2 + 2
	if e := x.ErrorBound(); e.Sign() > 0 {
		return min(k, -rational.Log2(e)/3)
	}
	return k
}

// nearPole reports whether x comes well into that band.
func nearPole(x fixedpoint.Word, precision int) bool {
	return tangent{}.Enclose(reachOf(x)).Mag() > math.Ldexp(16, min(max(poleBits(x, precision), 0), 1000))
}

func (f tangent) plans(b *builder, x fixedpoint.Word, precision int) []plan {
	if nearPole(x, precision) {
		return []plan{f.acrossPoles(b, x, precision)}
	}
	return []plan{f.quotient(b, x, precision)}
}

// acrossPoles takes the tangent of the acute angle, and negates it in the odd quadrants.
func (f tangent) acrossPoles(b *builder, x fixedpoint.Word, precision int) plan {
	k := poleBits(x, precision)
	if k < 1 {
		return plan{Unbounded, 0, fixedpoint.Unknown}
	}
	frac := max(precision, 0) + 2*k + 2
	cost := foldCost(x, frac) + b.quotientCost(binaryGrid(0, math.Pi/2, frac), precision, k)
	return plan{b.quotientMethod().reduced(), cost, func() fixedpoint.Word {
		a := fold(b, x, 0, frac)
		acute, ok := confine(b, a.acute, new(big.Rat), rational.Sub(ratOf(math.Pi/2), rational.Pow2(-k)))
		if !ok {
			return fixedpoint.Unknown()
		}
		y, _ := b.cheapest(propagated(f, b, acute, precision, func(held fixedpoint.Word, precision int) []plan {
			return []plan{f.quotient(b, held, precision)}
		}))
		return b.If(a.odd, y.Neg(), y)
	}}
}

// quotient divides sin x by cos x, away from the poles. If |cos x| >= 2^-k, the
// division enlarges the sine's error by 2^k and the cosine's by 4^k.
func (f tangent) quotient(b *builder, x fixedpoint.Word, precision int) plan {
	precision = max(precision, 0)
	k := sizeBits(ratOf(f.Enclose(reachOf(x)).Mag()))
	return plan{b.quotientMethod(), b.quotientCost(gridOf(x), precision, k), func() fixedpoint.Word {
		sin, _ := sine{}.circuit(b, x, precision+k+2)
		cos, _ := cosine{}.circuit(b, x, precision+2*k+2)
		return b.Div(sin, cos, precision+1)
	}}
}

// quotientMethod names a quotient. It is the tangent's only way to use CORDIC.
func (b *builder) quotientMethod() Method {
	if b.forced == CORDIC {
		return Quotient + " of sin and cos by " + CORDIC
	}
	return Quotient
}

func (b *builder) quotientCost(g grid, precision, k int) float64 {
	p := max(precision, 0) + k + 2
	return b.bestFit(sine{}, g, p).cost + b.bestFit(cosine{}, g, p+k).cost + float64((p+4)*(p+k+4)*(adderCost+andCost))
}

func (f tangent) taylor(x precise.Interval, n int) []precise.Interval {
	return riccati(f.Precise(x), 1, n)
}

// taylorBound uses that tan x is the sum of 1/(p - x) over its poles p, so that
// coefficient k is the sum of 1/(p - x)^(k+1). If the nearest pole is d away, the
// others are at least pi/2, pi, 3pi/2, ... away, and add up to under 1/2^(k/2).
func (f tangent) taylorBound(x enclosure, k int) float64 {
	y := f.Enclose(x).Mag()
	if math.IsInf(y, 1) {
		return y
	}
	d := halfPi().Sub(atanAt(y)).Meet(nonNegative())
	return interval.AddUp(interval.DivUp(1, d.PowInt(k+1).Lo), twoTo(-k/2))
}
