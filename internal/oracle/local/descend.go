package local

import (
	"math"
	"slices"
)

// memory is the number of steps from which descend estimates curvature.
const memory = 8

// change is a step and the change of the gradient over it.
type change struct {
	step, turn []float64
	weight     float64
}

// descend minimizes within the bounds by the limited-memory BFGS method of
// Nocedal, holding variables that press on a bound. It never adds violation.
func (s *Search) descend(x []float64) {
	n := len(x)
	buffer := make([]float64, 5*n)
	g, next, d, trial, scales := buffer[:n], buffer[n:2*n], buffer[2*n:3*n], buffer[3*n:4*n], buffer[4*n:]
	f := s.evaluate(x)
	allowed, least := s.violation(), 1e-2*min(1, math.Abs(f))
	s.gradient(s.problem.Objective, false, g)
	var history []change
	for v := range x {
		scales[v] = s.scale(v, x[v])
	}
	for range 100 + 20*n {
		s.direction(d, x, g, scales, history)
		slope := dot(g, d)
		if !(slope < 0) || s.tired() {
			return
		}
		better, ok := s.backtrack(trial, x, d, f, slope, allowed)
		if !ok {
			return
		}
		s.gradient(s.problem.Objective, false, next)
		c := change{step: slices.Clone(trial), turn: slices.Clone(next)}
		addScaled(c.step, -1, x)
		addScaled(c.turn, -1, g)
		if curvature := dot(c.step, c.turn); curvature > 0 {
			c.weight = 1 / curvature
			history = append(history[max(0, len(history)-memory+1):], c)
		} else {
			history = nil
			for v := range x {
				scales[v] = s.scale(v, trial[v])
			}
		}
		copy(x, trial)
		copy(g, next)
		if gain := f - better; gain <= 1e-14*max(math.Abs(f), least) {
			return
		}
		f = better
	}
}

// backtrack shortens a step until it gains enough, and leaves the model at the new point.
func (s *Search) backtrack(trial, x, d []float64, f, slope, allowed float64) (float64, bool) {
	t := 1.0
	for range 12 {
		s.advance(trial, x, t, d)
		next := s.evaluate(trial)
		if next < f && s.violation() <= allowed {
			return next, true
		}
		t = shorter(t, slope, next-f)
	}
	return f, false
}

// direction sets d to the estimated Newton step, by the two-loop recursion.
func (s *Search) direction(d, x, g, scales []float64, history []change) {
	hold := func() {
		for v := range d {
			if x[v] <= s.lo[v] && g[v] > 0 || x[v] >= s.hi[v] && g[v] < 0 {
				d[v] = 0
			}
		}
	}
	for v := range d {
		d[v] = -g[v]
	}
	hold()
	var shares [memory]float64
	for i, c := range slices.Backward(history) {
		shares[i] = c.weight * dot(c.step, d)
		addScaled(d, -shares[i], c.turn)
	}
	size := 0.0
	if len(history) == 0 {
		for v := range d {
			size = max(size, 5*math.Abs(d[v]*scales[v]))
		}
	} else {
		last := history[len(history)-1]
		for v, y := range last.turn {
			size += float64(y * scales[v] * y * scales[v] * last.weight)
		}
	}
	for v := range d {
		d[v] *= scales[v] * scales[v] / size
	}
	for i, c := range history {
		addScaled(d, shares[i]-float64(c.weight*dot(c.turn, d)), c.step)
	}
	hold()
	s.work += int64(len(d) * (4 + len(history)))
}
