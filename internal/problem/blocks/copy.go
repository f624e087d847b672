package blocks

import (
	"math/big"

	"github.com/cegio/cegio/internal/problem/expr"
)

// A copier gives each block a graph of its own, at a cost that follows the
// block's size and not the problem's.
type copier struct {
	from     *expr.Problem
	to       *expr.Graph
	copies   []copied // for each node
	localVar []int    // for each variable, its index in its block
}

// copied says which node stands for an original in the latest graph that has one.
type copied struct {
	graph *expr.Graph
	id    expr.ID
}

func newCopier(p *expr.Problem) *copier {
	return &copier{from: p, copies: make([]copied, p.Graph.Len()), localVar: make([]int, len(p.Vars))}
}

func (c *copier) problem(block contents) *expr.Problem {
	c.to = new(expr.Graph)
	p := &expr.Problem{Title: c.from.Title, Graph: c.to, Real: c.from.Real, Rounded: c.from.Rounded}
	for i, index := range block.vars {
		c.localVar[index] = i
		v := c.from.Vars[index]
		v.Lo, v.Hi = c.node(v.Lo), c.node(v.Hi)
		p.Vars = append(p.Vars, v)
	}
	for _, l := range block.lets {
		id := c.node(l.node)
		if l.reciprocal {
			id = c.to.Power(id, -1)
		}
		p.Lets = append(p.Lets, expr.Let{Name: l.name, Expr: id})
	}
	objective := c.from.Objectives[0]
	objective.Expr = c.sum(block.terms)
	p.Objectives = []expr.Objective{objective}
	for _, constraint := range block.constraints {
		constraint.Cond = c.node(constraint.Cond)
		p.Constraints = append(p.Constraints, constraint)
	}
	return p
}

func (c *copier) sum(terms []term) expr.ID {
	offset := new(big.Rat)
	var coefs []*big.Rat
	var args []expr.ID
	for _, t := range terms {
		if t.node == expr.None && t.scaling == nil {
			offset.Add(offset, t.coef)
			continue
		}
		id := c.node(t.node)
		if id == expr.None {
			id = c.to.Int(1)
		}
		for s := t.scaling; s != nil; s = s.outer {
			id = c.to.Apply(s.op, id, c.node(s.by))
		}
		coefs, args = append(coefs, t.coef), append(args, id)
	}
	if len(args) == 0 {
		return c.to.Const(offset)
	}
	return c.to.Sum(offset, coefs, args)
}

// node copies an expression, arguments first. It leaves None as it is.
func (c *copier) node(root expr.ID) expr.ID {
	if root == expr.None {
		return root
	}
	for stack := []expr.ID{root}; len(stack) > 0; {
		id, height := stack[len(stack)-1], len(stack)
		if c.copies[id].graph != c.to {
			n := c.from.Graph.Node(id)
			for _, a := range n.Args {
				if c.copies[a].graph != c.to {
					stack = append(stack, a)
				}
			}
			if len(stack) > height {
				continue
			}
			c.copies[id] = copied{c.to, c.to.Add(c.renumber(*n))}
		}
		stack = stack[:height-1]
	}
	return c.copies[root].id
}

// renumber returns a node in terms of the block's nodes and variables.
func (c *copier) renumber(n expr.Node) expr.Node {
	if n.Op == expr.Var {
		n.N = c.localVar[n.N]
	}
	args := make([]expr.ID, len(n.Args))
	for i, a := range n.Args {
		args[i] = c.copies[a].id
	}
	n.Args = args
	return n
}
