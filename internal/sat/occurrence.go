package sat

import (
	"slices"

	"github.com/cegio/cegio/internal/proof/lrat"
)

// occurrences lists the irredundant clauses of each literal, for the techniques
// that work by resolution. While it is in use the watches are stale: new units
// are assigned but not propagated, and so clauses may hold assigned literals.
type occurrences struct {
	s       *CDCL
	lists   [][]ref // by literal; garbage leaves lazily
	pending []ref   // clauses that may subsume others
	clause  []lit   // being derived
}

func newOccurrences(s *CDCL) *occurrences {
	o := &occurrences{s: s, lists: make([][]ref, len(s.values))}
	counts, total := make([]int32, len(s.values)), 0
	for c := range s.arena.live() {
		if !s.arena.info(c).is(learnt) {
			total += s.arena.size(c)
			for _, l := range s.arena.lits(c) {
				counts[l]++
			}
		}
	}
	slab := make([]ref, total)
	for l, n := range counts {
		o.lists[l], slab = slab[:0:n], slab[n:]
	}
	for c := range s.arena.live() {
		if i := s.arena.info(c); !i.is(learnt) {
			o.connect(c)
		} else if !i.is(checked) && s.arena.size(c) == 2 {
			o.pending = append(o.pending, c)
		}
	}
	return o
}

func (o *occurrences) connect(c ref) {
	a := &o.s.arena
	for _, l := range a.lits(c) {
		o.lists[l] = append(o.lists[l], c)
	}
	o.s.stats.Ticks += int64(a.size(c))
	if !a.info(c).is(checked) {
		o.pending = append(o.pending, c)
	}
}

// add stores an irredundant clause of unassigned literals.
func (o *occurrences) add(lits []lit, id lrat.ID) {
	o.s.unsettle(lits)
	if c := o.s.store(lits, 0, id); c != noClause {
		o.connect(c)
	}
}

// of returns the clauses that hold l, with no garbage.
func (o *occurrences) of(l lit) []ref {
	o.s.stats.Ticks += int64(len(o.lists[l]))
	o.lists[l] = slices.DeleteFunc(o.lists[l], func(c ref) bool { return o.s.arena.info(c).is(garbage) })
	return o.lists[l]
}
