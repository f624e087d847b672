package rewrite

import (
	"math/big"
	"slices"

	"github.com/cegio/cegio/internal/problem/core"
	"github.com/cegio/cegio/internal/problem/expr"
)

// conjuncts returns conditions that all hold exactly where the given ones do,
// none of them an And and none twice.
func (b *builder) conjuncts(conds []*node) []*node {
	var list []*node
	seen := map[*node]bool{}
	stack := slices.Clone(conds)
	slices.Reverse(stack)
	for len(stack) > 0 {
		c := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if c == b.yes || seen[c] {
			continue
		}
		seen[c] = true
		switch {
		case c == b.no:
			return []*node{c}
		case c.op == expr.And:
			for _, a := range slices.Backward(c.args) {
				stack = append(stack, a)
			}
		case c.op == expr.Not && c.args[0].op == expr.Or:
			for _, a := range slices.Backward(c.args[0].args) {
				stack = append(stack, b.not(a))
			}
		default:
			list = append(list, c)
		}
	}
	return list
}

// emit copies the nodes that the objective and the constraints depend on into p.
func (b *builder) emit(p *core.Problem, objective *node, constraints []*node) {
	live, count := b.reachable(objective, constraints)
	e := emitter{ids: make([]expr.ID, len(b.nodes)), rats: map[num]*big.Rat{}}
	p.Graph, p.Units = new(expr.Graph), make([]*big.Rat, count)
	for _, n := range b.nodes {
		if live[n.id] {
			id := p.Graph.Add(e.node(n))
			if e.ids[n.id] = id; !n.unit.isZero() {
				p.Units[id] = e.rat(n.unit)
			}
		}
	}
	p.Objective, p.Constraints = e.ids[objective.id], e.list(constraints)
}

func (b *builder) reachable(objective *node, constraints []*node) (live []bool, count int) {
	live = make([]bool, len(b.nodes))
	live[objective.id] = true
	for _, c := range constraints {
		live[c.id] = true
	}
	for _, n := range slices.Backward(b.nodes) {
		if live[n.id] {
			count++
			for a := range n.operands {
				live[a.id] = true
			}
		}
	}
	return live, count
}

type emitter struct {
	ids  []expr.ID
	rats map[num]*big.Rat // so that equal numbers are allocated once
}

func (e *emitter) node(n *node) expr.Node {
	out := expr.Node{Op: n.op, N: n.n, Func: n.fn, Args: e.list(n.args)}
	if n.op == expr.Const || n.op == expr.Sum {
		out.Value = e.rat(n.sum.constant)
	}
	if n.op == expr.Sum {
		out.Args, out.Coefs = make([]expr.ID, len(n.sum.terms)), make([]*big.Rat, len(n.sum.terms))
		for i, t := range n.sum.terms {
			out.Args[i], out.Coefs[i] = e.ids[t.node.id], e.rat(t.coef)
		}
	}
	return out
}

func (e *emitter) list(nodes []*node) []expr.ID {
	if len(nodes) == 0 {
		return nil
	}
	ids := make([]expr.ID, len(nodes))
	for i, n := range nodes {
		ids[i] = e.ids[n.id]
	}
	return ids
}

func (e *emitter) rat(a num) *big.Rat {
	r, ok := e.rats[a]
	if !ok {
		r = a.rat()
		e.rats[a] = r
	}
	return r
}
