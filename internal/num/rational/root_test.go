package rational_test

import (
	"math"
	"math/big"
	"testing"

	"github.com/cegio/cegio/internal/num/rational"
)

func TestRoot(t *testing.T) {
	for n := 1; n <= 5; n++ {
		roots := map[int64]int64{}
		for r := int64(0); math.Pow(float64(r), float64(n)) < 1100; r++ {
			roots[int64(math.Round(math.Pow(float64(r), float64(n))))] = r
		}
		for x := range int64(1100) {
			want, ok := roots[x]
			if got := rational.Root(big.NewRat(x, 1<<n), n); (got != nil) != ok || ok && got.Cmp(big.NewRat(want, 2)) != 0 {
				t.Fatalf("root %d of %d/2^%d is %v", n, x, n, got)
			}
		}
	}
}
