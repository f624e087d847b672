package report

import (
	"context"
	"math"
	"slices"
)

// The byte of a cell: a shade from 0 for the best to worstShade, or undefined; and a bit for a failed constraint.
const (
	worstShade = 126
	undefined  = 127
	infeasible = 128
)

// tallest is the greatest height of a curve, which is finer than any screen.
const tallest = 4000

// span is a range, in the page's units.
type span [2]number

// ruler is one side of a view.
type ruler struct {
	Axis   int  `json:"axis"`
	Window span `json:"window"`
	Cells  int  `json:"cells"`
	Grid   bool `json:"grid"` // each cell is one grid point
}

// view is a curve or a heat map at one zoom.
type view struct {
	Zoom  int    `json:"zoom"`
	X     ruler  `json:"x"`
	Y     *ruler `json:"y,omitempty"` // nil for a curve
	Cells []byte `json:"cells"`       // row by row, from the least Y
	// Levels are the author's values at even steps of shade; or, for a curve, at heights 0 and tallest.
	Levels  []number `json:"levels"`
	Heights []int    `json:"heights,omitempty"`
}

// curve samples along one axis.
func (m *sampler) curve(axis int, window span, n int) view {
	ticks, x := m.ticks(axis, window, n)
	m.recentre()
	samples := m.scan(nil, ticks)
	v := view{X: x}
	sorted := v.shade(samples)
	if len(sorted) == 0 {
		return v
	}
	// A pole on the bad side would flatten all the rest.
	const outlier = 20
	lo, hi := sorted[0], sorted[len(sorted)-1]
	if most := quantile(sorted, 0.9); most > lo {
		hi = min(hi, most+float64(outlier*(most-lo)))
	}
	v.Levels, v.Heights = []number{m.authors(lo), m.authors(hi)}, make([]int, len(samples))
	for i, s := range samples {
		if height := (s.value - lo) / (hi - lo); finite(height) {
			v.Heights[i] = int(math.Round(tallest * min(height, 2)))
		}
	}
	return v
}

// heatMap samples the plane of two axes. It is incomplete if ctx ends.
func (m *sampler) heatMap(ctx context.Context, axes [2]int, windows [2]span, n int) view {
	columns, x := m.ticks(axes[0], windows[0], n)
	rows, y := m.ticks(axes[1], windows[1], n)
	m.recentre()
	samples := make([]sample, 0, len(columns)*len(rows))
	for _, row := range rows {
		if ctx.Err() == nil {
			m.move(row)
			samples = m.scan(samples, columns)
		}
	}
	v := view{X: x, Y: &y}
	if sorted := v.shade(samples); len(sorted) > 0 {
		for _, share := range []float64{0, 0.25, 0.5, 0.75, 1} {
			v.Levels = append(v.Levels, m.authors(quantile(sorted, share*share)))
		}
	}
	return v
}

func (m *sampler) scan(samples []sample, ticks []tick) []sample {
	for _, t := range ticks {
		m.move(t)
		samples = append(samples, m.sample())
	}
	return samples
}

// authors turns a value to minimize into the author's.
func (s *space) authors(value float64) number {
	if s.problem.Objectives[0].Maximize {
		value = 0 - value // which is not -0
	}
	return number(value)
}

// shade fills in the cells, and returns the finite values in order. Shades go by
// rank, so that a valley shows as well among walls of 1e9 as among walls of 1;
// and by its square root, so that most of them are spent on the good values.
func (v *view) shade(samples []sample) (sorted []float64) {
	for _, s := range samples {
		if finite(s.value) {
			sorted = append(sorted, s.value)
		}
	}
	slices.Sort(sorted)
	v.Cells = make([]byte, len(samples))
	for i, s := range samples {
		if math.IsNaN(s.value) {
			v.Cells[i] = undefined
			continue
		}
		rank, _ := slices.BinarySearch(sorted, s.value)
		share := math.Sqrt(float64(rank) / float64(max(1, len(sorted))))
		if v.Cells[i] = byte(min(worstShade, (worstShade+1)*share)); !s.feasible {
			v.Cells[i] |= infeasible
		}
	}
	return sorted
}

func quantile(sorted []float64, share float64) float64 {
	return sorted[int(share*float64(len(sorted)-1))]
}
