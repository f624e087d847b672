package rewrite

import (
	"github.com/cegio/cegio/internal/problem/expr"
)

// A numberSet holds all the values of a node at rational points.
type numberSet uint8

const (
	wholes numberSet = iota
	rationals
	reals
)

// Rational reports whether the first objective takes only rational values at
// rational points. It goes by the operations used, so it may miss that
// irrational parts cancel.
func Rational(p *expr.Problem) bool {
	objective := p.Objectives[0].Expr
	sets := make([]numberSet, objective+1)
	for id := range sets {
		sets[id] = setOf(p, p.Graph.Node(expr.ID(id)), sets)
	}
	return sets[objective] != reals
}

func setOf(p *expr.Problem, n *expr.Node, sets []numberSet) numberSet {
	set, args := wholes, n.Args
	if n.Op == expr.If || n.Op == expr.Element {
		args = args[1:]
	}
	for _, a := range args {
		set = max(set, sets[a])
	}
	switch n.Op {
	case expr.Const, expr.Sum:
		fractional := !n.Value.IsInt()
		for _, c := range n.Coefs {
			fractional = fractional || !c.IsInt()
		}
		return widen(set, fractional)
	case expr.Var:
		return widen(set, p.Vars[n.N].Kind == expr.Decimal)
	case expr.Div, expr.PowInt:
		return widen(set, n.Op == expr.Div || n.N < 0)
	case expr.Pow:
		if sets[args[1]] == wholes {
			return widen(set, true)
		}
		return reals
	case expr.Call:
		if arg := p.Graph.Node(args[0]); arg.Op == expr.Const {
			if value := n.Func.Exact(arg.Value); value != nil {
				return widen(wholes, !value.IsInt())
			}
		}
		return reals
	case expr.Pi, expr.Atan2, expr.Hypot:
		return reals
	case expr.Mul, expr.Abs, expr.Min, expr.Max, expr.Mod, expr.If, expr.Element:
		return set
	}
	return wholes
}

// widen returns set, with the rationals added if fractional.
func widen(set numberSet, fractional bool) numberSet {
	if fractional {
		return max(set, rationals)
	}
	return set
}
