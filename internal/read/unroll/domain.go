package unroll

import (
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/read/build"
	"github.com/cegio/cegio/internal/read/scan"
	"github.com/cegio/cegio/internal/read/syntax"
)

// Bounds unrolls [lo, hi]. Nil stands for no bounds.
func (r *Reader) Bounds(n *syntax.Node) (lo, hi expr.ID) {
	if n == nil {
		return expr.None, expr.None
	}
	if n.Kind != syntax.List || len(n.Args) != 2 {
		r.RefuseDecimalCommas(n.Args)
		r.FailOn(n, "bounds are two numbers in square brackets", "write them as [0, 10]; to list the values, write {2, 4, 8}")
	}
	r.RefuseMixedCommas(n.Args)
	return r.bound(n.Args[0], true), r.bound(n.Args[1], false)
}

func (r *Reader) bound(n *syntax.Node, lower bool) expr.ID {
	inner, negative := n, false
	for inner.Kind == syntax.Negation || inner.Kind == syntax.Group {
		negative = negative != (inner.Kind == syntax.Negation)
		inner = inner.Args[0]
	}
	if name := r.Name(inner); inner.Kind != syntax.Name || !isInfinity(name) || r.symbol(name) != nil {
		return r.Node(r.Number(n))
	}
	if negative != lower {
		r.FailOn(n, "this infinity has the wrong sign", "a lower bound may be minus infinity, and an upper bound plus infinity")
	}
	r.useBuiltin(inner)
	return expr.None
}

// Domain says which values the variables of a declaration take. The zero Domain sets no bounds.
type Domain struct {
	Tree *syntax.Node // bounds, a set, or a list by its name

	set *expr.Set // the last one made, which the next variable may share
}

// AddVariable declares one variable, or one element of an array of them.
func (r *Reader) AddVariable(n *syntax.Node, s *Symbol, at []int64, kind expr.Kind, domain *Domain) {
	v := expr.Variable{Name: r.Name(n) + Subscript(at), Kind: kind, Line: r.Line(int(n.First))}
	switch tree := domain.Tree; {
	case tree == nil || tree.Kind == syntax.List:
		v.Lo, v.Hi = r.Bounds(tree)
	case r.Dialect == scan.Minibex: // a number is an interval of one point
		v.Lo = r.Node(r.Number(tree))
		v.Hi = v.Lo
	default:
		v.Lo, v.Hi = r.Bounds(tree)
	}
	t := r.Declare(v)
	if domain.Tree != nil && len(r.Problem.Vars) <= build.MaxVariables {
		r.Check(domain.Tree)
	}
	r.Store(n, s, at, t)
}
