package lazy

import "slices"

// A conflict is resolved back to its first unique implication point, as in a
// SAT solver. The difference is that an event may have raised a bound further
// than the conflict needs, so each is explained only as far as it is needed.

// mark is what an analysis knows of an event.
type mark struct {
	conflict int64 // the rest is current if this is the present conflict
	needed   int64 // the bound that is needed of it
	status   status
}

type status uint8

const (
	unseen status = iota
	needed
	implied    // by the learnt clause's other literals
	notImplied // as far as was looked
)

type analysis struct {
	conflicts int64
	marks     []mark
	earlier   []int32 // the needed events below the conflict's level
	strongest []int32 // per view, one more than its event in the learnt clause, or 0
	spanned   []int64 // per level, the last conflict whose clause had it
	reasons   []lit
}

func (s *solver) mark(place int32) *mark {
	m := &s.marks[place]
	if m.conflict != s.conflicts {
		*m = mark{conflict: s.conflicts}
	}
	return m
}

// learn turns the conflict into a clause, jumps back, and asserts it.
func (s *solver) learn() {
	s.conflicts++
	level := int32(0)
	for _, l := range s.conflict {
		if i := s.origin(l); i >= 0 {
			level = max(level, s.trail[i].level)
		}
	}
	if s.refuted = level == 0; s.refuted {
		return
	}
	s.marks, s.strongest, s.spanned = padded(s.marks, len(s.trail)), padded(s.strongest, len(s.lower)), padded(s.spanned, len(s.levels)+1)
	lits, glue, jump := s.shorten(s.resolve(level))
	s.decay()
	if s.backtrack(int(jump)); len(lits) == 1 {
		s.set(lits[0], reason{})
		return
	}
	s.set(lits[0], reason{byClause, s.attach(clause{lits, glue, s.conflicts})})
}

func padded[T any](list []T, size int) []T {
	return append(list, make([]T, max(0, size-len(list)))...)
}

// resolve returns the one event of a level that, with the earlier ones, leads to the conflict.
func (s *solver) resolve(level int32) int32 {
	s.earlier = s.earlier[:0]
	open := s.need(s.conflict, level)
	for place := int32(len(s.trail) - 1); ; place-- {
		m, e := s.mark(place), &s.trail[place]
		if m.status != needed {
			continue
		}
		if open == 1 {
			return place
		}
		if e.reason.cause == byClause {
			s.clauses[e.reason.index].used = s.conflicts
		}
		s.reasons = s.explain(s.reasons[:0], lit{e.view, m.needed}, e.reason, place)
		open += s.need(s.reasons, level) - 1
	}
}

// need marks the events behind some literals, and returns how many new ones are on a level.
func (s *solver) need(lits []lit, level int32) (count int) {
	s.work += 6 * int64(len(lits))
	for _, l := range lits {
		place := s.origin(l)
		if place < 0 {
			continue
		}
		m := s.mark(place)
		if m.status == needed {
			m.needed = max(m.needed, l.bound)
			continue
		}
		m.status, m.needed = needed, l.bound
		if s.bump(l.view.variable()); s.trail[place].level == level {
			count++
		} else {
			s.earlier = append(s.earlier, place)
		}
	}
	return count
}

// shorten returns the clause against the needed events, without those that the others
// imply. The first literal is that of the last event, and the second is on the level to jump to.
func (s *solver) shorten(last int32) (lits []lit, glue, jump int32) {
	s.earlier = append(s.earlier, last)
	for _, place := range s.earlier {
		e := &s.trail[place]
		if s.strongest[e.view] = max(s.strongest[e.view], place+1); s.spanned[e.level] != s.conflicts {
			s.spanned[e.level] = s.conflicts
			glue++
		}
	}
	s.reasons = s.reasons[:0]
	for _, place := range slices.Backward(s.earlier) {
		e := &s.trail[place]
		l := lit{e.view, s.marks[place].needed}
		if place != last && (s.strongest[e.view] != place+1 || s.follows(l, place, 0)) {
			continue
		}
		if lits = append(lits, l.not()); place != last && e.level > jump {
			jump, lits[1], lits[len(lits)-1] = e.level, l.not(), lits[1]
		}
	}
	for _, place := range s.earlier {
		s.strongest[s.trail[place].view] = 0
	}
	return slices.Clone(lits), glue, jump
}

// follows reports whether a literal of an event follows from those of the clause that are earlier on the trail.
func (s *solver) follows(l lit, place int32, depth int) bool {
	const maxDepth, maxTerms = 12, 32
	why := s.trail[place].reason
	long := (why.cause == bySum || why.cause == bySumFailing) && len(s.sums[why.index].terms) > maxTerms
	if why.cause == byDecision || depth > maxDepth || long {
		return false
	}
	start := len(s.reasons)
	s.reasons = s.explain(s.reasons, l, why, place)
	all := true
	for i, end := start, len(s.reasons); i < end && all; i++ {
		all = s.covered(s.reasons[i], place, depth)
	}
	s.reasons = s.reasons[:start]
	return all
}

func (s *solver) covered(l lit, before int32, depth int) bool {
	s.work += 5
	if own := s.strongest[l.view] - 1; own >= 0 && own < before && s.marks[own].needed >= l.bound {
		return true
	}
	place := s.origin(l)
	if place < 0 {
		return true
	}
	m, e := s.mark(place), &s.trail[place]
	if m.status == unseen || m.status == needed {
		if m.status = notImplied; s.spanned[e.level] == s.conflicts && s.follows(lit{e.view, e.to}, place, depth+1) {
			m.status = implied
		}
	}
	return m.status == implied
}
