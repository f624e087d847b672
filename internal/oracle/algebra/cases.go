package algebra

import (
	"math/big"

	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/problem/expr"
)

// Saturation, a correction after an estimate, and a sum that may wrap are each
// linear on both sides of a test. So a pass takes a list of decisions, one for
// each test that the spans leave open, in the order in which it meets them. Two
// passes whose lists differ only at the end meet the same test there, and
// between them cover both of its outcomes.

// below tests v < c, or v <= c if not strict. It also returns v as the outcome narrows it.
func (p *pass) below(v value, c *big.Rat, strict bool) (narrowed value, holds, known bool) {
	switch lo, hi := v.lo.Cmp(c), v.hi.Cmp(c); {
	case hi < 0 || hi == 0 && !strict:
		return v, true, true
	case lo > 0 || lo == 0 && strict:
		return v, false, true
	case len(p.decisions) == 0:
		p.undecided++
		return v, false, false
	}
	holds, p.decisions = p.decisions[0], p.decisions[1:]
	return p.assume(v, c, strict, holds), holds, true
}

// assume takes an outcome of below as given.
func (p *pass) assume(v value, c *big.Rat, strict, holds bool) value {
	s := span{c, v.hi}
	if holds {
		s = span{v.lo, c}
	}
	if v.discrete() && strict == holds && v.atMost(c).Cmp(c) == 0 { // c itself is left out
		if holds {
			s.hi = rational.Sub(c, v.step)
		} else {
			s.lo = rational.Add(c, v.step)
		}
	}
	return p.learn(p.within(v, s))
}

// learn keeps a value's span as a fact about its form.
func (p *pass) learn(v value) value {
	const maxFacts = 12 // each is tried on every form
	if len(p.facts) == maxFacts {
		return v
	}
	if free := p.encloseFreely(v.form); free.lo.Cmp(v.lo) < 0 || free.hi.Cmp(v.hi) > 0 {
		p.facts = append(p.facts, fact{v.form, v.span})
	}
	return v
}

func (p *pass) comparison(id expr.ID, n *expr.Node) value {
	v, c, given := p.node(n.Args[0]), p.graph.Node(n.Args[1]).Value, p.ranges[id]
	p.tested = append(p.tested, v)
	var holds, known bool
	switch {
	case given.Lo == 1 && n.Op == expr.Equal:
		v, holds, known = p.learn(p.within(v, span{c, c})), true, true
	case n.Op == expr.Equal:
		if v, holds, known = p.below(v, c, true); known && !holds {
			v, holds, known = p.below(v, c, false)
		} else {
			holds = false
		}
	case given.IsPoint():
		v, holds, known = p.assume(v, c, n.Op == expr.Less, given.Lo == 1), given.Lo == 1, true
	default:
		v, holds, known = p.below(v, c, n.Op == expr.Less)
	}
	p.values[n.Args[0]] = v
	switch {
	case !known:
		return p.opaque(id)
	case holds:
		return integer(1)
	}
	return integer(0)
}

// junction evaluates And or Or as far as it is sure to be evaluated.
func (p *pass) junction(id expr.ID, n *expr.Node) value {
	var v value
	for _, a := range n.Args {
		if v = p.node(a); !v.isPoint() {
			return p.opaque(id)
		} else if (v.lo.Sign() == 0) == (n.Op == expr.And) {
			break
		}
	}
	return v
}

// least returns the lesser of two values.
func (p *pass) least(a, b value) value {
	s := span{rational.Min(a.lo, b.lo), rational.Min(a.hi, b.hi)}
	switch _, first, known := p.below(p.tighten(a.sub(b)), new(big.Rat), false); {
	case !known:
		return p.unknown(s, a.join(b.lattice))
	case first:
		return p.within(a, s)
	}
	return p.within(b, s)
}

func (p *pass) extreme(n *expr.Node) value {
	sign := rational.Int(1)
	if n.Op == expr.Max {
		sign = rational.Int(-1)
	}
	v := p.node(n.Args[0]).scale(sign)
	for _, a := range n.Args[1:] {
		v = p.least(v, p.node(a).scale(sign))
	}
	return v.scale(sign)
}

func (p *pass) abs(v value) value {
	v, negative, known := p.below(v, new(big.Rat), true)
	switch mirrored := v.scale(rational.Int(-1)); {
	case !known:
		return p.unknown(span{new(big.Rat), rational.Max(v.hi, mirrored.hi)}, v.join(mirrored.lattice))
	case negative:
		return mirrored
	}
	return v
}
