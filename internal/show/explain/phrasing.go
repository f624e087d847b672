package explain

import (
	"math/big"
	"slices"

	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/read"
)

// phrasing writes the nodes of a graph as a person would. A graph has only
// comparisons, so it holds the condition a as a != 0, or as not a <= 0; and the
// core form holds x >= 2 as not x <= 1.
type phrasing struct {
	graph   *expr.Graph
	names   []string
	boolean []bool     // by variable
	units   []*big.Rat // by node of a core graph; nil for an author's, whose negations stay
	// scalings, by variable, make it speak of x in place of the whole number x' behind it.
	scalings map[int]scaling
	// aliases are names for some nodes to go by.
	aliases map[expr.ID]string
	plain   expr.Graph
	ids     []expr.ID // in plain, by node of graph
}

func (p *phrasing) rephrase() *phrasing {
	for id := range expr.ID(p.graph.Len()) {
		p.ids = append(p.ids, p.node(id))
	}
	return p
}

func (p *phrasing) node(id expr.ID) expr.ID {
	n := *p.graph.Node(id)
	switch {
	case p.aliases[id] != "":
		return p.named(p.aliases[id])
	case n.Op == expr.Sum && p.scalings != nil:
		return p.sum(&n)
	case n.Op == expr.NotEqual && p.testsBoolean(id):
		return p.ids[n.Args[0]]
	case n.Op == expr.LessEq && p.units != nil && p.testsBoolean(id):
		return p.plain.Apply(expr.Not, p.ids[n.Args[0]])
	case n.Op == expr.Not && p.units != nil:
		return p.negation(n.Args[0])
	case isComparison(n.Op) && p.units != nil:
		side, limit := p.sides(n.Args[0], p.graph.Node(n.Args[1]).Value)
		return p.plain.Apply(n.Op, side, limit)
	}
	n.Args = slices.Clone(n.Args)
	for i, a := range n.Args {
		n.Args[i] = p.ids[a]
	}
	return p.plain.Add(n)
}

// sum returns the node of plain for a sum, in the author's variables.
func (p *phrasing) sum(n *expr.Node) expr.ID {
	constant, coefs, args := n.Value, slices.Clone(n.Coefs), make([]expr.ID, len(n.Args))
	for i, a := range n.Args {
		args[i] = p.ids[a]
		if s, ok := p.scalingOf(a); ok {
			args[i], coefs[i] = p.named(s.name), rational.Quo(coefs[i], s.scale)
			constant = rational.Sub(constant, rational.Mul(coefs[i], s.offset))
		}
	}
	if len(args) == 1 && constant.Sign() == 0 && coefs[0].Cmp(rational.Int(1)) == 0 {
		return args[0]
	}
	return p.plain.Sum(constant, coefs, args)
}

// testsBoolean reports whether a node compares a bool variable with 0.
func (p *phrasing) testsBoolean(id expr.ID) bool {
	n := p.graph.Node(id)
	if n.Op != expr.NotEqual && n.Op != expr.LessEq {
		return false
	}
	a, b := p.graph.Node(n.Args[0]), p.graph.Node(n.Args[1])
	return a.Op == expr.Var && p.boolean[a.N] && b.Op == expr.Const && b.Value.Sign() == 0
}

// isLiteral reports whether a condition is just a bool variable or its negation.
func (p *phrasing) isLiteral(id expr.ID) bool {
	if n := p.graph.Node(id); n.Op == expr.Not {
		id = n.Args[0]
	}
	return p.testsBoolean(id)
}

// negation returns the node of plain for the opposite of a core condition.
func (p *phrasing) negation(id expr.ID) expr.ID {
	n := p.graph.Node(id)
	switch {
	case n.Op == expr.Not, p.testsBoolean(id):
		return p.ids[n.Args[0]]
	case !isComparison(n.Op):
		return p.plain.Apply(expr.Not, p.ids[id])
	}
	k, unit := p.graph.Node(n.Args[1]).Value, p.units[n.Args[0]]
	if n.Op == expr.LessEq && unit != nil {
		k = nextAbove(k, unit)
	}
	switch side, limit := p.sides(n.Args[0], k); {
	case n.Op == expr.Equal:
		return p.plain.Apply(expr.NotEqual, side, limit)
	case n.Op == expr.LessEq && unit == nil:
		return p.plain.Apply(expr.Less, limit, side)
	default:
		return p.plain.Apply(expr.LessEq, limit, side)
	}
}

func isComparison(op expr.Op) bool { return op == expr.Less || op == expr.LessEq || op == expr.Equal }

// sides returns the nodes of plain for comparing a node with k.
func (p *phrasing) sides(id expr.ID, k *big.Rat) (side, limit expr.ID) {
	if s, ok := p.scalingOf(id); ok {
		return p.named(s.name), p.plain.Const(s.at(k))
	}
	return p.ids[id], p.plain.Const(k)
}

func (p *phrasing) named(name string) expr.ID {
	p.names = append(p.names, name)
	return p.plain.Var(len(p.names) - 1)
}

// scaling is an author's variable, as offset + scale times a variable of the core.
type scaling struct {
	name          string
	offset, scale *big.Rat
}

func (s scaling) at(k *big.Rat) *big.Rat { return rational.Add(s.offset, rational.Mul(s.scale, k)) }

// scalingOf returns the author's variable behind a node, if that is a variable with one.
func (p *phrasing) scalingOf(id expr.ID) (scaling, bool) {
	n := p.graph.Node(id)
	s, ok := p.scalings[n.N]
	return s, ok && n.Op == expr.Var
}

// nextAbove returns the least multiple of unit that is greater than k.
func nextAbove(k, unit *big.Rat) *big.Rat {
	return rational.Add(rational.Sub(k, rational.Mod(k, unit)), unit)
}

// text writes a node in full, as far as a long formula is ever written.
func (p *phrasing) text(id expr.ID) string { return read.Expr(&p.plain, p.ids[id], p.names) }

// opposite writes the negation of a core condition.
func (p *phrasing) opposite(id expr.ID) string { return read.Expr(&p.plain, p.negation(id), p.names) }
