package sat

// collect frees the garbage clauses, none of which may be a reason above the root.
func (s *CDCL) collect() {
	s.compact()
	s.rewatch()
}

// compact slides the live clauses together, which leaves the watches stale.
func (s *CDCL) compact() {
	s.proveUnits()
	clear(s.reducer.recent[:])
	a := &s.arena
	to := a.first()
	var next ref
	for c := to; int(c) < len(a.words); c = next {
		next = a.after(c)
		if i := a.info(c); i.is(garbage) {
			if s.proof != nil && !i.is(archived) {
				s.proof.sink.Delete(a.id(c))
			}
			a.count--
			continue
		}
		if to != c {
			if v := s.impliedBy(c); v != 0 {
				s.vars[v].reason = to
			}
			copy(a.words[to-a.prefix:], a.words[c-a.prefix:next-a.prefix])
		}
		to += next - c
	}
	a.words = a.words[:to-a.prefix]
}

// impliedBy returns the variable above the root whose reason is c, or zero.
func (s *CDCL) impliedBy(c ref) variable {
	for _, l := range s.arena.lits(c)[:2] {
		if a := &s.vars[l.variable()]; s.values[l] == isTrue && a.reason == c && a.level > 0 {
			return l.variable()
		}
	}
	return 0
}

func (s *CDCL) isReason(c ref) bool { return s.impliedBy(c) != 0 }

// clean discards the clauses that are true at the root and shortens those with
// false literals. The solver must be at the root, with all propagated. A
// collection must follow, as the shortened clauses are not watched.
func (s *CDCL) clean() {
	if s.reducer.cleanedUnits == len(s.trail) {
		return
	}
	s.reducer.cleanedUnits = len(s.trail)
	for c := range s.arena.live() {
		s.stats.Ticks++
		free, satisfied := s.appendFree(s.scratch[:0], c, 0)
		s.scratch = free
		if satisfied {
			s.discard(c)
		} else if len(free) < s.arena.size(c) {
			s.discard(c)
			s.store(free, s.arena.info(c)&^(garbage|checked), s.proveByClauses(free, c))
		}
	}
}

// appendFree appends the unassigned literals of c other than skip, unless it
// finds a true one.
func (s *CDCL) appendFree(lits []lit, c ref, skip lit) (free []lit, satisfied bool) {
	for _, l := range s.arena.lits(c) {
		if t := s.values[l]; t == isTrue {
			return lits, true
		} else if t == unassigned && l != skip {
			lits = append(lits, l)
		}
	}
	return lits, false
}
