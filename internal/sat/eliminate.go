package sat

import "slices"

const (
	maxResolventSize = 100
	maxSideLength    = 100 // clauses of one literal, as all pairs are resolved
	maxGrowth        = 16  // clauses that one elimination may come to add
	eliminatePasses  = 3   // over the candidates, in one round
)

// eliminator removes a variable by putting the resolvents of its clauses in their
// place, if those are hardly more (Eén and Biere). The growth that it allows
// doubles whenever nothing more can be done (Nabeshima et al.).
type eliminator struct {
	*occurrences
	sides   [2][]ref // the clauses of the candidate's two literals
	inGate  [2]int   // how many at the start of each side define the candidate
	pairs   [][2]ref // that have a resolvent
	gateMap gateMap
}

func (s *CDCL) eliminate() {
	s.clean()
	e := eliminator{occurrences: newOccurrences(s)}
	e.subsume()
	for range eliminatePasses {
		for _, key := range e.candidates() {
			if !s.mayContinue() {
				break
			}
			e.try(variable(key))
			e.subsume()
		}
	}
	if s.mayContinue() {
		s.relaxGrowth()
	}
	for c := range s.arena.live() {
		if s.arena.info(c).is(learnt) && !s.allActive(s.arena.lits(c)) {
			s.discard(c)
		}
	}
	s.collect()
	s.propagateRoot()
}

func (s *CDCL) relaxGrowth() {
	if s.schedule.growth >= maxGrowth {
		return
	}
	s.schedule.growth = max(1, 2*s.schedule.growth)
	for v := range s.flags {
		s.flags[v] &^= settled
	}
}

// candidates returns variables, cheapest first, in the lower halves of keys.
func (e *eliminator) candidates() []uint64 {
	s := e.s
	var keys []uint64
	for v := variable(1); int(v) <= s.numVars() && s.mayContinue(); v++ {
		if s.flags[v] != 0 || s.values[v.positive()] != unassigned {
			continue
		}
		if p, n := len(e.of(v.positive())), len(e.of(v.positive().not())); max(p, n) <= maxSideLength {
			keys = append(keys, uint64(p*n+p+n)<<32|uint64(v))
		}
	}
	slices.Sort(keys)
	return keys
}

func (e *eliminator) try(v variable) {
	s, pivot := e.s, v.positive()
	s.flags[v] |= settled
	e.sides = [2][]ref{e.of(pivot), e.of(pivot.not())}
	if s.values[pivot] != unassigned || max(len(e.sides[0]), len(e.sides[1])) > maxSideLength {
		return
	}
	e.findGate(pivot)
	if !e.pairUp(pivot) {
		return
	}
	for _, pair := range e.pairs {
		if !s.refuted {
			e.resolve(pivot, pair[0], pair[1])
		}
	}
	s.retire(v, e.sides)
}

// pairUp lists the pairs of clauses whose resolvents are needed, and reports
// whether they are few and short enough. If some clauses define the variable,
// resolvents among the others are implied.
func (e *eliminator) pairUp(pivot lit) bool {
	s := e.s
	limit := len(e.sides[0]) + len(e.sides[1]) + s.schedule.growth
	e.pairs = e.pairs[:0]
	for i, c := range e.sides[0] {
		partners := e.sides[1]
		if e.inGate != [2]int{} && i >= e.inGate[0] {
			partners = partners[:e.inGate[1]]
		}
		s.stats.Ticks += int64(1 + len(partners))
		s.setMarks(s.arena.lits(c), true)
		longest := 0
		for _, d := range partners {
			if extra, ok := s.beyondMarks(s.arena.lits(d), pivot.not()); ok {
				longest = max(longest, s.arena.size(c)-1+extra)
				e.pairs = append(e.pairs, [2]ref{c, d})
			}
		}
		s.setMarks(s.arena.lits(c), false)
		if len(e.pairs) > limit || longest > maxResolventSize {
			return false
		}
	}
	return true
}

// beyondMarks counts the literals other than skip that are not marked. It fails
// if the negation of one is, as the resolvent is then a tautology.
func (s *CDCL) beyondMarks(lits []lit, skip lit) (n int, ok bool) {
	for _, l := range lits {
		if l == skip || s.marked[l] {
			continue
		}
		if s.marked[l.not()] {
			return 0, false
		}
		n++
	}
	return n, true
}

// resolve adds the resolvent of c, which holds the pivot, and d, which holds its negation.
func (e *eliminator) resolve(pivot lit, c, d ref) {
	s := e.s
	first, cTrue := s.appendFree(e.clause[:0], c, pivot)
	both, dTrue := s.appendFree(first, d, pivot.not())
	e.clause = both
	if cTrue || dTrue {
		return
	}
	s.setMarks(first, true)
	rest := slices.DeleteFunc(both[len(first):], func(l lit) bool { return s.marked[l] })
	s.setMarks(first, false)
	resolvent := both[:len(first)+len(rest)]
	e.add(resolvent, s.proveByClauses(resolvent, c, d))
}
