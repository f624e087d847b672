package sat

import (
	"cmp"
	"slices"

	"github.com/cegio/cegio/internal/num/sorting"
)

// vivifyBatch is how many clauses are sorted at a time, which cannot be cancelled.
const vivifyBatch = 2048

// vivifier shortens clauses by assuming their literals false one by one: if
// propagation ends that early, the decisions involved make a better clause
// (Piette, Hamadi and Saïs; Luo et al.). Clauses are taken in an order that lets
// neighbours share decisions (Biere).
type vivifier struct {
	s      *CDCL
	counts []int32 // by literal: its occurrences in the candidates
}

// candidate is a clause with its literals from the most frequent to the rarest.
type candidate struct {
	clause ref
	lits   []lit
}

func (s *CDCL) vivify() {
	v := vivifier{s: s, counts: make([]int32, len(s.values))}
	total := s.schedule.limit - s.stats.Ticks
	if s.allow(total * 8 / 10) {
		v.run(func(i info) bool { return i.is(learnt) && i.glue() <= midGlue })
	}
	if s.allow(total * 2 / 10) {
		v.run(func(i info) bool { return !i.is(learnt) })
	}
	s.collect()
}

func (v *vivifier) run(wanted func(info) bool) {
	s := v.s
	var waiting []ref
	for c := range s.arena.live() {
		if i := s.arena.info(c); s.arena.size(c) > 2 && wanted(i) && !i.is(vivified) {
			waiting = append(waiting, c)
		}
	}
	slices.Reverse(waiting) // the latest clauses are nearest to the search
	for batch := range slices.Chunk(waiting, vivifyBatch) {
		if !s.mayContinue() {
			break
		}
		for _, c := range v.arrange(batch) {
			if s.mayContinue() {
				v.try(c)
			}
		}
	}
	s.undo(0)
}

// arrange sorts the clauses, and the literals of each, by frequency.
func (v *vivifier) arrange(clauses []ref) []candidate {
	s := v.s
	candidates := make([]candidate, len(clauses))
	var pool []lit
	for i, c := range clauses {
		pool = append(pool, s.arena.lits(c)...)
		candidates[i].clause = c
	}
	for _, l := range pool {
		v.counts[l]++
	}
	s.stats.Ticks += int64(2 * len(pool))
	rest := pool
	for i := range candidates {
		size := s.arena.size(candidates[i].clause)
		candidates[i].lits, rest = rest[:size], rest[size:]
		slices.SortFunc(candidates[i].lits, v.compare)
	}
	sorting.Sort(candidates, func(a, b candidate) int {
		return cmp.Or(slices.CompareFunc(a.lits, b.lits, v.compare), cmp.Compare(a.clause, b.clause))
	})
	for _, l := range pool {
		v.counts[l] = 0
	}
	return candidates
}

func (v *vivifier) compare(a, b lit) int {
	if d := v.counts[b] - v.counts[a]; d != 0 {
		return int(d)
	}
	return cmp.Compare(a, b)
}

func (v *vivifier) try(c candidate) {
	s := v.s
	s.arena.flag(c.clause, vivified)
	if slices.ContainsFunc(c.lits, func(l lit) bool { return s.rootValue(l) == isTrue }) {
		s.discard(c.clause)
		return
	}
	implied, last := v.falsify(c)
	if v.subsumed(c, last) {
		s.discard(c.clause)
		s.undo(s.level - 1)
		return
	}
	shorter := s.scratch[:0]
	if implied != 0 {
		shorter = append(shorter, implied)
	}
	shorter = s.decisionsBehind(shorter, s.arena.lits(last))
	s.scratch = shorter
	switch i := s.arena.info(c.clause); {
	case len(shorter) < len(c.lits):
		id := s.proveByTrail(shorter, last)
		s.undoBelow(shorter)
		s.discard(c.clause)
		s.insert(shorter, i.withGlue(min(i.glue(), len(shorter)-1))&^checked, id)
		s.propagateRoot()
	case implied == 0:
		s.undo(s.level - 1)
	}
}

// falsify decides the negations of a clause's literals until one of them is
// implied, or there is a conflict. It returns that literal, if any, and the
// clause that propagated last. Decisions that fit are kept from the last clause.
func (v *vivifier) falsify(c candidate) (implied lit, last ref) {
	s, level := v.s, int32(0)
	for _, l := range c.lits {
		if s.values[l] == isFalse && s.levelOf(l) <= level {
			continue
		}
		if level < s.level && s.frames[level+1].decision == l.not() {
			level++
			continue
		}
		s.undo(level)
		if s.values[l] == isTrue {
			return l, s.vars[l.variable()].reason
		}
		s.decide(l.not())
		level++
		if conflict := s.propagate(); conflict != noClause {
			return 0, conflict
		}
	}
	return 0, c.clause
}

// subsumed reports whether another clause, which stays at least as long, is part of c.
func (v *vivifier) subsumed(c candidate, other ref) bool {
	a := &v.s.arena
	if i := a.info(other); other == c.clause || i.is(garbage) || i.is(learnt) && !a.info(c.clause).is(learnt) {
		return false
	}
	return !slices.ContainsFunc(a.lits(other), func(l lit) bool { return !slices.Contains(c.lits, l) })
}

// undoBelow undoes trial decisions until two literals of the clause are free, or all.
func (s *CDCL) undoBelow(lits []lit) {
	var highest, second int32
	for _, l := range lits {
		level := s.levelOf(l)
		highest, second = max(highest, level), max(second, min(highest, level))
	}
	s.undo(max(second-1, 0))
}
