package bound

import (
	"slices"

	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/problem/expr"
)

// Enclosure holds the nodes and their slopes over one box, and narrows nothing. It serves one goroutine.
type Enclosure struct {
	*Tape
	// Work counts the effort so far, in the units of Tape.Cost.
	Work int64

	values, partial, adjoint []Interval
	cones                    map[expr.ID][]expr.ID
}

// NewEnclosure returns an Enclosure for the tape's problem.
func NewEnclosure(t *Tape) *Enclosure {
	return &Enclosure{
		Tape: t, values: slices.Clone(t.constants), partial: make([]Interval, len(t.args)),
		adjoint: make([]Interval, len(t.steps)), cones: map[expr.ID][]expr.ID{},
	}
}

// Over encloses every node over a box. The conditions in known are taken as given.
func (e *Enclosure) Over(box Box, known map[expr.ID]bool) {
	e.Work += e.cost
	e.load(e.values, box)
	for _, id := range e.live {
		e.values[id] = e.rounded(&e.steps[id], e.values)
		if e.steps[id].test == nil {
			continue
		}
		if holds, ok := known[id]; ok {
			e.values[id] = truth(holds, !holds)
		}
	}
}

// Value returns a node's enclosure.
func (e *Enclosure) Value(id expr.ID) Interval { return e.values[id] }

// Gradient fills g so that, between any two points of the box, a node changes by
// the sum of g[v] times the change of variable v. An entry is unbounded if the
// node may jump, or be undefined, as that variable moves.
func (e *Enclosure) Gradient(root expr.ID, g []Interval) {
	clear(g)
	e.adjoint[root] = interval.Point(1)
	for _, id := range e.cone(root) {
		s, adjoint := &e.steps[id], e.adjoint[id]
		if e.adjoint[id] = (Interval{}); s.op == expr.Var {
			g[s.n] = adjoint
			continue
		} else if adjoint == (Interval{}) {
			continue
		}
		d := e.partial[s.from:s.to]
		if !e.partials(id, e.values, d) {
			adjoint = interval.Entire()
		}
		for j, a := range e.argsOf(s) {
			if !e.steps[a].constant {
				e.adjoint[a] = e.adjoint[a].Add(times(adjoint, d[j]))
			}
		}
		e.Work += 2 * int64(len(d))
	}
	e.adjoint[root] = Interval{}
}

// cone lists the nodes below a root that depend on a variable, users first.
func (e *Enclosure) cone(root expr.ID) []expr.ID {
	list, ok := e.cones[root]
	if ok || e.steps[root].constant {
		return list
	}
	list, seen := []expr.ID{root}, map[expr.ID]bool{}
	for i := 0; i < len(list); i++ {
		for _, a := range e.argsOf(&e.steps[list[i]]) {
			if !seen[a] && !e.steps[a].constant {
				seen[a], list = true, append(list, a)
			}
		}
	}
	slices.Sort(list)
	slices.Reverse(list)
	e.cones[root] = list
	return list
}
