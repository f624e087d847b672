package algebra

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestLeastResidueAgreesWithALoop(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		n, m, a, b := 1+rng.Int64N(60), 1+rng.Int64N(500), rng.Int64N(2000)-1000, rng.Int64N(2000)-1000
		want := m
		for k := range n {
			want = min(want, ((a*k+b)%m+m)%m)
		}
		if got := leastResidue(big.NewInt(n), big.NewInt(m), big.NewInt(a), big.NewInt(b)); got.Int64() != want {
			t.Fatalf("(%d*k + %d) mod %d for k < %d: got %d, want %d", a, b, m, n, got, want)
		}
	}
}
