package sat

// maxMinimizeDepth bounds the recursion through reasons.
const maxMinimizeDepth = 200

// minimize drops from the learnt clause the literals that the others imply
// (Sörensson and Biere).
func (s *CDCL) minimize() {
	a := &s.analysis
	kept := a.clause[:1]
	for _, l := range a.clause[1:] {
		if s.frames[s.levelOf(l)].count < 2 || !s.reasonImplied(l.variable(), 0) {
			kept = append(kept, l)
		}
	}
	a.clause = kept
}

// reasonImplied reports whether the learnt clause accounts for all that made v
// take its value. That needs an earlier literal of the clause on v's level.
func (s *CDCL) reasonImplied(v variable, depth int) bool {
	a := &s.vars[v]
	if f := &s.frames[a.level]; f.count == 0 || a.position <= f.earliest || depth > maxMinimizeDepth {
		return false
	}
	s.stats.Ticks++
	for _, l := range s.arena.lits(a.reason) {
		u := l.variable()
		if b := &s.vars[u]; b.mark&implied == 0 && b.level != 0 && u != v && !s.proveImplied(u, depth+1) {
			return false
		}
	}
	return true
}

// proveImplied is reasonImplied for a variable outside the clause, with memory.
func (s *CDCL) proveImplied(v variable, depth int) bool {
	a := &s.vars[v]
	if a.mark&poisoned != 0 {
		return false
	}
	s.analysis.touched = append(s.analysis.touched, v)
	if s.reasonImplied(v, depth) {
		a.mark |= implied
		return true
	}
	a.mark |= poisoned
	return false
}
