package funcs

import (
	"math"
	"math/big"
	"slices"

	"github.com/cegio/cegio/bitblast"
	"github.com/cegio/cegio/fixedpoint"
	"github.com/cegio/cegio/internal/num/elementary"
	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/num/precise"
	"github.com/cegio/cegio/internal/num/rational"
)

// arctangent is the inverse tangent.
type arctangent struct{}

func (arctangent) Name() string { return "atan" }

func (arctangent) Domain() elementary.Domain { return elementary.Everywhere }

func (arctangent) Enclose(x enclosure) enclosure { return increasing(x, atanAt) }

// Slope is 1/(1 + x^2).
func (arctangent) Slope(x, _ enclosure) enclosure { return one().Div(one().Add(x.Sqr())) }

// Bend is -2x/(1 + x^2)^2, which is never larger than 3 sqrt(3)/8.
func (f arctangent) Bend(x, y enclosure) enclosure {
	return x.Scale(-2).Mul(f.Slope(x, y).Sqr()).Meet(span(-0.65, 0.65))
}

func (arctangent) Invert(x, y enclosure) enclosure {
	// The float nearest to pi/2 is just below it.
	if y.Lo > math.Pi/2 || y.Hi < -math.Pi/2 {
		return interval.Empty()
	}
	return x.Meet(increasing(y, func(t float64) enclosure {
		if math.Abs(t) > math.Pi/2 {
			return interval.Entire()
		}
		return tangent{}.Enclose(interval.Point(t))
	}))
}

func (arctangent) Approx(x float64) (f, slope float64) {
	if math.IsNaN(x) {
		return x, x
	}
	return atanKernel(x), 1 / math.FMA(x, x, 1)
}

func (arctangent) Exact(x *big.Rat) *big.Rat { return onlyAt(x, 0, 0) }

// Precise brings the argument below 1/2 by turning it back by pi/4 or pi/2.
func (f arctangent) Precise(x precise.Interval) precise.Interval {
	unit := precise.Int(1)
	switch {
	case !x.Known() || x.MagExp() < 0:
		return precise.SmallAtan(x)
	case x.Sign() < 0:
		return f.Precise(x.Neg()).Neg()
	case x.MagExp() <= 1:
		return precise.Pi(x.Bits()).Shift(-2).Add(precise.SmallAtan(x.Sub(unit).Div(x.Add(unit))))
	}
	return preciseHalfPi(x.Bits()).Sub(precise.SmallAtan(unit.Div(x)))
}

// atanOfEighths holds atan(j/8), rounded to nearest.
var atanOfEighths = [...]float64{
	0, 0x1.fd5ba9aac2f6ep-4, 0x1.f5b75f92c80ddp-3, 0x1.6f61941e4def1p-2, 0x1.dac670561bb4fp-2,
	0x1.1e00babdefeb4p-1, 0x1.4978fa3269ee1p-1, 0x1.700a7c5784634p-1, 0x1.921fb54442d18p-1,
}

// atanKernel returns atan x within 10u.
//
// Up to 1 it uses atan x = atan c + atan t, where c is the nearest eighth and
// t = (x - c)/(1 + xc) is within 2u, as x - c is exact. With |t| <= 1/16 the
// series is cut off at under u/100 and is within 3.1u. It is hardly larger than
// the result, and atan c at most twice that, so the sum is within 6.2u.
// Above 1, atan x = pi/2 - atan(1/x) costs 3u more.
func atanKernel(x float64) float64 {
	size := math.Abs(x)
	if size > 1 {
		return math.Copysign(math.Pi/2-atanKernel(1/size), x)
	}
	j := math.RoundToEven(8 * size)
	c := float64(j / 8)
	t := (size - c) / math.FMA(size, c, 1)
	z := t * t
	y := math.FMA(t*z, horner(z, 1.0/13, -1.0/11, 1.0/9, -1.0/7, 1.0/5, -1.0/3), t)
	return math.Copysign(atanOfEighths[int(j)]+y, x)
}

func atanAt(x float64) enclosure {
	if math.Abs(x) < negligible {
		return justInside(x)
	}
	limit := halfPi().Hi
	return around(atanKernel(x), 10).Meet(span(-limit, limit))
}

// circuit saturates x at 2^n, where atan is within 2^-n of pi/2.
func (f arctangent) circuit(b *builder, x fixedpoint.Word, precision int) (fixedpoint.Word, Method) {
	far := rational.Pow2(max(precision, 0) + 2)
	return levelling(f, b, x, far, new(big.Rat).Inv(far), precision)
}

func (arctangent) plans(b *builder, x fixedpoint.Word, precision int) []plan {
	c := newCORDIC(precision)
	cost := c.cost(3*c.vectorWidth(x)/2-c.steps/3) + scalingCost(c.steps, c.steps)
	return []plan{{CORDIC, cost, func() fixedpoint.Word { return c.arctangent(b, x) }}}
}

// taylor compares coefficients in (1 + x^2) f' = 1.
func (f arctangent) taylor(x precise.Interval, n int) []precise.Interval {
	q := x.Mul(x).Add(precise.Int(1))
	return taylorBy(f.Precise(x), n, func(c []precise.Interval, k int64) precise.Interval {
		if k == 1 {
			return precise.Int(1).Div(q)
		}
		return c[k-1].Mul(x).Mul(precise.Int(2*k - 2)).Add(c[k-2].Mul(precise.Int(k - 2))).Div(q.Mul(precise.Int(-k)))
	})
}

// taylorBound uses that atan x is the imaginary part of log(1 + ix). That makes
// the size of coefficient k |sin(kt)|/(k |1 + ix|^k), where t = atan(1/x).
func (arctangent) taylorBound(x enclosure, k int) float64 {
	sine := interval.Point(min(1, interval.DivUp(float64(k), x.Mig())))
	return sine.Div(one().Add(x.Sqr()).Sqrt().PowInt(k).Scale(float64(k))).Hi
}

// Atan2 returns the word for the angle of the point (x, y), above -pi and at most
// pi, and 0 at the origin. The arctangent inside is held to the given method, as
// by [Func.By]; with any other, such as "", it takes the cheapest. The error bound
// is as for [Func.Circuit]. If x or y has an error, the word claims nothing near
// the origin.
//
// It reduces to the first octant. There the angle is atan(y/x), with a quotient
// from 0 to 1; the mirror images in the diagonal and the two axes give the rest.
// Where the errors cannot tell on which side of a mirror the point is, the solver
// may choose, and the true side is among its choices. So the jump from pi to -pi
// needs no error bound.
func Atan2(words *fixedpoint.Builder, y, x fixedpoint.Word, precision int, method Method) (fixedpoint.Word, Method) {
	b, zero, frac := &builder{Builder: words}, fixedpoint.Int(0), max(precision, 0)+3
	if slices.Contains(Atan().Methods(), method) {
		b.forced = method
	}
	across, up := b.Abs(x), b.Abs(y)
	long := b.Max(across, up)
	z, used := arctangent{}.circuit(b, slopeOf(b, b.Min(across, up), long, frac), precision+1)
	mirror := func(where bitblast.Lit, rightAngles int64) {
		about := rightAngle(frac - 2).Times(rational.Int(rightAngles))
		z = b.If(where, z.Neg().Plus(about.Offset()).Widen(about.ErrorBound()), z)
	}
	z = b.Round(z, frac+2)
	mirror(b.Less(across, up), 1)
	mirror(b.Less(x, zero), 2)
	mirror(b.Less(y, zero), 0)
	return b.WildIf(long.Wild(), b.If(b.Equal(long, zero), zero, z)), used.within(arctangent{})
}

// slopeOf returns short/long, given that 0 <= short <= long. As that is at most 1,
// an error e in both moves it by at most 2e/long. It is wild where long is below
// about sqrt e, so that this band and the error above it shrink together.
func slopeOf(b *builder, short, long fixedpoint.Word, frac int) fixedpoint.Word {
	e, spread := rational.Max(short.ErrorBound(), long.ErrorBound()), new(big.Rat)
	if e.Sign() > 0 {
		lo, hi := long.Range()
		least := rational.Max(lo, rational.Add(e, e), rational.Min(rootAbove(e), rational.Mul(hi, rational.Pow2(-6))))
		var ok bool
		if long, ok = confine(b, long, least, hi); !ok {
			return fixedpoint.Unknown()
		}
		spread = rational.Quo(rational.Add(e, e), least)
	}
	return b.Narrow(b.Div(short.Held(), long.Held(), frac).Widen(spread), new(big.Rat), rational.Int(1))
}
