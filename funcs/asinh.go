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

// The inverse hyperbolic functions are logarithms. Near their zeros, the float64
// enclosures write them as log(1 + t) with a t in which nothing cancels.

// huge is the x from which 1/x^2 is under u/8.
const huge = 0x1p28

// inverseSinh is log(x + sqrt(x^2 + 1)).
type inverseSinh struct{}

func (inverseSinh) Name() string { return "asinh" }

func (inverseSinh) Domain() elementary.Domain { return elementary.Everywhere }

func (inverseSinh) Enclose(x enclosure) enclosure { return increasing(x, odd(asinhAt)) }

// Slope is 1/sqrt(1 + x^2).
func (inverseSinh) Slope(x, _ enclosure) enclosure { return one().Div(one().Add(x.Sqr()).Sqrt()) }

// Bend is -x/(1 + x^2)^(3/2), which is never larger than 2/(3 sqrt 3).
func (f inverseSinh) Bend(x, y enclosure) enclosure {
	return timesCube(x.Neg(), f.Slope(x, y)).Meet(span(-0.385, 0.385))
}

func (inverseSinh) Invert(x, y enclosure) enclosure { return x.Meet(hyperbolicSine{}.Enclose(y)) }

func (f inverseSinh) Approx(x float64) (y, slope float64) { return midpoints(f, x) }

func (inverseSinh) Exact(x *big.Rat) *big.Rat { return onlyAt(x, 0, 0) }

// Precise uses asinh x = atanh(x/sqrt(x^2 + 1)) near 0.
func (f inverseSinh) Precise(x precise.Interval) precise.Interval {
	if x.Sign() < 0 {
		return f.Precise(x.Neg()).Neg()
	}
	root := x.Mul(x).Add(precise.Int(1)).Sqrt()
	if x.Known() && x.MagExp() < 0 {
		return precise.SmallAtanh(x.Div(root))
	}
	return logarithm{}.Precise(x.Add(root))
}

func asinhAt(x float64) enclosure {
	switch {
	case x < negligible:
		return justInside(x)
	case x >= huge:
		return logOfTwice(x)
	}
	p := interval.Point(x)
	return logOnePlus(p.Add(p.Sqr().Div(one().Add(one().Add(p.Sqr()).Sqrt()))))
}

// logOfTwice encloses asinh x and acosh x for a huge x. Both are within 1/x^2 of log 2x.
func logOfTwice(x float64) enclosure {
	return logAt(x).Add(baseLogarithm{2}.logBase()).Add(plusMinusOne().Scale(1 / (huge * huge)))
}

// circuit takes the logarithm for |x|, where nothing cancels, and gives it the
// sign of x. The slope is at most 1, so the error of x passes on as it is.
func (f inverseSinh) circuit(b *builder, x fixedpoint.Word, precision int) (fixedpoint.Word, Method) {
	return b.fitOr(f, x, precision, logOfRootCost(x, precision), func() (fixedpoint.Word, Method) {
		y, method := logOfRoot(b, b.Abs(x.Held()), 1, precision)
		return b.If(b.Less(x.Held(), fixedpoint.Int(0)), y.Neg(), y).Widen(x.ErrorBound()), method
	})
}

// logOfRoot returns log(x + sqrt(x^2 + c)), whose argument is at least 1.
func logOfRoot(b *builder, x fixedpoint.Word, c int64, precision int) (fixedpoint.Word, Method) {
	p, unit := max(precision, 0)+3, rational.Int(1)
	root, _ := squareRoot{}.circuit(b, b.Square(x).Plus(rational.Int(c)), p)
	sum := b.RoundedSum(p, fixedpoint.Linear(unit, x), fixedpoint.Linear(unit, root))
	y, method := logarithm{}.circuit(b, b.Max(sum, fixedpoint.Int(1)), precision)
	return y, method.within(logarithm{})
}

func logOfRootCost(x fixedpoint.Word, precision int) float64 {
	w := max(precision, 0) + 3 + sizeBits(x.Magnitude())
	return 4 * productCost(w, w)
}

func (inverseSinh) plans(*builder, fixedpoint.Word, int) []plan { return nil }

func (f inverseSinh) taylor(x precise.Interval, n int) []precise.Interval {
	return inverseRootTaylor(x, x.Mul(x).Add(precise.Int(1)), f.Precise(x), n)
}

// taylorBound uses that the roots i and -i are sqrt(1 + x^2) away.
func (f inverseSinh) taylorBound(x enclosure, k int) float64 {
	return inverseRootBound(f.Slope(x, x), one().Add(x.Sqr()).Sqrt().Lo, k)
}

// inverseCosh is log(x + sqrt(x^2 - 1)), for x >= 1.
type inverseCosh struct{}

func (inverseCosh) Name() string { return "acosh" }

func (inverseCosh) Domain() elementary.Domain { return elementary.FromOne }

func (f inverseCosh) Enclose(x enclosure) enclosure {
	return increasing(x.Meet(f.Domain().Span()), func(x float64) enclosure {
		if x >= huge {
			return logOfTwice(x)
		}
		t := interval.Point(x).Sub(one())
		return logOnePlus(t.Add(t.Mul(t.Add(interval.Point(2))).Sqrt()))
	})
}

// Slope is 1/sqrt(x^2 - 1).
func (inverseCosh) Slope(x, _ enclosure) enclosure {
	if x.Lo < 1 || x.Hi == 1 {
		return interval.Entire()
	}
	return one().Div(x.Sub(one()).Sqrt().Mul(x.Add(one()).Sqrt()))
}

// Bend is -x/(x^2 - 1)^(3/2).
func (f inverseCosh) Bend(x, y enclosure) enclosure { return timesCube(x.Neg(), f.Slope(x, y)) }

func (inverseCosh) Invert(x, y enclosure) enclosure {
	return x.Meet(hyperbolicCosine{}.Enclose(y.Meet(nonNegative())))
}

func (f inverseCosh) Approx(x float64) (y, slope float64) { return midpoints(f, x) }

func (inverseCosh) Exact(x *big.Rat) *big.Rat { return onlyAt(x, 1, 0) }

// Precise uses acosh x = asinh(sqrt(x - 1) * sqrt(x + 1)).
func (inverseCosh) Precise(x precise.Interval) precise.Interval {
	return inverseSinh{}.Precise(x.Sub(precise.Int(1)).Sqrt().Mul(x.Add(precise.Int(1)).Sqrt()))
}

// circuit works on the number that x holds. As acosh is concave, an error e in x
// moves it by at most acosh(1 + e), which is under sqrt 2e.
func (f inverseCosh) circuit(b *builder, x fixedpoint.Word, precision int) (fixedpoint.Word, Method) {
	e, reach := x.ErrorBound(), reachOf(x)
	x = b.Narrow(x, rational.Int(1), rational.Add(x.Magnitude(), rational.Add(e, rational.Int(1))))
	return b.fitOr(f, x, precision, logOfRootCost(x, precision), func() (fixedpoint.Word, Method) {
		spread := rootAbove(rational.Add(e, e))
		if slope := f.Slope(reach, reach).Mag(); !math.IsInf(slope, 1) {
			spread = rational.Min(spread, rational.Mul(e, ratOf(slope)))
		}
		y, method := logOfRoot(b, b.Max(x.Held(), fixedpoint.Int(1)), -1, precision)
		return y.Widen(spread), method
	})
}

func (inverseCosh) plans(*builder, fixedpoint.Word, int) []plan { return nil }

func (f inverseCosh) taylor(x precise.Interval, n int) []precise.Interval {
	return inverseRootTaylor(x, x.Sub(precise.Int(1)).Mul(x.Add(precise.Int(1))), f.Precise(x), n)
}

func (f inverseCosh) taylorBound(x enclosure, k int) float64 {
	return inverseRootBound(f.Slope(x, x), interval.SubDown(x.Lo, 1), k)
}

// inverseTanh is (log(1 + x) - log(1 - x))/2, for |x| < 1.
type inverseTanh struct{}

func (inverseTanh) Name() string { return "atanh" }

func (inverseTanh) Domain() elementary.Domain { return elementary.InsideOne }

func (inverseTanh) Enclose(x enclosure) enclosure {
	if x.Mig() >= 1 {
		return interval.Empty()
	}
	return increasing(x, odd(func(x float64) enclosure {
		switch {
		case x < negligible:
			return justOutside(x)
		case x >= 1:
			return interval.Entire()
		}
		p := interval.Point(x)
		return logOnePlus(p.Scale(2).Div(one().Sub(p))).Scale(0.5)
	}))
}

// Slope is 1/(1 - x^2).
func (inverseTanh) Slope(x, _ enclosure) enclosure {
	if x.Mag() >= 1 {
		return interval.Entire()
	}
	return one().Div(oneLessSquare(x))
}

// Bend is 2x/(1 - x^2)^2.
func (f inverseTanh) Bend(x, y enclosure) enclosure {
	if x.Mag() >= 1 {
		return interval.Entire()
	}
	return x.Scale(2).Mul(f.Slope(x, y).Sqr())
}

func (inverseTanh) Invert(x, y enclosure) enclosure {
	if x = x.Meet(hyperbolicTangent{}.Enclose(y)); x.Mig() >= 1 {
		return interval.Empty()
	}
	return x
}

func (f inverseTanh) Approx(x float64) (y, slope float64) { return midpoints(f, x) }

func (inverseTanh) Exact(x *big.Rat) *big.Rat { return onlyAt(x, 0, 0) }

func (inverseTanh) Precise(x precise.Interval) precise.Interval {
	if x.Known() && x.MagExp() < 0 {
		return precise.SmallAtanh(x)
	}
	return logarithm{}.Precise(precise.Int(1).Add(x).Div(precise.Int(1).Sub(x))).Shift(-1)
}

// circuit leaves the poles to the two logarithms.
func (f inverseTanh) circuit(b *builder, x fixedpoint.Word, precision int) (fixedpoint.Word, Method) {
	unit := rational.Int(1)
	logarithms := func() (fixedpoint.Word, Method) {
		x := b.Narrow(x, rational.Neg(unit), unit)
		above, method := logarithm{}.circuit(b, x.Plus(unit), precision+1)
		below, _ := logarithm{}.circuit(b, x.Neg().Plus(unit), precision+1)
		y := b.RoundedSum(precision+1, fixedpoint.Linear(big.NewRat(1, 2), above), fixedpoint.Linear(big.NewRat(-1, 2), below))
		return y, method.within(logarithm{})
	}
	if reachOf(x).Mag() >= 1 {
		return logarithms()
	}
	return b.fitOr(f, x, precision, 2*least(allPlans(logarithm{}, b, x.Plus(unit), precision+1), b.forced).cost, logarithms)
}

func (inverseTanh) plans(*builder, fixedpoint.Word, int) []plan { return nil }

// taylor uses that coefficient k is (1/(1 - x)^k - 1/(-1 - x)^k)/(2k).
func (f inverseTanh) taylor(x precise.Interval, n int) []precise.Interval {
	return taylorBy(f.Precise(x), n, func(_ []precise.Interval, k int64) precise.Interval {
		from := func(pole int64) precise.Interval {
			return precise.Int(1).Div(precise.Int(pole).Sub(x).Pow(big.NewInt(k)))
		}
		return from(1).Sub(from(-1)).Div(precise.Int(2 * k))
	})
}

func (inverseTanh) taylorBound(x enclosure, k int) float64 {
	return logarithm{}.taylorBound(one().Sub(x.Abs()), k)
}
