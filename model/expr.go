package model

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/cegio/cegio/internal/read"
	"github.com/cegio/cegio/internal/read/build"
)

// Expr is a number that may depend on variables. It never changes, and if it
// holds no variable it can serve in any problem. A point where it is undefined
// is not feasible. The zero Expr is a mistake, which the [Builder] reports.
type Expr struct{ f *formula }

// formula is an operation that waits for a Builder to put it into a graph.
type formula struct {
	lower    lowering
	args     []*formula
	depth    int
	infinite int   // the sign of an infinity, or 0
	err      error // why it cannot go in; a variable's own Builder never asks
}

type lowering func(g *build.Builder, args []build.Term) build.Term

func failed(err error) Expr { return Expr{&formula{err: err}} }

func compose(lower lowering, args ...*formula) *formula {
	f := &formula{lower: lower, args: args}
	for _, a := range args {
		if a != nil {
			f.depth = max(f.depth, a.depth+1)
		}
	}
	if f.depth > build.MaxDepth {
		f.err = fmt.Errorf("a chain of more than %d operations is too deep; use Sum for a long sum", build.MaxDepth)
	}
	return f
}

func formulas(xs []Expr) []*formula {
	fs := make([]*formula, len(xs))
	for i, x := range xs {
		fs[i] = x.f
	}
	return fs
}

// Const returns a whole number.
func Const(n int64) Expr { return Rat(big.NewRat(n, 1)) }

// Number returns the exact value of text such as "0.1", "1e-3", "0xff" or "-1/3".
func Number(text string) Expr {
	v, err := read.ParseConstant(text)
	if err != nil {
		return failed(err)
	}
	return Rat(v)
}

// Rat returns a copy of a rational number.
func Rat(r *big.Rat) Expr {
	if r == nil {
		return failed(errors.New("a *big.Rat is nil"))
	}
	v := new(big.Rat).Set(r)
	return Expr{compose(func(g *build.Builder, _ []build.Term) build.Term { return build.Number(g.Checked(v)) })}
}

// Pi returns 3.14159..., exactly.
func Pi() Expr {
	return Expr{compose(func(g *build.Builder, _ []build.Term) build.Term { return g.Pi() })}
}

// Inf returns the upper bound of a variable that has none; Inf().Neg() is the lower.
func Inf() Expr { return infinity(1) }

func infinity(sign int) Expr {
	return Expr{&formula{infinite: sign, err: errors.New("infinity can only be an upper bound, and its negative a lower bound")}}
}

// Sum returns the sum of its arguments; 0 if there are none.
func Sum(xs ...Expr) Expr {
	return Expr{compose(func(g *build.Builder, a []build.Term) build.Term { return g.Sum(a...) }, formulas(xs)...)}
}

// Product returns the product of its arguments; 1 if there are none.
func Product(xs ...Expr) Expr {
	return Expr{compose(func(g *build.Builder, a []build.Term) build.Term { return g.Product(a...) }, formulas(xs)...)}
}

// Add returns x + y.
func (x Expr) Add(y Expr) Expr { return Sum(x, y) }

// Sub returns x - y.
func (x Expr) Sub(y Expr) Expr { return Sum(x, y.Neg()) }

// Mul returns x*y.
func (x Expr) Mul(y Expr) Expr { return Product(x, y) }

// Div returns x/y, without rounding. It is undefined at y = 0.
func (x Expr) Div(y Expr) Expr {
	return Expr{compose(func(g *build.Builder, a []build.Term) build.Term { return g.Div(a[0], a[1]) }, x.f, y.f)}
}

// Pow returns x to the power y. Where y is not whole, x must be at least 0.
func (x Expr) Pow(y Expr) Expr {
	return Expr{compose(func(g *build.Builder, a []build.Term) build.Term { return g.Pow(a[0], a[1]) }, x.f, y.f)}
}

// Neg returns -x.
func (x Expr) Neg() Expr {
	if x.f != nil && x.f.infinite != 0 {
		return infinity(-x.f.infinite)
	}
	return Expr{compose(func(g *build.Builder, a []build.Term) build.Term { return g.Neg(a[0]) }, x.f)}
}
