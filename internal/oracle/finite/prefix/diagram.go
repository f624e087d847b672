package prefix

import (
	"encoding/binary"
	"slices"

	"github.com/cegio/cegio/internal/oracle/finite"
)

// span is the least and the greatest value of a node.
type span struct{ lo, hi int64 }

// diagram encloses the nodes of a model once its first variables have values.
type diagram struct {
	model *finite.Model
	spans []span
	// last is the last variable that each node depends on, or -1. The node is settled once that has its value.
	last []int
	// The objective is the constant and the terms, added up or at their greatest.
	constant int64
	terms    []finite.Term
	greatest bool
	// inner lists the operations that the terms and the constraints need, and moved those among them that depend on each variable.
	inner []finite.ID
	moved [][]finite.ID

	work   int64
	values []int64
}

func newDiagram(m *finite.Model) *diagram {
	d := &diagram{model: m, spans: make([]span, len(m.Nodes)), last: make([]int, len(m.Nodes)), moved: make([][]finite.ID, m.Vars)}
	if goal := &m.Nodes[m.Objective]; goal.Op == finite.Max {
		d.greatest, d.constant = true, goal.Lo
		for _, a := range goal.Args {
			d.terms = append(d.terms, finite.Term{Coef: 1, Node: a})
		}
	} else {
		d.constant, d.terms = m.Terms(m.Objective)
	}
	needed := make([]bool, len(m.Nodes))
	for _, t := range d.terms {
		needed[t.Node] = true
	}
	for _, c := range m.Constraints {
		needed[c] = true
	}
	for id, n := range slices.Backward(m.Nodes) {
		for _, a := range n.Args {
			needed[a] = needed[a] || needed[id]
		}
	}
	sets := make([]uint64, len(m.Nodes))
	for id, n := range m.Nodes {
		if d.spans[id], d.last[id] = (span{n.Lo, n.Hi}), -1; n.Op == finite.Var {
			sets[id], d.last[id] = 1<<id, id
		}
		for _, a := range n.Args {
			sets[id], d.last[id] = sets[id]|sets[a], max(d.last[id], d.last[a])
		}
		if !needed[id] || n.Op == finite.Var || n.Op == finite.Const {
			continue
		}
		d.inner = append(d.inner, finite.ID(id))
		for v := range m.Vars {
			if sets[id]>>v&1 == 1 {
				d.moved[v] = append(d.moved[v], finite.ID(id))
			}
		}
	}
	return d
}

// load encloses all nodes, for values of the first variables.
func (d *diagram) load(values []int64) {
	for v := range d.model.Vars {
		if d.spans[v] = (span{d.model.Nodes[v].Lo, d.model.Nodes[v].Hi}); v < len(values) {
			d.spans[v] = span{values[v], values[v]}
		}
	}
	d.update(d.inner)
}

func (d *diagram) set(v int, value int64) {
	d.spans[v] = span{value, value}
	d.update(d.moved[v])
}

func (d *diagram) update(ids []finite.ID) {
	for _, id := range ids {
		n := &d.model.Nodes[id]
		x := d.enclose(n)
		d.spans[id] = span{max(x.lo, n.Lo), min(x.hi, n.Hi)}
		d.work += int64(3 + len(n.Args))
	}
}

func (d *diagram) enclose(n *finite.Node) span {
	switch n.Op {
	case finite.Sum:
		x := span{n.K, n.K}
		for i, a := range n.Args {
			p, q := n.Coefs[i]*d.spans[a].lo, n.Coefs[i]*d.spans[a].hi
			x = span{x.lo + min(p, q), x.hi + max(p, q)}
		}
		return x
	case finite.Min, finite.And:
		return d.fold(n.Args, span{n.Hi, n.Hi}, false, false)
	case finite.Max, finite.Or:
		return d.fold(n.Args, span{n.Lo, n.Lo}, true, true)
	case finite.Distinct:
		return d.distinct(n)
	}
	switch a := d.spans[n.Args[0]]; n.Op {
	case finite.Mul:
		b := d.spans[n.Args[1]]
		return span{min(a.lo*b.lo, a.lo*b.hi, a.hi*b.lo, a.hi*b.hi), max(a.lo*b.lo, a.lo*b.hi, a.hi*b.lo, a.hi*b.hi)}
	case finite.Quot:
		return span{finite.FloorDiv(a.lo, n.K), finite.FloorDiv(a.hi, n.K)}
	case finite.Element:
		place := func(index int64) int64 { return 1 + max(0, min(int64(len(n.Args)-2), index-n.K)) }
		return d.fold(n.Args[place(a.lo):place(a.hi)+1], span{n.Hi, n.Lo}, false, true)
	case finite.AtMost:
		return truth(a.hi <= n.K, a.lo <= n.K)
	case finite.Equal:
		return truth(a == span{n.K, n.K}, a.lo <= n.K && n.K <= a.hi)
	default:
		return span{1 - a.hi, 1 - a.lo}
	}
}

// fold takes the least or the greatest of the lower ends, and likewise of the upper ones.
func (d *diagram) fold(ids []finite.ID, x span, greatestLo, greatestHi bool) span {
	for _, id := range ids {
		y := d.spans[id]
		if y.lo > x.lo == greatestLo {
			x.lo = y.lo
		}
		if y.hi > x.hi == greatestHi {
			x.hi = y.hi
		}
	}
	return x
}

func (d *diagram) distinct(n *finite.Node) span {
	d.values = d.values[:0]
	for _, a := range n.Args {
		if x := d.spans[a]; x.lo == x.hi {
			d.values = append(d.values, x.lo)
		}
	}
	slices.Sort(d.values)
	apart := len(slices.Compact(d.values)) == len(d.values)
	return truth(apart && len(d.values) == len(n.Args), apart)
}

func truth(surely, perhaps bool) (x span) {
	if surely {
		x.lo = 1
	}
	if perhaps {
		x.hi = 1
	}
	return x
}

// rate returns what the terms that are settled by variable v cost, and a bound on all, if the constraints can hold.
func (d *diagram) rate(v int) (cost, bound int64, feasible bool) {
	cost, bound = d.constant, d.constant
	d.work += int64(len(d.terms) + len(d.model.Constraints))
	for _, t := range d.terms {
		least := min(t.Coef*d.spans[t.Node].lo, t.Coef*d.spans[t.Node].hi)
		if bound = d.join(bound, least); d.last[t.Node] <= v {
			cost = d.join(cost, least)
		}
	}
	return cost, bound, !slices.ContainsFunc(d.model.Constraints, func(c finite.ID) bool { return d.spans[c].hi == 0 })
}

func (d *diagram) join(a, b int64) int64 {
	if d.greatest {
		return max(a, b)
	}
	return a + b
}

// frontier returns the nodes that variable v leaves open, and that have an argument that is settled.
func (d *diagram) frontier(v int) (open []finite.ID) {
	for _, id := range d.inner {
		if d.last[id] > v && slices.ContainsFunc(d.model.Nodes[id].Args, func(a finite.ID) bool { return 0 <= d.last[a] && d.last[a] <= v }) {
			open = append(open, id)
		}
	}
	return open
}

// appendKey writes all that the variables up to v mean for the open nodes.
func (d *diagram) appendKey(key []byte, frontier []finite.ID, v int) []byte {
	for _, id := range frontier {
		n := &d.model.Nodes[id]
		d.values, d.work = d.values[:0], d.work+int64(4+len(n.Args))
		var sum int64
		for i, a := range n.Args {
			if 0 <= d.last[a] && d.last[a] <= v {
				if d.values = append(d.values, d.spans[a].lo); n.Op == finite.Sum {
					sum += n.Coefs[i] * d.spans[a].lo
				}
			}
		}
		switch n.Op {
		case finite.Sum:
			d.values = append(d.values[:0], sum)
		case finite.Min, finite.And:
			d.values = append(d.values[:0], slices.Min(d.values))
		case finite.Max, finite.Or:
			d.values = append(d.values[:0], slices.Max(d.values))
		case finite.Distinct:
			slices.Sort(d.values)
		}
		for _, x := range d.values {
			key = binary.AppendVarint(key, x)
		}
	}
	return key
}
