package sat

// assume installs the assumptions of a call. The levels of those that it shares
// with the last call stay on the trail (Hickey and Bacchus), and so does the
// rest of the trail if nothing has changed.
func (s *CDCL) assume(lits []Lit) {
	shared := 0
	for shared < min(len(lits), len(s.assumptions)) && s.assumptions[shared] == toLit(lits[shared]) {
		shared++
	}
	if shared == len(lits) && shared == len(s.assumptions) && !s.phases.advised {
		return
	}
	s.backtrack(int32(shared))
	s.activate(lits[shared:])
	s.assumptions = s.assumptions[:shared]
	for _, outer := range lits[shared:] {
		l := toLit(outer)
		s.flags[l.variable()] |= frozen
		s.assumptions = append(s.assumptions, l)
	}
	s.phases.takeAdvice()
}

// decideAssumption opens the level of the next assumption, unless that is false.
func (s *CDCL) decideAssumption() bool {
	switch l := s.assumptions[s.level]; s.values[l] {
	case isFalse:
		s.unexplained = l
		if s.proof != nil {
			s.explainFailure()
		}
		return false
	case isTrue:
		s.decide(0)
	default:
		s.decide(l)
	}
	return true
}

// explainFailure finds the assumptions that made an assumption false. That may
// cost more than the call did, so it waits until it is asked for, or until the
// trail that it needs is about to go.
func (s *CDCL) explainFailure() {
	l := s.unexplained
	if l == 0 {
		return
	}
	clause := s.decisionsBehind(append(s.analysis.clause[:0], l.not()), []lit{l})
	s.analysis.clause, s.unexplained = clause, 0
	for _, k := range clause {
		s.failed = append(s.failed, k.not().dimacs())
	}
	if s.proof == nil {
		return
	}
	if a := s.vars[l.variable()]; a.level > 0 && a.reason != noClause {
		s.conclusion = s.proveByTrail(clause, a.reason)
		return
	}
	s.hintUnits([]lit{l}) // if l is not false at the root, the clause is a tautology
	s.conclusion = s.proof.emit(clause)
}

// decisionsBehind appends to clause the negations of the decisions from which
// the values of lits follow.
func (s *CDCL) decisionsBehind(clause, lits []lit) []lit {
	a := &s.analysis
	s.see(lits)
	for i := 0; i < len(a.seen); i++ {
		v := a.seen[i]
		if reason := s.vars[v].reason; reason != noClause {
			s.see(s.arena.lits(reason))
		} else {
			clause = append(clause, v.with(-s.values[v.positive()]))
		}
	}
	s.clearMarks()
	return clause
}

// see marks and lists the variables of assigned literals, except at the root.
func (s *CDCL) see(lits []lit) {
	for _, l := range lits {
		if a := &s.vars[l.variable()]; a.mark == 0 && a.level > 0 {
			a.mark = seen
			s.analysis.seen = append(s.analysis.seen, l.variable())
		}
	}
}
