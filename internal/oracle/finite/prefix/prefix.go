// Package prefix orders things by dynamic programming over the first places of
// the order, with states that it reads off the model (Chu, Garcia de la Banda and Stuckey).
//
// What some first values mean for the rest is in the operations that are half
// done: partial sums, running maxima, the set of values taken. Two prefixes that
// agree in those have the same future, so only the cheaper is kept.
package prefix

import (
	"cmp"
	"math"

	"github.com/cegio/cegio/internal/num/sorting"

	"github.com/cegio/cegio/internal/oracle/finite"
)

const (
	maxVars = 64 // a set of them is one word
	// A pass keeps only the most promising prefixes of each length: a beam. That gives
	// points, which prune the next and wider pass. One that drops nothing is a proof.
	firstWidth  = 16
	widthGrowth = 8
	// maxLayer bounds the memory of a layer, in bytes.
	maxLayer = 48 << 20
	// labelSize is about the memory of a label and its place in the index, without its key.
	labelSize = 100
)

// label is a prefix.
type label struct {
	key         string
	cost, bound int64
	finite.Step // whose value counts from the least
}

// Search is the dynamic program for one model.
type Search struct {
	*diagram
	source      *finite.Model
	apart       uint64 // variables that all differ
	width       int
	layer, next []label
	steps       [][]finite.Step // of the finished layers
	index       map[string]int32
	open        []finite.ID
	key         []byte
	longest     int   // of the keys
	expanded    int   // of the layer
	dropped     int64 // the least bound that the beam has cut off
	// The prefixes within the cut, and those among them that met another.
	made, merged int64
	dive         *dive // nil until it takes over
}

// New returns a Search, or nil unless one constraint says that nearly all variables differ.
func New(m *finite.Model) *Search {
	for v := range finite.ID(m.Vars) {
		if m.Vars > maxVars || m.Size(v) > 2*maxVars {
			return nil
		}
	}
	for _, c := range m.Constraints {
		if n := &m.Nodes[c]; n.Op == finite.Distinct && 4*len(n.Args) >= 3*m.Vars {
			s := &Search{source: m}
			for _, a := range n.Args {
				if m.IsVar(a) {
					s.apart |= 1 << a
				}
			}
			return s
		}
	}
	return nil
}

// Share implements finite.Search.
func (s *Search) Share() float64 {
	if s.dive != nil {
		return finite.Outlook(s.dive.closed(s.model), s.dive.spent)
	}
	return 4
}

// Advance implements finite.Search.
func (s *Search) Advance(state *finite.State) {
	if s.diagram == nil {
		s.diagram = newDiagram(s.source)
		s.begin(firstWidth)
	}
	for state.Busy() {
		switch {
		case s.dive != nil:
			s.descend(state)
			s.dive.spent += s.work
		case s.width*(labelSize+s.longest) > maxLayer, s.width > firstWidth*widthGrowth && 16*s.merged < s.made:
			s.startDive()
		case s.expanded < len(s.layer):
			s.expand(state, int32(s.expanded))
			if s.expanded++; len(s.next) >= 2*s.width {
				s.trim()
			}
		case len(s.next) > 0:
			s.trim()
			steps := make([]finite.Step, len(s.next))
			for i := range s.next {
				steps[i], s.next[i].key = s.next[i].Step, ""
			}
			s.layer, s.next, s.steps, s.expanded = s.next, s.layer[:0], append(s.steps, steps), 0
			s.open = s.frontier(len(s.steps))
			clear(s.index)
		default:
			state.Raise(s.dropped)
			s.begin(s.width * widthGrowth)
		}
		state.Work, s.work = state.Work+s.work+1, 0
	}
}

func (s *Search) begin(width int) {
	s.width, s.steps, s.index, s.expanded, s.dropped = width, nil, map[string]int32{}, 0, math.MaxInt64
	s.layer, s.next, s.open = []label{{bound: math.MinInt64}}, nil, s.frontier(0)
}

// prefix returns a point that starts with the values of a label of the layer.
func (s *Search) prefix(at int32) []int64 {
	point := s.model.Corner()
	for i := len(s.steps) - 1; i >= 0; i-- {
		point[i], at = point[i]+int64(s.steps[i][at].Value), s.steps[i][at].Parent
	}
	return point
}

func (s *Search) expand(state *finite.State, parent int32) {
	if s.layer[parent].bound > state.Cut {
		return
	}
	v, point := len(s.steps), s.prefix(parent)
	s.load(point[:v])
	for n := &s.model.Nodes[v]; point[v] <= n.Hi; point[v]++ {
		if s.taken(point, v) {
			continue
		}
		s.set(v, point[v])
		switch cost, bound, feasible := s.rate(v); {
		case !feasible || bound > state.Cut:
		case v+1 == len(point):
			state.Offer(point)
		default:
			s.key = s.appendKey(s.key[:0], s.open, v)
			s.insert(label{cost: cost, bound: bound, Step: finite.Step{Parent: parent, Value: int32(point[v] - n.Lo)}})
		}
	}
}

// taken reports whether an earlier variable that must differ from v has its value.
func (s *Search) taken(point []int64, v int) bool {
	for u, x := range point[:v] {
		if x == point[v] && s.apart>>u&(s.apart>>v)&1 == 1 {
			return true
		}
	}
	return false
}

// insert adds a label with the present key, unless there is a cheaper one.
func (s *Search) insert(l label) {
	s.made, s.work, s.longest = s.made+1, s.work+40, max(s.longest, len(s.key))
	i, met := s.index[string(s.key)]
	if !met {
		l.key = string(s.key)
		s.index[l.key], s.next = int32(len(s.next)), append(s.next, l)
		return
	}
	if s.merged++; l.cost < s.next[i].cost {
		l.key = s.next[i].key
		s.next[i] = l
	}
}

// trim cuts the next layer down to the width.
func (s *Search) trim() {
	if len(s.next) <= s.width {
		return
	}
	s.work += 100 * int64(len(s.next))
	sorting.Sort(s.next, func(a, b label) int {
		return cmp.Or(cmp.Compare(a.bound, b.bound), cmp.Compare(a.Parent, b.Parent), cmp.Compare(a.Value, b.Value))
	})
	s.dropped, s.next = min(s.dropped, s.next[s.width].bound), s.next[:s.width]
	clear(s.index)
	for i, l := range s.next {
		s.index[l.key] = int32(i)
	}
}
