// Package network searches problems whose objective is a sum of terms in a few
// small variables each. Every term becomes a table, so it does not matter whether
// it was written with a look-up, with if or with arithmetic.
//
// Constraints that fit no table are left out of the bounds, and tested on whole points.
package network

import (
	"slices"

	"github.com/cegio/cegio/internal/oracle/finite"
	"github.com/cegio/cegio/internal/oracle/finite/maxsat"
)

// forbidden is the cost of breaking a constraint. It is above any sum of true costs.
const forbidden = 1 << 56

// table is a cost for each assignment of some variables. The last one varies fastest.
type table struct {
	scope []int // ascending
	costs []int64
	hard  bool // its costs are 0 and forbidden
}

// network is an objective as a constant plus tables. Variable v has the values from 0 to sizes[v] - 1.
type network struct {
	sizes    []int
	tables   []table
	constant int64
	// partial says that some constraints are left out.
	partial bool
	// point returns the model's point for an assignment.
	point func(values []int) []int64
}

// entries returns the size of a table on a scope, or a number above the limit.
func (n *network) entries(scope []int, limit int) int {
	size := 1
	for _, v := range scope {
		if size *= n.sizes[v]; size > limit {
			break
		}
	}
	return size
}

// index returns the place of an assignment in a table.
func (n *network) index(t *table, values []int) (i int) {
	for _, v := range t.scope {
		i = i*n.sizes[v] + values[v]
	}
	return i
}

// stride returns how far a table's index moves with a variable.
func (n *network) stride(t *table, v int) int {
	i := slices.Index(t.scope, v)
	if i < 0 {
		return 0
	}
	return n.entries(t.scope[i+1:], len(t.costs))
}

// normalized returns the network with the least cost of each table moved to the constant.
func (n *network) normalized() *network {
	out := *n
	out.tables = nil
	for _, t := range n.tables {
		if least := slices.Min(t.costs); least != 0 && !t.hard {
			t.costs, out.constant = slices.Clone(t.costs), out.constant+least
			for i := range t.costs {
				t.costs[i] -= least
			}
		}
		if slices.Max(t.costs) > 0 {
			out.tables = append(out.tables, t)
		}
	}
	return &out
}

// penalty returns a cost for a broken constraint that is above all others of a normalized network together.
func (n *network) penalty() int64 {
	penalty := int64(1)
	for _, t := range n.tables {
		if !t.hard {
			penalty += slices.Max(t.costs)
		}
	}
	return penalty
}

// Search tabulates a model, and then runs the searches that suit the tables.
type Search struct {
	tabulator *tabulator
	whole     *tabulator // for a part of what may be a round trip; it comes first
	team      finite.Team
	pending   []int64 // the team's place, until the tables are filled
}

// New returns a Search, or nil if the objective does not fall into tables.
func New(m *finite.Model) *Search {
	s := &Search{tabulator: newTabulator(m)}
	if s.tabulator == nil {
		return nil
	}
	if m.Whole() != nil {
		if t := newTabulator(m.Whole()); t != nil && t.allDiffer() {
			s.whole, t.part = t, m
		}
	}
	return s
}

// Partial reports whether some constraints fit no table. It must be asked before the search advances.
func (s *Search) Partial() bool { return s.tabulator.partial }

// Share implements finite.Search.
func (s *Search) Share() float64 {
	if s.tabulator != nil {
		return 4
	}
	return s.team.Share()
}

// Advance implements finite.Search.
func (s *Search) Advance(state *finite.State) {
	switch {
	case s.tabulator == nil:
		s.team.Advance(state)
	case s.whole == nil:
		if s.tabulator.advance(state) {
			s.begin(state, s.tabulator.searches()...)
		}
	case s.whole.advance(state):
		if p := s.whole.permutation(); p != nil {
			if trip := p.roundTrip(); trip != nil {
				s.begin(state, trip)
			}
		}
		s.whole = nil
	}
}

func (s *Search) begin(state *finite.State, searches ...finite.Search) {
	for _, search := range searches {
		s.team.Add(search)
	}
	s.team.Resume(state, finite.NewReader(s.pending))
	s.tabulator, s.pending = nil, nil
}

// searches chooses by the structure of the tables.
func (t *tabulator) searches() []finite.Search {
	if p := t.permutation(); p != nil {
		if trip := p.roundTrip(); trip != nil {
			return []finite.Search{trip}
		}
		n := p.normalized()
		if len(n.sizes) > maxAssigned {
			return []finite.Search{newAnnealer(n, true)}
		}
		return []finite.Search{newAnnealer(n, true), newAssignment(n)}
	}
	n := t.withDifferences().normalized()
	if len(n.sizes) > maxEliminated {
		return []finite.Search{newAnnealer(n, false)}
	}
	searches := []finite.Search{newAnnealer(n, false), newBuckets(n)}
	if p := n.clauses(); p != nil {
		searches = append(searches, maxsat.New(*p))
	}
	return searches
}
