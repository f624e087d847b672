package model

import (
	"errors"

	"github.com/cegio/cegio/funcs"
	"github.com/cegio/cegio/internal/num/elementary"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/read/build"
)

func apply(op expr.Op, args ...Expr) Expr {
	if len(args) == 0 {
		return failed(errors.New(op.String() + " of nothing has no value"))
	}
	return Expr{compose(func(g *build.Builder, a []build.Term) build.Term { return g.Apply(op, a...) }, formulas(args)...)}
}

func call(f elementary.Func, x Expr) Expr {
	return Expr{compose(func(g *build.Builder, a []build.Term) build.Term { return g.Call(f, a[0]) }, x.f)}
}

// Min returns the least of one or more numbers.
func Min(xs ...Expr) Expr { return apply(expr.Min, xs...) }

// Max returns the greatest of one or more numbers.
func Max(xs ...Expr) Expr { return apply(expr.Max, xs...) }

// Abs returns the absolute value of x.
func Abs(x Expr) Expr { return apply(expr.Abs, x) }

// Floor returns x rounded down.
func Floor(x Expr) Expr { return apply(expr.Floor, x) }

// Ceil returns x rounded up.
func Ceil(x Expr) Expr { return apply(expr.Ceil, x) }

// Round returns the whole number nearest to x, with halves rounded away from zero.
func Round(x Expr) Expr { return apply(expr.Round, x) }

// FloorDiv returns x/y rounded down. It is undefined at y = 0.
func FloorDiv(x, y Expr) Expr { return apply(expr.Quot, x, y) }

// Mod returns x - y*FloorDiv(x, y), which has the sign of y.
func Mod(x, y Expr) Expr { return apply(expr.Mod, x, y) }

// Sqrt returns the square root of x. It is undefined below 0.
func Sqrt(x Expr) Expr { return call(elementary.Of(funcs.Sqrt()), x) }

// Exp returns e to the power x.
func Exp(x Expr) Expr { return call(elementary.Of(funcs.Exp()), x) }

// Log returns the natural logarithm of x. It is defined above 0.
func Log(x Expr) Expr { return call(elementary.Of(funcs.Log()), x) }

// Sin returns the sine of x radians.
func Sin(x Expr) Expr { return call(elementary.Of(funcs.Sin()), x) }

// Cos returns the cosine of x radians.
func Cos(x Expr) Expr { return call(elementary.Of(funcs.Cos()), x) }

// Tan returns the tangent of x radians. It is undefined at its poles.
func Tan(x Expr) Expr { return call(elementary.Of(funcs.Tan()), x) }

// Atan returns the arc tangent of x, in radians.
func Atan(x Expr) Expr { return call(elementary.Of(funcs.Atan()), x) }

// Tanh returns the hyperbolic tangent of x.
func Tanh(x Expr) Expr { return call(elementary.Of(funcs.Tanh()), x) }

// Log2 returns the logarithm of x to base 2. It is defined above 0.
func Log2(x Expr) Expr { return call(elementary.Of(funcs.Log2()), x) }

// Log10 returns the logarithm of x to base 10. It is defined above 0.
func Log10(x Expr) Expr { return call(elementary.Of(funcs.Log10()), x) }

// Asin returns the arc sine of x, in radians. It is defined from -1 to 1.
func Asin(x Expr) Expr { return call(elementary.Of(funcs.Asin()), x) }

// Acos returns the arc cosine of x, in radians. It is defined from -1 to 1.
func Acos(x Expr) Expr { return call(elementary.Of(funcs.Acos()), x) }

// Sinh returns the hyperbolic sine of x.
func Sinh(x Expr) Expr { return call(elementary.Of(funcs.Sinh()), x) }

// Cosh returns the hyperbolic cosine of x.
func Cosh(x Expr) Expr { return call(elementary.Of(funcs.Cosh()), x) }

// Asinh returns the inverse hyperbolic sine of x.
func Asinh(x Expr) Expr { return call(elementary.Of(funcs.Asinh()), x) }

// Acosh returns the inverse hyperbolic cosine of x. It is undefined below 1.
func Acosh(x Expr) Expr { return call(elementary.Of(funcs.Acosh()), x) }

// Atanh returns the inverse hyperbolic tangent of x. It is defined strictly between -1 and 1.
func Atanh(x Expr) Expr { return call(elementary.Of(funcs.Atanh()), x) }

// Erf returns the error function of x.
func Erf(x Expr) Expr { return call(elementary.Of(funcs.Erf()), x) }

// Atan2 returns the angle of the point (x, y), above -pi and at most pi. It is 0 at the origin.
func Atan2(y, x Expr) Expr { return apply(expr.Atan2, y, x) }

// Hypot returns the square root of x^2 + y^2.
func Hypot(x, y Expr) Expr { return apply(expr.Hypot, x, y) }

// Sign returns -1, 0 or 1, as x is negative, zero or positive.
func Sign(x Expr) Expr { return apply(expr.Sign, x) }

// BitAnd returns the bits set in both x and y. Like the other bit operations, it reads
// whole numbers as endless two's complement, and is undefined for the rest.
func BitAnd(x, y Expr) Expr { return apply(expr.BitAnd, x, y) }

// BitOr returns the bits set in x or y.
func BitOr(x, y Expr) Expr { return apply(expr.BitOr, x, y) }

// BitXor returns the bits set in just one of x and y.
func BitXor(x, y Expr) Expr { return apply(expr.BitXor, x, y) }

// Shl returns x shifted left by n bits. It is undefined for n below 0.
func Shl(x, n Expr) Expr { return apply(expr.Shl, x, n) }

// Shr returns x shifted right by n bits, which rounds down. It is undefined for n below 0.
func Shr(x, n Expr) Expr { return apply(expr.Shr, x, n) }

// Popcount returns the number of one bits of x. It is undefined below 0.
func Popcount(x Expr) Expr { return apply(expr.Popcount, x) }
