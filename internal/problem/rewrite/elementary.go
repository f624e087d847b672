package rewrite

import (
	"github.com/cegio/cegio/funcs"
	"github.com/cegio/cegio/internal/num/elementary"
	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/problem/expr"
)

func (b *builder) call(fn elementary.Func, f form) form {
	if f.isConstant() {
		if value := fn.Exact(f.constant.rat()); value != nil {
			return constant(fromRat(value))
		}
	}
	switch fn {
	case elementary.Of(funcs.Log2()):
		return b.logarithm(f, 2)
	case elementary.Of(funcs.Log10()):
		return b.logarithm(f, 10)
	}
	arg := b.seal(f)
	switch {
	case fn == elementary.Of(funcs.Sqrt()) && arg.op == expr.PowInt && arg.n%2 == 0:
		return b.abs(b.power(b.open(arg.args[0]), arg.n/2))
	case fn == elementary.Of(funcs.Log()) && arg.isCall(elementary.Of(funcs.Exp())), fn == elementary.Of(funcs.Exp()) && arg.isCall(elementary.Of(funcs.Log())):
		return b.open(arg.args[0])
	}
	return atom(b.intern(node{op: expr.Call, fn: fn, args: []*node{arg}}))
}

// logarithm writes the logarithm to a base as a constant times the natural one,
// so that what is known of that one serves all three.
func (b *builder) logarithm(f form, base int64) form {
	log := elementary.Of(funcs.Log())
	return b.div(b.call(log, f), b.call(log, constant(whole(base))))
}

// angle returns atan2(y, x), which is a plain arctangent if x is a positive constant.
func (b *builder) angle(y, x form) form {
	switch {
	case y.isZero():
		return b.choose(b.nonNegative(x), form{}, atom(b.apply(expr.Pi)))
	case x.isConstant() && x.constant.sign() > 0:
		return b.call(elementary.Of(funcs.Atan()), b.div(y, x))
	}
	return atom(b.apply(expr.Atan2, b.seal(y), b.seal(x)))
}

// hypot returns sqrt(f^2 + g^2). Each side occurs once, so intervals lose nothing by that.
func (b *builder) hypot(f, g form) form {
	return b.call(elementary.Of(funcs.Sqrt()), b.power(f, 2).addTimes(whole(1), b.power(g, 2)))
}

func (b *builder) sign(f form) form {
	return b.indicator(b.positive(f)).sub(b.indicator(b.positive(f.neg())))
}

// pow returns f^g.
func (b *builder) pow(f, g form) form {
	switch {
	case f.isConstant() && f.constant.isOne():
		return f
	case g.isConstant() && g.constant.isWhole():
		if g.constant.abs().cmp(whole(maxExponent)) > 0 {
			return b.fail(errExponentTooLarge())
		}
		return b.power(f, int(g.constant.n))
	case g.isConstant() && g.constant.abs() == fraction(1, 2):
		return b.power(b.call(elementary.Of(funcs.Sqrt()), f), g.constant.sign())
	}
	if root, ok := exactRoot(f, g); ok {
		return b.pow(constant(root), g.times(whole(g.constant.den())))
	}
	if self, ok := b.selfPower(f, g); ok {
		return self
	}
	base := b.seal(f)
	if base.isCall(elementary.Of(funcs.Exp())) {
		return b.call(elementary.Of(funcs.Exp()), b.mul(b.open(base.args[0]), g))
	}
	return atom(b.apply(expr.Pow, base, b.seal(g)))
}

// exactRoot returns the qth root of f for g = p/q, if all of these are rational.
func exactRoot(f, g form) (num, bool) {
	if !f.isConstant() || !g.isConstant() || g.constant.large != nil || g.constant.den() > maxCoefBits {
		return num{}, false
	}
	root := rational.Root(f.constant.rat(), int(g.constant.den()))
	if root == nil {
		return num{}, false
	}
	return fromRat(root), true
}
