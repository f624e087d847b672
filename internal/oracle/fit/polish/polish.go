// Package polish finds the best fit near a start. It proves nothing.
//
// It is the method of Levenberg and Marquardt in Moré's form: each step is the best
// one for the residuals' linear model within a region that is trusted, in variables
// scaled by their slopes. Here the region is a box, which also takes the bounds,
// and serves for absolute values and the largest residual as it does for squares
// (Madsen). The linear parameters are not held to it, and are fitted anew after each
// step. That is variable projection (Golub and Pereyra, Kaufman), and follows a
// curved valley in far fewer steps.
package polish

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/cegio/cegio/internal/num/sorting"

	"github.com/cegio/cegio/internal/oracle/fit"
)

const (
	maxSteps = 200
	// One start in screened is followed downhill, up to maxStarts of them.
	screened, maxStarts = 8, 8
	// noise is the relative change in a value that may be due to rounding.
	noise = 1e-13
)

// Search improves points of one fit. It serves one goroutine.
type Search struct {
	tangent *fit.Tangent
	sample  *Search // or nil
	domain  []fit.Interval
	random  *rand.PCG

	limits             []fit.Interval
	step, trial, scale []float64
}

// New returns a Search that keeps within a domain.
func New(f *fit.Fit, domain []fit.Interval) *Search {
	n := len(domain)
	s := &Search{
		tangent: fit.NewTangent(f), domain: domain, random: rand.NewPCG(1, 2),
		limits: make([]fit.Interval, n), step: make([]float64, n), trial: make([]float64, n), scale: make([]float64, n),
	}
	if f.Sample != nil {
		s.sample = New(f.Sample, domain)
	}
	return s
}

// Work returns the effort so far, in units of about 3 ns.
func (s *Search) Work() int64 {
	if s.sample != nil {
		return s.tangent.Work() + s.sample.Work()
	}
	return s.tangent.Work()
}

// Value returns the value of the fit's Root at x, or infinity.
func (s *Search) Value(x []float64) float64 { return s.tangent.MoveTo(x) + s.tangent.Offset() }

// Best returns the best of the points that some of the starts lead to, with its Value. With
// very many rows, the starts compete on a sample. It gives up early on what will stay above the goal.
func (s *Search) Best(ctx context.Context, starts [][]float64, goal float64) (best []float64, value float64) {
	if s.sample != nil {
		best, _ = s.sample.Best(ctx, starts, math.Inf(1))
		return s.follow(ctx, [][]float64{best}, goal)
	}
	if best, value = s.follow(ctx, starts, goal); value < goal && len(starts) > 1 {
		return s.hop(ctx, best, value)
	}
	return best, value
}

// follow goes downhill from the most promising starts, and returns the best end. That is nil if there is no start.
func (s *Search) follow(ctx context.Context, starts [][]float64, goal float64) (best []float64, value float64) {
	value = math.Inf(1)
	for _, x := range s.screen(ctx, starts) {
		if y := s.descend(ctx, x, min(goal, value)-s.tangent.Offset()) + s.tangent.Offset(); y < value || best == nil {
			best, value = x, y
		}
	}
	return best, value
}

// screen returns copies of the starts that are best once their linear parameters are fitted.
func (s *Search) screen(ctx context.Context, starts [][]float64) (kept [][]float64) {
	type start struct {
		x     []float64
		value float64
	}
	ranked := make([]start, len(starts))
	for i, x := range starts {
		if ranked[i] = (start{slices.Clone(x), math.Inf(1)}); len(starts) > 1 && ctx.Err() == nil {
			ranked[i].value = s.project(ranked[i].x)
		}
	}
	sorting.Stable(ranked, func(a, b start) int { return cmp.Compare(a.value, b.value) })
	for _, r := range ranked[:min((len(ranked)+screened-1)/screened, maxStarts)] {
		kept = append(kept, r.x)
	}
	return kept
}

// descend moves x downhill, and returns the value there.
func (s *Search) descend(ctx context.Context, x []float64, goal float64) float64 {
	value := s.project(x)
	clear(s.scale)
	radius, last := math.Inf(1), math.Inf(1)
	for n := 0; n < maxSteps && value < math.Inf(1) && ctx.Err() == nil; n++ {
		s.trust(x, radius)
		gain := value - s.tangent.Step(s.limits, s.step)
		length := s.move(x)
		// Near the end the value no longer tells a better point, but the steps still shrink towards it.
		faint := gain <= noise*math.Abs(value)
		if !(length > 0) || faint && length > 0.9*last || value > goal && n > 3 && gain < 1e-3*(value-goal) {
			break
		}
		next := s.project(s.trial)
		if actual := value - next; !faint && !(actual > 0.25*gain) {
			radius = length / 4
		} else if actual > 0.75*gain {
			radius = max(radius, 3*length)
		}
		switch {
		case next < value || faint && next <= value+float64(noise*math.Abs(value)):
			copy(x, s.trial)
			value, last = next, length
		case faint:
			return value
		default:
			s.tangent.MoveTo(x)
		}
	}
	return value
}

// trust sets the limits for a step from x.
func (s *Search) trust(x []float64, radius float64) {
	for v, d := range s.domain {
		s.limits[v] = fit.Interval{Lo: min(0, d.Lo-x[v]), Hi: max(0, d.Hi-x[v])}
	}
	for _, v := range s.tangent.Nonlinear() {
		// A scale may fall only slowly, so that a parameter that has lost its effect does not run off.
		s.scale[v] = max(0.5*s.scale[v], s.tangent.Sensitivity(v))
		if reach := radius / s.scale[v]; radius > 0 {
			s.limits[v] = s.limits[v].Meet(fit.Interval{Lo: -reach, Hi: reach})
		} else {
			s.limits[v] = fit.Interval{}
		}
	}
}

// move sets the trial point, and returns the scaled length of the step.
func (s *Search) move(x []float64) (length float64) {
	for v, d := range s.domain {
		s.trial[v] = max(d.Lo, min(d.Hi, x[v]+s.step[v]))
		length = max(length, math.Abs(s.trial[v]-x[v])*s.scale[v])
	}
	return length
}

// project fits the linear parameters of x, and leaves the tangent there.
func (s *Search) project(x []float64) float64 {
	value := s.tangent.MoveTo(x)
	// A second round is for what rounding left of a long step, or of a linear model.
	for round := 0; round < 3 && value < math.Inf(1) && len(s.tangent.Nonlinear()) < len(x); round++ {
		for v, d := range s.domain {
			s.limits[v] = fit.Interval{Lo: min(0, d.Lo-x[v]), Hi: max(0, d.Hi-x[v])}
		}
		for _, v := range s.tangent.Nonlinear() {
			s.limits[v] = fit.Interval{}
		}
		if !(s.tangent.Step(s.limits, s.step) <= value) {
			break
		}
		for v, d := range s.domain {
			x[v] = max(d.Lo, min(d.Hi, x[v]+s.step[v]))
		}
		before := value
		if value = s.tangent.MoveTo(x); value > 1e-6*before && len(s.tangent.Nonlinear()) > 0 {
			break
		}
	}
	return value
}
