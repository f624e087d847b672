package lp

import "math"

// snapshot is what a trial must put back.
type snapshot struct {
	x, reduced, weights, duals []float64
	places                     []place
	head                       []int32
}

// Try returns by how much the cost rises, at least, if column j is confined to a
// range that excludes its value: infinity, if past the cutoff. It makes only so
// many pivots, and leaves the solution, which must be Optimal, as it was.
func (p *Program) Try(j int, lo, hi, cutoff float64, pivots int) float64 {
	s := &p.saved
	s.x, s.reduced, s.weights = append(s.x[:0], p.x...), append(s.reduced[:0], p.reduced...), append(s.weights[:0], p.weights...)
	s.duals, s.places, s.head = append(s.duals[:0], p.duals...), append(s.places[:0], p.places...), append(s.head[:0], p.head...)
	oldLo, oldHi, objective, priced, etas, elements := p.lo[j], p.hi[j], p.objective, p.priced, len(p.etas), len(p.elements)

	if p.lo[j], p.hi[j] = lo, hi; p.places[j] != basic {
		p.placeNonbasic()
		p.solveBasic()
	}
	status := p.iterate(pivots, cutoff, false)
	rise := max(0, p.objective-objective)
	if status == Infeasible || status == Above {
		rise = math.Inf(1)
	}

	p.x, s.x, p.reduced, s.reduced, p.weights, s.weights = s.x, p.x, s.reduced, p.reduced, s.weights, p.weights
	p.duals, s.duals, p.places, s.places, p.head, s.head = s.duals, p.duals, s.places, p.places, s.head, p.head
	p.lo[j], p.hi[j], p.objective, p.priced, p.etas, p.elements = oldLo, oldHi, objective, priced, p.etas[:etas], p.elements[:elements]
	p.Work += int64(p.n + p.m)
	return rise
}
