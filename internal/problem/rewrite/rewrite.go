// Package rewrite turns a problem as its author wrote it into the core form.
//
// Every rewrite is exact: the core problem has the same feasible points and
// the same values there. Where the author's formula is defined is first put
// into constraints; after that an expression may be replaced by any that is
// defined and equal wherever the old one was defined. The aims are tight
// interval bounds, good linear relaxations and small circuits.
package rewrite

import (
	"context"
	"math/big"

	"github.com/cegio/cegio/internal/problem/core"
	"github.com/cegio/cegio/internal/problem/expr"
)

// MaxDigits is the finest grid: far past what any measurement has, and it keeps words to a few hundred bits.
const MaxDigits = 60

// Options say which points a problem is about.
type Options struct {
	Digits int      // the decimals of the grid
	Real   bool     // all real points, in place of a grid
	Slack  *big.Rat // as for expr.Problem.Loosened
	Open   bool     // allows a whole or grid variable to lack a bound
}

// Lower returns the core form of p with its first objective, which it negates
// if that is to be maximized.
func Lower(ctx context.Context, p *expr.Problem, opts Options) (*core.Problem, error) {
	p = p.Loosened(opts.Slack)
	t := &translator{builder: newBuilder(ctx, graphSize(p.Graph)), graph: p.Graph}
	ranges, err := findRanges(ctx, p, opts)
	if err != nil {
		return nil, err
	}
	if ranges == nil {
		return &core.Problem{Empty: true}, nil
	}
	out := &core.Problem{}
	conds := t.declare(out, p.Vars, ranges)

	objective := p.Objectives[0]
	valued := []expr.ID{objective.Expr}
	for _, c := range p.Constraints {
		valued = append(valued, c.Cond)
	}
	lets := make([]expr.ID, len(p.Lets))
	for i, l := range p.Lets {
		lets[i] = l.Expr
	}
	if err := t.translate(valued, lets); err != nil {
		return nil, err
	}
	conds = append(conds, mapIDs(lets, t.definedAt)...)
	conds = append(conds, mapIDs(valued, t.definedAt)...)
	conds = append(conds, mapIDs(valued[1:], t.cond)...)
	value := t.value(objective.Expr)
	if objective.Maximize {
		value = value.neg()
	}
	root := t.seal(value)
	if t.stopped() {
		return nil, t.err
	}
	t.emit(out, root, t.conjuncts(conds))
	return out, nil
}

// graphSize counts nodes and arguments.
func graphSize(g *expr.Graph) int {
	size := g.Len()
	for id := range g.Len() {
		size += len(g.Node(expr.ID(id)).Args)
	}
	return size
}
