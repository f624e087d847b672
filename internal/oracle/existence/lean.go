package existence

import (
	"slices"

	"github.com/cegio/cegio/internal/problem/expr"
)

// Leans reports whether a point that is Near may meet the constraints only
// because it is off the equalities. So it is where a strict comparison or a jump
// lies within a hair: just below the root of x^2 == 2, floor(x^4) is 3.
func (s *System) Leans(x []float64) bool {
	s.aroundLong(x)
	if slices.ContainsFunc(s.needs(), func(n need) bool { return !n.closed && s.smooth[n.side] }) {
		return true
	}
	for id := range expr.ID(s.problem.Graph.Len()) {
		if s.straddles(id) {
			return true
		}
	}
	return false
}

// straddles reports whether a node has values from both sides of a jump in the box last enclosed.
func (s *System) straddles(id expr.ID) bool {
	switch n, width := s.problem.Graph.Node(id), s.enclosure.Value(id).Width(); n.Op {
	case expr.Floor, expr.Atan2:
		return width >= 1
	case expr.Mod:
		return width > s.enclosure.Value(n.Args[1]).Mag()/2
	case expr.If:
		// Branches that meet make no jump.
		return s.enclosure.Value(n.Args[0]).Width() >= 1 && s.enclosure.Value(n.Args[1]).Meet(s.enclosure.Value(n.Args[2])).IsEmpty()
	case expr.And, expr.Or, expr.Not:
		return false
	default: // a condition that counts as a number
		return slices.ContainsFunc(n.Args, func(a expr.ID) bool {
			return s.problem.Graph.Node(a).Op.IsCondition() && s.enclosure.Value(a).Width() >= 1
		})
	}
}
