package polish

import (
	"context"
	"math"
	"slices"
)

// A local minimum of a model with several terms often has most of them right: one peak or
// frequency sits in the wrong place, or two have each other's. So a good point is
// worth trying again with one parameter moved far, or with two swapped.

const (
	maxHops = 4
	// places is how many other values each parameter tries.
	places = 12
)

// hop returns a better minimum than x, which has the given value, or else x.
func (s *Search) hop(ctx context.Context, x []float64, value float64) ([]float64, float64) {
	for hops := 0; hops < maxHops && len(s.tangent.Nonlinear()) > 1; hops++ {
		next, nextValue := s.follow(ctx, s.Neighbours(x), value)
		if !(nextValue < value-float64(1e-6*math.Abs(value))) {
			break
		}
		x, value = next, nextValue
	}
	return x, value
}

// Neighbours returns starts that differ from x in one nonlinear parameter, or by a swap of two.
func (s *Search) Neighbours(x []float64) (list [][]float64) {
	nonlinear := s.tangent.Nonlinear()
	for i, v := range nonlinear {
		d := s.domain[v]
		for _, w := range nonlinear[:i] {
			if d.Contains(x[w]) && s.domain[w].Contains(x[v]) {
				y := slices.Clone(x)
				y[v], y[w] = x[w], x[v]
				list = append(list, y)
			}
		}
		near := max(d.Lo, min(d.Hi, 0))
		for n := 0; n < places && d.Width() < math.Inf(1); n++ {
			// The places are closer together near 0, where a rate or a period matters more.
			y, share := slices.Clone(x), float64(float64(s.random.Uint64()>>11)/(1<<53))
			even := d.Lo + float64(d.Width()*((float64(n)+share)/places))
			y[v] = near + float64((even-near)*math.Abs((even-near)/max(d.Hi-near, near-d.Lo, math.SmallestNonzeroFloat64)))
			y[v] = max(d.Lo, min(d.Hi, y[v]))
			list = append(list, y)
		}
	}
	return list
}
