package local

import (
	"math"
	"slices"
)

// maxDenseVars is the most variables for which the dense constrained method pays.
const maxDenseVars = 200

// sqp is the state of sequential quadratic programming (Han and Powell): each
// step minimizes a quadratic model under the linearised constraints.
type sqp struct {
	qp      quadratic
	normals [][]float64 // per side, the gradient of its excess
	aims    []float64   // per side, how far inside the steps aim
	sizes   []float64   // per side, of its terms
	penalty []float64
	buffer  []float64
}

// solveConstrained moves x to a local minimum, and then firmly inside the constraints.
func (s *Search) solveConstrained(x []float64) {
	n := len(x)
	if s.normals == nil {
		for _, side := range s.sides {
			s.normals, s.qp.twins = append(s.normals, make([]float64, n)), append(s.qp.twins, side.twin)
		}
		s.sizes = make([]float64, len(s.sides))
		s.aims, s.penalty, s.buffer = make([]float64, len(s.sides)), make([]float64, len(s.sides)), make([]float64, 5*n)
	}
	if s.restore(x, 8) || s.violation() < math.Inf(1) && s.qp.solved {
		feasible, start := s.violation() == 0, slices.Clone(x)
		s.optimize(x)
		if !s.restore(x, 6) && feasible {
			copy(x, start)
		}
	}
}

// restore takes Newton steps of least length onto the constraints, and reports whether it arrived.
func (s *Search) restore(x []float64, steps int) bool {
	n := len(x)
	zero, trial := s.buffer[:n], s.buffer[n:2*n]
	clear(zero)
	s.qp.solved = false
	for s.evaluate(x); s.violation() > 0; steps-- {
		before := s.violation()
		if steps == 0 || math.IsInf(before, 0) || s.tired() {
			return false
		}
		s.linearise(x)
		s.resetMetric(x, 1)
		d := s.stepFrom(x, zero)
		if d == nil {
			return false
		}
		for t := 1.0; ; t /= 4 {
			s.advance(trial, x, t, d)
			if s.evaluate(trial); s.violation() < 10*before || t < 0.01 {
				break
			}
		}
		copy(x, trial)
	}
	return true
}

// linearise finds the constraints' normals at the point last evaluated, which is x.
// Steps aim a few rounding errors inside, so that the exact check will agree.
func (s *Search) linearise(x []float64) {
	for i, side := range s.sides {
		switch {
		case side.sign == 0:
			s.gradient(side.node, true, s.normals[i])
		case side.sign > 0: // its opposite comes just before
			clear(s.normals[i])
			addScaled(s.normals[i], -1, s.normals[i-1])
		default:
			s.gradient(s.nodes[side.node].Args[0], false, s.normals[i])
			addScaled(s.normals[i], -2, s.normals[i])
		}
		size := 0.0
		for v, slope := range s.normals[i] {
			size += math.Abs(float64(slope * max(math.Abs(x[v]), 1e-3*s.natural[v])))
		}
		s.aims[i], s.sizes[i] = min(1e-13*size, side.room/4), size
	}
}

func (s *Search) resetMetric(x []float64, size float64) {
	s.qp.reset(len(x))
	s.qp.unit = 1 / size
	for v := range x {
		scale := s.scale(v, x[v])
		s.qp.inverse[v*len(x)+v] = size * scale * scale
	}
}

// stepFrom solves the quadratic model at x, or returns nil.
func (s *Search) stepFrom(x, g []float64) []float64 {
	q := &s.qp
	q.sizes = s.sizes
	q.normals, q.limits = s.normals, q.limits[:0]
	for i, side := range s.sides {
		q.limits = append(q.limits, -s.excessOf(side)-s.aims[i])
	}
	for v := range x {
		q.limits = append(q.limits, s.hi[v]-x[v], x[v]-s.lo[v])
	}
	q.solve(g)
	s.work, q.work = s.work+q.work/3, 0
	if !q.solved {
		return nil
	}
	return q.step
}

// merit is the objective plus a penalty for each violated constraint, at the point last evaluated.
func (s *Search) merit(f float64) float64 {
	for i, side := range s.sides {
		if excess := s.excessOf(side); !(excess <= 0) {
			f += float64(s.penalty[i] * excess)
		}
	}
	if math.IsNaN(f) {
		return math.Inf(1)
	}
	return f
}

func (s *Search) optimize(x []float64) {
	n := len(x)
	g, trial, step, turn, pull := s.buffer[:n], s.buffer[n:2*n], s.buffer[2*n:3*n], s.buffer[3*n:4*n], s.buffer[4*n:]
	f := s.evaluate(x)
	s.gradient(s.problem.Objective, false, g)
	s.linearise(x)
	steepest := 0.0
	for v := range x {
		steepest = max(steepest, math.Abs(g[v]*s.scale(v, x[v])))
	}
	if steepest == 0 {
		return
	}
	s.resetMetric(x, 0.5/steepest)
	clear(s.penalty)
	least := 1e-2 * min(1, steepest) // for a value near 0
	for range 40 + 4*n {
		d := s.stepFrom(x, g)
		if d == nil || s.tired() {
			return
		}
		for i := range s.sides {
			y := 1.5 * s.qp.multipliers[i]
			s.penalty[i] = max(y, (s.penalty[i]+float64(y))/2)
		}
		before := s.merit(f)
		slope := dot(g, d) - (before - f)
		if !(-slope > 1e-11*max(least, math.Abs(f))) {
			return
		}
		t, ok := s.searchMerit(trial, x, d, before, slope)
		if !ok {
			return
		}
		// The model's curvature times the step is -t*pull, and the true change of the Lagrangian's gradient is turn.
		s.lagrangian(pull, g)
		f = s.value[s.problem.Objective]
		s.gradient(s.problem.Objective, false, g)
		s.linearise(trial)
		s.lagrangian(turn, g)
		for v := range x {
			turn[v], step[v] = turn[v]-pull[v], trial[v]-x[v]
			pull[v] = -t * (pull[v] + s.qp.multipliers[len(s.sides)+2*v] - s.qp.multipliers[len(s.sides)+2*v+1])
		}
		s.qp.learn(step, turn, pull)
		copy(x, trial)
	}
}

// searchMerit shortens a step until the merit falls, and leaves the model at the new point.
func (s *Search) searchMerit(trial, x, d []float64, before, slope float64) (t float64, ok bool) {
	t = 1
	for range 8 {
		s.advance(trial, x, t, d)
		rise := s.merit(s.evaluate(trial)) - before
		if rise < 0 {
			return t, true
		}
		t = shorter(t, slope, rise)
	}
	return t, false
}

// lagrangian sets out to g plus the normals weighted by their multipliers.
func (s *Search) lagrangian(out, g []float64) {
	copy(out, g)
	for i, normal := range s.normals {
		if y := s.qp.multipliers[i]; y != 0 {
			addScaled(out, y, normal)
		}
	}
}
