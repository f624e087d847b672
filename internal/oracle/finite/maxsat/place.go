package maxsat

import "github.com/cegio/cegio/internal/oracle/finite"

// How a literal came to be on the trail.
const (
	forced = iota
	firstSide
	secondSide
	origins
)

// Place implements finite.Keeper. It is the trail: what an earlier Cut has forced, a lower one forces too.
func (s *Search) Place() []int64 {
	place := []int64{s.work}
	for _, l := range s.trail {
		place = append(place, origins*int64(l)+forced)
	}
	for _, b := range s.stack {
		if place[1+b.trail] += firstSide; b.second {
			place[1+b.trail] += secondSide - firstSide
		}
	}
	return place
}

// Resume implements finite.Keeper.
func (s *Search) Resume(state *finite.State, r *finite.Reader) {
	work := r.Count()
	for r.More() {
		entry := r.Below(origins * len(s.holds))
		l, origin := Lit(entry/origins), entry%origins
		if !r.Require(s.open(l)) {
			*s = *New(s.Problem)
			return
		}
		if origin != forced {
			s.stack = append(s.stack, branch{lit: l, trail: len(s.trail), second: origin == secondSide})
		}
		s.assign(l)
	}
	state.Work, s.work = state.Work+s.work, work
}
