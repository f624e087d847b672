package tour

import (
	"math"
	"slices"

	"github.com/cegio/cegio/internal/oracle/finite"
)

// Place implements finite.Keeper. It has the accounts, the ascent, the decided edges and the branches among them.
func (s *Search) Place() []int64 {
	w := &s.walker
	if w.spent == 0 {
		return []int64{0, int64(w.stage)}
	}
	place := []int64{w.spent, int64(w.stage), w.shortest, s.spent, s.bestLength, finite.Bits(s.pace), int64(s.stalls), int64(s.patience)}
	place = append(append(append(place, s.penalties...), s.best...), int64(len(s.changes)-s.given))
	for _, e := range s.changes[s.given:] {
		place = append(place, int64(e.a), int64(e.b), int64(s.states[e.a][e.b]))
	}
	for _, b := range s.stack {
		place = append(append(place, int64(b.changes)), b.penalties...)
	}
	return place
}

// Resume implements finite.Keeper.
func (s *Search) Resume(state *finite.State, r *finite.Reader) {
	w, a := walker{spent: r.Count(), stage: r.Below(stages)}, s.ascent
	w.start(s.Costs)
	var spent int64
	if w.spent > 0 {
		w.shortest, spent = r.Next(0, w.shortest), r.Count()
		a.bestLength, a.pace, a.stalls, a.patience = r.Next(math.MinInt64, math.MaxInt64), r.Float(), r.Below(a.patience), r.Below(a.patience+1)
		a.penalties, a.best = s.readPenalties(r), s.readPenalties(r)
		r.Require(a.pace <= s.pace)
		s.resumeBranches(r)
	}
	if state.Work += int64(len(s.changes)); !r.Done() {
		s.stack = nil
		s.undo(s.given)
		return
	}
	s.walker, s.ascent, s.spent = w, a, spent
}

func (s *Search) resumeBranches(r *finite.Reader) {
	for range r.Below(s.size * s.size) {
		a, b, decided := r.Below(s.size), r.Below(s.size), status(r.Next(int64(required), int64(forbidden)))
		if r.Require(s.states[a][b] == free && decided != free) {
			s.fix(a, b, decided)
		}
	}
	for first := s.given; r.More(); {
		at := int(r.Next(int64(first), int64(len(s.changes)-1)))
		if penalties := s.readPenalties(r); r.Require(at < len(s.changes)) {
			s.stack, first = append(s.stack, branch{s.changes[at].a, s.changes[at].b, at, penalties}), at+1
		}
	}
}

func (s *Search) readPenalties(r *finite.Reader) []int64 {
	penalties := slices.Clone(s.penalties)
	for a := range penalties {
		penalties[a] = r.Next(-s.reach, s.reach)
	}
	return penalties
}
