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

// hyperbolicTangent is the hyperbolic tangent.
type hyperbolicTangent struct{}

func (hyperbolicTangent) Name() string { return "tanh" }

func (hyperbolicTangent) Domain() elementary.Domain { return elementary.Everywhere }

func (hyperbolicTangent) Enclose(x enclosure) enclosure { return increasing(x, tanhAt) }

// Slope is 1 - y^2.
func (hyperbolicTangent) Slope(_, y enclosure) enclosure {
	return one().Sub(y.Meet(plusMinusOne()).Sqr())
}

// Bend is -2y(1 - y^2), which is never larger than 4/(3 sqrt 3).
func (f hyperbolicTangent) Bend(x, y enclosure) enclosure {
	return y.Scale(-2).Mul(f.Slope(x, y)).Meet(span(-0.77, 0.77))
}

// Invert uses atanh y = log((1 + y)/(1 - y))/2.
func (hyperbolicTangent) Invert(x, y enclosure) enclosure {
	y = y.Meet(plusMinusOne())
	return x.Meet(logarithm{}.Enclose(one().Add(y).Div(one().Sub(y))).Scale(0.5))
}

func (hyperbolicTangent) Approx(x float64) (f, slope float64) {
	if math.IsNaN(x) {
		return x, x
	}
	f = tanhKernel(x)
	return f, math.FMA(-f, f, 1)
}

func (hyperbolicTangent) Exact(x *big.Rat) *big.Rat { return onlyAt(x, 0, 0) }

// Precise uses tanh x = -t/(t + 2) with t = exp(-2x) - 1. Near 0, t has a
// series of its own that nothing cancels.
func (f hyperbolicTangent) Precise(x precise.Interval) precise.Interval {
	if x.Sign() < 0 {
		return f.Precise(x.Neg()).Neg()
	}
	var t precise.Interval
	if z := x.Shift(1).Neg(); z.Known() && z.MagExp() < 0 {
		t = z.Mul(precise.Series(z, func(k int64) (p, q int64) { return 1, k + 1 }))
	} else {
		t = exponential{}.Precise(z).WithBits(x.Bits()).Sub(precise.Int(1))
	}
	return t.Neg().Div(t.Add(precise.Int(2)))
}

// tanhSaturated is where tanh has come within u/10 of 1.
const tanhSaturated = 20

// tanhKernel returns tanh x = t/(t + 2) within 10u, where t = exp(2|x|) - 1 =
// 2^k*m + (2^k - 1). The sum enlarges the error of m most when k = 1 and m < 0,
// to 7u with its own rounding. The quotient does not enlarge it, and rounds twice.
func tanhKernel(x float64) float64 {
	m, k := expKernel(float64(2 * min(math.Abs(x), tanhSaturated)))
	t := math.FMA(twoTo(k), m, twoTo(k)-1)
	return math.Copysign(t/(t+2), x)
}

func tanhAt(x float64) enclosure {
	switch {
	case math.Abs(x) < negligible:
		return justInside(x)
	case math.Abs(x) >= tanhSaturated:
		return span(interval.Prev(1), 1).Scale(math.Copysign(1, x))
	}
	return around(tanhKernel(x), 10).Meet(plusMinusOne())
}

// circuit saturates x where 1 - tanh x, which is under 2 exp(-2x), no longer matters.
func (f hyperbolicTangent) circuit(b *builder, x fixedpoint.Word, precision int) (fixedpoint.Word, Method) {
	n := max(precision, 0) + 2
	far := rational.Mul(logOfPow2(n+1), rational.Pow2(-1))
	return levelling(f, b, x, far, rational.Pow2(-n), precision)
}

// plans is empty: what is left of the range is short enough for a fit.
func (hyperbolicTangent) plans(*builder, fixedpoint.Word, int) []plan { return nil }

func (f hyperbolicTangent) taylor(x precise.Interval, n int) []precise.Interval {
	return riccati(f.Precise(x), -1, n)
}

// taylorBound uses Cauchy's estimate. Within r of the real axis, for r from pi/4
// to pi/2, |tanh| is at most tan r; so coefficient k is at most tan(r)/r^k.
func (f hyperbolicTangent) taylorBound(x enclosure, k int) float64 {
	switch k {
	case 1:
		return f.Slope(x, f.Enclose(x)).Mag()
	case 2:
		return f.Bend(x, f.Enclose(x)).Scale(0.5).Mag()
	}
	r := interval.Point(math.Pi/2 - 1/float64(k))
	return tangent{}.Enclose(r).Div(r.PowInt(k)).Hi
}
