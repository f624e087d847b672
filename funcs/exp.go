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

// exponential is the exponential function.
type exponential struct{}

func (exponential) Name() string { return "exp" }

func (exponential) Domain() elementary.Domain { return elementary.Everywhere }

func (exponential) Enclose(x enclosure) enclosure { return increasing(x, expAt) }

// Slope is y.
func (exponential) Slope(_, y enclosure) enclosure { return y.Meet(nonNegative()) }

// Bend is y.
func (f exponential) Bend(x, y enclosure) enclosure { return f.Slope(x, y) }

func (exponential) Invert(x, y enclosure) enclosure { return x.Meet(logarithm{}.Enclose(y)) }

func (exponential) Approx(x float64) (f, slope float64) {
	if math.IsNaN(x) {
		return x, x
	}
	m, k := expKernel(min(max(x, expUnderflow), expOverflow))
	f = math.Ldexp(1+m, k)
	return f, f
}

func (exponential) Exact(x *big.Rat) *big.Rat { return onlyAt(x, 0, 1) }

// Precise uses exp x = 2^k * exp(x - k log 2).
func (exponential) Precise(x precise.Interval) precise.Interval {
	const maxArgumentExp = 58 // keeps k below precise.MaxExp
	switch {
	case x.Sign() < 0 && x.MigExp() >= maxArgumentExp-1:
		return precise.Int(1).WithBits(x.Bits()).Shift(-1 << (maxArgumentExp - 1)).PlusMinus().Abs()
	case !x.Known() || x.MagExp() > maxArgumentExp:
		return precise.Unknown()
	}
	k, r := reduceBy(x, precise.Log2)
	return precise.Series(r, func(k int64) (p, q int64) { return 1, k }).Shift(k.Int64())
}

// reduceBy splits x into k*c + r with |r| about c/2 at most, for a constant c
// near 1. It takes c to as many more bits as the subtraction cancels.
func reduceBy(x precise.Interval, constant func(bits int) precise.Interval) (k *big.Int, r precise.Interval) {
	if x.MagExp() < 0 {
		return new(big.Int), x
	}
	c := constant(x.Bits() + int(x.MagExp()) + 8)
	k = x.Div(c).Round()
	return k, x.Sub(c.Mul(precise.FromInt(k, c.Bits()))).WithBits(x.Bits())
}

const (
	// log 2 = log2Hi + log2Lo, to within 2^-110.
	log2Hi = 0x1.62e42fefa39efp-1
	log2Lo = 0x1.abc9e3b39803fp-56
	// Beyond these, exp is out of the range of a float64.
	expUnderflow = -746
	expOverflow  = 710
)

// expKernel returns m and k with exp x = (1 + m) * 2^k, for |x| < 1000. It takes
// log 2 in two parts, as in the range reduction of Cody and Waite.
//
// The first step of r = x - k log 2 is exact, being a multiple of 2^-54 below
// 1/2, and the second is off by at most 2^-55. With |r| < 0.35 the series is
// cut off at under u/8. Horner's rule costs 1.6u and the last product u. So m
// is within 3u of exp(r) - 1, and 1 + m, rounded, within 3u of exp(x)/2^k.
func expKernel(x float64) (m float64, k int) {
	n := math.RoundToEven(x * (1 / log2Hi))
	r := math.FMA(-n, log2Lo, math.FMA(-n, log2Hi, x))
	q := horner(r, 1.0/6227020800, 1.0/479001600, 1.0/39916800, 1.0/3628800, 1.0/362880,
		1.0/40320, 1.0/5040, 1.0/720, 1.0/120, 1.0/24, 1.0/6, 1.0/2, 1)
	return float64(r * q), int(n)
}

// twoTo returns 2^k, for |k| <= 1022.
func twoTo(k int) float64 { return math.Float64frombits(uint64(k+1023) << 52) }

func expAt(x float64) enclosure {
	switch {
	case x == 0:
		return one()
	case x <= expUnderflow:
		return span(0, math.SmallestNonzeroFloat64)
	case x >= expOverflow:
		return span(math.MaxFloat64, math.Inf(1))
	}
	m, k := expKernel(x)
	y := around(1+m, 4)
	switch {
	case k < -1000 || k > 1000:
		return y.Scale(twoTo(k / 2)).Scale(twoTo(k - k/2))
	case k != 0:
		return span(float64(y.Lo*twoTo(k)), float64(y.Hi*twoTo(k)))
	case x > 0:
		return y.Max(interval.Point(1))
	}
	return y.Min(interval.Point(1))
}

// circuit saturates x where exp is as good as 0, and is wild where the result
// would need more bits than maxExpBits allows.
func (f exponential) circuit(b *builder, x fixedpoint.Word, precision int) (fixedpoint.Word, Method) {
	lo, _ := x.Range()
	x, ok := confine(b, x, lo, maxExpArgument(precision))
	if !ok {
		return fixedpoint.Unknown(), Unbounded
	}
	x, cut := saturate(b, x, rational.Neg(logOfPow2(precision+2)), nil)
	y, method := approximate(f, b, x, precision)
	if cut {
		y = y.Widen(rational.Pow2(-precision - 2))
	}
	return y, method
}

// maxExpBits limits the width of an exponential, whose circuit grows with its
// square or faster. It rises with the precision, so no point is wild for ever.
func maxExpBits(precision int) int { return 96 + 2*max(precision, 0) }

// maxExpArgument returns the argument at which an exponential reaches that width.
func maxExpArgument(precision int) *big.Rat {
	return ratOf(min(float64(maxExpBits(precision)-precision)*log2Hi, expOverflow-10))
}

// logOfPow2 returns an upper bound on log(2^n).
func logOfPow2(n int) *big.Rat {
	return ratOf(span(log2Hi, interval.Next(log2Hi)).Scale(float64(n)).Hi)
}

func (f exponential) plans(b *builder, x fixedpoint.Word, precision int) []plan {
	reach := reachOf(x)
	width := max(precision+int(math.Ceil(reach.Hi/log2Hi)), 0) + 2
	inner := b.bestFit(f, binaryGrid(-log2Hi, 0, width+1), width)
	shifts := reach.Width() / log2Hi
	cost := scalingCost(len(x.Bits()), width+int(log2(1+shifts))) + inner.cost + shifterCost(width, shifts)
	return []plan{{inner.method().reduced(), cost, func() fixedpoint.Word { return f.shifted(b, x, width) }}}
}

// shifted writes -x/log 2 as s + r - top, with top constant, s whole and
// 0 <= r < 1, so that exp x is 2^top * exp(-r log 2), shifted right by s.
// The error of r is an error in the exponential's argument, the shift enlarges
// no error, and the bits that it drops are worth under one unit.
func (f exponential) shifted(b *builder, x fixedpoint.Word, width int) fixedpoint.Word {
	frac := width + 1
	t := b.Round(timesConstant(x.Neg(), inverseOf(precise.Log2), frac), frac)
	least, _ := t.Range()
	top := -int(rational.Floor(least).Int64())
	bits := registerOf(b, t.Plus(rational.Int(int64(top))), frac)
	bits = bits.shifted(0, max(len(bits), frac))
	r := fraction(bits[:frac], frac).Widen(t.ErrorBound())
	y := fitted(f, b, timesConstant(r.Neg(), precise.Log2, frac), width)

	value := registerOf(b, y, frac).shiftedBy(b.Gates(), bits[frac:])
	z := fixedpoint.Signed(value...).Times(rational.Pow2(-frac)).Widen(y.ErrorBound()).Widen(rational.Pow2(-frac))
	return b.WildIf(y.Wild(), z.Times(rational.Pow2(top)))
}

func (f exponential) taylor(x precise.Interval, n int) []precise.Interval {
	return taylorBy(f.Precise(x), n, func(c []precise.Interval, k int64) precise.Interval {
		return c[k-1].Div(precise.Int(k))
	})
}

func (exponential) taylorBound(x enclosure, k int) float64 { return overFactorial(expAt(x.Hi).Hi, k) }

// overFactorial returns an upper bound on y/k!.
func overFactorial(y float64, k int) float64 {
	for ; k > 1; k-- {
		y = interval.DivUp(y, float64(k))
	}
	return y
}
