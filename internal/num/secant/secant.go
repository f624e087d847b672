// Package secant encloses quotients such as sin(x)/x and (cos(x) - 1)/x^2 on
// ranges that hold 0, where they have a limit.
package secant

import (
	"math"
	"math/big"

	"github.com/cegio/cegio/funcs"
	"github.com/cegio/cegio/internal/num/elementary"
	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/num/precise"
)

// Quotient is (f(x) - f(0))/x^n, continued through 0. By Taylor's theorem it is
// the slope of f for n = 1, and half its second derivative for n = 2,
// at some t between 0 and x. It has no circuit.
type Quotient struct {
	f     elementary.Func
	order int
}

// Of returns the quotient for a function that is smooth everywhere and rational at 0.
func Of(f elementary.Func) (Quotient, bool) {
	if _, again := f.(Quotient); again || f.Domain() != elementary.Everywhere || f.Exact(new(big.Rat)) == nil {
		return Quotient{}, false
	}
	if f == elementary.Of(funcs.Cos()) || f == elementary.Of(funcs.Cosh()) { // these are flat at 0
		return Quotient{f, 2}, true
	}
	return Quotient{f, 1}, true
}

// Offset returns f(0).
func (q Quotient) Offset() *big.Rat { return q.f.Exact(new(big.Rat)) }

// Order returns n.
func (q Quotient) Order() int { return q.order }

// Name implements elementary.Func.
func (q Quotient) Name() string { return q.f.Name() + "-quotient" }

// Domain implements elementary.Func.
func (Quotient) Domain() elementary.Domain { return elementary.Everywhere }

// Enclose implements elementary.Func.
func (q Quotient) Enclose(x interval.Interval) interval.Interval {
	if x.IsEmpty() {
		return x
	}
	slope, bend := q.between(x)
	if q.order == 2 {
		slope = bend.Scale(0.5)
	}
	if x.Contains(0) {
		return slope
	}
	return slope.Meet(q.f.Enclose(x).Sub(interval.FromRat(q.Offset())).Div(x.PowInt(q.order)))
}

// between encloses the first two derivatives of f from 0 to x.
func (q Quotient) between(x interval.Interval) (slope, bend interval.Interval) {
	x = x.Hull(interval.Point(0))
	y := q.f.Enclose(x)
	return q.f.Slope(x, y), q.f.Bend(x, y)
}

// Slope follows from the quotient rule. Near 0 it is a mean of the next derivative:
// of the second over 2 for n = 1, and of the third over 6, which for cos and cosh is as large as the first.
func (q Quotient) Slope(x, y interval.Interval) interval.Interval {
	if x.IsEmpty() {
		return x
	}
	first, bend := q.between(x)
	slope := bend.Scale(0.5)
	if q.order == 2 {
		slope = first.Hull(first.Neg()).Div(interval.Point(6))
	}
	if x.Contains(0) {
		return slope
	}
	own := q.f.Slope(x, q.f.Enclose(x)).Div(x.PowInt(q.order - 1))
	return slope.Meet(own.Sub(y.Scale(float64(q.order))).Div(x))
}

// Bend implements elementary.Func, and knows nothing.
func (Quotient) Bend(_, _ interval.Interval) interval.Interval { return interval.Entire() }

// Invert implements elementary.Func, and knows nothing.
func (Quotient) Invert(x, _ interval.Interval) interval.Interval { return x }

// Approx implements elementary.Func.
func (q Quotient) Approx(x float64) (f, slope float64) {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return math.NaN(), math.NaN()
	}
	y := q.Enclose(interval.Point(x))
	return y.Mid(), q.Slope(interval.Point(x), y).Mid()
}

// Exact implements elementary.Func. The problem's own guard keeps 0 away.
func (Quotient) Exact(*big.Rat) *big.Rat { return nil }

// Precise implements elementary.Func.
func (q Quotient) Precise(x precise.Interval) precise.Interval {
	return q.f.Precise(x).Sub(precise.FromRat(q.Offset(), x.Bits())).Div(x.Pow(big.NewInt(int64(q.order))))
}
