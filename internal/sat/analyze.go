package sat

// mark is what the analysis of one conflict has found out about a variable.
type mark uint8

const (
	seen      mark = 1 << iota // took part in the conflict
	implied                    // is in the learnt clause, or follows from it
	poisoned                   // does not follow from the learnt clause
	shrinking                  // is being traced back by shrinkLevel
)

// analysis holds buffers that serve one conflict after another.
type analysis struct {
	clause  []lit      // being learnt; the asserted literal is first
	seen    []variable // to be bumped
	touched []variable // marked, but not seen
	levels  []int32    // of the clause, without the conflict's
	keys    []uint64
	spare   []uint64
	stamp   uint64
}

// resolveConflict learns a clause from a false one, jumps back to where it is
// unit, and assigns that unit.
func (s *CDCL) resolveConflict(conflict ref) {
	s.stats.Conflicts++
	if s.level == 0 {
		s.refute(conflict)
		return
	}
	a := &s.analysis
	s.deriveFirstUIP(conflict)
	glue := s.glueOfLevels()
	s.minimize()
	s.shrink()
	id := s.proveByTrail(a.clause, conflict)
	s.bump()
	s.clearMarks()
	s.restarts.observe(glue)
	s.mode.observe(glue)
	if assumed := len(s.assumptions); s.mode.stable && int(s.level) > assumed {
		s.phases.observe(s.trail[s.frames[assumed+1].start:s.frames[s.level].start])
	}
	if s.port != nil {
		s.port.offer(a.clause, glue)
	}

	if len(a.clause) == 1 {
		s.backtrack(0)
		s.store(a.clause, 0, id)
		return
	}
	s.backtrack(s.levelOf(a.clause[1]))
	c := s.attach(a.clause, learntInfo(glue), id)
	s.assign(a.clause[0], c)
	s.supersedeRecent(c)
}

// deriveFirstUIP resolves the conflict with reasons, latest first, until a single
// literal of the current level is left (Zhang et al.).
func (s *CDCL) deriveFirstUIP(conflict ref) {
	a, vars := &s.analysis, s.vars
	a.clause = append(a.clause[:0], 0)
	open, position := 0, len(s.trail)
	for reason := conflict; ; {
		s.noteUse(reason)
		for _, l := range s.arena.lits(reason) {
			v := &vars[l.variable()]
			if v.mark != 0 || v.level == 0 {
				continue
			}
			a.seen = append(a.seen, l.variable())
			if v.level == s.level {
				v.mark = seen
				open++
				continue
			}
			v.mark = seen | implied
			a.clause = append(a.clause, l)
			f := &s.frames[v.level]
			if f.count++; f.count == 1 {
				a.levels = append(a.levels, v.level)
				f.earliest = v.position
			}
			f.earliest = min(f.earliest, v.position)
		}
		for position--; vars[s.trail[position].variable()].mark == 0; {
			position--
		}
		if open--; open == 0 {
			a.clause[0] = s.trail[position].not()
			s.stats.Ticks += int64(4 * len(a.seen))
			return
		}
		reason = vars[s.trail[position].variable()].reason
	}
}

// glueOfLevels is the glue of the clause being learnt: the number of its levels
// less one (Audemard and Simon). All assumptions count as one level, as they
// hold together throughout a call.
func (s *CDCL) glueOfLevels() int {
	glue, assumed := 0, 0
	for _, level := range s.analysis.levels {
		if int(level) > len(s.assumptions) {
			glue++
		} else {
			assumed = 1
		}
	}
	return glue + assumed
}

// noteUse renews the life of a learnt clause, and lowers its glue if that has fallen.
func (s *CDCL) noteUse(c ref) {
	i := s.arena.info(c)
	if !i.is(learnt) {
		return
	}
	if i.glue() > coreGlue {
		i = i.withGlue(s.glueUpTo(s.arena.lits(c), i.glue()))
	}
	s.arena.setInfo(c, i.withLife(maxLife))
}

// glueUpTo is the glue of assigned literals, or limit if that is less.
func (s *CDCL) glueUpTo(lits []lit, limit int) int {
	s.analysis.stamp++
	glue, stamp, assumed := -1, s.analysis.stamp, int32(len(s.assumptions))
	for _, l := range lits {
		level := s.levelOf(l)
		if level <= assumed {
			level = 0
		}
		if f := &s.frames[level]; f.stamp != stamp {
			f.stamp = stamp
			if glue++; glue == limit {
				break
			}
		}
	}
	return glue
}

func (s *CDCL) clearMarks() {
	a := &s.analysis
	for _, v := range a.seen {
		s.vars[v].mark = 0
	}
	for _, v := range a.touched {
		s.vars[v].mark = 0
	}
	for _, level := range a.levels {
		s.frames[level].count = 0
	}
	a.seen, a.touched, a.levels = a.seen[:0], a.touched[:0], a.levels[:0]
}
