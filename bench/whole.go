package main

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/problem/expr"
)

// A fraction is a node in whole numbers, over a positive constant.
type fraction struct {
	top   expr.ID
	under *big.Rat
}

// clearing rewrites a graph without fractions, as one would for an SMT solver.
type clearing struct {
	graph *expr.Graph
	nodes []fraction // by the ID in the old graph
}

// inWholeNumbers returns the same problem without fractions, its objective and optimum multiplied through.
func (in instance) inWholeNumbers() (instance, error) {
	old := in.problem
	c := clearing{new(expr.Graph), make([]fraction, old.Graph.Len())}
	for id, needed := range old.Graph.Reachable(roots(old)...) {
		if !needed {
			continue
		}
		var err error
		if c.nodes[id], err = c.node(old.Graph.Node(expr.ID(id))); err != nil {
			return in, err
		}
	}
	goal := c.nodes[old.Objectives[0].Expr]
	p := &expr.Problem{Graph: c.graph, Objectives: []expr.Objective{{Expr: goal.top, Maximize: old.Objectives[0].Maximize}}}
	for _, v := range old.Vars {
		if v.Set != nil || v.Lo == expr.None || v.Hi == expr.None || !isOne(c.nodes[v.Lo].under) || !isOne(c.nodes[v.Hi].under) {
			return in, fmt.Errorf("%s has no range of whole numbers", v.Name)
		}
		v.Lo, v.Hi = c.nodes[v.Lo].top, c.nodes[v.Hi].top
		p.Vars = append(p.Vars, v)
	}
	for _, k := range old.Constraints {
		p.Constraints = append(p.Constraints, expr.Constraint{Cond: c.nodes[k.Cond].top})
	}
	if in.problem = p; in.want != nil {
		in.want = rational.Of(rational.Nearest(rational.Mul(in.want, goal.under)))
	}
	return in, nil
}

// beaten returns the problem of finding a point better than the optimum, which has none.
func (in instance) beaten() instance {
	p := *in.problem
	p.Graph = p.Graph.Clone()
	if goal := p.Objectives[0]; in.want != nil {
		sides := []expr.ID{goal.Expr, p.Graph.Const(in.want)}
		if goal.Maximize {
			slices.Reverse(sides)
		}
		p.Constraints = append(slices.Clip(p.Constraints), expr.Constraint{Cond: p.Graph.Apply(expr.Less, sides...)})
	}
	p.AskForAnyPoint()
	in.name, in.problem, in.want = in.name+"-beaten", &p, nil
	return in
}

func (c *clearing) times(k *big.Rat, id expr.ID) expr.ID {
	if n := c.graph.Node(id); n.Op == expr.Const {
		return c.graph.Const(rational.Mul(k, n.Value))
	} else if isOne(k) {
		return id
	}
	return c.graph.Sum(new(big.Rat), []*big.Rat{k}, []expr.ID{id})
}

// common puts some nodes over one denominator.
func (c *clearing) common(ids []expr.ID) (tops []expr.ID, under *big.Rat) {
	unit := rational.Int(1)
	for _, id := range ids {
		unit = rational.GCD(unit, new(big.Rat).Inv(c.nodes[id].under))
	}
	under = new(big.Rat).Inv(unit)
	for _, id := range ids {
		tops = append(tops, c.times(rational.Quo(under, c.nodes[id].under), c.nodes[id].top))
	}
	return tops, under
}

func (c *clearing) node(n *expr.Node) (fraction, error) {
	g, one := c.graph, rational.Int(1)
	tops, under := c.common(n.Args)
	switch n.Op {
	case expr.Const:
		return fraction{g.Const(rational.Of(n.Value.Num())), rational.Of(n.Value.Denom())}, nil
	case expr.Var:
		return fraction{g.Var(n.N), one}, nil
	case expr.Sum:
		unit := rational.GCD(one, n.Value)
		coefs := make([]*big.Rat, len(n.Args))
		for i, a := range n.Args {
			coefs[i], tops[i] = rational.Quo(n.Coefs[i], c.nodes[a].under), c.nodes[a].top
			unit = rational.GCD(unit, coefs[i])
		}
		for i := range coefs {
			coefs[i] = rational.Quo(coefs[i], unit)
		}
		return fraction{g.Sum(rational.Quo(n.Value, unit), coefs, tops), new(big.Rat).Inv(unit)}, nil
	case expr.Mul:
		return fraction{g.Apply(expr.Mul, tops...), rational.Pow(under, len(tops))}, nil
	case expr.PowInt:
		if n.N > 1 {
			return fraction{g.Power(tops[0], n.N), rational.Pow(under, n.N)}, nil
		}
	case expr.Floor:
		return fraction{g.Apply(expr.Quot, tops[0], g.Const(under)), one}, nil
	case expr.Round:
		return fraction{c.round(tops[0], under), one}, nil
	case expr.Abs, expr.Min, expr.Max, expr.Mod:
		return fraction{g.Apply(n.Op, tops...), under}, nil
	case expr.If:
		return fraction{g.Apply(expr.If, c.nodes[n.Args[0]].top, tops[1], tops[2]), under}, nil
	case expr.BitAnd, expr.BitOr, expr.BitXor, expr.Shl, expr.Shr, expr.Popcount:
		if isOne(under) {
			return fraction{g.Apply(n.Op, tops...), one}, nil
		}
	case expr.Quot, expr.Less, expr.LessEq, expr.Equal, expr.NotEqual, expr.Not, expr.And, expr.Or:
		return fraction{g.Apply(n.Op, tops...), one}, nil
	}
	return fraction{}, fmt.Errorf("no translation for %s in whole numbers", n.Op)
}

// round returns top/under, rounded with halves away from zero. An odd denominator makes no halves.
func (c *clearing) round(top expr.ID, under *big.Rat) expr.ID {
	g, half := c.graph, rational.Of(new(big.Int).Rsh(under.Num(), 1))
	up := func(sign int64) expr.ID {
		return g.Apply(expr.Quot, g.Sum(half, []*big.Rat{rational.Int(sign)}, []expr.ID{top}), g.Const(under))
	}
	if under.Num().Bit(0) == 1 {
		return up(1)
	}
	return g.Apply(expr.If, g.Apply(expr.Less, top, g.Int(0)), c.times(rational.Int(-1), up(-1)), up(1))
}

// byConstant writes a division by a positive constant, and in integers also a shift or a mask.
func (s *smt) byConstant(n *expr.Node, args []string) (text string, ok bool) {
	if len(args) != 2 || s.p.Graph.Node(n.Args[1]).Op != expr.Const {
		return "", false
	}
	a, k, number := args[0], s.p.Graph.Node(n.Args[1]).Value.Num(), s.number
	switch divides := n.Op == expr.Quot || n.Op == expr.Mod; {
	case k.Sign() < 0, divides && k.Sign() == 0:
	case divides && s.theory == integers:
		return apply(n.Op.String(), a, args[1]), true
	case divides && int(k.TrailingZeroBits()) == k.BitLen()-1:
		if n.Op == expr.Mod {
			return apply("bvand", a, number(new(big.Int).Sub(k, big.NewInt(1)))), true
		}
		return apply("bvashr", a, number(big.NewInt(int64(k.BitLen()-1)))), true
	case n.Op == expr.Mod:
		return apply("bvsmod", a, args[1]), true
	case n.Op == expr.Quot:
		below := apply("bvnot", apply("bvudiv", "(bvnot a)", args[1]))
		return apply("let", "((a "+a+"))", apply("ite", s.op("<", "a", number(new(big.Int))), below, apply("bvudiv", "a", args[1]))), true
	case s.theory != integers:
	case n.Op == expr.Shr && k.BitLen() < 16:
		return apply("div", a, number(powerOfTwo(int(k.Int64())))), true
	case n.Op == expr.Shl && k.BitLen() < 16:
		return apply("*", a, number(powerOfTwo(int(k.Int64())))), true
	case n.Op == expr.BitAnd:
		return apply("let", "((a "+a+"))", maskInIntegers(k)), true
	}
	return "", false
}

// maskInIntegers writes a and a mask. The run of ones from place i up to j leaves a mod 2^j - a mod 2^i.
func maskInIntegers(mask *big.Int) string {
	terms := []string{"0", "0"}
	for i := range mask.BitLen() + 1 {
		switch low := apply("mod", "a", powerOfTwo(i).String()); {
		case i > 0 && mask.Bit(i-1) > mask.Bit(i):
			terms = append(terms, low)
		case i > 0 && mask.Bit(i-1) < mask.Bit(i):
			terms = append(terms, apply("-", low))
		}
	}
	return apply("+", terms...)
}
