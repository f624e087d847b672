// Package funcs builds circuits for the elementary functions on fixed-point
// words, each with a proved error bound.
//
// There is a file for each family, with all that the solver needs of it: its
// circuits; float64 enclosures of the function, its derivatives and its inverse;
// and its value at any precision. Every error bound is argued in place. Nothing
// rests on the math package's elementary functions, which promise no accuracy
// and differ between platforms.
package funcs

import (
	"math/big"

	"github.com/cegio/cegio/fixedpoint"
	"github.com/cegio/cegio/internal/num/elementary"
	"github.com/cegio/cegio/internal/num/interval"
)

// Func is an elementary function of one argument. Values are comparable.
type Func elementary.Sealed

// Sqrt returns the square root.
func Sqrt() Func { return seal(squareRoot{}) }

// Exp returns the exponential function.
func Exp() Func { return seal(exponential{}) }

// Log returns the natural logarithm.
func Log() Func { return seal(logarithm{}) }

// Sin returns the sine.
func Sin() Func { return seal(sine{}) }

// Cos returns the cosine.
func Cos() Func { return seal(cosine{}) }

// Tan returns the tangent.
func Tan() Func { return seal(tangent{}) }

// Atan returns the arctangent.
func Atan() Func { return seal(arctangent{}) }

// Tanh returns the hyperbolic tangent.
func Tanh() Func { return seal(hyperbolicTangent{}) }

// All lists the functions.
func All() []Func {
	return []Func{Sqrt(), Exp(), Log(), Sin(), Cos(), Tan(), Atan(), Tanh()}
}

// Name returns the function's name in the problem format.
func (f Func) Name() string { return elementary.Of(f).Name() }

// Circuit returns the word for f(x), by the method expected to need the fewest
// clauses. Its error bound is within a few times 2^-precision, plus what comes
// from the error of x; precision may be negative. It is wild near a pole and
// where it would be absurdly wide, and less so as precision rises.
func (f Func) Circuit(b *fixedpoint.Builder, x fixedpoint.Word, precision int) (fixedpoint.Word, Method) {
	return elementary.Of(f).(function).Circuit(b, x, precision)
}

// function is what each family implements.
type function interface {
	elementary.Func
	Circuit(b *fixedpoint.Builder, x fixedpoint.Word, precision int) (fixedpoint.Word, Method)
}

func seal(f function) Func { return Func(elementary.Seal(f)) }

type enclosure = interval.Interval

// onlyAt is Exact for a function whose one rational point is (at, value). By
// the Lindemann-Weierstrass theorem, all the transcendental ones here are such.
func onlyAt(x *big.Rat, at, value int64) *big.Rat {
	if x.IsInt() && x.Num().IsInt64() && x.Num().Int64() == at {
		return new(big.Rat).SetInt64(value)
	}
	return nil
}
