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
		if math.Abs(y) > 1e-10 {
			total += min(y*ranges[i][0], y*ranges[i][1])
		}
	}
	for j, c := range cost {
		for i, y := range duals {
			c -= y * rows[i][j]
		}
		total += min(c, 0)
	}
	return total
}

func entriesOf(row []float64) (entries []Entry) {
	for j, c := range row {
		if c != 0 {
			entries = append(entries, Entry{int32(j), c})
		}
	}
	return entries
}

// TestDuality has each answer prove itself: a feasible point and multipliers
// with the same value, or multipliers that show a contradiction.
func TestDuality(t *testing.T) {
	rng, solved, refuted := rand.New(rand.NewPCG(1, 2)), 0, 0
	var p Program
	for trial := range 2000 {
		size := 8 + 50*min(1, trial%20/19)
		n := 1 + rng.IntN(size)
		vector := func() (v []float64) {
			for range n {
				v = append(v, float64((rng.IntN(9)-4)*min(1, rng.IntN(size)/(size*3/4-5)))/4)
			}
			return v
		}
		p.Reset(n)
		rows, ranges := make([][]float64, 1+rng.IntN(size-2)), [][2]float64{}
		for i := range rows {
			lo := float64(rng.IntN(7)-5) / 4
			rows[i], ranges = vector(), append(ranges, [2]float64{lo, lo + float64(rng.IntN(12))/4})
			if size > 8 || rng.IntN(4) == 0 {
				ranges[i] = [2]float64{math.Inf(-1), max(ranges[i][1], 0)}
			}
			p.AddRow(entriesOf(rows[i]), ranges[i][0], ranges[i][1])
		}
		for round := range 4 {
			cost := vector()
			for j, c := range cost {
				p.SetCost(j, c)
			}
			switch round {
			case 2: // any set of variables will do for a basis
				basis := p.Basis()
				for k := range basis {
					basis[k] = byte(rng.Uint32())
				}
				p.Restart(basis)
			case 3:
				p.DropRows(func(i int) bool { return i == 0 })
				rows, ranges = rows[1:], ranges[1:]
			}
			status := p.Solve(t.Context(), math.Inf(1))
			duals := p.Duals()
			if status == Infeasible {
				if refuted++; dualBound(make([]float64, n), duals, rows, ranges) <= 0 {
					t.Fatalf("trial %d, round %d: the multipliers %v show no contradiction in %v, %v", trial, round, duals, rows, ranges)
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
