package sat

import "slices"

// archive keeps the clauses of eliminated variables. They give such a variable
// its value in a model, and they return to the formula if it is mentioned again
// (Fazekas, Biere and Scholl). A variable's clauses mention only variables that
// were active when it went.
type archive struct {
	clauses  arena // each with the eliminated variable first
	entries  []archiveEntry
	entryOf  map[variable]int // for the variables that are eliminated now
	extended bool             // the model covers them
}

// archiveEntry spans the clauses of one variable. It is zero once they are restored.
type archiveEntry struct{ start, end ref }

// retire moves the clauses of v, on both sides, to the archive.
func (s *CDCL) retire(v variable, sides [2][]ref) {
	a := &s.archive
	if a.entryOf == nil {
		a.entryOf, a.clauses.prefix = map[variable]int{}, s.arena.prefix
	}
	start := a.clauses.end()
	for _, side := range sides {
		for _, c := range side {
			lits := a.clauses.lits(a.clauses.add(s.arena.lits(c), 0, s.arena.id(c)))
			i := slices.IndexFunc(lits, func(l lit) bool { return l.variable() == v })
			lits[0], lits[i] = lits[i], lits[0]
			s.discard(c)
			s.arena.flag(c, archived)
		}
	}
	a.entryOf[v] = len(a.entries)
	a.entries = append(a.entries, archiveEntry{start, a.clauses.end()})
	s.flags[v] |= eliminated
	s.inactive++
}

// extendModel gives the eliminated variables values, the last one first. A
// variable takes the value that one of its clauses needs; no two can disagree,
// as their resolvent is true.
func (s *CDCL) extendModel() {
	a := &s.archive
	if a.extended {
		return
	}
	a.extended = true
	for _, e := range slices.Backward(a.entries) {
		for c := e.start; c < e.end; c = a.clauses.after(c) {
			if lits := a.clauses.lits(c); !slices.ContainsFunc(lits, s.inModel) {
				s.phases.saved[lits[0].variable()] = lits[0].sign()
				break
			}
		}
	}
}

// restore brings back an eliminated variable, and with it those in its clauses.
func (s *CDCL) restore(v variable) {
	a := &s.archive
	s.flags[v] |= frozen // it is likely to be mentioned yet again
	for pending := []archiveEntry{s.revive(v)}; len(pending) > 0; pending = pending[1:] {
		for c := pending[0].start; c < pending[0].end && !s.refuted; c = a.clauses.after(c) {
			lits := a.clauses.lits(c)
			for _, l := range lits {
				if s.flags[l.variable()]&eliminated != 0 {
					pending = append(pending, s.revive(l.variable()))
				}
			}
			s.insert(lits, 0, a.clauses.id(c))
		}
	}
}

// revive makes v active and takes its entry out of the archive.
func (s *CDCL) revive(v variable) archiveEntry {
	a := &s.archive
	i := a.entryOf[v]
	e := a.entries[i]
	a.entries[i] = archiveEntry{}
	delete(a.entryOf, v)
	s.enliven(v)
	return e
}
