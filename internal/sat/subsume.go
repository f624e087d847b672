package sat

// maxSubsumeList keeps subsumption away from variables that are everywhere,
// where it would take quadratic time.
const maxSubsumeList = 1000

// subsume lets each pending clause remove the clauses that contain it, and
// shorten those that contain it but for one negated literal (backward
// subsumption and self-subsuming resolution: Eén and Biere).
func (o *occurrences) subsume() {
	s := o.s
	for len(o.pending) > 0 && s.mayContinue() {
		c := o.pending[len(o.pending)-1]
		o.pending = o.pending[:len(o.pending)-1]
		if s.arena.info(c).is(garbage) {
			continue
		}
		s.arena.flag(c, checked)
		if l := o.rarest(c); l != 0 {
			s.setMarks(s.arena.lits(c), true)
			o.subsumeAmong(c, o.lists[l])
			o.subsumeAmong(c, o.lists[l.not()])
			s.setMarks(s.arena.lits(c), false)
		}
	}
}

// rarest returns the literal of c whose variable is in the fewest clauses, or
// zero if that is too many.
func (o *occurrences) rarest(c ref) lit {
	best, fewest := lit(0), maxSubsumeList
	for _, l := range o.s.arena.lits(c) {
		if n := len(o.lists[l]) + len(o.lists[l.not()]); n < fewest {
			best, fewest = l, n
		}
	}
	return best
}

// subsumeAmong tries c, whose literals are marked, on each of the clauses.
func (o *occurrences) subsumeAmong(c ref, clauses []ref) {
	s := o.s
	s.stats.Ticks += int64(len(clauses))
	size := s.arena.size(c)
	for _, d := range clauses {
		if d == c || s.arena.info(d).is(garbage) {
			continue
		}
		negated, ok := s.containsMarked(s.arena.lits(d), size)
		switch {
		case !ok || s.refuted:
		case negated != 0:
			o.strengthen(d, c, negated)
		default:
			s.discard(d)
			if i := s.arena.info(c); i.is(learnt) { // it now stands for d
				s.arena.setInfo(c, i&^learnt)
				o.connect(c)
			}
		}
	}
}

// containsMarked reports whether lits hold all n marked literals, of which one
// may be negated.
func (s *CDCL) containsMarked(lits []lit, n int) (negated lit, ok bool) {
	spare := len(lits) - n
	for _, l := range lits {
		switch {
		case spare < 0:
			return 0, false
		case s.marked[l]:
		case !s.marked[l.not()]:
			spare--
		case negated != 0:
			return 0, false
		default:
			negated = l
		}
	}
	return negated, spare == 0
}

// strengthen replaces d by its resolvent with c, which is d without l.
func (o *occurrences) strengthen(d, c ref, l lit) {
	s := o.s
	var satisfied bool
	o.clause, satisfied = s.appendFree(o.clause[:0], d, l)
	if satisfied || s.values[l] != unassigned {
		return
	}
	s.discard(d)
	o.add(o.clause, s.proveByClauses(o.clause, c, d))
}
