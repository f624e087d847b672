// Package funcs builds circuits for the elementary functions on fixed-point
// words, each with a proved error bound.
//
// [Func.Circuit] takes the method that needs the fewest clauses, and [Func.By]
// forces one of the three classic ones:
//
//   - A table looks the value up. Its size doubles with each bit of precision.
//   - A piecewise polynomial looks up coefficients and applies Horner's rule.
//   - CORDIC turns a vector by shifts and additions, and gains a bit a step.
//
// Range reduction may come first: an identity such as exp(x + log 2) = 2 exp x
// brings the argument into a short interval.
//
// There is a file for each family of functions, with all that the solver needs
// of it: its circuits; float64 enclosures of the function, its derivatives and
// its inverse; and its value at any precision. Every error bound is argued in
// place. Nothing rests on the math package's elementary functions, which promise
// no accuracy and differ between platforms.
package funcs

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"

	"github.com/cegio/cegio/fixedpoint"
	"github.com/cegio/cegio/internal/num/elementary"
	"github.com/cegio/cegio/internal/num/interval"
)

// Func is an elementary function of one argument. Values are comparable. The
// zero Func is no function: it has no name, and its circuit claims nothing.
type Func elementary.Sealed

// Sqrt returns the square root.
func Sqrt() Func { return seal(squareRoot{}) }

// Exp returns the exponential function.
func Exp() Func { return seal(exponential{}) }

// Log returns the natural logarithm.
func Log() Func { return seal(logarithm{}) }

// Log2 returns the logarithm to base 2.
func Log2() Func { return seal(baseLogarithm{2}) }

// Log10 returns the logarithm to base 10.
func Log10() Func { return seal(baseLogarithm{10}) }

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

// Asin returns the arcsine, which is defined from -1 to 1.
func Asin() Func { return seal(arcsine{}) }

// Acos returns the arccosine, which is defined from -1 to 1.
func Acos() Func { return seal(arccosine{}) }

// Sinh returns the hyperbolic sine.
func Sinh() Func { return seal(hyperbolicSine{}) }

// Cosh returns the hyperbolic cosine.
func Cosh() Func { return seal(hyperbolicCosine{}) }

// Asinh returns the inverse hyperbolic sine.
func Asinh() Func { return seal(inverseSinh{}) }

// Acosh returns the inverse hyperbolic cosine, which is defined from 1 on.
func Acosh() Func { return seal(inverseCosh{}) }

// Atanh returns the inverse hyperbolic tangent, which is defined between -1 and 1.
func Atanh() Func { return seal(inverseTanh{}) }

// Erf returns the error function.
func Erf() Func { return seal(errorFunction{}) }

// All lists the functions.
func All() []Func {
	return []Func{
		Sqrt(), Exp(), Log(), Sin(), Cos(), Tan(), Atan(), Tanh(),
		Log2(), Log10(), Asin(), Acos(), Sinh(), Cosh(), Asinh(), Acosh(), Atanh(), Erf(),
	}
}

// Name returns the function's name in the problem format.
func (f Func) Name() string {
	if f == (Func{}) {
		return ""
	}
	return elementary.Of(f).Name()
}

// Methods lists the methods that [Func.By] accepts for f.
func (f Func) Methods() []Method {
	switch g, _ := f.open(); g.(type) {
	case nil:
		return nil
	case squareRoot, sine, cosine, tangent, arcsine, arccosine, arctangent:
		return []Method{CORDIC, Polynomial, Table}
	}
	return []Method{Polynomial, Table}
}

// By returns f with its circuits held to one method, or an error if f has no
// such method.
//
// A method may still be out of reach for one call: a table has at most 4,096
// entries, no polynomial crosses a pole, and a function that hardly moves needs
// no gates at all. [Func.Circuit] then takes the cheapest of the others, and
// [Method.Uses] tells so from the method that it returns.
func (f Func) By(method Method) (Func, error) {
	g, _ := f.open()
	if !slices.Contains(f.Methods(), method) {
		return Func{}, fmt.Errorf("%s has no method %q: it has %v", cmp.Or(f.Name(), "the zero Func"), method, f.Methods())
	}
	return seal(forced{g, method}), nil
}

// Circuit returns the word for f(x), and the method that built it. Its error
// bound is within a few times 2^-precision, plus what comes from the error of x;
// precision may be negative. Near a pole, and where it would be absurdly wide,
// the word claims nothing (see [fixedpoint.Word.Wild]). Those regions shrink as
// precision rises.
func (f Func) Circuit(b *fixedpoint.Builder, x fixedpoint.Word, precision int) (fixedpoint.Word, Method) {
	g, method := f.open()
	if g == nil {
		return fixedpoint.Unknown(), Unbounded
	}
	return g.circuit(&builder{Builder: b, forced: method}, x, precision)
}

// function is what each family implements.
type function interface {
	elementary.Func
	// circuit is Func.Circuit.
	circuit(b *builder, x fixedpoint.Word, precision int) (fixedpoint.Word, Method)
}

// forced is a function that is held to a method.
type forced struct {
	function
	method Method
}

// open returns the function in f, or nil, and the method that it is held to, or "".
func (f Func) open() (function, Method) {
	g, _ := elementary.Of(f).(function)
	if held, ok := g.(forced); ok {
		return held.function, held.method
	}
	return g, ""
}

func seal(f function) Func { return Func(elementary.Seal(f)) }

type enclosure = interval.Interval

// onlyAt is Exact for a function whose one rational point is (at, value). By
// the Lindemann-Weierstrass theorem, the exponential and the circular and
// hyperbolic functions are such, and so are their inverses.
func onlyAt(x *big.Rat, at, value int64) *big.Rat {
	if x.IsInt() && x.Num().IsInt64() && x.Num().Int64() == at {
		return new(big.Rat).SetInt64(value)
	}
	return nil
}
