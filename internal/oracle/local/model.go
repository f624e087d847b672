// Package local improves a point by local search in plain floating point. It
// proves nothing: its points are only candidates.
//
// Products are wrapped in float64(), which forbids fused multiply-adds, so that
// a run finds the same points on every processor.
package local

import (
	"math"
	"math/big"
	"slices"

	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/problem/core"
	"github.com/cegio/cegio/internal/problem/expr"
)

type node struct {
	*expr.Node
	coefs    []float64
	constant float64
	spacing  float64 // for a comparison, the step in which its left side moves
	tight    bool    // for a comparison: only a rounding error may lie between its holding and failing on either side
	kink     float64 // its size, if it has one and that has been measured
	from     int     // where its slopes start in model.slope
}

// side is a constraint, as excess <= 0. An equality of real values has two.
type side struct {
	node expr.ID
	sign float64 // of the difference that is the excess, for such an equality; else 0
	room float64 // to an opposite side, or infinity
	twin int     // that side, or -1
}

// model evaluates a core problem. Besides its truth value, a condition has an
// excess, which is positive where it fails and says by how much.
type model struct {
	problem *core.Problem
	nodes   []node
	sides   []side
	value   []float64
	excess  []float64
	size    []float64 // bounds each value's rounding error, in units of one rounding; nil if no comparison is tight
	slope   []float64 // of each node's value, or a condition's excess, by each argument's
	adjoint []float64
	sorted  []float64 // scratch for one alldifferent
	bent    []bend    // scratch for one node
	blur    float64   // the share of its size over which a kink is rounded off
	cost    int64
	work    int64
}

func toFloat(r *big.Rat) float64 {
	if r == nil {
		return 0
	}
	return interval.FromRat(r).Mid()
}

func newModel(p *core.Problem) model {
	size := int(slices.Max(append([]expr.ID{p.Objective}, p.Constraints...))) + 1
	m := model{
		problem: p, nodes: make([]node, size),
		value: make([]float64, size), excess: make([]float64, size), adjoint: make([]float64, size),
	}
	edges := 0
	for id := range expr.ID(size) {
		n := node{Node: p.Graph.Node(id), from: edges}
		n.constant = toFloat(n.Value)
		for _, c := range n.Coefs {
			n.coefs = append(n.coefs, toFloat(c))
		}
		if n.Op == expr.LessEq || n.Op == expr.Equal {
			n.spacing = toFloat(p.Units[n.Args[0]])
		}
		n.tight = n.Op == expr.Equal && n.spacing == 0
		if n.Op == expr.Call || n.Op == expr.Pow || n.Op == expr.Atan2 {
			m.cost += 8
		}
		m.nodes[id], edges = n, edges+len(n.Args)
	}
	m.slope, m.cost = make([]float64, edges), m.cost+int64(size+edges)/2+4
	m.bent = make([]bend, 3)
	m.findSides()
	return m
}

func (m *model) findSides() {
	compared := func(c expr.ID) *node {
		for m.nodes[c].Op == expr.Not {
			c = m.nodes[c].Args[0]
		}
		if n := &m.nodes[c]; n.Op == expr.Less || n.Op == expr.LessEq {
			return n
		}
		return nil
	}
	limits := map[expr.ID][]float64{}
	for _, c := range m.problem.Constraints {
		if n := compared(c); n != nil {
			limits[n.Args[0]] = append(limits[n.Args[0]], m.nodes[n.Args[1]].constant)
		}
	}
	first := map[expr.ID]int{}
	for _, c := range m.problem.Constraints {
		s, n := side{node: c, room: math.Inf(1), twin: -1}, compared(c)
		if n != nil && len(limits[n.Args[0]]) > 1 {
			s.room = slices.Max(limits[n.Args[0]]) - slices.Min(limits[n.Args[0]])
			n.tight = m.problem.Units[n.Args[0]] == nil && s.room <= 1e-8*max(1, math.Abs(m.nodes[n.Args[1]].constant))
			if i, ok := first[n.Args[0]]; !ok {
				first[n.Args[0]] = len(m.sides)
			} else if m.nodes[m.sides[i].node].Op == expr.Not != (m.nodes[c].Op == expr.Not) {
				s.twin, m.sides[i].twin = i, len(m.sides)
			}
		} else if m.nodes[c].tight {
			i := len(m.sides)
			m.sides, s = append(m.sides, side{node: c, sign: -1, twin: i + 1}), side{node: c, sign: 1, twin: i}
		}
		m.sides = append(m.sides, s)
	}
	if slices.ContainsFunc(m.nodes, func(n node) bool { return n.tight }) {
		m.size = make([]float64, len(m.nodes))
	}
}

// excessOf returns a side's excess at the last point evaluated.
func (m *model) excessOf(s side) float64 {
	if n := &m.nodes[s.node]; s.sign != 0 {
		return s.sign * (m.value[n.Args[0]] - m.value[n.Args[1]])
	}
	return m.excess[s.node]
}

// measure finds a node's size, by a running error analysis.
func (m *model) measure(id int, d []float64) {
	n, size := &m.nodes[id], math.Abs(m.value[id])
	if n.Op == expr.Var {
		v := m.problem.Vars[n.N]
		size = max(size, 1e-3*min(1, v.Hi-v.Lo))
	}
	for i, a := range n.Args {
		if share := float64(math.Abs(d[i]) * m.size[a]); share < math.Inf(1) {
			size += share
		}
	}
	m.size[id] = size
}

// forgives reports whether a side fails by no more than rounding, where that cannot be avoided.
func (m *model) forgives(c expr.ID) bool {
	excess := m.excess[c]
	for m.nodes[c].Op == expr.Not {
		c = m.nodes[c].Args[0]
	}
	n := &m.nodes[c]
	return n.tight && n.Op != expr.Equal && excess <= noise*m.size[n.Args[0]]
}

// noise is a few rounding errors.
const noise = 1e-15

// evaluate returns the objective at x, or +Inf where it is undefined.
func (m *model) evaluate(x []float64) float64 {
	m.work += m.cost
	for id := range m.nodes {
		n := &m.nodes[id]
		d := m.slope[n.from : n.from+len(n.Args)]
		switch {
		case n.Op == expr.Var:
			m.value[id] = x[n.N]
		case n.Op.IsCondition():
			m.value[id], m.excess[id] = m.condition(n, d)
		default:
			if m.value[id] = m.number(n, d); m.blur > 0 && n.kink > 0 {
				m.value[id] = m.blurred(n, m.value[id], d)
			}
		}
		if m.size != nil && !n.Op.IsCondition() {
			m.measure(id, d)
		}
	}
	if f := m.value[m.problem.Objective]; !math.IsNaN(f) {
		return f
	}
	return math.Inf(1)
}

// violation sums the excesses of the failed constraints at the last point evaluated.
func (m *model) violation() float64 {
	total := 0.0
	for _, s := range m.sides {
		switch excess := m.excess[s.node]; {
		case math.IsNaN(excess):
			return math.Inf(1)
		case m.value[s.node] == 0 && s.sign >= 0 && !m.forgives(s.node):
			total += max(excess, 1e-300)
		}
	}
	return total
}

// gradient fills g with the slopes of a node's value, or a condition's excess,
// at the last point evaluated. A slope that is not finite counts as 0.
func (m *model) gradient(root expr.ID, asCondition bool, g []float64) {
	clear(g)
	if m.nodes[root].Op.IsCondition() && !asCondition {
		return
	}
	m.work += int64(root)/4 + 4
	m.adjoint[root] = 1
	for id := root; id >= 0; id-- {
		adjoint := m.adjoint[id]
		if adjoint == 0 {
			continue
		}
		n := &m.nodes[id]
		if m.adjoint[id] = 0; n.Op == expr.Var && math.Abs(adjoint) <= math.MaxFloat64 {
			g[n.N] = adjoint
		}
		logic := n.Op == expr.And || n.Op == expr.Or || n.Op == expr.Not
		for i, a := range n.Args {
			if slope := m.slope[n.from+i]; slope != 0 && (logic || !m.nodes[a].Op.IsCondition()) {
				m.adjoint[a] += float64(adjoint * slope)
			}
		}
		m.work += int64(len(n.Args))
	}
}

func dot(a, b []float64) float64 {
	sum := 0.0
	for i, x := range a {
		sum += float64(x * b[i])
	}
	return sum
}

// addScaled adds k*b to a.
func addScaled(a []float64, k float64, b []float64) {
	for i, x := range b {
		a[i] += float64(k * x)
	}
}
