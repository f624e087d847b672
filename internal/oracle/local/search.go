package local

import (
	"context"
	"math"
	"slices"

	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/problem/expr"
)

// maxEffort bounds one call of Improve, at some tens of milliseconds.
const maxEffort = 10_000_000

// Search improves points of one problem. It serves one goroutine.
type Search struct {
	model
	tape     *bound.Tape
	natural  []float64 // per variable: what a change of 1 in the author's variable is
	smooth   bool      // gradients say something
	real     bool
	sparse   bool  // the barrier method applies
	searches int   // by the dense method
	failed   int64 // the work of the dense method that ended at no feasible point, less that of the barrier method

	ctx    context.Context // of the call under way
	limit  int64
	lo, hi []float64 // the bounds in force; equal for a variable that is held
	sqp
	diver
}

// New returns a Search for a tape's problem.
func New(t *bound.Tape) *Search {
	p := t.Problem()
	n := len(p.Vars)
	s := &Search{model: newModel(p), tape: t, natural: slices.Repeat([]float64{1}, n), lo: make([]float64, n), hi: make([]float64, n)}
	for _, c := range p.Coords {
		if len(c.Vars) == 1 {
			v, scale := p.Vars[c.Vars[0]], toFloat(c.Scales[0])
			if s.natural[c.Vars[0]] = 1 / scale; !v.Whole {
				s.natural[c.Vars[0]] = min(1, v.Hi-v.Lo)
			}
		}
	}
	// Below this many values, stepping along the grid is as quick as following gradients.
	const fewValues = 16
	for _, v := range p.Vars {
		s.real = s.real || !v.Whole
		s.smooth = s.smooth || !v.Whole || v.Hi-v.Lo > fewValues
	}
	for _, n := range s.nodes {
		s.smooth = s.smooth && (s.real || n.Op < expr.BitAnd || n.Op > expr.Popcount)
	}
	s.sparse = s.suitsBarrier()
	return s
}

// Work returns the effort so far, in the units of bound.Tape.Cost.
func (s *Search) Work() int64 { return s.work }

// Improve moves x towards a feasible local minimum, with whole variables whole.
// Unless the point promises to come below cut, it takes no steps along the grid,
// and it spends no more than stepEffort on them.
func (s *Search) Improve(ctx context.Context, x []float64, cut float64, stepEffort int64) {
	s.ctx, s.limit = ctx, s.work+max(maxEffort, 100*s.cost)
	const fewVars, patience = 24, 300_000
	if s.sparse && (len(x) > fewVars || s.failed > patience) {
		s.limit += 4 * maxEffort
		before := s.work
		feasible := s.dive(x, cut)
		if s.failed -= s.work - before; s.sparse || feasible {
			s.roundWhole(x)
			return
		}
	}
	before := s.work
	s.improveDensely(x, cut, stepEffort)
	if s.sparse {
		if s.evaluate(x); s.violation() > 0 {
			s.failed += s.work - before
		}
	}
}

// roundWhole makes the whole variables whole, and reports whether that moved one.
func (s *Search) roundWhole(x []float64) (moved bool) {
	for v, variable := range s.problem.Vars {
		if variable.Whole {
			moved, x[v] = moved || x[v] != math.Round(x[v]), math.Round(x[v])
			if s.real {
				s.lo[v], s.hi[v] = x[v], x[v]
			}
		}
	}
	return moved
}

// isChoice reports whether x has all its whole variables whole.
func (s *Search) isChoice(x []float64) bool {
	for v, variable := range s.problem.Vars {
		if variable.Whole && !isWhole(x[v]) {
			return false
		}
	}
	return true
}

func (s *Search) improveDensely(x []float64, cut float64, stepEffort int64) {
	for v, variable := range s.problem.Vars {
		s.lo[v], s.hi[v] = max(variable.Lo, -math.MaxFloat64), min(variable.Hi, math.MaxFloat64)
	}
	// The relaxation rounds to the same whole values from most starts. So once a point is known, most searches keep the start's.
	if s.searches++; s.real && s.searches%3 > 0 && !math.IsInf(cut, 1) && s.isChoice(x) {
		s.roundWhole(x)
	}
	if s.smooth {
		s.slide(x)
	}
	switch moved := s.roundWhole(x); {
	case s.real && moved:
		s.slide(x)
	case s.real:
	case !s.smooth || s.evaluate(x) <= cut+float64(1e-3*math.Abs(cut)) || s.violation() > 0:
		s.limit = s.work + min(stepEffort, maxEffort)
		s.step(x)
	}
}

// slide follows gradients.
func (s *Search) slide(x []float64) {
	if len(s.sides) == 0 || len(x) > maxDenseVars {
		s.descend(x)
	}
	if len(s.sides) > 0 && len(x) <= maxDenseVars {
		s.solveConstrained(x)
	}
}

func (s *Search) tired() bool { return s.work > s.limit || s.ctx.Err() != nil }

// scale returns the size of a large move of variable v from x.
func (s *Search) scale(v int, x float64) float64 {
	return min(float64(s.hi[v]/2)-float64(s.lo[v]/2), max(math.Abs(x), s.natural[v]), 1e150)
}

// advance sets trial to x + t*d, within the bounds.
func (s *Search) advance(trial, x []float64, t float64, d []float64) {
	for v := range x {
		if trial[v] = x[v] + float64(t*d[v]); math.IsNaN(trial[v]) {
			trial[v] = x[v]
		}
		trial[v] = max(s.lo[v], min(s.hi[v], trial[v]))
	}
}

// shorter returns the next step length after t failed: the bottom of the
// parabola with the given slope at 0 and rise at t, within safe limits.
func shorter(t, slope, rise float64) float64 {
	guess := -slope * t * t / (2 * (rise - float64(slope*t)))
	if !(guess > t/10) {
		return t / 10
	}
	return min(guess, t/2)
}
