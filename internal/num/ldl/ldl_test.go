package ldl

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestQuasiDefiniteSystems(t *testing.T) {
	for seed := range uint64(100) {
		rng := rand.New(rand.NewPCG(seed, 0))
		n, negatives := 1+rng.Int32N(80), rng.Int32N(70)
		var entries []Entry
		var values []float64
		for i := range n + negatives {
			if entries = append(entries, Entry{i, i}); i < n {
				values = append(values, 1+rng.Float64())
				continue
			}
			values = append(values, -1e-4)
			for range 3 {
				entries, values = append(entries, Entry{i, rng.Int32N(n)}), append(values, rng.NormFloat64())
			}
		}
		want, b := make([]float64, n+negatives), make([]float64, n+negatives)
		for i := range want {
			want[i] = rng.NormFloat64()
		}
		for k, e := range entries {
			if b[e.Row] += values[k] * want[e.Column]; e.Row != e.Column {
				b[e.Column] += values[k] * want[e.Row]
			}
		}
		m := New(len(b), entries, 1<<30)
		if got := m.Factor(values); got != int(negatives) {
			t.Fatalf("seed %d: %d negative eigenvalues, want %d", seed, got, negatives)
		}
		m.Solve(b)
		for i := range b {
			if !(math.Abs(b[i]-want[i]) < 1e-8) {
				t.Fatalf("seed %d: x[%d] is %v, want %v", seed, i, b[i], want[i])
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	entries := []Entry{{0, 0}, {1, 1}, {2, 2}, {0, 1}, {0, 2}, {1, 2}}
	if New(3, entries, 1) != nil {
		t.Error("a matrix past the allowed work is accepted")
	}
	if got := New(3, entries, 100).Factor([]float64{1, 1, 1, 1, 1, 1}); got != -1 {
		t.Errorf("a singular matrix gives %d", got)
	}
}
