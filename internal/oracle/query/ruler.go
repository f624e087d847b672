package query

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/problem/core"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/problem/guarantee"
)

// Ruler measures the scale of an objective. It serves one goroutine.
type Ruler struct {
	bounder *bound.Bounder
	samples []float64 // the objective at points spread over the domain
}

// NewRuler returns a Ruler for a problem that is not Empty.
func NewRuler(p *core.Problem) *Ruler { return RulerOf(bound.NewBounder(bound.NewTape(p))) }

// RulerOf returns a Ruler that borrows a Bounder's probes.
func RulerOf(b *bound.Bounder) *Ruler { return &Ruler{bounder: b} }

// At returns the scale at a point.
func (r *Ruler) At(point *Point) guarantee.Scale {
	p := r.bounder.Problem()
	x := Locate(p, point.Coords)
	s := guarantee.Scale{Value: interval.FromRat(point.Value.Lo).Mid(), Constrained: len(p.Constraints) > 0}
	s.Size = r.Size(x, s.Value)
	if value, _ := r.bounder.Probe(Around(p, x, nil)); !value.IsEmpty() && value.Width() < math.Inf(1) {
		s.Noise = value.Width()
	}
	return s
}

// Size returns the median distance of the objective from a value that it has at x, or infinity if it seems not to move.
// One that is flat at all the samples may yet have a narrow well, so its enclosure stands in.
func (r *Ruler) Size(x []float64, value float64) float64 {
	if r.samples == nil {
		r.sample(x)
	}
	var distances []float64
	for _, y := range r.samples {
		if d := math.Abs(y - value); d > 1e-15*math.Abs(value) {
			distances = append(distances, d)
		}
	}
	if len(distances) == 0 {
		return r.reach()
	}
	slices.Sort(distances)
	return distances[len(distances)/2]
}

// reach returns the width of the objective's enclosure, or infinity if it has none.
// It adds up the widths of a sum's terms, which a huge constant would swallow.
func (r *Ruler) reach() float64 {
	p, all := r.bounder.Problem(), bound.NewEnclosure(r.bounder.Tape)
	all.Over(all.Domain(), nil)
	root, varies := p.Graph.Node(p.Objective), p.Graph.Varying()
	terms, coefs, width := []expr.ID{p.Objective}, []*big.Rat{big.NewRat(1, 1)}, 0.0
	if root.Op == expr.Sum {
		terms, coefs = root.Args, root.Coefs
	}
	for i, id := range terms {
		if x := all.Value(id); varies[id] && x.Width() > 1e-15*x.Mag() {
			width += float64(x.Width() * interval.FromRat(coefs[i]).Mag())
		}
	}
	if !(width > 1e-300) {
		return math.Inf(1)
	}
	return width
}

// sample evaluates the objective at a few points, feasible or not. An open range reaches as far beyond x as x is from 0.
func (r *Ruler) sample(x []float64) {
	const count = 7
	r.samples = make([]float64, 0, count)
	random, point := rand.NewPCG(1, 2), make(bound.Box, len(x))
	for range count {
		for v, variable := range r.bounder.Problem().Vars {
			reach, lo, hi := max(1, math.Abs(x[v])), variable.Lo, variable.Hi
			if math.IsInf(lo, 0) {
				lo = x[v] - reach
			}
			if math.IsInf(hi, 0) {
				hi = x[v] + reach
			}
			share := float64(float64(random.Uint64()>>11) / (1 << 53))
			at := float64(lo*(1-share)) + float64(hi*share)
			if variable.Whole {
				at = math.Round(at)
			}
			if point[v] = interval.Point(at); !(math.Abs(at) < math.MaxFloat64) {
				point[v] = interval.Point(x[v])
			}
		}
		if y, _ := r.bounder.Probe(point); !y.IsEmpty() && y.Width() < math.Inf(1) {
			r.samples = append(r.samples, y.Mid())
		}
	}
}

// Spread returns the size of the objective where no point is known.
func (r *Ruler) Spread() float64 {
	vars := r.bounder.Problem().Vars
	x := make([]float64, len(vars))
	for v, variable := range vars {
		x[v] = max(variable.Lo, min(variable.Hi, 0))
	}
	if r.sample(x); len(r.samples) == 0 {
		return math.Inf(1)
	}
	return r.Size(x, slices.Min(r.samples))
}
