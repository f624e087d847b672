package rewrite

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/problem/core"
	"github.com/cegio/cegio/internal/problem/exact"
	"github.com/cegio/cegio/internal/problem/expr"
)

// Many models minimize a real variable z that only stands for a formula in whole
// ones: z == f(x), or z >= f[i](x) for several i. At a best point z is the
// greatest of its lower limits, and that must be below each upper limit. So z can
// be eliminated, as by Fourier and Motzkin, which leaves a problem of whole variables.

// Projection is a problem without its one real variable.
type Projection struct {
	// Problem has the variables of the original for its Coords, and 0 for the real one. It is a
	// relaxation: it has the whole part of each feasible point, with a value that is no greater.
	Problem *core.Problem
	real    int
	graph   *expr.Graph
	best    expr.ID // the real variable's best value
	falls   bool    // the objective falls as it rises
}

// Project returns the Projection of a problem. It returns nil unless there is one
// real variable, which is a term of the objective, and else only of constraints that compare.
func Project(ctx context.Context, p *core.Problem) *Projection {
	isReal := func(v core.Var) bool { return !v.Whole }
	z := slices.IndexFunc(p.Vars, isReal)
	if z < 0 || slices.ContainsFunc(p.Vars[z+1:], isReal) {
		return nil
	}
	slopes, linear := slopesBy(p, z)
	if slopes[p.Objective] == nil || !linear[p.Objective] {
		return nil
	}
	e := eliminator{Problem: &expr.Problem{Graph: p.Graph.Clone()}, slopes: slopes, linear: linear, cost: slopes[p.Objective]}
	for _, c := range p.Constraints {
		if !e.take(c) {
			return nil
		}
	}
	if len(e.floors) == 0 {
		return nil
	}
	best := e.finish(p, z)
	lowered, err := Lower(ctx, e.Problem, Options{Open: true})
	if err != nil || lowered.Empty {
		return nil
	}
	return &Projection{lowered, z, e.Graph, best, e.cost.Sign() < 0}
}

// Complete returns the variables of the original at a point of the Problem, or nil if the real one has no value there.
// That is a decimal, rounded to the side of worse values.
func (p *Projection) Complete(values []*big.Rat) []*big.Rat {
	point := p.Problem.Point(values)
	best, defined, err := exact.Node(p.graph, p.best, point)
	if !defined || err != nil {
		return nil
	}
	const digits = 20
	if point[p.real] = decimalAbove(fromRat(best.Hi), digits).rat(); p.falls {
		point[p.real] = decimalAbove(fromRat(best.Lo).neg(), digits).neg().rat()
	}
	return point
}

// slopesBy gives each node's slope by variable z, with nil for 0. That holds where it is linear: only sums lie between the two.
func slopesBy(p *core.Problem, z int) (slopes []*big.Rat, linear []bool) {
	slopes, linear = make([]*big.Rat, p.Graph.Len()), make([]bool, p.Graph.Len())
	for id := range slopes {
		n, slope := p.Graph.Node(expr.ID(id)), new(big.Rat)
		if linear[id] = true; n.Op == expr.Var && n.N == z {
			slope.SetInt64(1)
		}
		for i, a := range n.Args {
			if linear[id] = linear[id] && linear[a] && (slopes[a] == nil || n.Op == expr.Sum); linear[id] && slopes[a] != nil {
				slope.Add(slope, rational.Mul(n.Coefs[i], slopes[a]))
			}
		}
		if slope.Sign() != 0 {
			slopes[id] = slope
		}
	}
	return slopes, linear
}

// An eliminator builds the projected problem. In its graph z is 0, so a node is what the original's has beside z.
type eliminator struct {
	*expr.Problem
	slopes           []*big.Rat
	linear           []bool
	cost             *big.Rat  // the objective's slope
	floors, ceilings []expr.ID // on cost*z
}

// take keeps a constraint or notes the limit that it sets, and fails if it has z in any other way.
func (e *eliminator) take(c expr.ID) bool {
	if e.linear[c] && e.slopes[c] == nil {
		e.Constraints = append(e.Constraints, expr.Constraint{Cond: c})
		return true
	}
	n := e.Graph.Node(c)
	atLeast := n.Op == expr.Not
	if atLeast {
		n = e.Graph.Node(n.Args[0])
	}
	closed := atLeast && n.Op == expr.Less || !atLeast && (n.Op == expr.LessEq || n.Op == expr.Equal)
	if !closed || !e.linear[n.Args[0]] {
		return false
	}
	op, scale := n.Op, rational.Quo(e.cost, e.slopes[n.Args[0]])
	limit := e.Graph.Sum(new(big.Rat), []*big.Rat{rational.Neg(scale), scale}, n.Args)
	isFloor := atLeast == (scale.Sign() > 0)
	if isFloor || op == expr.Equal {
		e.floors = append(e.floors, limit)
	}
	if !isFloor || op == expr.Equal {
		e.ceilings = append(e.ceilings, limit)
	}
	return true
}

// finish adds the variables, the objective and what the limits require, and returns z's best value.
func (e *eliminator) finish(p *core.Problem, z int) expr.ID {
	g, least := e.Graph, e.floors[0]
	if len(e.floors) > 1 {
		least = g.Apply(expr.Max, e.floors...)
	}
	end := func(x float64, times *big.Rat) expr.ID {
		if math.IsInf(x, 0) {
			return expr.None
		}
		return g.Const(rational.Mul(new(big.Rat).SetFloat64(x), times))
	}
	atMost := func(a, b expr.ID) {
		if a != expr.None && b != expr.None {
			e.Constraints = append(e.Constraints, expr.Constraint{Cond: g.Apply(expr.LessEq, a, b)})
		}
	}
	// The variable's own floor stays out of the objective, whose shape it would hide. The tree knows that bound anyway.
	floor, ceiling := end(math.Floor(p.Vars[z].Lo), e.cost), end(math.Ceil(p.Vars[z].Hi), e.cost)
	if e.cost.Sign() < 0 {
		floor, ceiling = ceiling, floor
	}
	for _, limit := range e.ceilings {
		atMost(least, limit)
		atMost(floor, limit)
	}
	atMost(least, ceiling)
	one := rational.Int(1)
	for v, variable := range p.Vars {
		if v == z {
			variable.Lo, variable.Hi = 0, 0
		}
		e.Vars = append(e.Vars, expr.Variable{Name: variable.Name, Kind: expr.Integer, Lo: end(variable.Lo, one), Hi: end(variable.Hi, one)})
	}
	e.Objectives = []expr.Objective{{Expr: g.Sum(new(big.Rat), []*big.Rat{one, one}, []expr.ID{p.Objective, least})}}
	return g.Sum(new(big.Rat), []*big.Rat{rational.Quo(one, e.cost)}, []expr.ID{least})
}
