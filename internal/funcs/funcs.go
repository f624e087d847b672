// Package funcs holds the elementary functions, a file for each family, with
// all that the solver needs of them: float64 enclosures of the function, its
// derivatives and its inverse; its value at any precision; and its circuit.
//
// Every error bound is argued in place. Nothing rests on the math package's
// elementary functions, which promise no accuracy and differ between platforms.
package funcs

import (
	"math/big"

	"github.com/cegio/cegio/fixedpoint"
	"github.com/cegio/cegio/internal/interval"
	"github.com/cegio/cegio/internal/precise"
)

// Interval is a float64 interval.
type Interval = interval.Interval

// Domain says where a function is defined.
type Domain uint8

// The domains.
const (
	Everywhere  Domain = iota
	NonNegative        // x >= 0
	Positive           // x > 0
	OffPoles           // cos x != 0
)

// Func is an elementary function f of one argument. Values are comparable.
type Func interface {
	// Name returns the function's name in the problem format.
	Name() string
	// Domain says where f is defined.
	Domain() Domain
	// Enclose encloses f over the points of x where it is defined.
	Enclose(x Interval) Interval
	// Slope encloses f' over x, given that y encloses f over x. It is Entire
	// unless f is defined and continuous on all of x.
	Slope(x, y Interval) Interval
	// Bend is as Slope, for the second derivative.
	Bend(x, y Interval) Interval
	// Invert encloses the points of x where f is defined and lies in y.
	Invert(x, y Interval) Interval
	// Approx estimates f and f', the same on every platform but with no
	// guarantee. They are NaN outside the domain.
	Approx(x float64) (f, slope float64)
	// Exact returns f(x) if that is defined and rational, and else nil.
	Exact(x *big.Rat) *big.Rat
	// Precise encloses f over x, at about x's precision. It may be Unknown if
	// x is wide, and is if x is not inside the domain.
	Precise(x precise.Interval) precise.Interval
	// Circuit returns the word for f(x), by the method expected to need the
	// fewest clauses. Its error bound is within a few times 2^-precision, plus
	// what comes from the error of x; precision may be negative. It is wild near
	// a pole and where it would be absurdly wide, and less so as precision rises.
	Circuit(b *fixedpoint.Builder, x fixedpoint.Word, precision int) (fixedpoint.Word, Method)
}

// All lists the functions of the problem format.
func All() []Func {
	return []Func{Sqrt{}, Exp{}, Log{}, Sin{}, Cos{}, Tan{}, Atan{}, Tanh{}}
}

// Lookup finds a function by its name in the problem format.
func Lookup(name string) (Func, bool) {
	for _, f := range All() {
		if f.Name() == name {
			return f, true
		}
	}
	return nil, false
}

// onlyAt is Exact for a function whose one rational point is (at, value). By
// the Lindemann-Weierstrass theorem, all the transcendental ones here are such.
func onlyAt(x *big.Rat, at, value int64) *big.Rat {
	if x.IsInt() && x.Num().IsInt64() && x.Num().Int64() == at {
		return new(big.Rat).SetInt64(value)
	}
	return nil
}
