package prefix

import (
	"math"
	"slices"

	"github.com/cegio/cegio/internal/oracle/finite"
)

// Place implements finite.Keeper. It starts with the width of the beam, or with 0 for a dive.
func (s *Search) Place() []int64 {
	if s.diagram == nil {
		return nil
	}
	if d := s.dive; d != nil {
		return append([]int64{0, d.spent}, d.point[:d.depth+1]...)
	}
	next := make([]finite.Step, len(s.next))
	for i := range next {
		next[i] = s.next[i].Step
	}
	return finite.AppendLayers([]int64{int64(s.width), s.dropped, int64(s.expanded), int64(s.longest), s.made, s.merged}, s.steps, next)
}

// Resume implements finite.Keeper.
func (s *Search) Resume(state *finite.State, r *finite.Reader) {
	s.diagram = newDiagram(s.source)
	if width := r.Below(widthGrowth * maxLayer / labelSize); width == 0 {
		s.resumeDive(r)
	} else {
		s.begin(width)
		s.resumeBeam(r)
	}
	if state.Work, s.work = state.Work+s.work, 0; !r.Done() {
		*s = Search{source: s.source, apart: s.apart}
	}
}

// resumeDive needs only the values being tried, since the dive takes the points in lexicographic order.
func (s *Search) resumeDive(r *finite.Reader) {
	s.startDive()
	d := s.dive
	d.spent = r.Count()
	for v := 0; v < len(d.point) && r.More(); v++ {
		n := &s.model.Nodes[v]
		d.depth, d.point[v] = v, r.Next(n.Lo, n.Hi+1)
		r.Require(d.point[v] <= n.Hi || !r.More())
	}
	if r.Done() {
		s.load(d.point[:d.depth])
	}
}

func (s *Search) resumeBeam(r *finite.Reader) {
	s.dropped, s.expanded, s.longest = r.Next(math.MinInt64, math.MaxInt64), r.Below(maxLayer), r.Below(maxLayer)
	made, merged := r.Count(), r.Count()
	finished, next := r.Layers(s.model.Vars)
	for v, steps := range append(slices.Clip(finished), next) {
		for _, step := range steps {
			r.Require(int64(step.Value) < s.model.Size(finite.ID(v)))
		}
	}
	if !r.Done() {
		return
	}
	v := len(finished)
	if s.steps, s.open = finished, s.frontier(v); v > 0 {
		s.layer = slices.Repeat(s.layer, len(finished[v-1]))
	}
	for _, step := range next {
		point := s.prefix(step.Parent)
		point[v] += int64(step.Value)
		s.load(point[:v+1])
		cost, bound, _ := s.rate(v)
		s.key = s.appendKey(s.key[:0], s.open, v)
		s.insert(label{cost: cost, bound: bound, Step: step})
	}
	s.made, s.merged = made, merged
}
