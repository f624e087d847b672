package finite

import (
	"slices"

	"github.com/cegio/cegio/internal/oracle/bound"
)

// A round trip is recognised by its having the same table at every leg. In a part of
// the domain, some of those tables have lost rows or are gone. So the model of a part
// of what may be a trip is made from that of the whole, which it keeps at hand.

// maxPlaces bounds the values of a variable of such a trip.
const maxPlaces = 128

// Whole returns a model that differs only in wider ranges of its variables, or nil.
func (m *Model) Whole() *Model { return m.whole }

// partOfOrder reports whether a box is a proper part of a domain whose variables have about as many values as they are.
func partOfOrder(box, domain bound.Box) bool {
	widest := 0.0
	for v, x := range domain {
		if widest = max(widest, x.Hi-x.Lo+1); box[v].Lo < x.Lo || box[v].Hi > x.Hi {
			return false
		}
	}
	return float64(len(box)) < 2*widest && widest <= float64(min(maxPlaces, 2*len(box))) && !slices.Equal(box, domain)
}

// part returns the model on a box within its ranges.
func (m *Model) part(box bound.Box) *Model {
	out := &Model{Vars: m.Vars, Objective: m.Objective, Constraints: m.Constraints, whole: m}
	for v, x := range box {
		out.Nodes = append(out.Nodes, Node{Op: Var, K: int64(v), Lo: int64(x.Lo), Hi: int64(x.Hi)})
	}
	for _, n := range m.Nodes[m.Vars:] {
		out.add(n)
	}
	return out
}
