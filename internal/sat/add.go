package sat

import "github.com/cegio/cegio/internal/proof/lrat"

// AddClause implements Solver.
func (s *CDCL) AddClause(lits ...Lit) {
	s.inputs++
	if s.refuted {
		return
	}
	s.activate(lits)
	clause, tautology := s.scratch[:0], false
	for _, outer := range lits {
		if l := toLit(outer); !s.marked[l] {
			s.marked[l] = true
			tautology = tautology || s.marked[l.not()]
			clause = append(clause, l)
		}
	}
	s.setMarks(clause, false)
	s.scratch = clause
	if !tautology {
		s.insert(clause, 0, lrat.Input(s.inputs))
	}
}

// activate creates the variables of the literals, or restores them if eliminated.
func (s *CDCL) activate(lits []Lit) {
	for _, l := range lits {
		if v := s.mention(l).variable(); s.flags[v]&eliminated != 0 {
			s.restore(v)
		} else if s.flags[v]&unused != 0 {
			s.enliven(v)
		}
	}
}

func (s *CDCL) setMarks(lits []lit, on bool) {
	for _, l := range lits {
		s.marked[l] = on
	}
}

// insert adds a clause of distinct variables on any level, and undoes no more of
// the trail than its watches need. It overwrites lits.
func (s *CDCL) insert(lits []lit, i info, id lrat.ID) {
	assigned, shorter := false, len(lits) == 0
	for _, l := range lits {
		if s.values[l] == unassigned {
			continue
		}
		assigned = true
		if t := s.rootValue(l); t == isTrue {
			return
		} else if t == isFalse {
			shorter = true
		}
	}
	if shorter {
		lits, id = s.dropFalse(lits, id)
	}
	if len(lits) < 2 {
		s.backtrack(0)
	} else if assigned {
		s.chooseWatches(lits)
	}
	s.unsettle(lits)
	s.attach(lits, i, id)
}

// dropFalse removes in place the literals that are false at the root.
func (s *CDCL) dropFalse(lits []lit, id lrat.ID) ([]lit, lrat.ID) {
	s.hintUnits(lits)
	kept := lits[:0]
	for _, l := range lits {
		if s.rootValue(l) == unassigned {
			kept = append(kept, l)
		}
	}
	if s.proof == nil {
		return kept, 0
	}
	s.proof.hints = append(s.proof.hints, id)
	return kept, s.proof.emit(kept)
}

// chooseWatches moves to the front the two literals that stay non-false longest,
// and backtracks until neither is false.
func (s *CDCL) chooseWatches(lits []lit) {
	for i := range 2 {
		for j := i + 1; j < len(lits) && s.values[lits[i]] == isFalse; j++ {
			if s.values[lits[j]] != isFalse || s.levelOf(lits[j]) > s.levelOf(lits[i]) {
				lits[i], lits[j] = lits[j], lits[i]
			}
		}
	}
	if s.values[lits[1]] == isFalse {
		s.backtrack(s.levelOf(lits[1]) - 1)
	}
}
