package build

import (
	"errors"

	"github.com/cegio/cegio/internal/expr"
)

// Errors in a variable's bounds.
var (
	ErrBoundVaries    = errors.New("a bound must be a constant, but this one holds a variable")
	ErrBoundUndefined = errors.New("a bound is undefined")
	ErrBoundsReversed = errors.New("the lower bound is above the upper bound")
)

// Declare adds a variable after checking its bounds. A Boolean gets its own.
func (b *Builder) Declare(v expr.Variable) Term {
	if v.Kind == expr.Boolean {
		v.Lo, v.Hi = b.Node(Number(b.zero)), b.Node(Number(b.one))
	}
	if len(b.Problem.Vars) == MaxVariables {
		b.failf("there are too many variables: the limit is %d", MaxVariables)
	}
	if err := b.checkBounds(v.Lo, v.Hi); err != nil {
		b.Fail(err)
	}
	b.Problem.Vars = append(b.Problem.Vars, v)
	return b.add(expr.Node{Op: expr.Var, N: len(b.Problem.Vars) - 1})
}

func (b *Builder) checkBounds(lo, hi expr.ID) error {
	if b.Varies(Of(lo)) || b.Varies(Of(hi)) {
		return ErrBoundVaries
	}
	if lo == expr.None || hi == expr.None {
		return nil
	}
	l, h := b.Problem.Graph.Node(lo), b.Problem.Graph.Node(hi)
	if l.Op == expr.Const && h.Op == expr.Const && l.Value.Cmp(h.Value) > 0 {
		return ErrBoundsReversed
	}
	return nil
}

// Settle returns a term that stands for t in many places, as one node unless it is rational.
func (b *Builder) Settle(t Term) Term {
	if t.id == expr.None {
		return t
	}
	return Of(b.Node(t))
}

// Let names a term, which must then be defined at every feasible point.
func (b *Builder) Let(name string, t Term) Term {
	t = b.Settle(t)
	if t.id != expr.None {
		b.Problem.Lets = append(b.Problem.Lets, expr.Let{Name: name, Expr: t.id})
	}
	return t
}
