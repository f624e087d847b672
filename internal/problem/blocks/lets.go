package blocks

import (
	"github.com/cegio/cegio/internal/num/elementary"
	"github.com/cegio/cegio/internal/problem/expr"
)

// A letPart is an expression that must be defined for a let to be.
type letPart struct {
	name       string
	node       expr.ID
	reciprocal bool // it is 1/node that must be defined
}

// partialParts returns expressions that are all defined exactly where the lets
// are. A let asks for nothing else, so one that names a sum ties nothing together.
func (g graph) partialParts(lets []expr.Let) []letPart {
	var parts []letPart
	seen := make([]bool, g.Len())
	for _, l := range lets {
		g.descend(l.Expr, seen, func(id expr.ID, n *expr.Node) bool {
			switch {
			case n.Op == expr.Div:
				parts = append(parts, letPart{l.Name, n.Args[1], true})
			case !isTotal(n):
				parts = append(parts, letPart{l.Name, id, false})
				return false
			}
			return true
		})
	}
	return parts
}

// isTotal reports whether n is defined exactly where all of its arguments are.
func isTotal(n *expr.Node) bool {
	switch n.Op {
	case expr.Const, expr.Pi, expr.Var, expr.Sum, expr.Mul, expr.Abs, expr.Min, expr.Max, expr.Floor, expr.Ceil, expr.Round,
		expr.Atan2, expr.Hypot, expr.Sign, expr.Less, expr.LessEq, expr.Equal, expr.NotEqual, expr.AllDifferent, expr.Not:
		return true
	case expr.PowInt:
		return n.N >= 0
	case expr.Call:
		return n.Func.Domain() == elementary.Everywhere
	}
	return false
}
