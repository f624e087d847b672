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

// arcsine is the inverse sine, from -pi/2 to pi/2.
type arcsine struct{}

func (arcsine) Name() string { return "asin" }

func (arcsine) Domain() elementary.Domain { return elementary.WithinOne }

func (arcsine) Enclose(x enclosure) enclosure {
	return increasing(x.Meet(plusMinusOne()), asinAt).Meet(halfPi().Hull(halfPi().Neg()))
}

// Slope is 1/sqrt(1 - x^2).
func (arcsine) Slope(x, _ enclosure) enclosure {
	if x.Mag() > 1 || x.Mig() == 1 {
		return interval.Entire()
	}
	return one().Div(oneLessSquare(x).Sqrt())
}

// Bend is x/(1 - x^2)^(3/2).
func (f arcsine) Bend(x, y enclosure) enclosure { return timesCube(x, f.Slope(x, y)) }

func (arcsine) Invert(x, y enclosure) enclosure {
	return x.Meet(sine{}.Enclose(y.Meet(halfPi().Hull(halfPi().Neg()))))
}

func (f arcsine) Approx(x float64) (y, slope float64) { return midpoints(f, x) }

func (arcsine) Exact(x *big.Rat) *big.Rat { return onlyAt(x, 0, 0) }

// Precise uses the half-angle formula asin x = 2 atan(x/(1 + sqrt(1 - x^2))),
// which has no pole at the ends.
func (arcsine) Precise(x precise.Interval) precise.Interval {
	unit := precise.Int(1)
	return arctangent{}.Precise(x.Div(unit.Add(unit.Sub(x).Mul(unit.Add(x)).Sqrt()))).Shift(1)
}

// asinAt uses asin y = atan(y/sqrt((1 - y)(1 + y))).
func asinAt(y float64) enclosure {
	if y == 1 || y == -1 {
		return halfPi().Scale(y)
	}
	p := interval.Point(y)
	return arctangent{}.Enclose(p.Div(one().Sub(p).Mul(one().Add(p)).Sqrt()))
}

// circuit uses the same half-angle formula where no fit is cheaper, as none is
// near the ends. There the root does what a polynomial cannot.
func (f arcsine) circuit(b *builder, x fixedpoint.Word, precision int) (fixedpoint.Word, Method) {
	x = b.Narrow(x, rational.Int(-1), rational.Int(1))
	p := max(precision, 0) + 3
	cost := b.bestFit(arctangent{}, binaryGrid(-1, 1, p), p-2).cost + float64(4*productCost(p, p))
	return b.fitOr(f, x, precision, cost, func() (fixedpoint.Word, Method) {
		cos, _ := squareRoot{}.circuit(b, b.Square(x).Neg().Plus(rational.Int(1)), p+1)
		tanHalf := b.Narrow(b.Div(x, cos.Plus(rational.Int(1)), p), rational.Int(-1), rational.Int(1))
		half, method := arctangent{}.circuit(b, tanHalf, p-1)
		return half.Times(rational.Int(2)), method.within(arctangent{})
	})
}

func (arcsine) plans(*builder, fixedpoint.Word, int) []plan { return nil }

func (f arcsine) taylor(x precise.Interval, n int) []precise.Interval {
	q := precise.Int(1).Sub(x).Mul(precise.Int(1).Add(x))
	return inverseRootTaylor(x, q.Neg(), f.Precise(x), n)
}

func (f arcsine) taylorBound(x enclosure, k int) float64 {
	return inverseRootBound(f.Slope(x, x), interval.SubDown(1, x.Mag()), k)
}

// arccosine is the inverse cosine, from 0 to pi. It is pi/2 - asin x.
type arccosine struct{}

func (arccosine) Name() string { return "acos" }

func (arccosine) Domain() elementary.Domain { return elementary.WithinOne }

// Enclose uses acos x = 2 atan(sqrt((1 - x)/(1 + x))), in which nothing cancels near 1.
func (arccosine) Enclose(x enclosure) enclosure {
	if x = x.Meet(plusMinusOne()); x.Hi == -1 {
		return interval.Pi()
	}
	return arctangent{}.Enclose(one().Sub(x).Div(one().Add(x)).Sqrt()).Scale(2)
}

func (arccosine) Slope(x, y enclosure) enclosure { return arcsine{}.Slope(x, y).Neg() }

func (arccosine) Bend(x, y enclosure) enclosure { return arcsine{}.Bend(x, y).Neg() }

func (arccosine) Invert(x, y enclosure) enclosure {
	return x.Meet(cosine{}.Enclose(y.Meet(span(0, interval.Pi().Hi))))
}

func (f arccosine) Approx(x float64) (y, slope float64) { return midpoints(f, x) }

func (arccosine) Exact(x *big.Rat) *big.Rat { return onlyAt(x, 1, 0) }

func (arccosine) Precise(x precise.Interval) precise.Interval {
	if unit := precise.Int(1); x.Sign() > 0 {
		return arctangent{}.Precise(unit.Sub(x).Div(unit.Add(x)).Sqrt()).Shift(1)
	}
	return preciseHalfPi(x.Bits()).Sub(arcsine{}.Precise(x))
}

func (arccosine) circuit(b *builder, x fixedpoint.Word, precision int) (fixedpoint.Word, Method) {
	y, method := arcsine{}.circuit(b, x, precision)
	right := rightAngle(precision)
	return y.Neg().Plus(right.Offset()).Widen(right.ErrorBound()), method
}

// rightAngle returns pi/2 as a constant word that misses by well under 2^-precision.
func rightAngle(precision int) fixedpoint.Word {
	frac := max(precision, 0) + 4
	return constantOf(preciseHalfPi(frac+spareConstantBits), frac)
}

// oneLessSquare encloses 1 - x^2 as (1 - |x|)(1 + |x|), which stays accurate near 1.
func oneLessSquare(x enclosure) enclosure {
	return increasing(x.Abs().Neg(), func(t float64) enclosure {
		return one().Add(interval.Point(t)).Mul(one().Sub(interval.Point(t)))
	})
}

// timesCube encloses x*slope^3, and passes on a slope that claims nothing.
func timesCube(x, slope enclosure) enclosure {
	if slope == interval.Entire() {
		return slope
	}
	return x.Mul(slope.PowInt(3))
}

// inverseRootTaylor expands an f whose slope is 1/sqrt|q|, where q is x^2 + 1 or
// x^2 - 1: asin, asinh and acosh. It compares coefficients in the equation
// q*bend + x*slope = 0.
func inverseRootTaylor(x, q, f precise.Interval, n int) []precise.Interval {
	return taylorBy(f, n, func(c []precise.Interval, k int64) precise.Interval {
		if k == 1 {
			return precise.Int(1).Div(q.Abs().Sqrt())
		}
		sum := c[k-1].Mul(x).Mul(precise.Int((k - 1) * (2*k - 3))).Add(c[k-2].Mul(precise.Int((k - 2) * (k - 2))))
		return sum.Div(q.Mul(precise.Int(k - k*k)))
	})
}

// inverseRootBound bounds coefficient k of such an f, at a distance of at least d
// from both roots of q in the complex plane. Each root's factor of the slope has
// a series in t dominated by that of (1 - t/d)^(-1/2). Their product is the
// geometric series, so coefficient k is at most slope/(k*d^(k-1)).
func inverseRootBound(slope enclosure, d float64, k int) float64 {
	if d <= 0 {
		return math.Inf(1)
	}
	return slope.Div(interval.Point(d).PowInt(k - 1).Scale(float64(k))).Mag()
}
