// Package forward searches depth first with forward checking (Haralick and Elliott).
//
// Where many sums must differ, as in rulers, difference sets and magic squares, a
// relaxation knows next to nothing and a learnt clause is seldom of use again.
// What counts is the cost of a node. So domains are bit sets, the variables come
// in a fixed order, and a constraint is looked at once, when one variable is left.
package forward

import (
	"math/bits"

	"github.com/cegio/cegio/internal/oracle/finite"
)

const (
	maxValues = 256 // of a variable
	maxVars   = 256 // each depth has a copy of all domains
)

// domain is a set of values, with its least and greatest. It is empty if lo > hi. Bits beyond them mean nothing.
type domain struct {
	lo, hi int64
	gone   [maxValues / 64]uint64
}

func (d *domain) has(x int64) bool { return d.gone[x>>6]>>(x&63)&1 == 0 }

// shrink moves the ends to values that are left, and reports whether there are any.
func (d *domain) shrink() bool {
	for d.lo <= d.hi && !d.has(d.lo) {
		d.lo += int64(bits.TrailingZeros64(^(d.gone[d.lo>>6] >> (d.lo & 63))))
	}
	for d.lo <= d.hi && !d.has(d.hi) {
		d.hi--
	}
	return d.lo <= d.hi
}

// Search is the search of one model.
type Search struct {
	*system
	// At depth d, the variables before d have their values, and variable d has yet to try those in domains[d][d].
	domains [][]domain
	first   []int64 // per depth, the value that its variable started from
	values  []int64
	depth   int
	work    int64
}

// New returns a Search, or nil unless the model is linear but for constraints that something differs.
func New(m *finite.Model) *Search {
	if m.Vars > 0 && m.Vars <= maxVars {
		if system := newSystem(m); system != nil {
			return &Search{system: system, first: make([]int64, m.Vars), values: make([]int64, m.Vars)}
		}
	}
	return nil
}

// Share implements finite.Search. It takes all values of a variable to be alike.
func (s *Search) Share() float64 {
	closed, weight := 0.0, 1.0
	for v := range s.depth {
		weight /= float64(max(s.domains[v][v].hi, s.values[v]) - s.first[v] + 1)
		closed += float64(weight * float64(s.values[v]-s.first[v]))
	}
	return finite.Outlook(closed, s.work)
}

// Advance implements finite.Search.
func (s *Search) Advance(state *finite.State) {
	if s.domains == nil {
		s.start(state)
	}
	for state.Busy() {
		before := s.work
		s.step(state)
		state.Work += s.work - before
	}
}

func (s *Search) start(state *finite.State) {
	for range s.model.Vars + 1 {
		s.domains = append(s.domains, make([]domain, s.model.Vars))
	}
	for v := range finite.ID(s.model.Vars) {
		s.domains[0][v].hi = s.model.Size(v) - 1
	}
	if !s.filter(0, state.Cut) {
		state.Exhaust()
	}
	s.first[0] = s.domains[0][0].lo
}

// step tries the next value, or goes back.
func (s *Search) step(state *finite.State) {
	v := s.depth
	own := &s.domains[v][v]
	if s.work += int64(4 + 2*len(s.values)); !own.shrink() {
		if v == 0 {
			state.Exhaust()
		}
		s.depth = max(0, v-1)
		return
	}
	s.values[v] = own.lo
	copy(s.domains[v+1], s.domains[v])
	s.domains[v+1][v].hi = own.lo
	switch own.lo++; {
	case !s.filter(v+1, state.Cut):
	case v+1 < len(s.values):
		s.depth, s.first[v+1] = v+1, s.domains[v+1][v+1].lo
	default:
		point := s.model.Corner()
		for i, x := range s.values {
			point[i] += x
		}
		state.Offer(point)
	}
}

// filter narrows the domains at a depth, and returns false if one is left empty.
func (s *Search) filter(depth int, cut int64) bool {
	domains := s.domains[depth]
	for _, r := range s.unequals[depth] {
		last, x := r.terms[len(r.terms)-1], -r.constant
		for _, t := range r.terms[:len(r.terms)-1] {
			x -= t.coef * s.values[t.variable]
		}
		if last.coef != 1 {
			if x%last.coef != 0 {
				continue
			}
			x /= last.coef
		}
		if uint64(x) < maxValues {
			domains[last.variable].gone[x>>6] |= 1 << (x & 63)
		}
	}
	s.work += 2 * int64(len(s.unequals[depth]))
	for v := depth; v < len(domains); v++ {
		if !domains[v].shrink() {
			return false
		}
	}
	for _, r := range s.goals {
		if !s.tighten(domains, r, cut) {
			return false
		}
	}
	// One pass in each direction takes a chain of inequalities to its fixed point.
	for k := range 2 * len(s.limits) {
		if !s.tighten(domains, s.limits[min(k, 2*len(s.limits)-1-k)], 0) {
			return false
		}
	}
	return true
}

// tighten narrows the domains so that a row can be at most a limit.
func (s *Search) tighten(domains []domain, r row, limit int64) bool {
	slack := limit - r.constant
	for _, t := range r.terms {
		d := &domains[t.variable]
		slack -= min(t.coef*d.lo, t.coef*d.hi)
	}
	if s.work += int64(1 + 2*len(r.terms)); slack < 0 {
		return false
	}
	for _, t := range r.terms {
		d, size := &domains[t.variable], max(t.coef, -t.coef)
		if size*(d.hi-d.lo) <= slack {
			continue
		}
		reach := slack
		if size > 1 {
			reach /= size
		}
		if t.coef > 0 {
			d.hi = d.lo + reach
		} else {
			d.lo = d.hi - reach
		}
		d.shrink()
	}
	return true
}
