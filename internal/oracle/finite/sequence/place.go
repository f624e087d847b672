package sequence

import (
	"math"

	"github.com/cegio/cegio/internal/oracle/finite"
)

// Place implements finite.Keeper.
func (s *Search) Place() []int64 {
	if s.width == 0 {
		return nil
	}
	return finite.AppendLayers([]int64{int64(s.width), s.dropped, int64(s.expanded)}, s.steps, stepsOf(s.next))
}

// Resume implements finite.Keeper.
func (s *Search) Resume(state *finite.State, r *finite.Reader) {
	s.listCosts()
	s.begin(int(r.Next(firstWidth, maxWidth*widthGrowth)))
	s.dropped, s.expanded = r.Next(math.MinInt64, math.MaxInt64), r.Below(maxWidth+1)
	finished, next := r.Layers(len(s.jobs))
	for _, steps := range finished {
		s.layer = s.labels(state, r, steps)
	}
	for _, l := range s.labels(state, r, next) {
		l.bound, state.Work = s.bound(&l), state.Work+3*int64(len(s.jobs))
		s.insert(l)
	}
	if s.steps = finished; !r.Done() {
		s.begin(firstWidth)
	}
}

// labels returns the orders that some steps make of the layer. They have no bounds.
func (s *Search) labels(state *finite.State, r *finite.Reader, steps []finite.Step) (labels []label) {
	for _, step := range steps {
		if !r.Require(int(step.Parent) < len(s.layer) && s.left(&s.layer[step.Parent])>>step.Value&1 == 1) {
			return nil
		}
		l, ok := s.extend(&s.layer[step.Parent], step)
		if l.bound, state.Work = -never, state.Work+10; r.Require(ok) {
			labels = append(labels, l)
		}
	}
	return labels
}
