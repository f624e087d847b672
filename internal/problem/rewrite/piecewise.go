package rewrite

import (
	"math"
	"slices"

	"github.com/cegio/cegio/internal/num/sorting"

	"github.com/cegio/cegio/internal/problem/expr"
)

// largeOffset is the size in bits from which a constant term is worth taking
// out of a floor or a remainder, where it would cost a float64 its precision.
const largeOffset = 32

func (b *builder) abs(f form) form {
	switch {
	case f.neverNegative():
		return f
	case f.neg().neverNegative():
		return f.neg()
	case len(f.terms) == 1 && f.terms[0].node.isBit():
		at0, at1 := f.constant.abs(), f.constant.add(f.terms[0].coef).abs()
		return atom(f.terms[0].node).times(at1.sub(at0)).plus(at0)
	case isBitDifference(f):
		return b.indicator(b.nonZero(f)).times(f.terms[0].coef.abs())
	}
	scale, n := b.share(f, 1, b.seal)
	if n.span.Lo >= 0 {
		return f.times(whole(int64(scale.sign())))
	}
	return atom(b.apply(expr.Abs, n)).times(scale.abs())
}

// isBitDifference reports whether f is a multiple of one bit less another.
func isBitDifference(f form) bool {
	return len(f.terms) == 2 && f.constant.isZero() &&
		f.terms[0].node.isBit() && f.terms[1].node.isBit() &&
		f.terms[0].coef.add(f.terms[1].coef).isZero()
}

// extremum returns the Min or the Max of forms.
func (b *builder) extremum(op expr.Op, forms []form) form {
	var args []*node
	for _, f := range forms {
		if n := b.seal(f); n.op == op && len(n.args) <= shortList {
			args = append(args, n.args...)
		} else {
			args = append(args, n)
		}
	}
	sorting.Sort(args, byID)
	args = contenders(op, slices.Compact(args))
	if len(args) == 1 {
		return b.open(args[0])
	}
	return b.open(b.apply(op, args...))
}

// contenders drops the arguments of a Min or a Max that another always beats.
func contenders(op expr.Op, args []*node) []*node {
	// With sign, the greater is the better.
	sign, worst, best := 1, func(n *node) float64 { return n.span.Lo }, func(n *node) float64 { return n.span.Hi }
	if op == expr.Min {
		sign, worst, best = -1, func(n *node) float64 { return -n.span.Hi }, func(n *node) float64 { return -n.span.Lo }
	}
	var bestConst *node
	safest := args[0]
	for _, n := range args {
		if n.op == expr.Const && (bestConst == nil || n.sum.constant.cmp(bestConst.sum.constant) == sign) {
			bestConst = n
		}
	}
	args = slices.DeleteFunc(args, func(n *node) bool { return n.op == expr.Const && n != bestConst })
	for i, n := range args {
		if i == 0 || worst(n) > worst(safest) {
			safest = n
		}
	}
	return slices.DeleteFunc(args, func(n *node) bool { return n != safest && best(n) <= worst(safest) })
}

// choose returns f where c holds and g elsewhere.
func (b *builder) choose(c *node, f, g form) form {
	switch {
	case c == b.yes:
		return f
	case c == b.no:
		return g
	case c.op == expr.Not:
		return b.choose(c.args[0], g, f)
	}
	if gap := f.sub(g); gap.isConstant() {
		return g.addTimes(gap.constant, b.indicator(c))
	}
	return b.open(b.apply(expr.If, c, b.seal(f), b.seal(g)))
}

func (b *builder) floor(f form) form {
	switch {
	case f.isConstant():
		return constant(f.constant.floor())
	case f.isWhole():
		return f
	case f.constant.log2() > largeOffset:
		offset := f.constant.floor()
		return b.floor(f.plus(offset.neg())).plus(offset)
	case (form{terms: f.terms}).isWhole():
		return form{f.constant.floor(), f.terms}
	}
	return b.open(b.apply(expr.Floor, b.seal(f)))
}

func (b *builder) ceil(f form) form { return b.floor(f.neg()).neg() }

// round rounds halves away from zero.
func (b *builder) round(f form) form {
	half := fraction(1, 2)
	up := b.floor(f.plus(half))
	if unit := f.unit(); !unit.isZero() && !half.div(unit.gcd(whole(1))).isWhole() {
		return up // f is never a whole number and a half
	}
	return b.choose(b.nonNegative(f), up, b.ceil(f.plus(half.neg())))
}

func (b *builder) mod(f, g form) form {
	if g.isZero() {
		return form{}
	}
	if g.isConstant() {
		if f.isConstant() || f.constant.log2() > largeOffset {
			f.constant = f.constant.mod(g.constant)
		}
		ratio := f.times(g.constant.inv())
		if ratio.isWhole() {
			return form{}
		}
		if f.isConstant() {
			return f
		}
		span := ratio.span()
		if q := math.Floor(span.Lo); q == math.Floor(span.Hi) && math.Abs(q) < exactWhole {
			return f.addTimes(whole(-int64(q)), g)
		}
	}
	return b.open(b.apply(expr.Mod, b.seal(f), b.seal(g)))
}
