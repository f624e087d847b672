package sat

import (
	"math"
	"slices"
)

const (
	coreGlue = 2 // clauses up to this glue outlive maxLife reductions unused
	midGlue  = 6 // clauses up to this glue outlive one

	reduceInterval = 150 // conflicts, times the root of the number of reductions
	reducePercent  = 75  // of the unprotected clauses go

	recentClauses      = 8 // that a new clause is compared with
	reduceTicksPerWord = 4 // see paidFor
)

// reducer forgets learnt clauses, which keeps propagation fast. Clauses of low
// glue are protected for a while after each use (Oh's tiers).
type reducer struct {
	rounds, last int64
	searched     int64 // search ticks at the last round
	candidates   []uint64
	recent       [recentClauses]ref // the last ones learnt since a collection
	cleanedUnits int                // root literals that no clause has been holding since the last cleaning
}

func (s *CDCL) shouldReduce() bool {
	r := &s.reducer
	gap := float64(s.style.scaled(reduceInterval)) * math.Sqrt(float64(r.rounds+1))
	return s.stats.Conflicts-r.last > int64(gap) && s.paidFor(reduceTicksPerWord, r.searched)
}

func (s *CDCL) reduce() {
	r := &s.reducer
	r.rounds++
	r.last, r.searched = s.stats.Conflicts, s.searchTicks()
	r.candidates = r.candidates[:0]
	for c := range s.arena.live() {
		if s.arena.info(c).is(learnt) && !s.age(c) && !s.isReason(c) {
			// The worst sort first: high glue, then long, then old.
			badness := uint64(s.arena.info(c).glue())<<16 | uint64(min(s.arena.size(c), math.MaxUint16))
			r.candidates = append(r.candidates, ^badness<<32|uint64(c))
		}
	}
	slices.Sort(r.candidates)
	for _, key := range r.candidates[:int64(len(r.candidates))*reducePercent/100] {
		s.discard(ref(key))
	}
	s.collect()
}

// age shortens the life of a learnt clause and reports whether it is still protected.
func (s *CDCL) age(c ref) bool {
	i := s.arena.info(c)
	s.arena.setInfo(c, i.withLife(max(0, i.life()-1)))
	return s.arena.size(c) == 2 ||
		i.glue() <= coreGlue && i.life() > 0 ||
		i.glue() <= midGlue && i.life() >= maxLife-1
}

// supersedeRecent puts first in line for reduction the recent clauses that
// contain the one just learnt, as conflicts in a row often refine one another
// (eager subsumption: Biere).
func (s *CDCL) supersedeRecent(c ref) {
	recent, lits := &s.reducer.recent, s.arena.lits(c)
	s.setMarks(lits, true)
	for i, d := range recent {
		if d == noClause {
			continue
		}
		if negated, ok := s.containsMarked(s.arena.lits(d), len(lits)); ok && negated == 0 {
			s.arena.setInfo(d, s.arena.info(d).withLife(0).withGlue(maxGlue))
			recent[i] = noClause
		}
	}
	s.setMarks(lits, false)
	recent[s.stats.Conflicts%recentClauses] = c
}

// Shed forgets all learnt clauses but the binary ones and lets go of spare
// memory. A model stays readable.
func (s *CDCL) Shed() {
	s.backtrack(0)
	for c := range s.arena.live() {
		if s.arena.info(c).is(learnt) && s.arena.size(c) > 2 {
			s.discard(c)
		}
	}
	clear(s.watches.lists)
	s.collect()
	s.arena.words = slices.Clone(s.arena.words)
	s.reducer.candidates = nil
}
