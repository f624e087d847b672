package funcs

import (
	"math"
	"math/big"

	"github.com/cegio/cegio/fixedpoint"
	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/num/precise"
	"github.com/cegio/cegio/internal/num/rational"
)

// curve is what the general methods need to know about a function.
type curve interface {
	function
	// taylor encloses the first n Taylor coefficients at x, for n >= 1.
	taylor(x precise.Interval, n int) []precise.Interval
	// taylorBound bounds the size of Taylor coefficient k >= 1 anywhere in x.
	taylorBound(x enclosure, k int) float64
	// plans returns the function's own methods for an x without error.
	plans(b *builder, x fixedpoint.Word, precision int) []plan
}

// approximate builds f(x) by the cheapest of all methods.
func approximate(f curve, b *builder, x fixedpoint.Word, precision int) (fixedpoint.Word, Method) {
	return b.cheapest(allPlans(f, b, x, precision))
}

func allPlans(f curve, b *builder, x fixedpoint.Word, precision int) []plan {
	return propagated(f, b, x, precision, func(held fixedpoint.Word, precision int) []plan {
		return append(fitPlans(f, b, held, precision), f.plans(b, held, precision)...)
	})
}

// fitOr builds f(x) by a table or a polynomial, unless an identity that writes f
// in other functions is expected to cost less, or only that can use the forced method.
func (b *builder) fitOr(f curve, x fixedpoint.Word, precision int, cost float64,
	identity func() (fixedpoint.Word, Method),
) (fixedpoint.Word, Method) {
	if p := least(allPlans(f, b, x, precision), b.forced); p.cost < cost || b.forced != "" && !math.IsInf(p.cost, 1) {
		return p.build(), p.method
	}
	return identity()
}

// fitted builds f(x) by a table or a polynomial, for an x that is already reduced.
func fitted(f curve, b *builder, x fixedpoint.Word, precision int) fixedpoint.Word {
	y, method := b.cheapest(propagated(f, b, x, precision, func(held fixedpoint.Word, precision int) []plan {
		return fitPlans(f, b, held, precision)
	}))
	b.kernel = method
	return y
}

// propagated turns plans for the number that x holds into plans for its true
// value. By the mean value theorem, f differs between the two by at most x's
// error times the steepest slope; and bits far below that are not worth building.
func propagated(f function, b *builder, x fixedpoint.Word, precision int,
	forHeld func(held fixedpoint.Word, precision int) []plan,
) []plan {
	const spareBits = 2
	reach := reachOf(x)
	values, spread := f.Enclose(reach), new(big.Rat)
	if x.ErrorBound().Sign() > 0 {
		slope := f.Slope(reach, values).Mag()
		if math.IsInf(slope, 1) {
			return nil
		}
		if spread = rational.Mul(x.ErrorBound(), ratOf(slope)); spread.Sign() > 0 {
			precision = min(precision, spareBits-rational.Log2(spread))
		}
	}
	bounded := !values.IsEmpty() && values.Mag() <= math.MaxFloat64
	allowed := rational.Max(rational.Add(spread, spread), rational.Pow2(1-precision))
	if bounded && rational.Sub(ratOf(values.Hi), ratOf(values.Lo)).Cmp(allowed) <= 0 {
		y := b.WildIf(x.Wild(), middle(ratOf(values.Lo), ratOf(values.Hi), precision+spareBits))
		return []plan{{Constant, 0, func() fixedpoint.Word { return y }}}
	}
	plans := forHeld(x.Held(), precision)
	for i, p := range plans {
		plans[i].build = func() fixedpoint.Word {
			y := p.build()
			if bounded {
				y = b.Narrow(y, ratOf(values.Lo), ratOf(values.Hi))
			}
			return b.WildIf(x.Wild(), y.Widen(spread))
		}
	}
	return plans
}

// reachOf encloses both the number that x holds and its true value.
func reachOf(x fixedpoint.Word) enclosure {
	lo, hi := x.Range()
	return enclosing(rational.Sub(lo, x.ErrorBound()), rational.Add(hi, x.ErrorBound()))
}

func enclosing(lo, hi *big.Rat) enclosure { return interval.FromRat(lo).Hull(interval.FromRat(hi)) }

func ratOf(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }

// middle returns the constant word, a multiple of 2^-frac, for a number from lo to hi.
func middle(lo, hi *big.Rat, frac int) fixedpoint.Word {
	steps := rational.Nearest(rational.Mul(rational.Add(lo, hi), rational.Pow2(frac-1)))
	c := rational.Mul(rational.Of(steps), rational.Pow2(-frac))
	return fixedpoint.Const(c).Widen(rational.Max(rational.Sub(c, lo), rational.Sub(hi, c)))
}

// spareConstantBits is how much more precisely than needed constants are worked out.
const spareConstantBits = 32

// constantOf returns the constant word, a multiple of 2^-frac, for the number that v encloses.
func constantOf(v precise.Interval, frac int) fixedpoint.Word {
	if !v.Known() {
		return fixedpoint.Unknown()
	}
	lo, hi := v.Rats(max(frac, 0) + spareConstantBits)
	return middle(lo, hi, frac)
}

// sizeBits returns an n >= 0 with |c| <= 2^n.
func sizeBits(c *big.Rat) int { return rational.Ceil(rational.Abs(c)).BitLen() }

// timesConstant returns c*x, for a constant c near 1 that is taken to enough
// bits to miss by well under 2^-frac. It needs no gates.
func timesConstant(x fixedpoint.Word, c func(bits int) precise.Interval, frac int) fixedpoint.Word {
	size := rational.Add(x.Magnitude(), x.ErrorBound())
	frac = max(frac, 0) + sizeBits(size) + 4
	k := constantOf(c(frac+spareConstantBits), frac)
	return x.Times(k.Offset()).Widen(rational.Mul(size, k.ErrorBound()))
}

func inverseOf(c func(bits int) precise.Interval) func(bits int) precise.Interval {
	return func(bits int) precise.Interval { return precise.Int(1).Div(c(bits)) }
}

// stepAbove returns the least number at or above c that is whole steps away
// from those that x holds. To cut x off there needs no finer scale.
func stepAbove(x fixedpoint.Word, c *big.Rat) *big.Rat {
	if x.Scale().Sign() == 0 {
		return c
	}
	return rational.Add(c, rational.Mod(rational.Sub(x.Offset(), c), x.Scale()))
}

// saturate stops x at about lo and hi, either of which may be nil. It is for a
// monotone function that has all but reached its limit there.
func saturate(b *builder, x fixedpoint.Word, lo, hi *big.Rat) (y fixedpoint.Word, cut bool) {
	least, most := x.Range()
	if lo != nil {
		if lo = rational.Neg(stepAbove(x.Neg(), rational.Neg(lo))); least.Cmp(lo) < 0 {
			x, cut = b.Max(x, fixedpoint.Const(lo)), true
		}
	}
	if hi != nil {
		if hi = stepAbove(x, hi); most.Cmp(hi) > 0 {
			x, cut = b.Min(x, fixedpoint.Const(hi)), true
		}
	}
	return x, cut
}

// levelling builds a monotone f that moves by at most rest beyond -far and far.
func levelling(f curve, b *builder, x fixedpoint.Word, far, rest *big.Rat, precision int) (fixedpoint.Word, Method) {
	x, cut := saturate(b, x, rational.Neg(far), far)
	y, method := approximate(f, b, x, precision)
	if cut {
		y = y.Widen(rest)
	}
	return y, method
}

// confine returns x with the range from lo to hi, wild where it holds a number
// outside that.
func confine(b *builder, x fixedpoint.Word, lo, hi *big.Rat) (y fixedpoint.Word, ok bool) {
	least, most := x.Range()
	if stepAbove(x, rational.Max(lo, least)).Cmp(rational.Min(hi, most)) > 0 {
		return x, false
	}
	held := x.Held()
	outside := b.Gates().Or(b.Less(held, fixedpoint.Const(lo)), b.Less(fixedpoint.Const(hi), held))
	b.Gates().Note(outside, "the argument is out of the circuit's reach")
	return b.WildIf(outside, b.Narrow(held, lo, hi).Widen(x.ErrorBound())), true
}
