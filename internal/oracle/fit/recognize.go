// Package fit bounds the objective of a curve fit: a sum of the squares or
// absolute values of many residuals in a few parameters, or the largest of them.
//
// Each residual can be 0 somewhere in a wide box, so their intervals add up to
// nothing. What matters is that they cannot all be small at once. So they are
// bounded as a vector:
//
//  1. Each is written as a sum of linear parameters times functions of the other,
//     nonlinear ones (separate.go), as in Golub and Pereyra's variable projection.
//  2. Over a box, each function gets a Taylor model (taylor.go). Together they
//     give a convex problem in a few variables (relax.go).
//  3. That is solved in floating point (newton.go, quadratic.go), which only
//     suggests a multiplier for each residual.
//  4. Any multipliers give a true bound, by weak duality (dual.go).
//
// The result depends on the box and the cut alone, and has the same bits on
// every processor, so the certificate checker can repeat it.
package fit

import (
	"math/bits"
	"slices"

	"github.com/cegio/cegio/funcs"
	"github.com/cegio/cegio/internal/num/elementary"
	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/problem/core"
	"github.com/cegio/cegio/internal/problem/expr"
)

// Interval is a range of values.
type Interval = interval.Interval

// Limits past which a problem is not treated as a fit.
const (
	maxVariables = 64      // a set of them is one word
	maxNonlinear = 12      // more are too many to branch on
	maxColumns   = 200     // of the convex problem, whose cost is their square for each row
	maxEntries   = 1 << 25 // its rows times its columns
	// minLinearRows is the size below which a linear model is left to the linear programs.
	minLinearRows = 200
	// minValues is how many values some parameter must have. With fewer the problem is combinatorial.
	minValues = 64
	// sampleRows is about the size of a Sample.
	sampleRows = 400
)

// loss says how a residual r counts in the objective.
type loss uint8

const (
	plain      loss = iota // r, which serves any term that is neither of the others
	absolute               // |r|
	square                 // r^2
	atMostZero             // not at all, but a constraint says that r <= 0
	zero                   // likewise, r = 0
)

// residual is a constant times a product of powers of nodes.
type residual struct {
	loss    loss
	scale   Interval
	factors []factor
}

type factor struct {
	node  expr.ID
	power int
}

// set has a bit for each variable.
type set = uint64

// reader finds the residuals in a graph.
type reader struct {
	problem   *core.Problem
	constants []Interval
	below     []set // the variables that each node depends on
	budget    int   // of visits, since shared nodes are visited once for each use

	largest   bool
	offset    Interval
	residuals []residual
}

// Recognize returns the objective as a fit, or nil if it is none. The constants
// enclose the nodes that depend on no variable.
func Recognize(p *core.Problem, constants []Interval) *Fit {
	wide := func(v core.Var) bool { return !v.Whole || v.Hi-v.Lo >= minValues }
	if len(p.Vars) > maxVariables || !slices.ContainsFunc(p.Vars, wide) {
		return nil
	}
	r := &reader{problem: p, constants: constants, below: dependencies(p.Graph), budget: 8 * p.Graph.Len()}
	root := r.unwrap(p.Objective)
	if r.largest = p.Graph.Node(root).Op == expr.Max; r.largest {
		r.readLargest(root)
	} else {
		r.readSum(root, interval.Point(1))
	}
	if r.budget < 0 || !r.overdetermined() {
		return nil
	}
	f := r.separate(r.residuals)
	if f == nil || len(f.nonlinear) == 0 && len(f.rows) < minLinearRows {
		return nil
	}
	if f.Root = root; len(r.residuals) > 4*sampleRows {
		f.Sample = r.separate(spread(r.residuals, sampleRows))
	}
	return f
}

// spread picks count residuals by multiples of the golden ratio, which no period in the data can match.
func spread(all []residual, count int) []residual {
	some := make([]residual, count)
	for i := range some {
		place, _ := bits.Mul64(uint64(i)*0x9e3779b97f4a7c15, uint64(len(all)))
		some[i] = all[place]
	}
	return some
}

func dependencies(g *expr.Graph) []set {
	below := make([]set, g.Len())
	for id := range below {
		n := g.Node(expr.ID(id))
		if n.Op == expr.Var {
			below[id] = 1 << n.N
		}
		for _, a := range n.Args {
			below[id] |= below[a]
		}
	}
	return below
}

// unwrap looks through rising functions, as in a root mean square.
func (r *reader) unwrap(id expr.ID) expr.ID {
	for {
		n := r.problem.Graph.Node(id)
		scaled := n.Op == expr.Sum && len(n.Args) == 1 && n.Coefs[0].Sign() > 0
		if !scaled && n.Func != elementary.Of(funcs.Sqrt()) && n.Func != elementary.Of(funcs.Log()) {
			return id
		}
		id = n.Args[0]
	}
}

// readSum adds weight times a node to the objective.
func (r *reader) readSum(id expr.ID, weight Interval) {
	n := r.problem.Graph.Node(id)
	switch r.budget--; {
	case r.budget < 0:
	case r.below[id] == 0:
		r.offset = r.offset.Add(weight.Mul(r.constants[id]))
	case n.Op == expr.Sum:
		r.offset = r.offset.Add(weight.Mul(interval.FromRat(n.Value)))
		for i, a := range n.Args {
			r.readSum(a, weight.Mul(interval.FromRat(n.Coefs[i])))
		}
	case n.Op == expr.Mul && r.below[n.Args[0]] == 0:
		r.readSum(n.Args[1], weight.Mul(r.constants[n.Args[0]]))
	case n.Op == expr.Mul && r.below[n.Args[1]] == 0:
		r.readSum(n.Args[0], weight.Mul(r.constants[n.Args[1]]))
	default:
		if squares := r.squares(id, weight); squares != nil {
			r.residuals = append(r.residuals, squares...)
		} else {
			r.readTerm(id, weight)
		}
	}
}

func (r *reader) readTerm(id expr.ID, weight Interval) {
	kind := plain
	if n := r.problem.Graph.Node(id); n.Op == expr.Abs && weight.Lo > 0 {
		kind, id = absolute, n.Args[0]
	}
	r.residuals = append(r.residuals, residual{kind, weight, []factor{{id, 1}}})
}

func (r *reader) readLargest(id expr.ID) {
	n := r.problem.Graph.Node(id)
	switch r.budget--; {
	case r.budget < 0:
	case n.Op == expr.Max:
		for _, a := range n.Args {
			r.readLargest(a)
		}
	case n.Op == expr.Sum && len(n.Args) == 1 && n.Value.Sign() == 0:
		r.readTerm(n.Args[0], interval.FromRat(n.Coefs[0]))
	default:
		r.readTerm(id, interval.Point(1))
	}
}

// squares writes weight times a node as a sum of squares, or returns nil. Where
// a measurement is 0 the rewriter squares each factor of the model, and may then
// take a common one out of several rows.
func (r *reader) squares(id expr.ID, weight Interval) []residual {
	n, one := r.problem.Graph.Node(id), interval.Point(1)
	switch r.budget--; {
	case r.budget < 0 || !(weight.Lo > 0):
	case r.below[id] == 0 && r.constants[id].Lo > 0:
		return []residual{{square, weight.Mul(r.constants[id]).Sqrt(), nil}}
	case n.Op == expr.PowInt && n.N%2 == 0:
		return []residual{{square, weight.Sqrt(), []factor{{n.Args[0], n.N / 2}}}}
	case n.Op == expr.Sum && n.Value.Sign() == 0:
		var all []residual
		for i, a := range n.Args {
			part := r.squares(a, weight.Mul(interval.FromRat(n.Coefs[i])))
			if part == nil {
				return nil
			}
			all = append(all, part...)
		}
		return all
	case n.Op == expr.Mul || n.Op == expr.Div:
		many, single := r.squares(n.Args[0], weight), r.squares(n.Args[1], one)
		if n.Op == expr.Mul && len(single) > 1 {
			many, single = single, many
		}
		if len(single) == 1 {
			return times(many, single[0], n.Op == expr.Div)
		}
	}
	return nil
}

// times multiplies or divides each residual by another.
func times(list []residual, by residual, divide bool) []residual {
	if divide {
		by.scale = interval.Point(1).Div(by.scale)
		for i := range by.factors {
			by.factors[i].power *= -1
		}
	}
	for i, r := range list {
		list[i] = residual{r.loss, r.scale.Mul(by.scale), slices.Concat(r.factors, by.factors)}
	}
	return list
}

// overdetermined reports whether there are more residuals than variables, and most share a variable.
func (r *reader) overdetermined() bool {
	var uses [maxVariables]int
	count := 0
	for _, res := range r.residuals {
		if res.loss == plain {
			continue
		}
		count++
		for v := range members(r.variablesOf(res.factors)) {
			uses[v]++
		}
	}
	return count >= len(r.problem.Vars)+2 && 4*count >= len(r.residuals) && 2*slices.Max(uses[:]) > count
}

func (r *reader) variablesOf(factors []factor) (s set) {
	for _, f := range factors {
		s |= r.below[f.node]
	}
	return s
}

// members yields the variables of a set in order.
func members(s set) func(yield func(int) bool) {
	return func(yield func(int) bool) {
		for rest := s; rest != 0 && yield(bits.TrailingZeros64(rest)); rest &= rest - 1 {
		}
	}
}
