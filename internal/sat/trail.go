package sat

// frame describes one decision level.
type frame struct {
	start    int32 // of the level on the trail
	decision lit   // zero for an assumption that was true already
	// During analysis: how many literals of the clause are on this level, and
	// the earliest position of one.
	count, earliest int32
	stamp           uint64 // of the last glue computation that met this level
}

// decide opens a level with the literal, or an empty level for zero.
func (s *CDCL) decide(l lit) {
	s.frames = append(s.frames, frame{start: int32(len(s.trail)), decision: l})
	s.level++
	if l != 0 {
		s.assign(l, noClause)
	}
}

// backtrack undoes the levels above the given one and remembers their values
// as phases (Pipatsrisawat and Darwiche).
func (s *CDCL) backtrack(level int32) {
	if level >= s.level {
		return
	}
	s.explainFailure()
	saved := s.phases.saved
	for _, l := range s.trail[s.frames[level+1].start:] {
		saved[l.variable()] = l.sign()
	}
	s.undo(level)
}

// undo is backtrack for trial assignments, which must leave the phases alone.
func (s *CDCL) undo(level int32) {
	if level >= s.level {
		return
	}
	start := int(s.frames[level+1].start)
	undone, values := s.trail[start:], s.values
	for _, l := range undone {
		values[l|1], values[l&^1] = unassigned, unassigned
	}
	if s.mode.stable {
		for _, l := range undone {
			s.heap.push(l.variable())
		}
	} else {
		s.queue.release(undone)
	}
	s.stats.Ticks += int64(len(undone) / 2)
	s.trail, s.propagated = s.trail[:start], min(start, s.propagated)
	s.frames, s.level = s.frames[:level+1], level
}

func (s *CDCL) levelOf(l lit) int32 { return s.vars[l.variable()].level }

// rootValue is the value that a literal has without any decision.
func (s *CDCL) rootValue(l lit) truth {
	if t := s.values[l]; t != unassigned && s.levelOf(l) == 0 {
		return t
	}
	return unassigned
}

// rootTrail returns the literals that are true without any decision.
func (s *CDCL) rootTrail() []lit {
	if s.level == 0 {
		return s.trail
	}
	return s.trail[:s.frames[1].start]
}

// propagateRoot propagates at level 0 and reports whether the formula survives.
func (s *CDCL) propagateRoot() bool {
	if !s.refuted {
		if conflict := s.propagate(); conflict != noClause {
			s.refute(conflict)
		}
	}
	return !s.refuted
}

// refute derives the empty clause from a clause that is false at the root.
func (s *CDCL) refute(conflict ref) { s.store(nil, 0, s.proveByTrail(nil, conflict)) }
