package local

import (
	"math"
	"slices"

	"github.com/cegio/cegio/internal/problem/expr"
)

// element looks an entry up. Between whole indices it follows the line between
// neighbouring entries, so that gradients lead through a sorted table.
func (m *model) element(args []expr.ID, d []float64) float64 {
	clear(d)
	index, last := m.value[args[0]], len(args)-1
	if math.IsNaN(index) {
		return index
	}
	index = max(1, min(index, float64(last)))
	k := min(int(index), last-1)
	low, high, share := m.value[args[k]], m.value[args[k+1]], index-float64(k)
	d[0], d[k], d[k+1] = high-low, 1-share, share
	switch share {
	case 0:
		return low
	case 1:
		return high
	}
	return low + float64(share*d[0])
}

// clashes counts the values that round to the same number as another before them.
func (m *model) clashes(args []expr.ID) float64 {
	m.sorted = m.sorted[:0]
	for _, a := range args {
		m.sorted = append(m.sorted, math.Round(m.value[a]))
	}
	slices.Sort(m.sorted)
	return float64(len(args) - len(slices.Compact(m.sorted)))
}
