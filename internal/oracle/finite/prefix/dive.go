package prefix

import "github.com/cegio/cegio/internal/oracle/finite"

// dive is a depth-first search on the same bounds, which needs no memory. It
// takes over where prefixes seldom meet, or where too many are left.
type dive struct {
	point []int64 // up to depth, the values being tried
	depth int
	spent int64
}

func (s *Search) startDive() {
	s.layer, s.next, s.steps, s.index = nil, nil, nil, nil
	s.dive = &dive{point: s.model.Corner()}
	s.load(nil)
}

// closed returns the share of the tree that is done, if all values are alike.
func (d *dive) closed(m *finite.Model) (closed float64) {
	weight := 1.0
	for v, x := range d.point[:d.depth+1] {
		weight /= float64(m.Size(finite.ID(v)))
		closed += float64(weight * float64(x-m.Nodes[v].Lo))
	}
	return closed
}

// descend tries one value, or goes back.
func (s *Search) descend(state *finite.State) {
	d := s.dive
	v := d.depth
	n := &s.model.Nodes[v]
	switch {
	case d.point[v] > n.Hi && v == 0:
		state.Exhaust()
		return
	case d.point[v] > n.Hi:
		d.point[v], s.spans[v] = n.Lo, span{n.Lo, n.Hi}
		s.update(s.moved[v])
		d.depth--
	case !s.taken(d.point, v):
		s.set(v, d.point[v])
		if _, bound, feasible := s.rate(v); !feasible || bound > state.Cut {
			break
		}
		if v+1 < len(d.point) {
			d.depth++
			return
		}
		state.Offer(d.point)
	}
	d.point[d.depth]++
}
