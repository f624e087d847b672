package build

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/cegio/cegio/internal/problem/exact"
	"github.com/cegio/cegio/internal/problem/expr"
)

// Errors in a variable's bounds.
var (
	ErrBoundVaries    = errors.New("a bound must be a constant, but this one holds a variable")
	ErrBoundsReversed = errors.New("the lower bound is above the upper bound")
)

// Declare adds a variable after checking its bounds. A Boolean gets its own, and so does one with a Set.
func (b *Builder) Declare(v expr.Variable) Term {
	if v.Kind == expr.Boolean {
		v.Lo, v.Hi = b.Node(Number(b.zero)), b.Node(Number(b.one))
	}
	if v.Set != nil {
		v.Lo, v.Hi = b.Node(Number(v.Set.Values[0])), b.Node(Number(v.Set.Values[len(v.Set.Values)-1]))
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
	var values []exact.Value
	for _, id := range []expr.ID{lo, hi} {
		if id == expr.None {
			continue
		}
		c := b.evaluate(id)
		if c.err != nil {
			return fmt.Errorf("a bound has no value: %w", c.err)
		}
		values = append(values, c.value)
	}
	if len(values) == 2 && exact.Compare(values[0], values[1]) > 0 {
		return ErrBoundsReversed
	}
	return nil
}

// Constant returns the value of a node, if it holds no variable and is defined.
func (b *Builder) Constant(id expr.ID) (exact.Value, bool) {
	if id == expr.None || b.facts[id].varies {
		return exact.Value{}, false
	}
	c := b.evaluate(id)
	return c.value, c.err == nil
}

type constant struct {
	value exact.Value
	err   error
}

func (b *Builder) evaluate(id expr.ID) constant {
	const costPerLevel = 100 // in steps, as multi-precision functions are slow
	if n := b.Problem.Graph.Node(id); n.Op == expr.Const {
		return constant{value: exact.Value{Lo: n.Value, Hi: n.Value}}
	}
	c, ok := b.constants[id]
	if !ok {
		b.Charge(costPerLevel * int(1+b.facts[id].depth))
		if c.err = b.err; c.err == nil {
			c.value, c.err = exact.Constant(b.Problem.Graph, id)
		}
		b.constants[id] = c
	}
	return c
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

// Rational returns a term's value if that is a rational constant, and else nil.
func (b *Builder) Rational(t Term) *big.Rat {
	if t.Rat() != nil {
		return t.Rat()
	}
	if v, ok := b.Constant(b.Node(t)); ok && v.IsExact() {
		return v.Lo
	}
	return nil
}
