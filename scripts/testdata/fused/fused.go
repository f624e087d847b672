// Package fused shows scripts/unfused that the compiler still lists what it fuses, and only that.
package fused

import "math"

// Sums returns x*y + z three times. Only the first differs between processors.
func Sums(x, y, z [3]float64) [3]float64 {
	return [3]float64{x[0]*y[0] + z[0], float64(x[1]*y[1]) + z[1], math.FMA(x[2], y[2], z[2])}
}
