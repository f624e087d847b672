package funcs

import (
	"math"
	"math/big"

	"github.com/cegio/cegio/fixedpoint"
	"github.com/cegio/cegio/internal/num/elementary"
	"github.com/cegio/cegio/internal/num/precise"
	"github.com/cegio/cegio/internal/num/rational"
)

// hyperbolicSine is (exp x - exp -x)/2.
type hyperbolicSine struct{}

func (hyperbolicSine) Name() string { return "sinh" }

func (hyperbolicSine) Domain() elementary.Domain { return elementary.Everywhere }

func (hyperbolicSine) Enclose(x enclosure) enclosure { return increasing(x, odd(sinhAt)) }

// Slope is cosh x.
func (hyperbolicSine) Slope(x, _ enclosure) enclosure { return hyperbolicCosine{}.Enclose(x) }

// Bend is y.
func (hyperbolicSine) Bend(_, y enclosure) enclosure { return y }

func (hyperbolicSine) Invert(x, y enclosure) enclosure { return x.Meet(inverseSinh{}.Enclose(y)) }

func (f hyperbolicSine) Approx(x float64) (y, slope float64) { return midpoints(f, x) }

func (hyperbolicSine) Exact(x *big.Rat) *big.Rat { return onlyAt(x, 0, 0) }

// Precise sums the series near 0, where the two exponentials would cancel.
func (hyperbolicSine) Precise(x precise.Interval) precise.Interval {
	if x.Known() && x.MagExp() < 0 {
		return x.Mul(precise.Series(x.Mul(x), func(k int64) (p, q int64) { return 1, 2 * k * (2*k + 1) }))
	}
	return exponential{}.Precise(x).Sub(exponential{}.Precise(x.Neg())).Shift(-1)
}

// sinhAt encloses sinh x for x >= 0. Below 1 it sums the series, cut off at under
// u/1000. The terms after the first are within 5u and make up at most 0.15 of the
// sum, so with the last rounding it is within 2u.
func sinhAt(x float64) enclosure {
	switch {
	case x < negligible:
		return justOutside(x)
	case x < 1:
		z := x * x
		return around(math.FMA(x*z, horner(z, 1.0/121645100408832000, 1.0/355687428096000, 1.0/1307674368000,
			1.0/6227020800, 1.0/39916800, 1.0/362880, 1.0/5040, 1.0/120, 1.0/6), x), 3)
	}
	e := expAt(x)
	return e.Sub(one().Div(e)).Scale(0.5)
}

func (f hyperbolicSine) circuit(b *builder, x fixedpoint.Word, precision int) (fixedpoint.Word, Method) {
	return hyperbolic(f, b, x, -1, precision)
}

func (hyperbolicSine) plans(*builder, fixedpoint.Word, int) []plan { return nil }

func (f hyperbolicSine) taylor(x precise.Interval, n int) []precise.Interval {
	return hyperbolicTaylor(f, hyperbolicCosine{}, x, n)
}

func (f hyperbolicSine) taylorBound(x enclosure, k int) float64 {
	return overFactorial([]function{f, hyperbolicCosine{}}[k%2].Enclose(x).Mag(), k)
}

// hyperbolicCosine is (exp x + exp -x)/2.
type hyperbolicCosine struct{}

func (hyperbolicCosine) Name() string { return "cosh" }

func (hyperbolicCosine) Domain() elementary.Domain { return elementary.Everywhere }

func (hyperbolicCosine) Enclose(x enclosure) enclosure {
	return increasing(x.Abs(), func(t float64) enclosure {
		e := expAt(t)
		return e.Add(one().Div(e)).Scale(0.5).Max(one())
	})
}

// Slope is sinh x.
func (hyperbolicCosine) Slope(x, _ enclosure) enclosure { return hyperbolicSine{}.Enclose(x) }

// Bend is y.
func (hyperbolicCosine) Bend(_, y enclosure) enclosure { return y }

func (hyperbolicCosine) Invert(x, y enclosure) enclosure {
	size := inverseCosh{}.Enclose(y)
	return x.Meet(size).Hull(x.Meet(size.Neg()))
}

func (f hyperbolicCosine) Approx(x float64) (y, slope float64) { return midpoints(f, x) }

func (hyperbolicCosine) Exact(x *big.Rat) *big.Rat { return onlyAt(x, 0, 1) }

func (hyperbolicCosine) Precise(x precise.Interval) precise.Interval {
	return exponential{}.Precise(x).Add(exponential{}.Precise(x.Neg())).Shift(-1)
}

func (f hyperbolicCosine) circuit(b *builder, x fixedpoint.Word, precision int) (fixedpoint.Word, Method) {
	return hyperbolic(f, b, x, 1, precision)
}

func (hyperbolicCosine) plans(*builder, fixedpoint.Word, int) []plan { return nil }

func (f hyperbolicCosine) taylor(x precise.Interval, n int) []precise.Interval {
	return hyperbolicTaylor(f, hyperbolicSine{}, x, n)
}

func (f hyperbolicCosine) taylorBound(x enclosure, k int) float64 {
	return overFactorial([]function{f, hyperbolicSine{}}[k%2].Enclose(x).Mag(), k)
}

// hyperbolicTaylor expands sinh or cosh, each of which is its own second derivative.
func hyperbolicTaylor(f, slope function, x precise.Interval, n int) []precise.Interval {
	return taylorBy(f.Precise(x), n, func(c []precise.Interval, k int64) precise.Interval {
		if k == 1 {
			return slope.Precise(x)
		}
		return c[k-2].Div(precise.Int(k*k - k))
	})
}

// hyperbolic builds f(x) = (exp x + sign*exp -x)/2, from the two exponentials
// unless a fit is cheaper. It is wild where one of them is.
func hyperbolic(f curve, b *builder, x fixedpoint.Word, sign int64, precision int) (fixedpoint.Word, Method) {
	limit := maxExpArgument(precision)
	x, ok := confine(b, x, rational.Neg(limit), limit)
	if !ok {
		return fixedpoint.Unknown(), Unbounded
	}
	cost := math.Inf(1)
	if e := (exponential{}); reachOf(x).Mag() < expOverflow {
		cost = least(allPlans(e, b, x, precision), b.forced).cost + least(allPlans(e, b, x.Neg(), precision), b.forced).cost
	}
	return b.fitOr(f, x, precision, cost, func() (fixedpoint.Word, Method) {
		rising, method := exponential{}.circuit(b, x, precision+1)
		falling, _ := exponential{}.circuit(b, x.Neg(), precision+1)
		y := b.RoundedSum(precision+1, fixedpoint.Linear(big.NewRat(1, 2), rising), fixedpoint.Linear(big.NewRat(sign, 2), falling))
		return y, method.within(exponential{})
	})
}
