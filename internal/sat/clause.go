package sat

import (
	"iter"

	"github.com/cegio/cegio/internal/proof/lrat"
)

// ref is the place of a clause in the arena.
type ref uint32

const noClause ref = 0

// The words of a clause, from its ref on. When a proof is written, two words
// with the clause's ID come before.
const (
	sizeWord   = 0
	infoWord   = 1
	resumeWord = 2 // where the last search for a watch ended (Gent)
	headerSize = 3
	idWords    = 2
)

// info packs the flags of a clause, its remaining life and its glue.
type info uint32

const (
	learnt   info = 1 << iota // may be forgotten
	garbage                   // goes at the next collection
	archived                  // garbage that may come back, so the proof keeps it
	vivified                  // has had its turn at vivification
	checked                   // has had its turn at subsuming others

	lifeShift = 8
	maxLife   = 31 // reductions that the best clauses survive unused
	glueShift = 16
	maxGlue   = 1<<16 - 1
)

func learntInfo(glue int) info { return learnt.withGlue(glue).withLife(maxLife) }

func (i info) is(flags info) bool     { return i&flags != 0 }
func (i info) glue() int              { return int(i >> glueShift) }
func (i info) life() int              { return int(i >> lifeShift & maxLife) }
func (i info) withLife(life int) info { return i&^(maxLife<<lifeShift) | info(life)<<lifeShift }
func (i info) withGlue(glue int) info {
	return i&^(maxGlue<<glueShift) | info(min(glue, maxGlue))<<glueShift
}

// arena holds all clauses of two or more literals back to back, free of
// pointers. The first two literals of a clause are the watched ones.
type arena struct {
	words  []lit
	prefix ref // words before each header
	count  int // of clauses, garbage included
}

func (a *arena) size(c ref) int        { return int(a.words[c+sizeWord]) }
func (a *arena) info(c ref) info       { return info(a.words[c+infoWord]) }
func (a *arena) setInfo(c ref, i info) { a.words[c+infoWord] = lit(i) }
func (a *arena) flag(c ref, i info)    { a.words[c+infoWord] |= lit(i) }
func (a *arena) end() ref              { return ref(len(a.words)) + a.prefix }
func (a *arena) first() ref            { return 1 + a.prefix }
func (a *arena) after(c ref) ref       { return c + headerSize + ref(a.words[c]) + a.prefix }

// volume is the number of words, less those that only a proof needs.
func (a *arena) volume() int64 { return int64(len(a.words) - int(a.prefix)*a.count) }

// id returns the name of a clause in the proof, or zero if there is no proof.
func (a *arena) id(c ref) lrat.ID {
	if a.prefix == 0 {
		return 0
	}
	return lrat.ID(a.words[c-2]) | lrat.ID(a.words[c-1])<<32
}

// lits returns the literals in place. They move when a clause is added.
func (a *arena) lits(c ref) []lit {
	return a.words[c+headerSize:][:a.words[c+sizeWord]]
}

func (a *arena) add(lits []lit, i info, id lrat.ID) ref {
	a.words = reserve(a.words, len(a.words)+idWords+headerSize+len(lits))
	if a.prefix != 0 {
		a.words = append(a.words, lit(id), lit(id>>32))
	}
	c := ref(len(a.words))
	if c >= binaryTag {
		panic("sat: the clauses have outgrown 8 GiB") // to go on would corrupt the watches
	}
	a.words = append(a.words, lit(len(lits)), lit(i), 2)
	a.words = append(a.words, lits...)
	a.count++
	return c
}

// live yields the clauses that are not garbage, those added meanwhile too.
func (a *arena) live() iter.Seq[ref] {
	return func(yield func(ref) bool) {
		for c := a.first(); int(c) < len(a.words); c = a.after(c) {
			if !a.info(c).is(garbage) && !yield(c) {
				return
			}
		}
	}
}

// store adds a clause with no literal fixed at the root, and does not watch it.
// An empty clause ends the search and a unit is assigned, for which the solver
// must be at the root; both give noClause.
func (s *CDCL) store(lits []lit, i info, id lrat.ID) ref {
	switch len(lits) {
	case 0:
		s.refuted, s.conclusion = true, id
		return noClause
	case 1:
		s.assign(lits[0], noClause)
		if s.proof != nil {
			s.proof.units[lits[0].variable()] = id
		}
		return noClause
	}
	return s.arena.add(lits, i, id)
}

// attach stores a clause and watches its first two literals.
func (s *CDCL) attach(lits []lit, i info, id lrat.ID) ref {
	c := s.store(lits, i, id)
	if c != noClause {
		s.watches.watchClause(c, lits)
	}
	return c
}

// discard marks a clause as garbage. It may still propagate until it is collected.
func (s *CDCL) discard(c ref) {
	s.arena.flag(c, garbage)
	if !s.arena.info(c).is(learnt) {
		s.unsettle(s.arena.lits(c))
	}
}

// unsettle makes the variables of a clause candidates for elimination again.
func (s *CDCL) unsettle(lits []lit) {
	for _, l := range lits {
		s.flags[l.variable()] &^= settled
	}
}
