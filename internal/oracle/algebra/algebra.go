// Package algebra bounds integer arithmetic over a box by letting its terms cancel.
//
// Intervals lose all of shr(x*m, s) - div(x, d), since both terms sweep the whole
// range. Here each node is an exact polynomial in the variables and in
// remainders: floor(u) is u - r, where r is below 1 and in a known residue
// class. The difference becomes x*(m/2^s - 1/d) - r1 + r2, which lies strictly
// between -1 and 1, and being whole is 0. That is the argument of Granlund and
// Montgomery for division by a constant; it serves as well for products, masks,
// wrapping and saturation. All numbers are rational, so words may have any width.
package algebra

import (
	"math"
	"math/big"
	"slices"

	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/problem/core"
	"github.com/cegio/cegio/internal/problem/expr"
)

const (
	// termCost is the work on one term, in the units of an interval operation.
	termCost = 300
	// maxWork ends the reasoning about one box.
	maxWork = 100_000 * termCost
	// maxDecisions is the most tests whose cases are told apart.
	maxDecisions = 6
)

// Prover reasons about the boxes of one problem. It serves one goroutine.
type Prover struct {
	problem *core.Problem
	graph   *expr.Graph
	fields  bool
	depths  []int // by node

	ranges []interval.Interval
	work   int64
}

// New returns a Prover for a problem.
func New(p *core.Problem) *Prover {
	r := &Prover{problem: p, graph: p.Graph, fields: worksOnFields(p), depths: make([]int, p.Graph.Len())}
	for id := range r.depths {
		for _, a := range p.Graph.Node(expr.ID(id)).Args {
			r.depths[id] = max(r.depths[id], r.depths[a]+1)
		}
	}
	return r
}

// Verdict is what is known of some feasible points.
type Verdict struct {
	// Lower is a number that the objective is not below; +Inf if there is no such point.
	Lower float64
	// Split is the variable whose range costs the bounds most, or -1 if none stands out.
	Split int
	Work  int64
}

// Bound reasons about the feasible points at which each node, if it is defined, lies in its range.
func (r *Prover) Bound(ranges []interval.Interval) Verdict {
	r.ranges, r.work = ranges, 0
	p := r.run(nil)
	v := Verdict{Lower: math.Inf(-1), Split: -1}
	switch {
	case p.state == refuted, p.worthSplitting() && r.refutesBoth(nil):
		v.Lower = math.Inf(1)
	case p.state == open:
		v.Lower, v.Split = interval.FromRat(p.values[r.problem.Objective].lo).Lo, p.culprit()
	}
	v.Work = r.work
	return v
}

// refutesBoth reports whether both outcomes of the first test that the decisions leave open are impossible.
func (r *Prover) refutesBoth(decisions []bool) bool {
	for _, outcome := range [...]bool{true, false} {
		longer := append(slices.Clip(decisions), outcome)
		p := r.run(longer)
		if p.state == refuted {
			continue
		}
		if !p.worthSplitting() || len(longer) == maxDecisions || !r.refutesBoth(longer) {
			return false
		}
	}
	return true
}

type state uint8

const (
	open state = iota
	refuted
	gaveUp
)

// A pass evaluates the constraints and the objective in one case. It is lazy,
// and so reaches only nodes that are defined at all feasible points of the case.
type pass struct {
	*Prover
	state     state
	values    []value // by node; the ends are nil until it is reached
	atoms     []atom
	shared    map[string]value
	facts     []fact
	decisions []bool // those not yet used
	undecided int    // the tests met after the last decision
	tested    []value
}

func (r *Prover) run(decisions []bool) *pass {
	p := &pass{
		Prover: r, values: make([]value, r.graph.Len()), atoms: make([]atom, 1),
		shared: map[string]value{}, decisions: decisions,
	}
	for _, c := range r.problem.Constraints {
		p.within(p.node(c), integer(1).span)
	}
	p.node(r.problem.Objective)
	return p
}

// worthSplitting reports whether a few more decisions may settle the tests that the pass left open.
func (p *pass) worthSplitting() bool {
	return p.state == open && p.undecided > 0 && p.undecided <= 2*maxDecisions
}

// stop ends the pass. The first reason stands, and the values after it mean nothing.
func (p *pass) stop(why state) value {
	if p.state == open {
		p.state = why
	}
	return integer(0)
}

func (p *pass) spend(terms int) {
	if p.work += termCost * int64(terms+1); p.work > maxWork {
		p.stop(gaveUp)
	}
}

func (p *pass) node(id expr.ID) value {
	switch {
	case p.state != open:
		return integer(0)
	case p.values[id].lo != nil:
		return p.values[id]
	case p.ranges[id].IsEmpty():
		return p.stop(refuted)
	}
	v := p.tighten(p.evaluate(id, p.graph.Node(id)))
	given := v.span
	if lo := new(big.Rat).SetFloat64(p.ranges[id].Lo); lo != nil {
		given.lo = lo
	}
	if hi := new(big.Rat).SetFloat64(p.ranges[id].Hi); hi != nil {
		given.hi = hi
	}
	p.values[id] = p.within(v, given)
	return p.values[id]
}

func (p *pass) evaluate(id expr.ID, n *expr.Node) value {
	switch n.Op {
	case expr.Const:
		return constant(n.Value)
	case expr.Var:
		return p.variable(id, n.N)
	case expr.Sum:
		return p.sum(n)
	case expr.Mul:
		return p.product(p.node(n.Args[0]), p.node(n.Args[1]))
	case expr.PowInt:
		return p.power(id, n)
	case expr.Floor:
		return p.floor(p.node(n.Args[0]))
	case expr.Div, expr.Mod, expr.Shl, expr.Shr:
		return p.byConstant(id, n)
	case expr.BitAnd, expr.BitOr, expr.BitXor:
		return p.bitwise(id, n.Op, p.whole(n.Args[0]), p.whole(n.Args[1]))
	case expr.Popcount:
		return p.popcount(id, p.whole(n.Args[0]))
	case expr.Abs:
		return p.abs(p.node(n.Args[0]))
	case expr.Min, expr.Max:
		return p.extreme(n)
	case expr.If, expr.Element:
		return p.choice(id, n)
	case expr.Less, expr.LessEq, expr.Equal:
		return p.comparison(id, n)
	case expr.Not:
		return integer(1).sub(p.node(n.Args[0]))
	case expr.And, expr.Or:
		if len(n.Args) > 0 {
			return p.junction(id, n)
		}
	}
	return p.opaque(id)
}

// sum takes the deepest term first. That is likely the routine, and the reference can then be put in its remainders.
func (p *pass) sum(n *expr.Node) value {
	p.node(slices.MaxFunc(n.Args, func(a, b expr.ID) int { return p.depths[a] - p.depths[b] }))
	sum := constant(n.Value)
	for i, a := range n.Args {
		v := p.node(a)
		p.spend(len(v.form) + 2)
		sum = sum.plusTimes(n.Coefs[i], v)
	}
	if len(n.Args) == 1 {
		return sum
	}
	if l := p.residues(sum.form); l.discrete() && (sum.step == nil || sum.discrete() && l.step.Cmp(sum.step) > 0) {
		sum.lattice = l
	}
	return sum
}

// whole returns a node that is known to be whole, with a span and a lattice that say so.
func (p *pass) whole(id expr.ID) value {
	v := p.node(id)
	if v.step == nil || !v.step.IsInt() || !v.offset.IsInt() {
		v.lattice = wholeNumbers()
		v = p.tighten(v)
	}
	return v
}

// given returns a node's range, unless that is endless.
func (p *pass) given(id expr.ID) (s span, ok bool) {
	s = span{new(big.Rat).SetFloat64(p.ranges[id].Lo), new(big.Rat).SetFloat64(p.ranges[id].Hi)}
	return s, s.lo != nil && s.hi != nil
}

// opaque returns a node of which only the range and the unit are known.
func (p *pass) opaque(id expr.ID) value {
	s, ok := p.given(id)
	if !ok {
		return p.stop(gaveUp)
	}
	return p.unknown(s, multiplesOf(p.problem.Units[id]))
}

func (p *pass) variable(id expr.ID, v int) value {
	s, ok := p.given(id)
	switch {
	case !ok || s.isPoint():
		return p.opaque(id)
	case p.fields:
		return p.inBits(v, wholeNumbers().inward(s))
	}
	return p.fresh(atom{span: s, whole: p.problem.Vars[v].Whole, source: v})
}

func (p *pass) power(id expr.ID, n *expr.Node) value {
	if n.N > maxDegree {
		return p.opaque(id)
	}
	base, power := p.node(n.Args[0]), integer(1)
	for range n.N {
		power = p.product(power, base)
	}
	return power
}

// byConstant returns a division or a shift, if its second argument has one value.
func (p *pass) byConstant(id expr.ID, n *expr.Node) value {
	by := p.node(n.Args[1])
	switch k := by.lo; {
	case !by.isPoint():
	case n.Op == expr.Div && k.Sign() != 0:
		return p.node(n.Args[0]).scale(new(big.Rat).Inv(k))
	case n.Op == expr.Mod && k.Sign() != 0:
		return p.mod(p.node(n.Args[0]), k)
	case !k.IsInt() || k.Sign() < 0 || k.Cmp(rational.Int(maxBits)) > 0:
	case n.Op == expr.Shl:
		return p.whole(n.Args[0]).scale(rational.Pow2(int(k.Num().Int64())))
	case n.Op == expr.Shr:
		return p.floor(p.whole(n.Args[0]).scale(rational.Pow2(-int(k.Num().Int64()))))
	}
	return p.opaque(id)
}

func (p *pass) choice(id expr.ID, n *expr.Node) value {
	switch by := p.node(n.Args[0]); {
	case !by.isPoint() || !by.lo.IsInt():
	case n.Op == expr.If && by.lo.Sign() == 0:
		return p.node(n.Args[2])
	case by.lo.Sign() > 0 && by.lo.Cmp(rational.Int(int64(len(n.Args)))) < 0:
		return p.node(n.Args[by.lo.Num().Int64()])
	}
	return p.opaque(id)
}
