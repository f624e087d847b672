package forward

import "github.com/cegio/cegio/internal/oracle/finite"

// Place implements finite.Keeper. Points are taken in lexicographic order, so the next one says it all.
func (s *Search) Place() []int64 {
	if s.domains == nil {
		return nil
	}
	return append(append([]int64{s.work}, s.values[:s.depth]...), min(s.domains[s.depth][s.depth].lo, maxValues))
}

// Resume implements finite.Keeper. It goes down the path as far as the Cut still allows.
func (s *Search) Resume(state *finite.State, r *finite.Reader) {
	work := r.Count()
	var path []int64
	for len(path) < len(s.values) && r.More() {
		path = append(path, r.Next(0, maxValues))
	}
	if !r.Done() {
		return
	}
	s.start(state)
	for v := 0; v < len(path) && s.depth == v && state.Floor <= state.Cut; v++ {
		own := &s.domains[v][v]
		if own.lo = max(own.lo, path[v]); v+1 < len(path) && own.shrink() && own.lo == path[v] {
			s.step(state)
		}
	}
	state.Work, s.work = state.Work+s.work, work
}
