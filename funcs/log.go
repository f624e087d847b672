package funcs

import (
	"math"
	"math/big"
	"math/bits"
	"slices"
	"strconv"

	"github.com/cegio/cegio/bitblast"
	"github.com/cegio/cegio/fixedpoint"
	"github.com/cegio/cegio/internal/num/elementary"
	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/num/precise"
	"github.com/cegio/cegio/internal/num/rational"
)

// logarithm is the natural logarithm.
type logarithm struct{}

func (logarithm) Name() string { return "log" }

func (logarithm) Domain() elementary.Domain { return elementary.Positive }

func (logarithm) Enclose(x enclosure) enclosure {
	if x.Hi <= 0 {
		return interval.Empty()
	}
	return increasing(x, logAt)
}

// Slope is 1/x.
func (logarithm) Slope(x, _ enclosure) enclosure {
	if x.Lo <= 0 {
		return interval.Entire()
	}
	return one().Div(x)
}

// Bend is -1/x^2.
func (logarithm) Bend(x, _ enclosure) enclosure {
	if x.Lo <= 0 {
		return interval.Entire()
	}
	return one().Div(x).Sqr().Neg()
}

func (logarithm) Invert(x, y enclosure) enclosure {
	if x = x.Meet(exponential{}.Enclose(y)); x.Hi <= 0 {
		return interval.Empty()
	}
	return x
}

func (logarithm) Approx(x float64) (f, slope float64) {
	switch {
	case math.IsInf(x, 1):
		return x, 0
	case x > 0:
		return logKernel(x), 1 / x
	}
	return math.NaN(), math.NaN()
}

func (logarithm) Exact(x *big.Rat) *big.Rat { return onlyAt(x, 1, 0) }

// Precise uses log(m * 2^k) = k log 2 + 2 atanh((m - 1)/(m + 1)), with m from
// 2/3 to 4/3.
func (logarithm) Precise(x precise.Interval) precise.Interval {
	if x.Sign() <= 0 || x.MagExp() > precise.MaxExp/2 || x.MigExp() < -precise.MaxExp/2 {
		return precise.Unknown()
	}
	k := x.Mul(precise.Int(3)).MagExp() - 2
	m, unit := x.Shift(-k), precise.Int(1)
	return precise.SmallAtanh(m.Sub(unit).Div(m.Add(unit))).Shift(1).Add(precise.Log2(x.Bits()).Mul(precise.Int(k)))
}

// logKernel returns log x within 6u, for a finite x > 0, by the identity of
// Precise with m from 0.707 to 1.415.
//
// As m - 1 is exact, s is within 2u. The series is cut off at under u/100, and
// all but its first term make up a hundredth of it, so log m is within 3.2u.
// It is no larger than the result, and adding k log 2 rounds twice more.
func logKernel(x float64) float64 {
	m, k := math.Frexp(x)
	if m < math.Sqrt2/2 {
		m, k = float64(2*m), k-1
	}
	s := (m - 1) / (m + 1)
	z := s * s
	q := horner(z, 2.0/21, 2.0/19, 2.0/17, 2.0/15, 2.0/13, 2.0/11, 2.0/9, 2.0/7, 2.0/5, 2.0/3)
	return math.FMA(float64(k), log2Hi, math.FMA(float64(k), log2Lo, math.FMA(s*z, q, 2*s)))
}

func logAt(x float64) enclosure {
	switch {
	case x == 1:
		return enclosure{}
	case x <= 0 || x > math.MaxFloat64:
		return interval.Entire()
	}
	return around(logKernel(x), 6)
}

// logOnePlus encloses log(1 + t) for a finite t >= 0, accurately also where 1 + t
// loses most of t. With s the rounded sum and 1 + t = s(1 + d), it is
// log s + log(1 + d), and the last of these lies from d - d^2 to d.
func logOnePlus(t enclosure) enclosure {
	return increasing(t, func(t float64) enclosure {
		s := interval.Point(1 + t)
		d := interval.Point(t).Sub(s.Sub(one())).Div(s)
		return logAt(s.Lo).Add(d.Sub(d.Sqr()).Hull(d))
	})
}

// circuit is wild below about sqrt e if x has the error e, so that this band and
// the error e/x above it shrink together.
func (f logarithm) circuit(b *builder, x fixedpoint.Word, precision int) (fixedpoint.Word, Method) {
	lo, hi := x.Range()
	switch e := x.ErrorBound(); {
	case e.Sign() > 0:
		band := rational.Min(rational.Pow2(rational.Log2(e)/2), rational.Mul(hi, rational.Pow2(-6)))
		var ok bool
		if x, ok = confine(b, x, rational.Max(rational.Add(e, e), band), hi); !ok {
			return fixedpoint.Unknown(), Unbounded
		}
	case hi.Sign() <= 0:
		return b.WildIf(x.Wild(), fixedpoint.Int(0)), Constant
	case lo.Sign() <= 0:
		x = b.Narrow(x, rational.Sub(x.Scale(), rational.Mod(rational.Neg(lo), x.Scale())), hi)
	}
	return approximate(f, b, x, precision)
}

func (f logarithm) plans(b *builder, x fixedpoint.Word, precision int) []plan {
	precision = max(precision, 0)
	lo, hi := x.Range()
	// Count x in its own unit if that is coarse enough, and else round it.
	unit, needed := rational.GCD(x.Scale(), x.Offset()), rational.Pow2(rational.Log2(lo)-precision-4)
	width, cost := sizeBits(rational.Quo(hi, rational.Max(unit, needed))), 0.0
	if unit.Cmp(needed) < 0 && !rational.IsPow2(unit) {
		cost = scalingCost(len(x.Bits()), width)
	}
	inner := b.bestFit(f, binaryGrid(1, 2, min(width-1, precision+2)), precision+1)
	shifts := float64(rational.Log2(rational.Quo(hi, lo)))
	cost += inner.cost + shifterCost(width, shifts) + scalingCost(int(log2(1+shifts))+3, precision)
	return []plan{{inner.method().reduced(), cost, func() fixedpoint.Word {
		if unit.Cmp(needed) >= 0 {
			return f.normalized(b, x, unit, precision)
		}
		rounded := b.Round(x, -rational.Log2(needed))
		e := rounded.ErrorBound()
		return f.normalized(b, rounded.Held(), needed, precision).Widen(rational.Quo(e, rational.Sub(lo, e)))
	}}}
}

// normalized shifts the whole number x/unit, of w bits, left by s places until
// its top bit is 1. Read as m from 1 to 2, that gives
//
//	log x = log m - s log 2 + log(unit * 2^(w-1)).
func (f logarithm) normalized(b *builder, x fixedpoint.Word, unit *big.Rat, precision int) fixedpoint.Word {
	g, frac := b.Gates(), precision+2
	x = x.Times(new(big.Rat).Inv(unit))
	lo, hi := x.Range()
	w := max(hi.Num().BitLen(), 1)
	n := []bitblast.Lit(registerOf(b, x, 0).shifted(0, w))
	s := make([]bitblast.Lit, bits.Len(uint(w-lo.Num().BitLen())))
	n = normalize(g, n, s, 1)
	top := precise.FromRat(rational.Mul(unit, rational.Pow2(w-1)), frac+2*spareConstantBits)
	return b.RoundedSum(frac-1,
		fixedpoint.Linear(rational.Int(1), fitted(f, b, fraction(n[:w-1], frac).Plus(rational.Int(1)), precision+1)),
		fixedpoint.Linear(rational.Int(-1), timesConstant(fixedpoint.Unsigned(s...), precise.Log2, frac)),
		fixedpoint.Linear(rational.Int(1), constantOf(f.Precise(top), frac+spareConstantBits)))
}

// normalize shifts the number n left by multiples of step, until one of its top
// step bits is 1 or the bits of count run out. It sets those to the multiple.
func normalize(g *bitblast.Builder, n, count []bitblast.Lit, step int) []bitblast.Lit {
	for i := len(count) - 1; i >= 0; i-- {
		rest := len(n) - step<<i
		count[i] = -g.Or(n[rest:]...)
		end := g.Part("stage %d of a shift to the left", i)
		n = g.Select(count[i], append(slices.Repeat([]bitblast.Lit{bitblast.False}, step<<i), n[:rest]...), n)
		end()
		g.Note(count[i], "the top %d bits are 0, so the argument is shifted left", step<<i)
	}
	return n
}

// taylor uses that coefficient k is -1/(k*(-x)^k).
func (f logarithm) taylor(x precise.Interval, n int) []precise.Interval {
	return taylorBy(f.Precise(x), n, func(_ []precise.Interval, k int64) precise.Interval {
		return precise.Int(-1).Div(x.Neg().Pow(big.NewInt(k)).Mul(precise.Int(k)))
	})
}

func (logarithm) taylorBound(x enclosure, k int) float64 {
	if x.Lo <= 0 {
		return math.Inf(1)
	}
	return one().Div(x.PowInt(k).Scale(float64(k))).Hi
}

// baseLogarithm is the logarithm to base 2 or 10, which is log x/log base.
type baseLogarithm struct{ base int64 }

func (f baseLogarithm) Name() string { return "log" + strconv.FormatInt(f.base, 10) }

func (baseLogarithm) Domain() elementary.Domain { return elementary.Positive }

// logBase encloses log base, between the two floats next to it.
func (f baseLogarithm) logBase() enclosure {
	if f.base == 2 {
		return span(log2Hi, interval.Next(log2Hi))
	}
	return span(interval.Prev(math.Ln10), math.Ln10)
}

func (f baseLogarithm) preciseLogBase(bits int) precise.Interval {
	return logarithm{}.Precise(precise.Int(f.base).WithBits(bits))
}

func (f baseLogarithm) Enclose(x enclosure) enclosure { return logarithm{}.Enclose(x).Div(f.logBase()) }

func (f baseLogarithm) Slope(x, y enclosure) enclosure {
	return logarithm{}.Slope(x, y).Div(f.logBase())
}

func (f baseLogarithm) Bend(x, y enclosure) enclosure { return logarithm{}.Bend(x, y).Div(f.logBase()) }

func (f baseLogarithm) Invert(x, y enclosure) enclosure {
	return logarithm{}.Invert(x, y.Mul(f.logBase()))
}

func (f baseLogarithm) Approx(x float64) (y, slope float64) {
	y, slope = logarithm{}.Approx(x)
	return y / f.logBase().Lo, slope / f.logBase().Lo
}

// Exact finds the whole powers of the base. No other rational has a rational
// logarithm, as the base is not itself a power. The base has one factor 2, so the
// zeros that end a power's binary digits count its exponent.
func (f baseLogarithm) Exact(x *big.Rat) *big.Rat {
	if x.Sign() <= 0 {
		return nil
	}
	power, other, sign := x.Num(), x.Denom(), int64(1)
	if !x.IsInt() {
		power, other, sign = other, power, -1
	}
	n := int64(power.TrailingZeroBits())
	if other.BitLen() > 1 || new(big.Int).Exp(big.NewInt(f.base), big.NewInt(n), nil).Cmp(power) != 0 {
		return nil
	}
	return rational.Int(sign * n)
}

func (f baseLogarithm) Precise(x precise.Interval) precise.Interval {
	if !x.Known() {
		return x
	}
	return logarithm{}.Precise(x).Div(f.preciseLogBase(x.Bits()))
}

func (f baseLogarithm) circuit(b *builder, x fixedpoint.Word, precision int) (fixedpoint.Word, Method) {
	y, method := logarithm{}.circuit(b, x, precision+1)
	return timesConstant(y, inverseOf(f.preciseLogBase), precision), method.within(logarithm{})
}
