package lazy

import (
	"cmp"
	"slices"
)

// clause says that one of its literals holds. No two have the same view, and the first two are watched.
type clause struct {
	lits []lit
	glue int32 // the levels that it spanned when learnt; 0 for a clause of the problem
	used int64 // the last conflict that it took part in
}

// watch asks for a visit to a clause when a view reaches the trigger, unless another of its literals holds.
type watch struct {
	trigger    int64
	otherBound int64
	otherView  view
	clause     int32
}

// addClause adds a clause of the problem.
func (s *solver) addClause(lits ...lit) {
	if slices.ContainsFunc(lits, s.holds) {
		return
	}
	lits = slices.DeleteFunc(slices.Clone(lits), s.fails)
	slices.SortFunc(lits, func(a, b lit) int { return cmp.Or(cmp.Compare(a.view, b.view), cmp.Compare(a.bound, b.bound)) })
	lits = slices.CompactFunc(lits, func(a, b lit) bool { return a.view == b.view })
	switch len(lits) {
	case 0:
		s.refuted = true
	case 1:
		s.set(lits[0], reason{})
	default:
		s.attach(clause{lits: lits})
	}
}

func (s *solver) attach(c clause) int32 {
	index := int32(len(s.clauses))
	s.clauses = append(s.clauses, c)
	s.watch(c.lits[0], c.lits[1], index)
	s.watch(c.lits[1], c.lits[0], index)
	s.work += 30
	return index
}

func (s *solver) watch(l, other lit, clause int32) {
	h := &s.hooks[l.view^1]
	h.watches = append(h.watches, watch{l.not().bound, other.bound, other.view, clause})
}

func (s *solver) propagateClauses(e *event) bool {
	list := s.hooks[e.view].watches
	s.work += int64(len(list))
	ok := true
	for i := 0; i < len(list) && ok; i++ {
		w := &list[i]
		if w.trigger > e.to || w.trigger <= e.from || s.lower[w.otherView] >= w.otherBound {
			continue
		}
		lits := s.clauses[w.clause].lits
		if lits[0].view == e.view^1 {
			lits[0], lits[1] = lits[1], lits[0]
		}
		s.work += 10
		if w.otherView, w.otherBound = lits[0].view, lits[0].bound; s.holds(lits[0]) {
			continue
		}
		k := 2
		for k < len(lits) && s.fails(lits[k]) {
			k++
		}
		if s.work += int64(k); k == len(lits) {
			ok = s.set(lits[0], reason{byClause, w.clause})
			continue
		}
		lits[1], lits[k] = lits[k], lits[1]
		s.watch(lits[1], lits[0], w.clause)
		*w, list = list[len(list)-1], list[:len(list)-1]
		i--
	}
	s.hooks[e.view].watches = list
	return ok
}

// reduce forgets the half of the learnt clauses that were used longest ago, but
// none of little glue. It needs a fixed point without decisions.
func (s *solver) reduce() {
	const keptGlue = 3
	s.forgetRoot()
	var ages []int64
	for _, c := range s.clauses {
		if c.glue > keptGlue {
			ages = append(ages, c.used)
		}
	}
	slices.Sort(ages)
	for v := range s.hooks {
		s.hooks[v].watches = s.hooks[v].watches[:0]
	}
	old := s.clauses
	s.clauses = s.clauses[:0]
	for _, c := range old {
		if (c.glue <= keptGlue || c.used > ages[len(ages)/2]) && !slices.ContainsFunc(c.lits, s.holds) {
			c.lits = slices.DeleteFunc(c.lits, s.fails)
			s.attach(c)
		}
	}
	clear(old[len(s.clauses):])
}
