// Package sequence orders jobs on one machine by dynamic programming over sets
// (Held and Karp; Schrage and Baker).
//
// When no cost falls with a later start, each job may as well start as early as
// its order allows. Of two orders of the same jobs, one that ends no later and
// costs no more then makes the other needless. That leaves about 2^n of the n! orders.
package sequence

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/cegio/cegio/internal/num/sorting"

	"github.com/cegio/cegio/internal/oracle/finite"
)

const (
	// A pass keeps only the most promising orders of each length: a beam. That gives
	// points, which prune the next and wider pass. One that drops nothing is a proof.
	firstWidth  = 16
	widthGrowth = 8
	maxWidth    = 1 << 19
)

// label is an order of some of the jobs.
type label struct {
	done        uint64
	start       int64 // of the last job
	cost, bound int64
	finite.Step       // whose value is a job
	rival       int32 // another label with the same key, or -1
}

// key says which labels can be compared.
type key struct {
	done uint64
	last int32
}

// Search is the dynamic program for one model.
type Search struct {
	*machine
	width       int
	layer, next []label
	steps       [][]finite.Step // of the finished layers
	index       map[key]int32
	expanded    int   // of the layer
	dropped     int64 // the least bound that the beam has cut off
}

// New returns a Search, or nil if the model is not of jobs on one machine.
func New(m *finite.Model) *Search {
	if c := recognize(m); c != nil {
		return &Search{machine: c}
	}
	return nil
}

// Share implements finite.Search.
func (s *Search) Share() float64 {
	if s.width > maxWidth {
		return 0
	}
	return 8
}

// Advance implements finite.Search.
func (s *Search) Advance(state *finite.State) {
	if s.width == 0 {
		s.listCosts()
		s.begin(firstWidth)
	}
	for state.Busy() && s.width <= maxWidth {
		switch {
		case s.expanded < len(s.layer):
			s.expand(state, int32(s.expanded))
			if s.expanded++; len(s.next) >= 2*s.width {
				s.trim(state)
			}
		case len(s.next) > 0:
			s.trim(state)
			s.layer, s.next, s.expanded = s.next, s.layer[:0], 0
			clear(s.index)
			s.steps = append(s.steps, stepsOf(s.layer))
		default:
			state.Raise(s.dropped)
			s.begin(s.width * widthGrowth)
		}
		state.Work, s.evaluator.Work = state.Work+s.evaluator.Work, 0
	}
}

func stepsOf(layer []label) []finite.Step {
	steps := make([]finite.Step, len(layer))
	for i := range layer {
		steps[i] = layer[i].Step
	}
	return steps
}

func (s *Search) begin(width int) {
	s.width, s.steps, s.index, s.expanded, s.dropped = width, nil, map[key]int32{}, 0, math.MaxInt64
	s.layer, s.next = []label{{cost: s.constant, bound: -never}}, nil
}

// earliest returns when a job can start after a label.
func (s *Search) earliest(l *label, j int) int64 {
	if l.done == 0 {
		return s.jobs[j].first
	}
	return max(s.jobs[j].first, l.start+s.jobs[l.Value].gaps[j])
}

func (s *Search) left(l *label) uint64 { return ^l.done & (1<<len(s.jobs) - 1) }

func (s *Search) expand(state *finite.State, parent int32) {
	from := &s.layer[parent]
	for left := s.left(from); left != 0 && from.bound <= state.Cut; left &= left - 1 {
		j := bits.TrailingZeros64(left)
		l, ok := s.extend(from, finite.Step{Parent: parent, Value: int32(j)})
		if state.Work += 30; !ok {
			continue
		}
		if s.left(&l) == 0 {
			if l.cost <= state.Cut {
				state.Offer(s.schedule(l.Step))
			}
		} else if !s.beaten(&l) {
			state.Work += 3 * int64(len(s.jobs))
			if l.bound = s.bound(&l); l.bound <= state.Cut {
				s.insert(l)
			}
		}
	}
}

// extend returns an order with one more job, if that can come next.
func (s *Search) extend(from *label, step finite.Step) (l label, ok bool) {
	j := &s.jobs[step.Value]
	l = label{done: from.done | 1<<step.Value, start: s.earliest(from, int(step.Value)), Step: step}
	if j.after&^from.done != 0 || l.start > j.last {
		return l, false
	}
	l.cost = s.join(from.cost, s.cost(j, l.start))
	return l, true
}

// bound lets every job that is left come next, but for one, which comes after the shortest gaps of all others.
func (s *Search) bound(l *label) int64 {
	bound, soonest, busy := l.cost, int64(never), int64(0)
	for left := s.left(l); left != 0; left &= left - 1 {
		i := bits.TrailingZeros64(left)
		j, start := &s.jobs[i], s.earliest(l, i)
		if start > j.last {
			return never
		}
		bound, soonest, busy = s.join(bound, s.cost(j, start)), min(soonest, start), busy+j.gaps[i]%never
	}
	extra := int64(never)
	for left := s.left(l); left != 0; left &= left - 1 {
		i := bits.TrailingZeros64(left)
		j, next := &s.jobs[i], s.earliest(l, i)
		switch last := max(next, soonest+busy-j.gaps[i]%never); {
		case last > j.last:
		case s.greatest:
			extra = min(extra, max(0, s.cost(j, last)-bound))
		default:
			extra = min(extra, s.cost(j, last)-s.cost(j, next))
		}
	}
	return bound + extra
}

func (s *Search) key(l *label) key {
	if s.uniform {
		return key{done: l.done}
	}
	return key{l.done, l.Value}
}

// covers reports whether a label makes another with the same key needless.
func (s *Search) covers(l, other *label) bool {
	return l.cost <= other.cost && l.start+s.jobs[l.Value].gaps[l.Value] <= other.start+s.jobs[other.Value].gaps[other.Value]
}

func (s *Search) beaten(l *label) bool {
	for i := s.index[s.key(l)] - 1; i >= 0; i = s.next[i].rival {
		if s.covers(&s.next[i], l) {
			return true
		}
	}
	return false
}

// insert adds a label to the next layer, in place of one that it covers if there is one.
func (s *Search) insert(l label) {
	first := s.index[s.key(&l)] - 1
	for i := first; i >= 0; i = s.next[i].rival {
		if s.covers(&l, &s.next[i]) {
			l.rival = s.next[i].rival
			s.next[i] = l
			return
		}
	}
	l.rival = first
	s.next = append(s.next, l)
	s.index[s.key(&l)] = int32(len(s.next))
}

// trim cuts the next layer down to the width.
func (s *Search) trim(state *finite.State) {
	if len(s.next) <= s.width {
		return
	}
	state.Work += 100 * int64(len(s.next))
	sorting.Sort(s.next, func(a, b label) int {
		return cmp.Or(cmp.Compare(a.bound, b.bound), cmp.Compare(a.Parent, b.Parent), cmp.Compare(a.Value, b.Value))
	})
	kept := s.next[:s.width]
	s.dropped, s.next = min(s.dropped, s.next[s.width].bound), s.next[:0]
	clear(s.index)
	for _, l := range kept {
		s.insert(l)
	}
}

// schedule returns the starts for an order of all jobs.
func (s *Search) schedule(last finite.Step) []int64 {
	order := []int32{last.Value}
	for _, steps := range slices.Backward(s.steps) {
		last = steps[last.Parent]
		order = append(order, last.Value)
	}
	var l label
	point := make([]int64, len(s.jobs))
	for _, j := range slices.Backward(order) {
		l = label{done: l.done | 1<<j, start: s.earliest(&l, int(j)), Step: finite.Step{Value: j}}
		point[j] = l.start
	}
	return point
}
