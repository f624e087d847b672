package export

import (
	"math/big"
	"slices"

	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/problem/core"
	"github.com/cegio/cegio/internal/problem/expr"
)

// A word cannot hold 1/3, but two words can. This file writes each node of a
// rational problem as a numerator over a positive denominator, both free of
// division, so that a/b < c/d becomes a*d < c*b. The only quotients left are
// directly under a Floor, which the compiler encodes exactly, with a remainder.
//
// A denominator is 0 only where its node is undefined. The core form spells
// that out in constraints, so such a point stays infeasible.

// classify reports whether a problem is rational, and if so, whether it may divide.
func classify(p *core.Problem) (isRational, divides bool) {
	for id := range p.Graph.Len() {
		switch n := p.Graph.Node(expr.ID(id)); n.Op {
		case expr.Pi, expr.Call, expr.Atan2:
			return false, false
		case expr.Pow:
			if unit := p.Units[n.Args[1]]; unit == nil || !unit.IsInt() {
				return false, false
			}
			divides = true
		case expr.Div:
			divides = true
		}
	}
	return true, divides
}

// A fraction is num/den, with None for a denominator of 1.
type fraction struct{ num, den expr.ID }

func plain(id expr.ID) fraction { return fraction{id, expr.None} }

type clearer struct {
	algebra
	fractions []fraction // by node of the problem
}

// clearDenominators returns a problem with no objective, whose feasible points
// are those of p that are below the ceiling, or all if that is nil.
func clearDenominators(p *core.Problem, ceiling *big.Rat) *core.Problem {
	c := &clearer{algebra: algebra{p.Graph.Clone()}}
	for id := range p.Graph.Len() {
		c.fractions = append(c.fractions, c.clear(*p.Graph.Node(expr.ID(id))))
	}
	var constraints []expr.ID
	for _, id := range p.Constraints {
		constraints = append(constraints, c.fractions[id].num)
	}
	if ceiling != nil {
		constraints = append(constraints, c.compare(expr.Less, c.fractions[p.Objective], plain(c.Const(ceiling))))
	}
	return feasibility(p, c.Graph, constraints)
}

// clear returns the fraction for a node whose arguments have theirs.
func (c *clearer) clear(n expr.Node) fraction {
	args, nums, divided := make([]fraction, len(n.Args)), make([]expr.ID, len(n.Args)), false
	for i, a := range n.Args {
		args[i], nums[i] = c.fractions[a], c.fractions[a].num
		divided = divided || args[i].den != expr.None
	}
	if !divided && n.Op != expr.Div && n.Op != expr.Pow && slices.Equal(nums, n.Args) {
		return plain(c.Add(n))
	}
	switch n.Op {
	case expr.Sum:
		return c.sum(n.Value, n.Coefs, args)
	case expr.Mul:
		return c.product(args[0], args[1])
	case expr.Div:
		return c.product(args[0], c.reciprocal(args[1]))
	case expr.PowInt:
		return fraction{c.power(args[0].num, n.N), c.power(args[0].den, n.N)}
	case expr.Pow:
		return c.wholePower(args[0], c.floor(args[1]))
	case expr.Abs:
		return fraction{c.Apply(expr.Abs, args[0].num), args[0].den}
	case expr.Min, expr.Max:
		return c.extremum(n.Op, args)
	case expr.Floor:
		return plain(c.floor(args[0]))
	case expr.Mod:
		a, b, den := c.common(args[0], args[1])
		return fraction{c.Apply(expr.Mod, a, b), den}
	case expr.Element:
		return c.element(args)
	case expr.If:
		return c.pick(nums[0], args[1], args[2])
	case expr.Less, expr.LessEq, expr.Equal:
		return plain(c.compare(n.Op, args[0], args[1]))
	case expr.Not, expr.And, expr.Or:
		return plain(c.Apply(n.Op, nums...))
	}
	for i, a := range args { // a bit operation or alldifferent, whose arguments are whole
		nums[i] = c.floor(a)
	}
	return plain(c.Apply(n.Op, nums...))
}

// common writes x and y as a/den and b/den.
func (c *clearer) common(x, y fraction) (a, b, den expr.ID) {
	if x.den == y.den {
		return x.num, y.num, x.den
	}
	return c.times(x.num, y.den), c.times(y.num, x.den), c.times(x.den, y.den)
}

// sum first adds the terms that share a denominator, and then brings the groups together.
func (c *clearer) sum(constant *big.Rat, coefs []*big.Rat, args []fraction) fraction {
	dens, groups := []expr.ID{expr.None}, map[expr.ID][]term{expr.None: {{constant, c.Int(1)}}}
	for i, a := range args {
		if groups[a.den] == nil {
			dens = append(dens, a.den)
		}
		groups[a.den] = append(groups[a.den], term{coefs[i], a.num})
	}
	total := plain(c.linear(groups[expr.None]...))
	for _, den := range dens[1:] {
		a, b, both := c.common(total, fraction{c.linear(groups[den]...), den})
		total = fraction{c.linear(term{rational.Int(1), a}, term{rational.Int(1), b}), both}
	}
	return total
}

func (c *clearer) product(x, y fraction) fraction {
	return fraction{c.times(x.num, y.num), c.times(x.den, y.den)}
}

// reciprocal moves the sign to the new numerator.
func (c *clearer) reciprocal(x fraction) fraction {
	den := c.orOne(x.den)
	return fraction{c.choose(c.sign(expr.Less, x.num), c.linear(term{rational.Int(-1), den}), den), c.Apply(expr.Abs, x.num)}
}

// wholePower is x^n = (1/x)^|n| for negative n.
func (c *clearer) wholePower(x fraction, n expr.ID) fraction {
	size := c.Apply(expr.Abs, n)
	raise := func(base expr.ID) expr.ID {
		if base == expr.None {
			return base
		}
		return c.Apply(expr.Pow, base, size)
	}
	raised := fraction{raise(x.num), raise(x.den)}
	return c.pick(c.sign(expr.Less, n), c.reciprocal(raised), raised)
}

func (c *clearer) extremum(op expr.Op, args []fraction) fraction {
	best := args[0]
	for _, next := range args[1:] {
		if less := c.compare(expr.Less, next, best); op == expr.Min {
			best = c.pick(less, next, best)
		} else {
			best = c.pick(less, best, next)
		}
	}
	return best
}

func (c *clearer) floor(x fraction) expr.ID {
	if x.den == expr.None {
		return c.Apply(expr.Floor, x.num)
	}
	return c.Apply(expr.Floor, c.Apply(expr.Div, x.num, x.den))
}

// element looks up numerator and denominator apart.
func (c *clearer) element(args []fraction) fraction {
	index := c.floor(args[0])
	nums, dens, shared := []expr.ID{index}, []expr.ID{index}, true
	for _, a := range args[1:] {
		nums, dens, shared = append(nums, a.num), append(dens, c.orOne(a.den)), shared && a.den == args[1].den
	}
	if shared {
		return fraction{c.Apply(expr.Element, nums...), args[1].den}
	}
	return fraction{c.Apply(expr.Element, nums...), c.Apply(expr.Element, dens...)}
}

func (c *clearer) pick(cond expr.ID, x, y fraction) fraction {
	if x.den == y.den {
		return fraction{c.choose(cond, x.num, y.num), x.den}
	}
	return fraction{c.choose(cond, x.num, y.num), c.choose(cond, c.orOne(x.den), c.orOne(y.den))}
}

func (c *clearer) compare(op expr.Op, x, y fraction) expr.ID {
	a, b, _ := c.common(x, y)
	return c.sign(op, c.linear(term{rational.Int(1), a}, term{rational.Int(-1), b}))
}
