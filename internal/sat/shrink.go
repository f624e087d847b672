package sat

// shrink replaces the learnt clause's literals on each level by a single one
// that implies them, where that brings in no new literal of a lower level
// (Fleury and Biere). It leaves the clause sorted from the latest literal to the
// earliest, so that the first two are the ones to watch.
func (s *CDCL) shrink() {
	a := &s.analysis
	a.keys = a.keys[:0]
	for _, l := range a.clause[1:] {
		a.keys = append(a.keys, uint64(s.vars[l.variable()].position)<<32|uint64(l))
	}
	a.sortKeys()
	a.clause = a.clause[:1]
	for keys := a.keys; len(keys) > 0; {
		start, level := len(a.clause), s.levelOf(lit(keys[len(keys)-1]))
		for len(keys) > 0 && s.levelOf(lit(keys[len(keys)-1])) == level {
			a.clause = append(a.clause, lit(keys[len(keys)-1]))
			keys = keys[:len(keys)-1]
		}
		if block := a.clause[start:]; len(block) > 1 {
			if uip := s.shrinkLevel(block, level); uip != 0 {
				a.clause = append(a.clause[:start], uip)
			}
		}
	}
}

// shrinkLevel returns the literal that can stand for block, or zero. The block
// is the clause's literals on the level, latest first.
func (s *CDCL) shrinkLevel(block []lit, level int32) lit {
	a := &s.analysis
	for _, l := range block {
		s.vars[l.variable()].mark |= shrinking
	}
	open := len(block)
	for position := s.vars[block[0].variable()].position; ; position-- {
		v := &s.vars[s.trail[position].variable()]
		if v.mark&shrinking == 0 {
			continue
		}
		if open--; open == 0 {
			return s.trail[position].not()
		}
		s.stats.Ticks++
		for _, l := range s.arena.lits(v.reason) {
			switch u := &s.vars[l.variable()]; {
			case u.level == level:
				if u.mark&shrinking == 0 {
					u.mark |= shrinking
					a.touched = append(a.touched, l.variable())
					open++
				}
			case u.level != 0 && u.mark&implied == 0 && !s.proveImplied(l.variable(), 1):
				return 0
			}
		}
	}
}
