package build

import (
	"math/big"

	"github.com/cegio/cegio/internal/problem/expr"
)

// Bool returns the condition that always or never holds.
func (b *Builder) Bool(holds bool) Term {
	if holds {
		return b.apply(expr.And)
	}
	return b.apply(expr.Or)
}

// Truth returns the value of a condition, if it was folded.
func (b *Builder) Truth(c Term) (holds, known bool) {
	if !b.IsCondition(c) {
		return false, false
	}
	n := b.Problem.Graph.Node(c.id)
	return n.Op == expr.And, len(n.Args) == 0
}

// Compare returns x op y, for Less, LessEq, Equal and NotEqual.
func (b *Builder) Compare(op expr.Op, x, y Term) Term {
	if x.Rat() == nil || y.Rat() == nil {
		return b.apply(op, x, y)
	}
	order := x.Rat().Cmp(y.Rat())
	switch op {
	case expr.Less:
		return b.Bool(order < 0)
	case expr.LessEq:
		return b.Bool(order <= 0)
	}
	if op == expr.Equal && order != 0 {
		if gap := new(big.Rat).Sub(x.Rat(), y.Rat()); gap.Abs(gap).Cmp(big.NewRat(1, expr.MaxSlackInverse)) <= 0 {
			return b.apply(op, x, y) // it may hold within the slack
		}
	}
	return b.Bool((order == 0) == (op == expr.Equal))
}

// Not returns the opposite of a condition.
func (b *Builder) Not(c Term) Term {
	if holds, known := b.Truth(c); known {
		return b.Bool(!holds)
	}
	return b.apply(expr.Not, c)
}

// Decides reports whether c settles an And or an Or, so that what follows is never looked at.
func (b *Builder) Decides(op expr.Op, c Term) bool {
	holds, known := b.Truth(c)
	return known && holds == (op == expr.Or)
}

// Join returns the And or the Or of conditions.
func (b *Builder) Join(op expr.Op, conds ...Term) Term {
	var kept []Term
	for _, c := range conds {
		if b.Decides(op, c) {
			kept = append(kept, c) // those before it must still be defined
			break
		}
		if _, known := b.Truth(c); !known {
			kept = append(kept, c)
		}
	}
	if len(kept) == 1 {
		return kept[0]
	}
	return b.apply(op, kept...)
}

// If returns x where c holds and y elsewhere. Both are numbers, or both are conditions.
func (b *Builder) If(c, x, y Term) Term {
	holds, known := b.Truth(c)
	switch {
	case known && holds:
		return x
	case known:
		return y
	case b.IsCondition(x):
		return b.Join(expr.Or, b.Join(expr.And, c, x), b.Join(expr.And, b.Not(c), y))
	}
	return b.apply(expr.If, c, x, y)
}
