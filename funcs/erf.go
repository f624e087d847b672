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

// errorFunction is erf, the integral from 0 to x of 2 exp(-t^2)/sqrt pi.
//
// Its Taylor series alternates, with large terms that cancel. Taking out the
// slope leaves one whose terms are all positive:
//
//	erf x = erf'(x) * x * (1 + z/3 (1 + z/5 (1 + z/7 (...)))), with z = 2x^2.
//
// For x >= 0, 1 - erf x is at most exp(-x^2).
type errorFunction struct{}

func (errorFunction) Name() string { return "erf" }

func (errorFunction) Domain() elementary.Domain { return elementary.Everywhere }

func (errorFunction) Enclose(x enclosure) enclosure { return increasing(x, odd(erfAt)) }

// Slope is 2 exp(-x^2)/sqrt pi.
func (errorFunction) Slope(x, _ enclosure) enclosure {
	return exponential{}.Enclose(x.Sqr().Neg()).Mul(around(2/math.SqrtPi, 1))
}

// Bend is -2x times the slope, which is never larger than sqrt(8/(pi*e)).
func (f errorFunction) Bend(x, y enclosure) enclosure {
	return x.Scale(-2).Mul(f.Slope(x, y)).Meet(span(-0.968, 0.968))
}

func (errorFunction) Invert(x, y enclosure) enclosure {
	if y.Mig() >= 1 {
		return interval.Empty()
	}
	return x.Meet(increasing(y, odd(inverseErfAt)))
}

func (f errorFunction) Approx(x float64) (y, slope float64) { return midpoints(f, x) }

// Exact knows only erf 0. No other rational value at a rational point is known.
func (errorFunction) Exact(x *big.Rat) *big.Rat { return onlyAt(x, 0, 0) }

// Precise sums the positive series until each term is under half the one before,
// so that the tail is under the last term.
func (f errorFunction) Precise(x precise.Interval) precise.Interval {
	switch {
	case !x.Known():
		return x
	case x.Sign() < 0:
		return f.Precise(x.Neg()).Neg()
	}
	const guardBits = 24
	bits, unit := x.Bits(), precise.Int(1)
	x = x.WithBits(bits + guardBits)
	square := x.Mul(x)
	switch {
	case square.Sub(precise.Int(int64(bits))).Sign() > 0: // then exp(-x^2) < 2^-bits
		return unit.WithBits(bits).Sub(unit.Shift(-int64(bits)).PlusMinus().Abs())
	case !square.Known() || square.WidthExp() > 0:
		return precise.Unknown()
	}
	z, halving := square.Shift(1), 2*square.Float64().Hi
	term, sum := unit, unit
	for k := int64(1); float64(k) <= halving+1 || term.MagExp() > sum.MagExp()-int64(x.Bits()); k++ {
		term = term.Mul(z).Div(precise.Int(2*k + 1))
		sum = sum.Add(term)
	}
	return preciseErfSlope(x).Mul(x).Mul(sum.Add(term.PlusMinus())).WithBits(bits)
}

func preciseErfSlope(x precise.Interval) precise.Interval {
	return exponential{}.Precise(x.Mul(x).Neg()).Div(precise.Pi(x.Bits()).Sqrt()).Shift(1)
}

// erfSaturated is where erf has come within u/4 of 1.
const erfSaturated = 6

// erfAt encloses erf x for x >= 0, in interval arithmetic throughout. Below 2 it
// takes the series, whose innermost bracket lies from 1 to 2 once z/(2k + 3) is
// at most 1/2. Above, it takes Laplace's continued fraction
//
//	1 - erf x = erf'(x)/2 * 1/(x + (1/2)/(x + (2/2)/(x + (3/2)/(x + ...)))),
//
// each of whose tails is at least x.
func erfAt(x float64) enclosure {
	if x >= erfSaturated {
		return span(interval.Prev(1), 1)
	}
	p := interval.Point(x)
	slope := errorFunction{}.Slope(p, p)
	if x < 2 {
		z, sum := p.Sqr().Scale(2), span(1, 2)
		for k := 12 + int(10*x); k > 0; k-- {
			sum = one().Add(sum.Mul(z).Div(interval.Point(float64(2*k + 1))))
		}
		return slope.Mul(sum).Mul(p)
	}
	tail := span(x, math.Inf(1))
	for k := 4 + int(200/(x*x)); k > 0; k-- {
		tail = p.Add(interval.Point(float64(k) / 2).Div(tail))
	}
	return one().Sub(slope.Scale(0.5).Div(tail))
}

// inverseErfAt encloses the x with erf x = y, for y >= 0. Newton's method, from
// Winitzki's approximation, only suggests it. Evaluating erf on both sides decides.
func inverseErfAt(y float64) enclosure {
	switch {
	case y == 0:
		return enclosure{}
	case y >= 1:
		return interval.Entire()
	}
	const a = 0.147
	log := logKernel((1 - y) * (1 + y))
	mid := 2/(math.Pi*a) + float64(log/2)
	x := math.Sqrt(max(math.Sqrt(math.FMA(mid, mid, -log/a))-mid, 0))
	var value, slope float64
	for range 3 {
		value, slope = errorFunction{}.Approx(x)
		x = min(max(x+(y-value)/slope, 0), erfSaturated)
	}
	margin, found := y*0x1p-45/slope, nonNegative()
	if lo := x - margin; lo > 0 && erfAt(lo).Hi <= y {
		found.Lo = lo
	}
	if hi := x + margin; erfAt(hi).Lo >= y {
		found.Hi = hi
	}
	return found
}

// circuit saturates x where exp(-x^2) no longer matters.
func (f errorFunction) circuit(b *builder, x fixedpoint.Word, precision int) (fixedpoint.Word, Method) {
	n := max(precision, 0) + 2
	far := rootAbove(logOfPow2(n))
	return levelling(f, b, x, far, rational.Pow2(-n), precision)
}

func (errorFunction) plans(*builder, fixedpoint.Word, int) []plan { return nil }

// taylor compares coefficients in the equation bend = -2x*slope.
func (f errorFunction) taylor(x precise.Interval, n int) []precise.Interval {
	return taylorBy(f.Precise(x), n, func(c []precise.Interval, k int64) precise.Interval {
		if k == 1 {
			return preciseErfSlope(x)
		}
		return c[k-1].Mul(x).Mul(precise.Int(2*k - 2)).Add(c[k-2].Mul(precise.Int(2*k - 4))).Div(precise.Int(k - k*k))
	})
}

// taylorBound uses that derivative k is the slope times the Hermite polynomial
// H(k-1), but for its sign. By Cramér's inequality, |H(n)| is at most
// 1.09 exp(x^2/2) sqrt(2^n n!), and 1.09 times 2/sqrt pi is under 1.23.
func (f errorFunction) taylorBound(x enclosure, k int) float64 {
	if k == 1 {
		return f.Slope(x, x).Hi
	}
	square := exponential{}.Enclose(x.Sqr().Neg()).Scale(twoTo(k - 1))
	return interval.Point(overFactorial(square.Hi, k-1)).Sqrt().Scale(1.23).Div(interval.Point(float64(k))).Hi
}
