// Package tour finds shortest round trips, by branch and bound on the 1-trees of
// Held and Karp, with the edge tests of Volgenant and Jonker.
package tour

import (
	"slices"

	"github.com/cegio/cegio/internal/oracle/finite"
)

// Problem is a round trip through three or more places. Its cost, with the Constant, is the model's objective.
type Problem struct {
	Costs    [][]int64 // from one place to another; the diagonal is ignored
	Constant int64
	// Legs says whether a trip may go from one place straight to another. Its diagonal is false.
	Legs [][]bool
	// Offer tries the points that make a trip, until one is wanted. The model may have constraints that rule them all out.
	Offer func(s *finite.State, trip []int) bool
}

// Search solves a Problem.
type Search struct {
	Problem
	symmetric bool  // the Costs are the same in both directions
	scale     int64 // of the graph's costs, so that penalties can be fractions of a unit
	most      int64 // that a trip costs above the constant
	graph
	ascent
	given  int // how many changes of the graph come before the search
	stack  []branch
	walker walker
	spent  int64
}

// branch is an edge that is first forbidden, and then required.
type branch struct {
	a, b      int
	changes   int // of the graph before it
	penalties []int64
}

// New returns a Search, which takes over the costs.
func New(p Problem) *Search {
	s := &Search{Problem: p, symmetric: true}
	n, least, most := len(p.Costs), p.Costs[0][1], p.Costs[0][1]
	for a, row := range p.Costs {
		row[a] = p.Costs[0][1]
		least, most = min(least, slices.Min(row)), max(most, slices.Max(row))
		for b := range a {
			s.symmetric = s.symmetric && row[b] == p.Costs[b][a]
		}
	}
	s.Constant, s.scale = p.Constant+int64(n)*least, max(1, 1<<30/(most-least+1))
	s.most = int64(n) * (most - least)
	for _, row := range p.Costs {
		for b := range row {
			row[b] -= least
		}
	}
	s.build()
	s.restrict()
	s.deter(2 * (most - least + 1))
	s.given = len(s.changes)
	s.ascent = newAscent(s.size, s.scale*(most-least+1))
	return s
}

// build makes the graph. If costs depend on the direction, each place becomes
// a node to arrive at and a node to leave from, with a required edge between.
func (s *Search) build() {
	n := len(s.Costs)
	if s.symmetric {
		s.graph = newGraph(n, func(a, b int) int64 { return s.scale * s.Costs[a][b] })
		return
	}
	s.graph = newGraph(2*n, func(a, b int) int64 {
		if arrive, leave := min(a, b), max(a, b)-n; arrive < n && leave >= 0 && arrive != leave {
			return s.scale * s.Costs[leave][arrive]
		}
		return 0
	})
	for a := range 2 * n {
		for b := range a {
			if a == b+n {
				s.fix(a, b, required)
			} else if a < n == (b < n) {
				s.fix(a, b, forbidden)
			}
		}
	}
}

// Advance works as a finite.Search does.
func (s *Search) Advance(state *finite.State) {
	for state.Busy() {
		if s.walker.spent <= s.spent/8 {
			s.walk(state)
			continue
		}
		s.step(state)
		work := 2 * int64(s.size*s.size)
		state.Work, s.spent = state.Work+work, s.spent+work
	}
}

// step computes one 1-tree, and then closes the node, splits it or moves the penalties.
func (s *Search) step(state *finite.State) {
	limit := max(-1, min(s.most, state.Cut-s.Constant)) * s.scale
	if !s.settle() || !s.span(&s.graph) || s.length > limit {
		s.backtrack(state)
		return
	}
	isTrip := !slices.ContainsFunc(s.degree, func(d int) bool { return d != 2 })
	if isTrip && s.Offer(state, s.trip()) {
		return
	}
	if !isTrip && s.climb(min(limit, s.target())+s.scale) {
		return
	}
	if len(s.stack) == 0 {
		state.Raise(s.Constant + finite.CeilDiv(s.length, s.scale))
	}
	s.eliminate(&s.graph, limit)
	a, b := s.chooseEdge()
	if a < 0 {
		s.backtrack(state)
		return
	}
	s.stack = append(s.stack, branch{a, b, len(s.changes), slices.Clone(s.penalties)})
	s.fix(a, b, forbidden)
	s.restart()
}

// chooseEdge returns the dearest free edge of the tree at a node of the highest degree, or -1.
func (s *Search) chooseEdge() (a, b int) {
	a, b = -1, -1
	var best [2]int64
	for _, e := range s.edges {
		rank := [2]int64{int64(max(s.degree[e.a], s.degree[e.b])), s.costs[e.a][e.b]}
		if s.states[e.a][e.b] == free && slices.Compare(rank[:], best[:]) > 0 {
			a, b, best = e.a, e.b, rank
		}
	}
	return a, b
}

// backtrack closes the node, and takes up the other side of the last branch.
func (s *Search) backtrack(state *finite.State) {
	last := len(s.stack) - 1
	if last < 0 {
		state.Exhaust()
		return
	}
	top := s.stack[last]
	s.stack, s.penalties = s.stack[:last], top.penalties
	s.undo(top.changes)
	s.fix(top.a, top.b, required)
	s.restart()
}

// trip returns the places in the order of a 1-tree whose degrees are all 2.
func (s *Search) trip() (places []int) {
	neighbours := make([][]int, s.size)
	for _, e := range s.edges {
		neighbours[e.a], neighbours[e.b] = append(neighbours[e.a], e.b), append(neighbours[e.b], e.a)
	}
	n := len(s.Costs)
	from, at := min(neighbours[0][0], neighbours[0][1]), 0
	if from == n {
		from = max(neighbours[0][0], neighbours[0][1]) // leave by the required edge
	}
	for range s.size {
		if at < n {
			places = append(places, at)
		}
		from, at = at, neighbours[at][0]+neighbours[at][1]-from
	}
	return places
}
