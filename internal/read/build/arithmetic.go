package build

import (
	"math/big"

	"github.com/cegio/cegio/funcs"
	"github.com/cegio/cegio/internal/num/elementary"
	"github.com/cegio/cegio/internal/problem/expr"
)

// Pi returns the term for 3.14159...
func (b *Builder) Pi() Term { return b.add(expr.Node{Op: expr.Pi}) }

// E returns the term for 2.71828...
func (b *Builder) E() Term { return b.Call(elementary.Of(funcs.Exp()), Number(b.one)) }

// Call returns f(a).
func (b *Builder) Call(f elementary.Func, a Term) Term {
	return b.add(expr.Node{Op: expr.Call, Func: f, Args: []expr.ID{b.Node(a)}})
}

// Neg returns -a.
func (b *Builder) Neg(a Term) Term { return b.scale(a, b.minusOne) }

func (b *Builder) scale(a Term, k *big.Rat) Term {
	switch {
	case k == nil:
		return a
	case a.factor != nil:
		k = b.Checked(new(big.Rat).Mul(a.factor, k))
	}
	if a.id != expr.None && k.IsInt() && k.Num().Cmp(b.one.Num()) == 0 {
		k = nil
	}
	return Term{a.id, k}
}

// Sum returns the sum of the terms as one node; 0 if there are none.
func (b *Builder) Sum(terms ...Term) Term {
	n := expr.Node{Op: expr.Sum, Value: b.zero}
	var last Term
	for _, t := range terms {
		switch {
		case b.err != nil:
			return t
		case t.id != expr.None:
			last = t
			n.Args = append(n.Args, t.id)
			n.Coefs = append(n.Coefs, b.coefficient(t))
		case n.Value == b.zero:
			n.Value = t.factor
		default:
			n.Value = b.Checked(new(big.Rat).Add(n.Value, t.factor))
		}
	}
	switch {
	case len(n.Args) == 0:
		return Number(n.Value)
	case len(n.Args) == 1 && n.Value.Sign() == 0:
		return last
	}
	return b.add(n)
}

func (b *Builder) coefficient(t Term) *big.Rat {
	if t.factor == nil {
		return b.one
	}
	return t.factor
}

// Product returns the product of the terms; 1 if there are none.
func (b *Builder) Product(terms ...Term) Term {
	var args []expr.ID
	var factor *big.Rat
	for _, t := range terms {
		if b.err != nil {
			return t
		}
		if t.id != expr.None {
			args = append(args, t.id)
		}
		factor = b.scale(Number(factor), t.factor).factor
	}
	switch len(args) {
	case 0:
		return b.scale(Number(b.one), factor)
	case 1:
		return b.scale(Of(args[0]), factor)
	}
	return b.scale(b.add(expr.Node{Op: expr.Mul, Args: args}), factor)
}

// Div returns x/y.
func (b *Builder) Div(x, y Term) Term {
	if v := y.Rat(); v != nil && v.Sign() != 0 {
		return b.scale(x, b.Checked(new(big.Rat).Inv(v)))
	}
	if x.id == expr.None {
		return b.apply(expr.Div, x, y)
	}
	return b.scale(b.apply(expr.Div, Of(x.id), y), x.factor)
}

// Pow returns x^y.
func (b *Builder) Pow(x, y Term) Term {
	base, exponent := x.Rat(), y.Rat()
	switch {
	case exponent == nil:
		return b.apply(expr.Pow, x, y)
	case base != nil && exponent.IsInt() && (base.Sign() != 0 || exponent.Sign() >= 0):
		return Number(b.foldPower(base, exponent.Num()))
	case !b.moderate(exponent, "exponent"):
		return x
	case exponent.IsInt():
		return b.add(expr.Node{Op: expr.PowInt, N: int(exponent.Num().Int64()), Args: []expr.ID{b.Node(x)}})
	}
	return b.apply(expr.Pow, x, y)
}

func (b *Builder) foldPower(base *big.Rat, exponent *big.Int) *big.Rat {
	n := new(big.Int).Abs(exponent)
	growth := int64(bitLen(base) - 1) // at least so many bits for each factor
	switch {
	case growth <= 0 && n.Sign() > 0: // the base is -1, 0 or 1, so only parity counts
		n.SetInt64(int64(2 - n.Bit(0)))
	case !n.IsInt64() || n.Int64() > MaxBits || n.Int64()*growth > MaxBits:
		b.failTooLong()
		return b.one
	}
	num, den := new(big.Int).Exp(base.Num(), n, nil), new(big.Int).Exp(base.Denom(), n, nil)
	if exponent.Sign() < 0 {
		num, den = den, num
	}
	return b.Checked(new(big.Rat).SetFrac(num, den))
}

// moderate checks an exponent or a shift against MaxExponent.
func (b *Builder) moderate(v *big.Rat, what string) bool {
	ok := new(big.Rat).Abs(v).Cmp(big.NewRat(MaxExponent, 1)) <= 0
	if !ok {
		b.failf("this %s is too large: the limit is %d", what, MaxExponent)
	}
	return ok
}

// Apply returns op(args), for Abs, Min, Max, the roundings, Quot, Mod and the
// bit operations. Min and Max take one or more arguments.
func (b *Builder) Apply(op expr.Op, args ...Term) Term {
	if (op == expr.Min || op == expr.Max) && len(args) == 1 {
		return args[0]
	}
	if op == expr.Shl || op == expr.Shr {
		if shift := args[1].Rat(); shift != nil && !b.moderate(shift, "shift") {
			return args[0]
		}
	}
	var values []*big.Rat
	for _, a := range args {
		if a.Rat() == nil {
			return b.apply(op, args...)
		}
		values = append(values, a.Rat())
	}
	if v := fold(op, values); v != nil {
		return Number(b.Checked(v))
	}
	return b.apply(op, args...)
}
