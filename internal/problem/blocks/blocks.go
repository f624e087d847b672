// Package blocks splits a problem into parts that share no variable, so that
// each can be solved alone and the cost adds up instead of multiplying.
//
// It works on the author's graph and rewrites next to nothing, so a checker
// can repeat the split without trusting the rewriter.
package blocks

import (
	"math/big"
	"slices"

	"github.com/cegio/cegio/internal/problem/expr"
)

// Parts is a problem in pieces. Its first objective is exactly the sum of the
// blocks' objectives, and a point is feasible exactly when it is so in each block.
type Parts struct {
	Blocks []Block // at least one, in the order of their first used variables
}

// Block is a problem over some of the variables of a larger one.
type Block struct {
	Problem *expr.Problem
	Vars    []int // ascending; for each of Problem.Vars, its index in the larger problem
}

// Own returns the block's coordinates of a point of the larger problem.
func (b Block) Own(coords []*big.Rat) []*big.Rat {
	own := make([]*big.Rat, len(b.Vars))
	for i, v := range b.Vars {
		own[i] = coords[v]
	}
	return own
}

// Split returns the independent parts of p under its first objective. What is
// constant, and variables that nothing uses, go with the first block. If there
// is only one block, its Problem is p itself.
func Split(p *expr.Problem) Parts {
	g := analyze(p.Graph)
	whole := contents{terms: g.terms(p.Objectives[0].Expr), constraints: g.conjuncts(p.Constraints), lets: g.partialParts(p.Lets)}
	blockOf, count := g.components(whole.roots(), len(p.Vars))

	parts := make([]contents, count)
	for v, b := range blockOf {
		parts[b].vars = append(parts[b].vars, v)
	}
	if count == 1 {
		return Parts{Blocks: []Block{{Problem: p, Vars: parts[0].vars}}}
	}
	owner := func(id expr.ID) *contents {
		if id == expr.None || g.isConstant(id) {
			return &parts[0]
		}
		return &parts[blockOf[g.someVar[id]]]
	}
	for _, t := range whole.terms {
		c := owner(t.node)
		c.terms = append(c.terms, t)
	}
	for _, constraint := range whole.constraints {
		c := owner(constraint.Cond)
		c.constraints = append(c.constraints, constraint)
	}
	for _, l := range whole.lets {
		c := owner(l.node)
		c.lets = append(c.lets, l)
	}
	blocks, copier := make([]Block, count), newCopier(p)
	for i, c := range parts {
		blocks[i] = Block{Problem: copier.problem(c), Vars: c.vars}
	}
	return Parts{Blocks: blocks}
}

// contents are the pieces of a problem or a block, as nodes of the author's graph.
type contents struct {
	vars        []int
	terms       []term
	constraints []expr.Constraint
	lets        []letPart
}

// roots returns the expressions that cannot be taken further apart.
func (c contents) roots() []expr.ID {
	roots := make([]expr.ID, 0, len(c.terms)+len(c.constraints)+len(c.lets))
	for _, t := range c.terms {
		roots = append(roots, t.node)
	}
	for _, constraint := range c.constraints {
		roots = append(roots, constraint.Cond)
	}
	for _, l := range c.lets {
		roots = append(roots, l.node)
	}
	return roots
}

// A graph is the author's, with a variable for each node that holds any.
type graph struct {
	*expr.Graph
	someVar []int // -1 for a constant
}

func analyze(g *expr.Graph) graph {
	someVar := make([]int, g.Len())
	for id := range someVar {
		n := g.Node(expr.ID(id))
		if someVar[id] = -1; n.Op == expr.Var {
			someVar[id] = n.N
		}
		for _, a := range n.Args {
			someVar[id] = max(someVar[id], someVar[a])
		}
	}
	return graph{g, someVar}
}

func (g graph) isConstant(id expr.ID) bool { return g.someVar[id] < 0 }

// components numbers the groups of variables that the roots tie together.
func (g graph) components(roots []expr.ID, vars int) (blockOf []int, count int) {
	sets := newUnionFind(vars)
	used := make([]bool, vars)
	for id, reached := range g.Reachable(roots...) {
		if !reached || g.isConstant(expr.ID(id)) {
			continue
		}
		used[g.someVar[id]] = true
		for _, a := range g.Node(expr.ID(id)).Args {
			if !g.isConstant(a) {
				sets.join(g.someVar[id], g.someVar[a])
			}
		}
	}
	blockOf = make([]int, vars)
	for v := range blockOf {
		if first := sets.find(v); first != v {
			blockOf[v] = blockOf[first]
		} else if used[v] {
			blockOf[v] = count
			count++
		}
	}
	return blockOf, max(count, 1)
}

// conjuncts takes the Ands at the top of the constraints apart. An And is
// defined and true exactly when all of its arguments are.
func (g graph) conjuncts(constraints []expr.Constraint) []expr.Constraint {
	var list []expr.Constraint
	seen := make([]bool, g.Len())
	for _, c := range constraints {
		g.descend(c.Cond, seen, func(id expr.ID, n *expr.Node) bool {
			if n.Op != expr.And {
				list = append(list, expr.Constraint{Cond: id, Line: c.Line, Text: c.Text})
			}
			return n.Op == expr.And
		})
	}
	return list
}

// descend visits root unless it is seen, and likewise its arguments if visit returns true.
func (g graph) descend(root expr.ID, seen []bool, visit func(expr.ID, *expr.Node) bool) {
	for stack := []expr.ID{root}; len(stack) > 0; {
		id := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if seen[id] {
			continue
		}
		seen[id] = true
		if n := g.Node(id); visit(id, n) {
			for _, a := range slices.Backward(n.Args) {
				stack = append(stack, a)
			}
		}
	}
}

// A unionFind keeps sets of numbers, each named by its least member.
type unionFind []int

func newUnionFind(n int) unionFind {
	u := make(unionFind, n)
	for i := range u {
		u[i] = i
	}
	return u
}

func (u unionFind) find(i int) int {
	for u[i] != i {
		u[i] = u[u[i]]
		i = u[i]
	}
	return i
}

func (u unionFind) join(i, j int) {
	i, j = u.find(i), u.find(j)
	u[max(i, j)] = min(i, j)
}
