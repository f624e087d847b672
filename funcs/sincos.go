package funcs

import (
	"math"
	"math/big"

	"github.com/cegio/cegio/fixedpoint"
	"github.com/cegio/cegio/internal/num/elementary"
	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/num/precise"
)

// sine is the sine, of an angle in radians.
type sine struct{}

func (sine) Name() string { return "sin" }

func (sine) Domain() elementary.Domain { return elementary.Everywhere }

func (sine) Enclose(x enclosure) enclosure { return encloseSine(x, 0) }

// Slope is cos x.
func (sine) Slope(x, _ enclosure) enclosure { return encloseSine(x, 1) }

// Bend is -y.
func (sine) Bend(_, y enclosure) enclosure { return y.Meet(plusMinusOne()).Neg() }

// Invert uses sin(n*pi + t) = (-1)^n sin t.
func (sine) Invert(x, y enclosure) enclosure { return invertSine(x, y, 0) }

func (sine) Approx(x float64) (f, slope float64) {
	a := reduceRoughly(x)
	return a.sin(), a.turned(1).sin()
}

func (sine) Exact(x *big.Rat) *big.Rat { return onlyAt(x, 0, 0) }

func (sine) Precise(x precise.Interval) precise.Interval { return preciseSine(x, 0) }

func (f sine) circuit(b *builder, x fixedpoint.Word, precision int) (fixedpoint.Word, Method) {
	return approximate(f, b, x, precision)
}

func (sine) plans(b *builder, x fixedpoint.Word, precision int) []plan {
	return sinePlans(b, x, 0, precision)
}

func (sine) taylor(x precise.Interval, n int) []precise.Interval { return sineTaylor(x, 0, n) }

func (sine) taylorBound(x enclosure, k int) float64 {
	return overFactorial(encloseSine(x, int64(k)).Mag(), k)
}

// cosine is the cosine: the sine a quarter turn further on.
type cosine struct{}

func (cosine) Name() string { return "cos" }

func (cosine) Domain() elementary.Domain { return elementary.Everywhere }

func (cosine) Enclose(x enclosure) enclosure { return encloseSine(x, 1) }

// Slope is -sin x.
func (cosine) Slope(x, _ enclosure) enclosure { return encloseSine(x, 2) }

// Bend is -y.
func (cosine) Bend(x, y enclosure) enclosure { return sine{}.Bend(x, y) }

// Invert uses cos((n - 1/2)*pi + t) = (-1)^n sin t.
func (cosine) Invert(x, y enclosure) enclosure { return invertSine(x, y, -0.5) }

func (cosine) Approx(x float64) (f, slope float64) {
	a := reduceRoughly(x)
	return a.turned(1).sin(), a.turned(2).sin()
}

func (cosine) Exact(x *big.Rat) *big.Rat { return onlyAt(x, 0, 1) }

func (cosine) Precise(x precise.Interval) precise.Interval { return preciseSine(x, 1) }

func (f cosine) circuit(b *builder, x fixedpoint.Word, precision int) (fixedpoint.Word, Method) {
	return approximate(f, b, x, precision)
}

func (cosine) plans(b *builder, x fixedpoint.Word, precision int) []plan {
	return sinePlans(b, x, 1, precision)
}

func (cosine) taylor(x precise.Interval, n int) []precise.Interval { return sineTaylor(x, 1, n) }

func (cosine) taylorBound(x enclosure, k int) float64 {
	return overFactorial(encloseSine(x, int64(k+1)).Mag(), k)
}

// encloseSine encloses sin(x + quarters*pi/2). The sine is monotone but for a
// peak where quadrant 1 begins and a trough where quadrant 3 does.
func encloseSine(x enclosure, quarters int64) enclosure {
	if x.IsEmpty() {
		return x
	}
	lo, hi, ok := reduceEnds(x)
	lo, hi = lo.turned(quarters), hi.turned(quarters)
	first, crossed := lo.quadrant(), hi.quadrant()-lo.quadrant()
	peak, trough := -first&3 < crossed, (2-first)&3 < crossed
	switch {
	case !ok || peak && trough:
		return plusMinusOne()
	case x.IsPoint():
		return sineAt(lo)
	}
	y := sineAt(lo).Hull(sineAt(hi))
	if peak {
		y.Hi = 1
	}
	if trough {
		y.Lo = -1
	}
	return y
}

func sineAt(a angle) enclosure {
	switch {
	case a.rest == 0:
		return interval.Point(a.sin())
	case a.quarters&1 == 0 && -minRest < a.rest && a.rest < minRest:
		return justInside(a.sin())
	}
	y := around(a.sin(), 5)
	return span(max(y.Lo, -1), min(y.Hi, 1))
}

// invertSine encloses the points of x of the form (n + offset)*pi + (-1)^n asin y.
func invertSine(x, y enclosure, offset float64) enclosure {
	switch y = y.Meet(plusMinusOne()); {
	case y.IsEmpty():
		return y
	case y == plusMinusOne():
		return x
	}
	t := increasing(y, asinAt)
	return meetBranches(x, offset, func(n int64) enclosure { return t.Scale(float64(1 - 2*(n&1))) })
}

// sineTaylor expands sin(x + quarters*pi/2), whose second derivative is its negative.
func sineTaylor(x precise.Interval, quarters int64, n int) []precise.Interval {
	return taylorBy(preciseSine(x, quarters), n, func(c []precise.Interval, k int64) precise.Interval {
		if k == 1 {
			return preciseSine(x, quarters+1)
		}
		return c[k-2].Div(precise.Int(k - k*k))
	})
}

// sinePlans returns the circuits for sin(x + quarters*pi/2) that take the sine
// of the acute angle, and negate it in the second half of the turn.
func sinePlans(b *builder, x fixedpoint.Word, quarters int64, precision int) []plan {
	frac := max(precision, 0) + 1
	after := func(method Method, cost float64, sine func(acute fixedpoint.Word) fixedpoint.Word) plan {
		return plan{method.reduced(), foldCost(x, frac) + cost, func() fixedpoint.Word {
			a := fold(b, x, quarters, frac)
			y := sine(a.acute)
			return b.If(a.behind, y.Neg(), y)
		}}
	}
	inner, c := b.bestFit(sine{}, binaryGrid(0, math.Pi/2, frac), precision), newCORDIC(precision)
	return []plan{
		after(inner.method(), inner.cost, func(a fixedpoint.Word) fixedpoint.Word { return fitted(sine{}, b, a, precision) }),
		after(CORDIC, c.cost(2*c.frac+2), func(a fixedpoint.Word) fixedpoint.Word { return b.Round(c.sine(b, a), c.steps) }),
	}
}
