package rewrite

import (
	"cmp"
	"slices"

	"github.com/cegio/cegio/internal/num/sorting"

	"github.com/cegio/cegio/funcs"
	"github.com/cegio/cegio/internal/num/elementary"
	"github.com/cegio/cegio/internal/problem/expr"
)

// A factor is base^exp. Division is a negative exponent.
type factor struct {
	base *node
	exp  int
}

// A product is a number times factors that are not collected yet.
type product struct {
	coef    num
	factors []factor
}

func (b *builder) mul(f, g form) form {
	switch {
	case f.isConstant():
		return g.times(f.constant)
	case g.isConstant():
		return f.times(g.constant)
	}
	return b.timesPower(f, g, 1)
}

func (b *builder) div(f, g form) form {
	if g.isConstant() && !g.isZero() {
		return f.times(g.constant.inv())
	}
	return b.timesPower(f, g, -1)
}

func (b *builder) power(f form, exp int) form {
	if exp == 1 {
		return f
	}
	return b.timesPower(constant(whole(1)), f, exp)
}

// timesPower returns f*g^exp.
func (b *builder) timesPower(f, g form, exp int) form {
	p := product{coef: whole(1)}
	b.include(&p, f, 1)
	b.include(&p, g, exp)
	return b.collect(p)
}

// include multiplies p by f^exp.
func (b *builder) include(p *product, f form, exp int) {
	switch {
	case exp == 0:
	case f.isConstant():
		p.coef = p.coef.mul(b.constPower(f.constant, exp))
	case exp > 1 && len(f.terms) == 1 && f.terms[0].node.isBit() && moderate(f.terms[0].coef, exp):
		// A function of one bit is the line through its two values.
		at0, at1 := b.constPower(f.constant, exp), b.constPower(f.constant.add(f.terms[0].coef), exp)
		b.include(p, atom(f.terms[0].node).times(at1.sub(at0)).plus(at0), 1)
	default:
		scale, n := b.share(f, exp, b.seal)
		p.coef = p.coef.mul(scale.pow(exp))
		p.factors = appendFactors(p.factors, n, exp)
	}
	if p.coef.bits() > maxConstBits {
		p.coef = b.fail(errConstTooLarge()).constant
	}
}

// constPower returns c^exp, or 0 where that is undefined.
func (b *builder) constPower(c num, exp int) num {
	switch {
	case c.isZero():
		return c
	case c.powBits(exp) > 2*maxConstBits: // the estimate is at most twice too high
		return b.fail(errConstTooLarge()).constant
	}
	return c.pow(exp)
}

// appendFactors appends the factors of n^exp.
func appendFactors(list []factor, n *node, exp int) []factor {
	tooHigh := func(f factor) bool { return abs64(int64(f.exp)*int64(exp)) > maxExponent }
	if n.factors == nil || slices.ContainsFunc(n.factors, tooHigh) {
		return append(list, factor{n, exp})
	}
	for _, f := range n.factors {
		list = append(list, factor{f.base, f.exp * exp})
	}
	return list
}

// collect returns the form of a product. It uses p up.
func (b *builder) collect(p product) form {
	if p.coef.isZero() {
		return form{}
	}
	p.factors = mergeFactors(p.factors)
	if slices.ContainsFunc(p.factors, undoneBySquaring) {
		return b.collect(b.undoSquares(p))
	}
	if fused, ok := b.fuse(p); ok {
		return b.collect(fused)
	}
	switch {
	case len(p.factors) == 0:
		return constant(p.coef)
	case len(p.factors) == 1 && p.factors[0].exp == 1:
		return b.open(p.factors[0].base).times(p.coef)
	}
	n := b.multiplyOut(p.factors)
	if len(p.factors) <= shortProduct && n.factors == nil {
		n.factors = p.factors
	}
	return form{terms: []term{{p.coef, n}}}
}

// mergeFactors adds the exponents of equal bases, and puts the factors in one
// variable side by side.
func mergeFactors(list []factor) []factor {
	sorting.Sort(list, func(f, g factor) int {
		return cmp.Or(cmp.Compare(f.base.only, g.base.only), byID(f.base, g.base), cmp.Compare(f.exp, g.exp))
	})
	kept := list[:0]
	for _, f := range list {
		last := len(kept) - 1
		if last >= 0 && kept[last].base == f.base && abs64(int64(f.exp+kept[last].exp)) <= maxExponent {
			f.exp += kept[last].exp
			kept = kept[:last]
		}
		if f.exp > 1 && f.base.isBit() {
			f.exp = 1
		}
		if f.exp != 0 {
			kept = append(kept, f)
		}
	}
	return kept
}

func undoneBySquaring(f factor) bool {
	return f.exp%2 == 0 && (f.base.op == expr.Abs || f.base.isCall(elementary.Of(funcs.Sqrt())))
}

// undoSquares applies abs(a)^2 = a^2 and sqrt(a)^2 = a.
func (b *builder) undoSquares(p product) product {
	result := product{coef: p.coef}
	for _, f := range p.factors {
		switch {
		case !undoneBySquaring(f):
			result.factors = append(result.factors, f)
		case f.base.op == expr.Abs:
			b.include(&result, b.open(f.base.args[0]), f.exp)
		default:
			b.include(&result, b.open(f.base.args[0]), f.exp/2)
		}
	}
	return result
}

// multiplyOut builds a product from merged factors. The constant factors get a
// node of their own, and so do those in each single variable.
func (b *builder) multiplyOut(list []factor) *node {
	var fixed, above, below *node
	for len(list) > 0 {
		only := list[0].base.only
		var top, bottom *node
		for ; len(list) > 0 && list[0].base.only == only; list = list[1:] {
			if f := list[0]; f.exp > 0 {
				top = b.mulNodes(top, b.powerNode(f.base, f.exp))
			} else {
				bottom = b.mulNodes(bottom, b.powerNode(f.base, -f.exp))
			}
		}
		switch {
		case only == noVariable:
			fixed = b.divNodes(top, bottom)
		case only == manyVariables || top == nil:
			above, below = b.mulNodes(above, top), b.mulNodes(below, bottom)
		default:
			above = b.mulNodes(above, b.divNodes(top, bottom))
		}
	}
	return b.mulNodes(fixed, b.divNodes(above, below))
}

func (b *builder) powerNode(x *node, exp int) *node {
	if exp == 1 {
		return x
	}
	return b.intern(node{op: expr.PowInt, n: exp, args: []*node{x}})
}

// mulNodes returns x*y, with nil for 1.
func (b *builder) mulNodes(x, y *node) *node {
	switch {
	case x == nil:
		return y
	case y == nil:
		return x
	case x == y:
		return b.powerNode(x, 2)
	}
	return b.apply(expr.Mul, x, y)
}

// divNodes returns x/y, with nil for 1.
func (b *builder) divNodes(x, y *node) *node {
	switch {
	case y == nil:
		return x
	case x == nil:
		x = b.verbatim(constant(whole(1)))
	}
	return b.apply(expr.Div, x, y)
}
