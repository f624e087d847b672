package maxsat

import "math"

// If unit propagation runs into a conflict, one of the clauses that it used must
// fail. The bound rises by the least of their weights, which is taken from each,
// and propagation starts again on what is left. When it finds no more, a variable
// that leads to a conflict with either value gives one more such set.

// A cause is a clause, the unit clause of literal l as -2 - l, or an assumption.
const assumed = -1

func unitCause(l Lit) int32 { return -2 - int32(l) }

type simulation struct {
	// The weights that the bound has not used.
	spare, spareUnits []int64
	live              [][]int32 // per literal, its clauses that are neither met nor down to one literal
	queue             []Lit     // that hold only in the simulation
	causes            []int32   // per variable
	traced            []bool    // per variable
	set               []int32   // the causes of the conflict; some may repeat
	charged           []int64   // per cause, from the last unit, the last set that it was charged for
	sets              int64
}

func newSimulation(p Problem) simulation {
	return simulation{
		spare: make([]int64, len(p.Clauses)), spareUnits: make([]int64, 2*p.Vars), live: make([][]int32, 2*p.Vars),
		causes: make([]int32, p.Vars), traced: make([]bool, p.Vars), charged: make([]int64, len(p.Clauses)+2*p.Vars+1),
	}
}

// bound returns a cost that no completion is below. It stops once that is above the cut.
func (s *Search) bound(cut int64) int64 {
	bound := s.cost + s.prepare()
	for bound <= cut && !s.propagateUnits() {
		s.retract(0)
		bound += s.charge()
	}
	for l := Lit(0); int(l) < len(s.holds) && bound <= cut; {
		if !s.open(l) || !s.failsBothWays(l) {
			l += 2
			continue
		}
		s.retract(0)
		bound += s.charge()
		s.propagateUnits() // it met no conflict with more clauses
	}
	s.retract(0)
	return bound
}

// prepare resets the weights, and returns what opposite unit clauses cost.
func (s *Search) prepare() (cost int64) {
	for l := range Lit(len(s.holds)) {
		if s.spareUnits[l], s.live[l] = 0, s.live[l][:0]; !s.open(l) {
			continue
		}
		if s.spareUnits[l] = max(0, s.units[l]-s.units[l^1]); l&1 == 0 {
			cost += min(s.units[l], s.units[l^1])
		}
		for _, c := range s.uses[l] {
			if s.met[c] == 0 && s.left[c] > 1 {
				s.live[l], s.spare[c] = append(s.live[l], c), s.Clauses[c].Weight
			}
		}
		s.work += int64(2 + len(s.uses[l]))
	}
	return cost
}

// propagateUnits follows one unit clause at a time, which keeps conflicts small. It returns false at a conflict.
func (s *Search) propagateUnits() bool {
	s.set, s.work = s.set[:0], s.work+int64(len(s.holds))
	for l, weight := range s.spareUnits {
		if weight > 0 && !s.holds[l] && !s.propagate(Lit(l), unitCause(Lit(l))) {
			return false
		}
	}
	return true
}

func (s *Search) failsBothWays(l Lit) bool {
	if len(s.live[l]) < len(s.live[l^1]) {
		l ^= 1
	}
	keep := len(s.queue)
	s.set = s.set[:0]
	for _, tried := range [...]Lit{l, l ^ 1} {
		fails := !s.propagate(tried, assumed)
		if s.retract(keep); !fails {
			return false
		}
	}
	return true
}

// propagate makes an open literal hold, with all that follows. At a conflict it adds the causes to the set and returns false.
func (s *Search) propagate(l Lit, cause int32) bool {
	head := len(s.queue)
	for ok := s.imply(l, cause); ok; head++ {
		if head == len(s.queue) {
			return true
		}
		clauses := s.live[s.queue[head]^1]
		s.work += int64(4 + 3*len(clauses))
		for i := 0; i < len(clauses) && ok; i++ {
			ok = s.spare[clauses[i]] == 0 || s.visit(clauses[i])
		}
	}
	return false
}

func (s *Search) visit(c int32) bool {
	last := Lit(-1)
	for _, l := range s.Clauses[c].Lits {
		if s.holds[l^1] {
			continue
		}
		if last >= 0 || s.holds[l] {
			return true
		}
		last = l
	}
	if last < 0 {
		s.trace(c)
		return false
	}
	return s.imply(last, c)
}

func (s *Search) imply(l Lit, cause int32) bool {
	s.holds[l], s.causes[l>>1], s.queue = true, cause, append(s.queue, l)
	if s.spareUnits[l^1] > 0 {
		s.traced[l>>1] = true
		s.trace(unitCause(l ^ 1))
		return false
	}
	return true
}

// trace adds a cause that fails to the set, with those that led to it.
func (s *Search) trace(cause int32) {
	s.note(cause)
	for i := len(s.queue) - 1; i >= 0; i-- {
		if v := s.queue[i] >> 1; s.traced[v] {
			s.note(s.causes[v])
		}
	}
	clear(s.traced)
	s.work += int64(10 + 2*len(s.queue))
}

func (s *Search) note(cause int32) {
	if cause != assumed {
		s.set = append(s.set, cause)
	}
	if cause >= 0 {
		for _, l := range s.Clauses[cause].Lits {
			s.traced[l>>1] = true
		}
	}
}

// retract keeps so many literals of the simulation.
func (s *Search) retract(keep int) {
	for _, l := range s.queue[keep:] {
		s.holds[l] = false
	}
	s.queue = s.queue[:keep]
}

func (s *Search) weight(cause int32) *int64 {
	if cause < 0 {
		return &s.spareUnits[-2-cause]
	}
	return &s.spare[cause]
}

// charge takes the least weight of the set from each of its members, and returns it.
func (s *Search) charge() int64 {
	least := int64(math.MaxInt64)
	for _, cause := range s.set {
		least = min(least, *s.weight(cause))
	}
	s.sets++
	for _, cause := range s.set {
		if last := &s.charged[int(cause)+len(s.holds)+1]; *last != s.sets {
			*last = s.sets
			*s.weight(cause) -= least
		}
	}
	return least
}
