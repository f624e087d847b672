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

// Circuit: Near 0 the slope is no bound on the effect of x's
// error, and the relation, which has a better one, is the only method.
func (f squareRoot) Circuit(b *fixedpoint.Builder, x fixedpoint.Word, precision int) (fixedpoint.Word, Method) {
	lo, hi := x.Range()
	switch e := x.ErrorBound(); {
	case e.Sign() > 0 && lo.Cmp(rational.Add(e, e)) < 0:
		return b.Sqrt(x, min(precision, 3-rational.Log2(e)/2)), Relation
	case hi.Sign() < 0:
		return b.WildIf(x.Wild(), fixedpoint.Int(0)), Constant
	case lo.Sign() < 0:
		x = b.Narrow(x, new(big.Rat), hi)
	}
	return approximate(f, b, x, precision)
}

func (squareRoot) plans(b *fixedpoint.Builder, x fixedpoint.Word, precision int) []plan {
	// The root is squared, and x is brought to the scale of that square.
	w := max(precision+(sizeBits(x.Magnitude())+1)/2, 1)
	cost := productCost(w, w) + float64(5*w*adderCost)
	if !rational.IsPow2(x.Scale()) {
		cost += float64(2 * w * adderCost * min(w, x.Scale().Denom().BitLen()) / 3)
	}
	return []plan{{Relation, cost, func() fixedpoint.Word { return b.Sqrt(x, precision) }}}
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
