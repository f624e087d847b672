package rewrite

import (
	"context"

	"github.com/cegio/cegio/internal/problem/expr"
)

// tighten narrows the ranges by the constraints that compare a multiple of one
// variable with a constant. The constraints stay, unless the ranges prove them.
func (r *ranger) tighten(ctx context.Context, constraints []expr.Constraint) error {
	if len(constraints) == 0 {
		return nil
	}
	r.varies = r.graph.Varying()
	seen := make([]bool, r.graph.Len())
	var stack []expr.ID
	for _, c := range constraints {
		stack = append(stack, c.Cond)
	}
	for len(stack) > 0 {
		id := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if seen[id] {
			continue
		}
		seen[id] = true
		switch n := r.graph.Node(id); n.Op {
		case expr.And:
			stack = append(stack, n.Args...)
		case expr.Less, expr.LessEq, expr.Equal:
			r.comparison(n.Op, n.Args[0], n.Args[1], slackOf(n))
		case expr.Not:
			r.negation(r.graph.Node(n.Args[0]))
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}

func (r *ranger) negation(n *expr.Node) {
	switch n.Op {
	case expr.Less:
		r.comparison(expr.LessEq, n.Args[1], n.Args[0], num{})
	case expr.LessEq:
		r.comparison(expr.Less, n.Args[1], n.Args[0], num{})
	}
}

func (r *ranger) comparison(op expr.Op, left, right expr.ID, slack num) {
	above := r.varies[right]
	if above {
		left, right = right, left
	}
	variable, scale, shift := r.affine(left)
	if scale.isZero() || r.varies[right] {
		return
	}
	c, err := r.constant(right)
	if err != nil {
		return // an undefined constant bounds nothing, and its guard fails
	}
	vr := &r.ranges[variable]
	limit := func(above bool, margin num) {
		if c := c.affine(margin.sub(shift), scale); above == (scale.sign() > 0) {
			vr.atLeast(c, op == expr.Less)
		} else {
			vr.atMost(c, op == expr.Less)
		}
	}
	switch {
	case op == expr.Equal && vr.step.isZero() && !c.isExact() && slack.isZero():
		// A range this narrow would have no room for the proof that a solution lies in it.
	case op == expr.Equal:
		limit(true, slack.neg())
		limit(false, slack)
	case above:
		limit(true, slack.neg())
	default:
		limit(false, slack)
	}
}

// affine reads a node as scale*variable + shift. The scale is 0 if it is not that.
func (r *ranger) affine(id expr.ID) (variable int, scale, shift num) {
	const maxSteps = 8 // far more than anyone writes
	scale = whole(1)
	for range maxSteps {
		n := r.graph.Node(id)
		switch {
		case n.Op == expr.Var:
			return n.N, scale, shift
		case n.Op == expr.Sum && len(n.Args) == 1:
			id, scale, shift = n.Args[0], scale.mul(fromRat(n.Coefs[0])), shift.add(scale.mul(fromRat(n.Value)))
		case n.Op == expr.Mul && len(n.Args) == 2 && r.graph.Node(n.Args[0]).Op == expr.Const:
			id, scale = n.Args[1], scale.mul(fromRat(r.graph.Node(n.Args[0]).Value))
		default:
			return 0, num{}, num{}
		}
	}
	return 0, num{}, num{}
}
