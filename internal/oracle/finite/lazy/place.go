package lazy

import (
	"math"

	"github.com/cegio/cegio/internal/oracle/finite"
)

// The encoding depends on the model alone, so a new search has the same variables. What it
// lacks is what was learnt: bounds without decisions, and clauses. To resume is then to restart.

// Place implements finite.Keeper. A search that has given up says only that.
func (s *Search) Place() []int64 {
	if s.share == 0 {
		return []int64{0}
	}
	if s.encoder == nil {
		return nil
	}
	place := []int64{1, s.conflicts, s.runs, s.runEnd, s.reductions, s.reduction, s.failures, s.resumeAt, int64(s.freed), finite.Bits(s.order.step)}
	root := int32(len(s.trail))
	if len(s.levels) > 0 {
		root = int32(s.levels[0])
	}
	for v, activity := range s.activity {
		x, value := view(2*v), s.saved[v]
		if s.fixed(x) {
			value = s.lower[x]
		}
		place = append(place, s.lowerAt(x, root), s.lowerAt(x^1, root), value, finite.Bits(activity))
	}
	for _, c := range s.clauses {
		if c.glue == 0 {
			continue
		}
		place = append(place, int64(c.glue), c.used, int64(len(c.lits)))
		for _, l := range c.lits {
			place = append(place, int64(l.view), l.bound)
		}
	}
	return place
}

// Resume implements finite.Keeper.
func (s *Search) Resume(state *finite.State, r *finite.Reader) {
	if r.Below(2) == 0 {
		if r.Done() {
			s.share = 0
		}
		return
	}
	if s.encode(); !s.refused {
		s.aimAt(state.Best)
		s.read(r)
	}
	if state.Work, s.work = state.Work+s.work, 0; !r.Done() {
		*s = *New(s.source)
		return
	}
	s.cut = state.Cut
	s.addClause(s.objective.atMost(s.cut))
}

func (s *Search) read(r *finite.Reader) {
	bound := func() int64 { return r.Next(-finite.MaxWork, finite.MaxWork) }
	for _, count := range [...]*int64{&s.conflicts, &s.runs, &s.runEnd, &s.reductions, &s.reduction, &s.failures, &s.resumeAt} {
		*count = r.Next(0, finite.Limit)
	}
	if freed := r.Below(s.model.Vars + 3); freed > 0 {
		s.findPairs()
		s.freed = freed
		s.random.Seed(1, uint64(s.conflicts))
	}
	s.order.step = r.Float()
	for v := range int32(len(s.activity)) {
		s.addClause(lit{view(2 * v), bound()})
		s.addClause(lit{view(2*v + 1), bound()})
		if s.saved[v], s.activity[v] = bound(), r.Float(); s.place[v] >= 0 {
			s.rise(v, s.place[v])
		}
	}
	var lits []lit
	for r.More() {
		glue, used, count := int32(r.Next(1, math.MaxInt32)), r.Count(), len(s.clauses)
		lits = lits[:0]
		for range r.Below(len(s.lower) + 1) {
			lits = append(lits, lit{view(r.Below(len(s.lower))), bound()})
		}
		if s.addClause(lits...); len(s.clauses) > count {
			s.clauses[count].glue, s.clauses[count].used = glue, used
		}
		s.work += 4 * int64(len(lits))
	}
}
