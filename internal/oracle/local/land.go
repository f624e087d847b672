package local

import (
	"math"
	"slices"
)

// land moves the barrier method's last point onto its rows, to the last digits.
// Best is a point on the bounds that it presses on and a little inside the
// inequalities, which the exact check accepts. Where that is too much to ask, the
// point stays off the bounds, or else lies right on the inequalities.
func (s *Search) land(b *barrier) bool {
	const snap, inside = 1e-6, 1e-13
	start := slices.Clone(b.x)
	try := func(snap, inside float64) bool {
		copy(b.x, start)
		for _, w := range b.walls {
			if v := b.vars[w.j]; w.gap < min(snap, w.dual) && (w.at == s.lo[v] || w.at == s.hi[v]) {
				b.x[v] = w.at
			}
		}
		return s.project(b.program, b.x, inside)
	}
	if try(snap, inside) || try(0, inside) || try(snap, 0) {
		return true
	}
	// Bounds that propagation found use up the room of rounded equalities, so they may be in the way.
	for j, v := range b.vars {
		s.lo[v], s.hi[v] = max(s.problem.Vars[v].Lo, -math.MaxFloat64), min(s.problem.Vars[v].Hi, math.MaxFloat64)
		b.units[j] = max(b.units[j], 1e-2*math.Abs(start[v]))
	}
	return try(snap, inside) || try(snap, 0) || try(0, 0)
}

// project takes Gauss-Newton steps of least length onto the equalities, and onto
// the inequalities that fail on the way. A variable near a bound hardly moves.
func (s *Search) project(p *program, x []float64, inside float64) bool {
	const maxSteps, stiff = 8, 1e30
	n := len(p.vars)
	step, active := make([]float64, n+len(p.rows)), make([]bool, len(p.rows))
	for range maxSteps {
		p.evaluate(x)
		p.differentiate()
		clear(step)
		arrived := true
		for i := range p.rows {
			r := &p.rows[i]
			miss, size := p.residual(r), p.sizeOf(r, x)
			allowed := float64(noise*size) + float64(math.Abs(r.scale)*r.room/2)
			if !r.equality && inside > 0 {
				allowed = -inside * size / 8
			}
			fails := !(miss <= allowed) || r.equality && -miss > allowed
			arrived, active[i] = arrived && !fails, active[i] || fails || r.equality
			if p.values[n+i], step[n+i] = -1e-14, -miss; !active[i] {
				p.values[n+i], step[n+i] = -stiff, 0
			} else if !r.equality {
				step[n+i] -= float64(inside * size)
			}
		}
		if arrived {
			return true
		}
		for j, v := range p.vars {
			p.values[j] = 1 / max(1/stiff, min(1, 100*min(x[v]-s.lo[v], s.hi[v]-x[v])/p.units[j]))
		}
		if clear(p.fillSlopes()); !p.factor() {
			for i := range p.rows {
				p.values[n+i] -= shift
			}
			if !p.factor() {
				return false
			}
		}
		p.matrix.Solve(step)
		for j, v := range p.vars {
			if s.lo[v] < x[v] && x[v] < s.hi[v] && !math.IsNaN(step[j]) {
				x[v] = max(s.lo[v], min(s.hi[v], x[v]+float64(step[j]*p.units[j])))
			}
		}
	}
	return false
}

// sizeOf returns the size of a row's terms, as scaled.
func (p *program) sizeOf(r *row, x []float64) float64 {
	size := math.Abs(r.target)
	for k, j := range p.columns[r.node] {
		size += math.Abs(float64(p.gradients[r.node][k] * x[p.vars[j]]))
	}
	return float64(size * math.Abs(r.scale))
}
