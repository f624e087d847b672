package power

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/num/precise"
)

func span(lo, hi float64) interval.Interval { return interval.Interval{Lo: lo, Hi: hi} }

func TestEdges(t *testing.T) {
	point, empty, inf := interval.Point, interval.Empty(), math.Inf(1)
	for i, c := range []struct{ got, want interval.Interval }{
		{Enclose(point(-2), span(2.5, 3.5)), point(-8)},
		{Enclose(span(-2, -1), point(0.5)), empty},
		{Enclose(span(-2, 4), point(1.5)), span(0, 8)},
		{Enclose(point(0), span(-1, 1)), span(0, 1)},
		{Enclose(point(0), span(-2, -1)), empty},
		{Enclose(span(-2, 2), point(-2)), span(0.25, inf)},
	} {
		if c.got != c.want {
			t.Errorf("case %d: got %v, want %v", i, c.got, c.want)
		}
	}
}

// The exponents are quarters, so the judge is a product and two square roots in big.Float.
func TestEnclosesPowers(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for range 500 {
		a, b := r.NormFloat64()*3, math.Round(r.NormFloat64()*12)/4
		if a < 0 {
			b = math.Round(b)
		}
		want := big.NewFloat(1).SetPrec(4096)
		for range int(math.Abs(4 * b)) {
			want.Mul(want, big.NewFloat(math.Abs(a)))
		}
		if want.Sqrt(want.Sqrt(want)); b < 0 {
			want.Quo(big.NewFloat(1), want)
		}
		if want.SetPrec(400); a < 0 && math.Mod(b, 2) != 0 {
			want.Neg(want)
		}
		x, y := span(a-float64(r.IntN(3)), a+float64(r.IntN(3))), span(b-float64(r.IntN(2)), b+float64(r.IntN(2)))
		if got := Enclose(x, y); want.Cmp(big.NewFloat(got.Lo)) < 0 || want.Cmp(big.NewFloat(got.Hi)) > 0 {
			t.Fatalf("%v^%v = %v misses %v^%v", x, y, got, a, b)
		}
	}
}

func TestSelfLogHoldsItsValues(t *testing.T) {
	f, r := SelfLog{}, rand.New(rand.NewPCG(5, 6))
	for range 2000 {
		at := math.Exp(r.NormFloat64()*2 - 1)
		x := span(at*float64(r.IntN(2))*r.Float64(), at*(1+r.Float64()))
		want := f.Precise(precise.FromRat(new(big.Rat).SetFloat64(at), 200)).Float64()
		y := f.Enclose(x)
		if want.Meet(y).IsEmpty() || !f.Invert(x, want).Contains(at) || !f.Slope(x, y).Add(span(-1e-9, 1e-9)).Contains(math.Log(at)+1) {
			t.Fatalf("at %v in %v: %v, want %v", at, x, y, want)
		}
	}
	if y := f.Enclose(span(0, 1)); y.Hi != 0 || y.Lo > -1/math.E || y.Lo < -1/math.E-1e-15 {
		t.Errorf("the range on [0, 1] is %v", y)
	}
}
