// Package elementary says what the solver needs to know of a function such as
// sin or exp. Package funcs has the functions themselves, and keeps this side
// of them from its users.
package elementary

import (
	"math"
	"math/big"

	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/num/precise"
)

// Domain says where a function is defined.
type Domain uint8

// The domains.
const (
	Everywhere  Domain = iota
	NonNegative        // x >= 0
	Positive           // x > 0
	OffPoles           // cos x != 0
	WithinOne          // |x| <= 1
	InsideOne          // |x| < 1
	FromOne            // x >= 1
)

// Span returns the narrowest interval that holds the domain. Its finite ends are
// the domain's edges, and are whole numbers.
func (d Domain) Span() interval.Interval {
	switch d {
	case NonNegative, Positive:
		return interval.Interval{Lo: 0, Hi: math.Inf(1)}
	case WithinOne, InsideOne:
		return interval.Interval{Lo: -1, Hi: 1}
	case FromOne:
		return interval.Interval{Lo: 1, Hi: math.Inf(1)}
	}
	return interval.Entire()
}

// Open reports whether the edges lie outside the domain.
func (d Domain) Open() bool { return d == Positive || d == InsideOne }

// Covers reports whether a function with this domain, which takes the values y
// over x, is defined on all of x.
func (d Domain) Covers(x, y interval.Interval) bool {
	switch d {
	case NonNegative:
		return x.Lo >= 0
	case Positive:
		return x.Lo > 0
	case OffPoles:
		return !y.IsEmpty() && y.Mag() <= math.MaxFloat64
	case WithinOne:
		return x.Mag() <= 1
	case InsideOne:
		return x.Mag() < 1
	case FromOne:
		return x.Lo >= 1
	}
	return true
}

// Func is an elementary function f of one argument. Values are comparable.
type Func interface {
	// Name returns the function's name in the problem format.
	Name() string
	// Domain says where f is defined.
	Domain() Domain
	// Enclose encloses f over the points of x where it is defined.
	Enclose(x interval.Interval) interval.Interval
	// Slope encloses f' over x, given that y encloses f over x. It is Entire
	// unless f is defined and continuous on all of x.
	Slope(x, y interval.Interval) interval.Interval
	// Bend is as Slope, for the second derivative.
	Bend(x, y interval.Interval) interval.Interval
	// Invert encloses the points of x where f is defined and lies in y.
	Invert(x, y interval.Interval) interval.Interval
	// Approx estimates f and f', the same on every platform but with no
	// guarantee. They are NaN outside the domain.
	Approx(x float64) (f, slope float64)
	// Exact returns f(x) if that is defined and rational, and else nil.
	Exact(x *big.Rat) *big.Rat
	// Precise encloses f over x, at about x's precision. It may be Unknown if
	// x is wide, and is if x is not inside the domain.
	Precise(x precise.Interval) precise.Interval
}

// Sealed carries a Func through package funcs without showing its methods.
type Sealed struct{ f Func }

// Seal wraps a function.
func Seal(f Func) Sealed { return Sealed{f} }

// Of returns the function that a funcs.Func wraps.
func Of[F ~struct{ f Func }](wrapped F) Func { return Sealed(wrapped).f }
