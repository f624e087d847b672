package rational_test

import (
	"math"
	"math/big"
	"testing"

	"github.com/cegio/cegio/internal/num/rational"
)

// Small fractions are far enough apart for float64 to judge them.
func TestAgainstFloats(t *testing.T) {
	for num := int64(-70); num <= 70; num++ {
		for den := int64(1); den <= 16; den++ {
			x, f := big.NewRat(num, den), float64(num)/float64(den)
			got := [...]int64{rational.Floor(x).Int64(), rational.Ceil(x).Int64(), rational.Nearest(x).Int64()}
			want := [...]int64{int64(math.Floor(f)), int64(math.Ceil(f)), int64(math.Copysign(math.Ceil(math.Abs(f)-0.5), f))}
			if got != want {
				t.Fatalf("floor, ceiling and nearest of %v: %v, want %v", x, got, want)
			}
			if num == 0 {
				continue
			}
			if n := rational.Log2(x); math.Abs(f) > math.Ldexp(1, n) || math.Abs(f) <= math.Ldexp(1, n-1) ||
				rational.IsPow2(x) != (math.Abs(f) == math.Ldexp(1, n)) {
				t.Fatalf("Log2(%v) is %d, and IsPow2 is %t", x, n, rational.IsPow2(x))
			}
		}
	}
}

func TestRootBelow(t *testing.T) {
	for num := range int64(200) {
		for n := 1; n <= 4; n++ {
			for frac := -1; frac <= 3; frac++ {
				x := big.NewRat(num, 3)
				r := rational.RootBelow(x, n, frac)
				if rational.Pow(r, n).Cmp(x) > 0 || rational.Pow(rational.Add(r, rational.Pow2(-frac)), n).Cmp(x) <= 0 {
					t.Fatalf("RootBelow(%v, %d, %d) is %v", x, n, frac, r)
				}
			}
		}
	}
}

func TestGCD(t *testing.T) {
	for _, c := range [][3]*big.Rat{
		{big.NewRat(3, 10), big.NewRat(-9, 4), big.NewRat(3, 20)},
		{new(big.Rat), big.NewRat(-2, 3), big.NewRat(2, 3)},
		{new(big.Rat), new(big.Rat), new(big.Rat)},
	} {
		if got := rational.GCD(c[0], c[1]); got.Cmp(c[2]) != 0 {
			t.Errorf("GCD(%v, %v) is %v, want %v", c[0], c[1], got, c[2])
		}
	}
}
