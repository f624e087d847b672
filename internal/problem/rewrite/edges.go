package rewrite

import (
	"slices"

	"github.com/cegio/cegio/funcs"
	"github.com/cegio/cegio/internal/num/elementary"
	"github.com/cegio/cegio/internal/num/power"
	"github.com/cegio/cegio/internal/num/secant"
	"github.com/cegio/cegio/internal/problem/expr"
)

// As u nears 0, u*log(u), u^u and sin(u)/u have limits. Intervals cannot see
// that, as they take the two u for strangers and multiply 0 by infinity. So over
// the reals each becomes one function of u, which knows its range.

// fuse finds such a pair among merged factors, and returns the product with one factor for it.
func (b *builder) fuse(p product) (product, bool) {
	if !b.continuous || len(p.factors) < 2 || len(p.factors) > shortProduct {
		return p, false
	}
	for i, f := range p.factors {
		if f.exp < 1 || f.base.only == noVariable {
			continue
		}
		rest := product{p.coef, slices.Delete(slices.Clone(p.factors), i, i+1)}
		if fused, ok := b.fuseLogarithm(f, rest); ok {
			return fused, true
		}
		if fused, ok := b.fuseQuotient(f, rest); ok {
			return fused, true
		}
	}
	return p, false
}

// fuseLogarithm joins a power of log(u) with u or a root of it, for a u that may be near 0.
func (b *builder) fuseLogarithm(f factor, rest product) (product, bool) {
	if !f.base.isCall(elementary.Of(funcs.Log())) || f.base.args[0].span.Lo > 0 {
		return rest, false
	}
	u, degree := f.base.args[0], whole(1)
	for _, g := range rest.factors {
		if g.base.isCall(elementary.Of(funcs.Sqrt())) && g.base.args[0] == u {
			u, degree = g.base, fraction(1, 2)
			break
		} else if g.base.op == expr.Pow && g.base.args[0] == u && g.base.args[1].op == expr.Const && g.base.args[1].sum.constant.sign() > 0 {
			u, degree = g.base, g.base.args[1].sum.constant
			break
		}
	}
	// Where the logarithm is defined, u is not 0, so the product may be divided by it.
	fused := product{rest.coef.mul(b.constPower(degree, -f.exp)), slices.Clone(rest.factors)}
	b.includeAsSpelled(&fused, b.open(u), -f.exp)
	if fused.factors = mergeFactors(fused.factors); slices.ContainsFunc(fused.factors, hasPole) || len(fused.factors) > len(rest.factors) {
		return rest, false
	}
	fused.factors = append(fused.factors, factor{b.selfLog(u), f.exp})
	return fused, true
}

// fuseQuotient joins a power of c*(g(u) - g(0)) with the powers of u that divide it.
func (b *builder) fuseQuotient(f factor, rest product) (product, bool) {
	top := b.open(f.base)
	if len(top.terms) != 1 || top.terms[0].node.op != expr.Call || !slices.ContainsFunc(rest.factors, hasPole) {
		return rest, false
	}
	call, c := top.terms[0].node, top.terms[0].coef
	quotient, ok := secant.Of(call.fn)
	if u := call.args[0]; !ok || !u.span.Contains(0) || !top.constant.add(c.mul(fromRat(quotient.Offset()))).isZero() {
		return rest, false
	}
	// If that takes a pole away, u is among the divisors, and so is not 0 where the product is defined.
	fused := product{rest.coef.mul(b.constPower(c, f.exp)), slices.Clone(rest.factors)}
	b.includeAsSpelled(&fused, b.open(call.args[0]), f.exp*quotient.Order())
	if fused.factors = mergeFactors(fused.factors); slices.ContainsFunc(fused.factors, hasPole) {
		return rest, false
	}
	fused.factors = append(fused.factors, factor{b.intern(node{op: expr.Call, fn: quotient, args: call.args}), f.exp})
	return fused, true
}

// includeAsSpelled is include, by way of a factor of p that is a multiple of u if
// there is one. Multiples in very different units share no node, and would not cancel.
func (b *builder) includeAsSpelled(p *product, u form, exp int) {
	for _, g := range p.factors {
		base := b.open(g.base)
		if base.isConstant() || u.isConstant() {
			continue
		}
		if scale := u.terms[0].coef.div(base.terms[0].coef); !moderate(scale, exp) && u.sub(base.times(scale)).isZero() {
			p.coef, p.factors = p.coef.mul(b.constPower(scale, exp)), append(p.factors, factor{g.base, exp})
			return
		}
	}
	b.include(p, u, exp)
}

func hasPole(f factor) bool { return f.exp < 0 && f.base.span.Contains(0) }

func (b *builder) selfLog(u *node) *node {
	return b.intern(node{op: expr.Call, fn: power.SelfLog{}, args: []*node{u}})
}

// selfPower writes u^(c*u) as exp(c*u*log(u)), for a u that may be 0 and is never negative.
func (b *builder) selfPower(base, exponent form) (form, bool) {
	if !b.continuous || base.isConstant() || exponent.isConstant() || base.span().Lo != 0 {
		return form{}, false
	}
	c := exponent.terms[0].coef.div(base.terms[0].coef)
	if !exponent.sub(base.times(c)).isZero() {
		return form{}, false
	}
	return b.call(elementary.Of(funcs.Exp()), atom(b.selfLog(b.seal(base))).times(c)), true
}
