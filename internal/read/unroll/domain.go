package unroll

import (
	"fmt"
	"math/big"
	"slices"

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
	v := expr.Variable{Name: r.Name(n) + Subscript(at), Kind: kind, Lo: expr.None, Hi: expr.None, Line: r.Line(int(n.First))}
	switch tree := domain.Tree; {
	case tree == nil || tree.Kind == syntax.List:
		v.Lo, v.Hi = r.Bounds(tree)
	case r.Dialect == scan.Minibex: // a number is an interval of one point
		v.Lo = r.Node(r.Number(tree))
		v.Hi = v.Lo
	default:
		v.Set = r.valueSet(kind, domain)
	}
	t := r.Declare(v)
	if domain.Tree != nil && len(r.Problem.Vars) <= build.MaxVariables {
		r.Check(domain.Tree)
	}
	r.Store(n, s, at, t)
}

// valueSet unrolls {2, 4, 6..9}, or takes the elements of an array.
func (r *Reader) valueSet(kind expr.Kind, domain *Domain) *expr.Set {
	n := domain.Tree
	if n.Kind == syntax.Name && domain.set != nil {
		return domain.set
	}
	var members []build.Term
	add := func(from *syntax.Node, t build.Term) bool {
		members = append(members, r.Member(kind, r.asNumber(from, t)))
		if r.Check(from); len(members) > scan.MaxItems {
			r.FailOn(n, fmt.Sprintf("there are too many values: the limit is %d", scan.MaxItems), "")
		}
		return true
	}
	items := []*syntax.Node{n}
	if n.Kind == syntax.Set {
		items = n.Args
		r.RefuseMixedCommas(items)
	}
	for _, item := range items {
		if item.Kind == syntax.Range {
			r.Count(item, func() bool { return add(item, build.Int(r.Indices[len(r.Indices)-1].Value)) })
			continue
		}
		entries := r.Values(item)
		if n.Kind != syntax.Set && !isArray(entries) {
			r.FailOn(n, "expected bounds, a set or a list", "bounds are written [0, 10], and listed values {2, 4, 8}")
		}
		for _, e := range entries {
			add(item, e.Term)
		}
	}
	set := r.Set(members)
	if r.Check(n); domain.set == nil || !slices.EqualFunc(set.Values, domain.set.Values, func(x, y *big.Rat) bool { return x.Cmp(y) == 0 }) {
		domain.set = set
	}
	return domain.set
}
