package lp

import (
	"math"
	"math/rand/v2"
	"testing"
)

// dualBound returns the least that cost - the multiplied rows, plus the rows' bounds, can be.
func dualBound(cost, duals []float64, rows [][]float64, ranges [][2]float64) float64 {
	total := 0.0
	for i, y := range duals {
		total += min(y*ranges[i][0], y*ranges[i][1])
	}
	for j, c := range cost {
		for i, y := range duals {
			c -= y * rows[i][j]
		}
		total += min(c, 0)
	}
	return total
}

// TestDuality has each answer prove itself: a feasible point and multipliers
// with the same value, or multipliers that show a contradiction.
func TestDuality(t *testing.T) {
	rng, solved, refuted := rand.New(rand.NewPCG(1, 2)), 0, 0
	var p Program
	for trial := range 2000 {
		n := 1 + rng.IntN(8)
		vector := func() (v []float64) {
			for range n {
				v = append(v, float64(rng.IntN(9)-4)/4)
			}
			return v
		}
		p.Reset(t.Context(), n)
		rows, ranges := make([][]float64, 1+rng.IntN(6)), [][2]float64{}
		for i := range rows {
			lo := float64(rng.IntN(7)-5) / 4
			rows[i], ranges = vector(), append(ranges, [2]float64{lo, lo + float64(rng.IntN(12))/4})
			p.AddRow(rows[i], lo, ranges[i][1])
		}
		for range 3 {
			cost := vector()
			duals, feasible := p.Minimize(cost)
			if !feasible {
				zero, negated := make([]float64, n), make([]float64, len(duals))
				for i, y := range duals {
					negated[i] = -y
				}
				if refuted++; max(dualBound(zero, duals, rows, ranges), dualBound(zero, negated, rows, ranges)) <= 0 {
					t.Fatalf("trial %d: the multipliers show no contradiction", trial)
				}
				break
			}
			value := func(coefs []float64) (sum float64) {
				for j, c := range coefs {
					sum += c * p.Value(j)
				}
				return sum
			}
			for i, row := range rows {
				if x := value(row); x < ranges[i][0]-1e-7 || x > ranges[i][1]+1e-7 {
					t.Fatalf("trial %d: row %d is %g, outside %v", trial, i, x, ranges[i])
				}
			}
			if solved++; math.Abs(value(cost)-dualBound(cost, duals, rows, ranges)) > 1e-7 {
				t.Fatalf("trial %d: value %g, bound %g", trial, value(cost), dualBound(cost, duals, rows, ranges))
			}
		}
	}
	if solved < 500 || refuted < 100 {
		t.Errorf("only %d solved and %d refuted", solved, refuted)
	}
}
