package export

import (
	"math/big"
	"slices"

	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/problem/core"
	"github.com/cegio/cegio/internal/problem/expr"
)

// algebra adds nodes in the shapes that the core form allows. As a factor, None stands for 1.
type algebra struct{ *expr.Graph }

type term struct {
	coef *big.Rat
	id   expr.ID
}

// linear returns the sum of the terms, with constants folded and equal nodes collected.
func (g algebra) linear(terms ...term) expr.ID {
	constant, coefOf := new(big.Rat), map[expr.ID]*big.Rat{}
	var args []expr.ID
	for _, t := range terms {
		switch n := g.Node(t.id); {
		case n.Op == expr.Const:
			constant = rational.Add(constant, rational.Mul(t.coef, n.Value))
		case coefOf[t.id] == nil:
			args, coefOf[t.id] = append(args, t.id), t.coef
		default:
			coefOf[t.id] = rational.Add(coefOf[t.id], t.coef)
		}
	}
	args = slices.DeleteFunc(args, func(id expr.ID) bool { return coefOf[id].Sign() == 0 })
	coefs := make([]*big.Rat, len(args))
	for i, id := range args {
		coefs[i] = coefOf[id]
	}
	switch {
	case len(args) == 0:
		return g.Const(constant)
	case len(args) == 1 && constant.Sign() == 0 && coefs[0].Cmp(rational.Int(1)) == 0:
		return args[0]
	}
	return g.Sum(constant, coefs, args)
}

func (g algebra) times(a, b expr.ID) expr.ID {
	switch {
	case a == expr.None:
		return b
	case b == expr.None:
		return a
	case g.Node(a).Op == expr.Const:
		return g.linear(term{g.Node(a).Value, b})
	case g.Node(b).Op == expr.Const:
		return g.times(b, a)
	case a == b:
		return g.Power(a, 2)
	}
	return g.Apply(expr.Mul, min(a, b), max(a, b))
}

func (g algebra) power(a expr.ID, n int) expr.ID {
	if a == expr.None {
		return a
	}
	return g.Power(a, n)
}

func (g algebra) orOne(a expr.ID) expr.ID {
	if a == expr.None {
		return g.Int(1)
	}
	return a
}

func (g algebra) choose(cond, a, b expr.ID) expr.ID {
	if a == b {
		return a
	}
	return g.Apply(expr.If, cond, a, b)
}

// sign returns the condition "a op 0".
func (g algebra) sign(op expr.Op, a expr.ID) expr.ID { return g.Apply(op, a, g.Int(0)) }

func withoutObjective(p *core.Problem) *core.Problem { return feasibility(p, p.Graph, p.Constraints) }

// feasibility returns the problem of meeting constraints on p's variables. Their
// graph extends p's, and only the nodes that they depend on are kept.
func feasibility(p *core.Problem, g *expr.Graph, constraints []expr.ID) *core.Problem {
	out := &core.Problem{Graph: new(expr.Graph), Vars: p.Vars, Coords: p.Coords}
	copies := make([]expr.ID, g.Len())
	renamed := func(ids []expr.ID) (list []expr.ID) {
		for _, id := range ids {
			list = append(list, copies[id])
		}
		return list
	}
	for id, live := range g.Reachable(constraints...) {
		if !live {
			continue
		}
		n := *g.Node(expr.ID(id))
		n.Args = renamed(n.Args)
		var unit *big.Rat
		if id < len(p.Units) {
			unit = p.Units[id]
		} else if n.Op == expr.Floor || n.Op >= expr.BitAnd {
			unit = rational.Int(1)
		}
		copies[id], out.Units = out.Graph.Add(n), append(out.Units, unit)
	}
	out.Constraints, out.Objective = renamed(constraints), out.Graph.Int(0)
	if len(out.Units) < out.Graph.Len() {
		out.Units = append(out.Units, rational.Int(1))
	}
	return out
}
