package model

import (
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/read/build"
)

// Cond is a condition on variables. It never changes.
// The zero Cond is a mistake, which the [Builder] reports.
type Cond struct{ f *formula }

func compare(op expr.Op, x, y Expr) Cond {
	return Cond{compose(func(g *build.Builder, a []build.Term) build.Term { return g.Compare(op, a[0], a[1]) }, x.f, y.f)}
}

// Less returns x < y.
func (x Expr) Less(y Expr) Cond { return compare(expr.Less, x, y) }

// LessEq returns x <= y.
func (x Expr) LessEq(y Expr) Cond { return compare(expr.LessEq, x, y) }

// Greater returns x > y.
func (x Expr) Greater(y Expr) Cond { return y.Less(x) }

// GreaterEq returns x >= y.
func (x Expr) GreaterEq(y Expr) Cond { return y.LessEq(x) }

// Equal returns x == y.
func (x Expr) Equal(y Expr) Cond { return compare(expr.Equal, x, y) }

// NotEqual returns x != y.
func (x Expr) NotEqual(y Expr) Cond { return compare(expr.NotEqual, x, y) }

func join(op expr.Op, conds []Cond) Cond {
	args := make([]*formula, len(conds))
	for i, c := range conds {
		args[i] = c.f
	}
	return Cond{compose(func(g *build.Builder, a []build.Term) build.Term { return g.Join(op, a...) }, args...)}
}

// And holds where all of its arguments do. Those after the first that fails need not be defined.
func And(conds ...Cond) Cond { return join(expr.And, conds) }

// Or holds where one of its arguments does. Those after the first that holds need not be defined.
func Or(conds ...Cond) Cond { return join(expr.Or, conds) }

// Not holds where c fails.
func Not(c Cond) Cond {
	return Cond{compose(func(g *build.Builder, a []build.Term) build.Term { return g.Not(a[0]) }, c.f)}
}

// If returns x where c holds and y elsewhere. Only the one chosen need be defined.
func If(c Cond, x, y Expr) Expr {
	return Expr{compose(func(g *build.Builder, a []build.Term) build.Term { return g.If(a[0], a[1], a[2]) }, c.f, x.f, y.f)}
}
