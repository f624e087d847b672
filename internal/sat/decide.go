package sat

func (s *CDCL) decidable(v variable) bool {
	return s.values[v.positive()] == unassigned && s.flags[v]&inactive == 0
}

func (s *CDCL) decideNext() {
	s.stats.Decisions++
	s.decide(s.pickPhase(s.pickVariable()))
}

// pickVariable returns the best unassigned variable. There must be one.
func (s *CDCL) pickVariable() variable {
	if s.mode.stable {
		for !s.decidable(s.heap.order[0]) {
			s.heap.pop()
			s.stats.Ticks += 3
		}
		return s.heap.order[0]
	}
	v, steps := s.queue.next, int64(0)
	for ; !s.decidable(v); steps++ {
		v = s.queue.links[v].older
	}
	s.queue.next = v
	s.stats.Ticks += steps / 4
	return v
}

// outranks reports whether the decision order has u before v.
func (s *CDCL) outranks(u, v variable) bool {
	if s.mode.stable {
		return s.heap.scores[u] > s.heap.scores[v]
	}
	return s.queue.links[u].stamp > s.queue.links[v].stamp
}

// bump favours the variables of the conflict that has just been analysed.
func (s *CDCL) bump() {
	a := &s.analysis
	s.seeReasons()
	if s.mode.stable {
		for _, v := range a.seen {
			s.heap.bump(v)
		}
		s.heap.decay(s.style.decay)
		return
	}
	s.queue.keepStampsLow()
	a.keys = a.keys[:0]
	for _, v := range a.seen {
		a.keys = append(a.keys, uint64(s.queue.links[v].stamp)<<32|uint64(v))
	}
	a.sortKeys() // so that they keep their order among themselves
	for _, key := range a.keys {
		s.queue.moveToFront(variable(key))
	}
}

// seeReasons adds to the variables to be bumped those in the reasons of the
// learnt clause (Liang et al.).
func (s *CDCL) seeReasons() {
	a := &s.analysis
	for _, l := range a.clause[1:] {
		reason := s.vars[l.variable()].reason
		if reason == noClause {
			continue
		}
		s.stats.Ticks++
		for _, k := range s.arena.lits(reason) {
			if v := &s.vars[k.variable()]; v.mark&seen == 0 && v.level > 0 {
				v.mark |= seen
				a.seen = append(a.seen, k.variable())
			}
		}
	}
}
