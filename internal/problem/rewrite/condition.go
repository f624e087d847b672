package rewrite

import (
	"slices"

	"github.com/cegio/cegio/internal/problem/expr"
)

func (b *builder) truth(holds bool) *node {
	if holds {
		return b.yes
	}
	return b.no
}

func (b *builder) not(c *node) *node {
	switch {
	case c == b.yes || c == b.no:
		return b.truth(c == b.no)
	case c.op == expr.Not:
		return c.args[0]
	}
	return b.apply(expr.Not, c)
}

func (b *builder) and(args ...*node) *node { return b.connect(b.yes, b.no, args) }

func (b *builder) or(args ...*node) *node { return b.connect(b.no, b.yes, args) }

// connect builds an And or an Or. It keeps the order of the arguments, since
// an earlier one may shield a later one from points where that is undefined.
func (b *builder) connect(neutral, decisive *node, args []*node) *node {
	var kept []*node
	keep := func(c *node) {
		if !slices.Contains(kept[:min(len(kept), shortList)], c) {
			kept = append(kept, c)
		}
	}
	for _, c := range args {
		switch {
		case c == decisive:
			return decisive
		case c.op == neutral.op && len(c.args) <= shortList:
			for _, inner := range c.args {
				keep(inner)
			}
		default:
			keep(c)
		}
	}
	switch {
	case len(kept) == 0:
		return neutral
	case len(kept) == 1:
		return kept[0]
	case len(kept) <= shortList && settled(neutral.op, kept):
		return decisive
	}
	return b.apply(neutral.op, kept...)
}

// settled reports whether two arguments make an And false or an Or true, as in
// x <= 0 or x >= 0. That is the guard of if(x > 0, sqrt(x), 0).
func settled(op expr.Op, args []*node) bool {
	// An Or is true if the negations of two arguments cannot both hold.
	read := func(c *node) (test *node, holds bool) {
		if c.op == expr.Not {
			return c.args[0], op == expr.Or
		}
		return c, op == expr.And
	}
	for _, c := range args {
		p, pHolds := read(c)
		for _, d := range args {
			if q, qHolds := read(d); pHolds && (qHolds && excludes(p, q) || !qHolds && implies(p, q)) {
				return true
			}
		}
	}
	return false
}

// implies reports whether q plainly holds wherever p does.
func implies(p, q *node) bool {
	if p == q || !sameSide(p, q) || q.op == expr.Equal {
		return p == q
	}
	order := p.args[1].sum.constant.cmp(q.args[1].sum.constant)
	return order < 0 || order == 0 && q.op == expr.LessEq
}

// excludes reports whether q plainly fails wherever p holds.
func excludes(p, q *node) bool { return p.op == expr.Equal && sameSide(p, q) && !implies(p, q) }

// sameSide reports whether two conditions compare the same node with constants.
func sameSide(p, q *node) bool { return max(p.op, q.op) <= expr.Equal && p.args[0] == q.args[0] }

// indicator returns the number that is 1 where c holds and 0 elsewhere.
func (b *builder) indicator(c *node) form {
	switch {
	case c == b.no:
		return form{}
	case c == b.yes:
		return constant(whole(1))
	case c.op == expr.Not:
		return b.indicator(c.args[0]).neg().plus(whole(1))
	case c.op == expr.LessEq && c.args[0].isBit() && c.args[1].sum.isZero():
		return atom(c.args[0]).neg().plus(whole(1))
	}
	return atom(c)
}

func (b *builder) nonNegative(f form) *node { return b.not(b.compare(expr.Less, f)) }

func (b *builder) positive(f form) *node { return b.not(b.compare(expr.LessEq, f)) }

func (b *builder) nonZero(f form) *node { return b.not(b.compare(expr.Equal, f)) }

// nearZero returns the condition |f| <= slack.
func (b *builder) nearZero(f form, slack num) *node {
	if slack.isZero() || f.unit().cmp(slack) > 0 {
		return b.compare(expr.Equal, f)
	}
	return b.and(b.compare(expr.LessEq, f.plus(slack.neg())), b.nonNegative(f.plus(slack)))
}

// compare returns the condition "f op 0" for Less, LessEq or Equal.
func (b *builder) compare(op expr.Op, f form) *node {
	if span := f.span(); span.Lo > 0 || span.Hi < 0 {
		return b.truth(span.Hi < 0 && op != expr.Equal)
	}
	f, _ = b.shape(f)
	if f.isConstant() {
		sign := f.constant.sign()
		return b.truth(sign < 0 && op != expr.Equal || sign == 0 && op != expr.Less)
	}
	scale, side := b.leftSide(form{terms: f.terms})
	limit := f.constant.neg().div(scale)
	switch {
	case scale.sign() > 0 || op == expr.Equal:
		return b.threshold(op, side, limit)
	case op == expr.Less:
		return b.not(b.threshold(expr.LessEq, side, limit))
	}
	return b.not(b.threshold(expr.Less, side, limit))
}

// leftSide returns scale and side with f = scale*side, and the same side for
// the multiples of f.
func (b *builder) leftSide(f form) (scale num, side *node) {
	if n := f.single(); n != nil {
		return f.terms[0].coef, n
	}
	sign := whole(int64(f.terms[0].coef.sign()))
	if scale = coprimeScale(f).mul(sign); !scale.isZero() {
		return scale, b.verbatim(f.times(scale.inv()))
	}
	scale, side = b.share(f.times(sign), 1, b.verbatim)
	return scale.mul(sign), side
}

// coprimeScale returns the greatest common divisor of the coefficients of a
// form in whole nodes, and 0 for any other form.
func coprimeScale(f form) num {
	var scale num
	for _, t := range f.terms {
		if scale = scale.gcd(t.coef); !t.node.isWhole() || scale.bits() > maxCoefBits {
			return num{}
		}
	}
	return scale
}

// threshold returns the condition "side op limit".
func (b *builder) threshold(op expr.Op, side *node, limit num) *node {
	if unit := side.unit; !unit.isZero() {
		switch steps := limit.div(unit); {
		case op == expr.Less:
			op, limit = expr.LessEq, steps.ceil().sub(whole(1)).mul(unit)
		case op == expr.LessEq:
			limit = steps.floor().mul(unit)
		case !steps.isWhole():
			return b.no
		}
	}
	if decided := b.decide(op, side, limit); decided != nil {
		return decided
	}
	if side.isBit() {
		isZero := b.bitIsZero(side)
		if limit.isZero() {
			return isZero
		}
		return b.not(isZero)
	}
	side.compared = true
	return b.apply(op, side, b.verbatim(constant(limit)))
}

// decide returns the truth of "side op limit" if the span of side settles it, or nil.
func (b *builder) decide(op expr.Op, side *node, limit num) *node {
	s, c := side.span, limit.enclose()
	switch {
	case s.Lo > c.Hi, op == expr.Less && s.Lo >= c.Hi:
		return b.no
	case s.Hi < c.Lo:
		return b.truth(op != expr.Equal)
	case op == expr.LessEq && s.Hi <= c.Lo, op == expr.Equal && s.Hi <= c.Lo && s.Lo >= c.Hi:
		return b.yes
	}
	return nil
}

func (b *builder) bitIsZero(bit *node) *node {
	if bit.op.IsCondition() {
		return b.not(bit)
	}
	return b.apply(expr.LessEq, bit, b.verbatim(form{}))
}
