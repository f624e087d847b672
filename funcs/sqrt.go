package funcs

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/cegio/cegio/bitblast"
	"github.com/cegio/cegio/fixedpoint"
	"github.com/cegio/cegio/internal/num/elementary"
	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/num/precise"
	"github.com/cegio/cegio/internal/num/rational"
)

// squareRoot is the square root.
type squareRoot struct{}

func (squareRoot) Name() string { return "sqrt" }

func (squareRoot) Domain() elementary.Domain { return elementary.NonNegative }

func (squareRoot) Enclose(x enclosure) enclosure { return x.Sqrt() }

// Slope is 1/(2y).
func (squareRoot) Slope(x, y enclosure) enclosure {
	if x.Lo < 0 || x.Hi == 0 {
		return interval.Entire()
	}
	return interval.Point(0.5).Div(y.Meet(nonNegative()))
}

// Bend is -1/(4y^3).
func (f squareRoot) Bend(x, y enclosure) enclosure { return f.Slope(x, y).PowInt(3).Scale(-2) }

func (squareRoot) Invert(x, y enclosure) enclosure { return x.Meet(y.Meet(nonNegative()).Sqr()) }

func (squareRoot) Approx(x float64) (f, slope float64) {
	f = math.Sqrt(x)
	return f, 0.5 / math.Abs(f)
}

func (squareRoot) Exact(x *big.Rat) *big.Rat { return rational.Root(x, 2) }

func (squareRoot) Precise(x precise.Interval) precise.Interval { return x.Sqrt() }

// circuit takes care near 0, where the slope is no bound on the effect of x's
// error e. The root moves by at most sqrt e there.
func (f squareRoot) circuit(b *builder, x fixedpoint.Word, precision int) (fixedpoint.Word, Method) {
	lo, hi := x.Range()
	switch e := x.ErrorBound(); {
	case e.Sign() > 0 && lo.Cmp(rational.Add(e, e)) < 0:
		if precision = min(precision, 3-rational.Log2(e)/2); b.forced == "" {
			return b.Sqrt(x, precision), Relation
		}
		y, method := f.circuit(b, b.Max(x.Held(), fixedpoint.Int(0)), precision)
		return y.Widen(rootAbove(e)), method
	case hi.Sign() < 0:
		return b.WildIf(x.Wild(), fixedpoint.Int(0)), Constant
	case lo.Sign() < 0:
		x = b.Narrow(x, new(big.Rat), hi)
	}
	return approximate(f, b, x, precision)
}

// rootAbove returns an upper bound on sqrt e, good to a few bits.
func rootAbove(e *big.Rat) *big.Rat {
	if e.Sign() == 0 {
		return e
	}
	frac := 8 - rational.Log2(e)/2
	return rational.Add(rational.RootBelow(e, 2, frac), rational.Pow2(-frac))
}

// plans offers range reduction only to a forced method, as the relation is smaller.
func (f squareRoot) plans(b *builder, x fixedpoint.Word, precision int) []plan {
	// The root is squared, and x is brought to the scale of that square.
	w := max(precision+(sizeBits(x.Magnitude())+1)/2, 1)
	cost := productCost(w, w) + float64(5*w*adderCost)
	if !rational.IsPow2(x.Scale()) {
		cost += float64(2 * w * adderCost * min(w, x.Scale().Denom().BitLen()) / 3)
	}
	plans := []plan{{Relation, cost, func() fixedpoint.Word { return b.Sqrt(x, precision) }}}
	shifters := shifterCost(3*w, float64(w))
	switch b.forced {
	case CORDIC:
		return append(plans, plan{CORDIC.reduced(), shifters + newCORDIC(w).cost(w), func() fixedpoint.Word {
			return f.normalized(b, x, precision, hyperbolicRoot)
		}})
	case Polynomial, Table:
		inner := b.bestFit(f, binaryGrid(0.25, 1, w+2), w+1)
		return append(plans, plan{inner.method().reduced(), shifters + inner.cost, func() fixedpoint.Word {
			return f.normalized(b, x, precision, func(b *builder, m fixedpoint.Word, precision int) fixedpoint.Word {
				return fitted(f, b, m, precision)
			})
		}})
	}
	return plans
}

// normalized rounds x to a whole number of units 4^-k, in 2w bits, and shifts that
// left by s pairs of places until one of its top two bits is 1. Read as m from
// 1/4 to 1, that gives
//
//	sqrt x = 2^(w-k) * sqrt m, shifted right by s.
//
// Rounding x by e moves the root by at most sqrt e. An x of 0 is read as m = 1/4
// with the longest shift, which misses by at most 2^-k. The last shift enlarges
// no error, and the bits that it drops are worth under one unit.
func (squareRoot) normalized(b *builder, x fixedpoint.Word, precision int,
	root func(b *builder, m fixedpoint.Word, precision int) fixedpoint.Word,
) fixedpoint.Word {
	g, k := b.Gates(), max(precision, 0)+2
	x = b.Round(x, 2*k)
	whole := b.Max(x.Held(), fixedpoint.Int(0)).Times(rational.Pow2(2 * k))
	lo, hi := whole.Range()
	w := max((hi.Num().BitLen()+1)/2, 1)
	s := make([]bitblast.Lit, bits.Len(uint(2*w-max(lo.Num().BitLen(), 1))/2))
	n := normalize(g, registerOf(b, whole, 0).shifted(0, 2*w), s, 2)
	n[2*w-2] = g.Or(n[2*w-2], -n[2*w-1])
	g.Note(n[2*w-2], "the second bit of the shifted argument, set if that is 0")

	frac := max(precision+w-k+2, 4)
	m := fraction(n, frac)
	m = b.Narrow(m.Held(), rational.Pow2(-2), rational.Int(1)).Widen(m.ErrorBound())
	y := b.Round(root(b, m, frac-1), frac)
	z := fixedpoint.Signed(registerOf(b, y, frac).shiftedBy(g, s)...).Times(rational.Pow2(-frac))
	z = z.Widen(y.ErrorBound()).Widen(rational.Pow2(-frac)).Times(rational.Pow2(w - k))
	return b.WildIf(y.Wild(), z.Widen(rootAbove(x.ErrorBound())).Widen(rational.Pow2(-k)))
}

// taylor uses the binomial series.
func (squareRoot) taylor(x precise.Interval, n int) []precise.Interval {
	return taylorBy(x.Sqrt(), n, func(c []precise.Interval, k int64) precise.Interval {
		return c[k-1].Mul(precise.Int(3 - 2*k)).Div(x.Mul(precise.Int(2 * k)))
	})
}

// taylorBound uses that the binomial coefficient of 1/2 and k is at most 1/(2k).
func (squareRoot) taylorBound(x enclosure, k int) float64 {
	if x.Lo <= 0 {
		return math.Inf(1)
	}
	return one().Div(x.Sqrt().PowInt(2*k - 1).Scale(float64(2 * k))).Hi
}
