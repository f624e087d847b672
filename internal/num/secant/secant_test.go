package secant

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/cegio/cegio/funcs"
	"github.com/cegio/cegio/internal/num/elementary"
	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/num/precise"
)

// The judge is the quotient at 300 bits, and its difference quotient.
func TestEnclosesValuesAndSlopes(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	at := func(q Quotient, x float64) precise.Interval {
		return q.Precise(precise.FromRat(new(big.Rat).SetFloat64(x), 300))
	}
	tried := 0
	for _, f := range funcs.All() {
		q, ok := Of(elementary.Of(f))
		for i := 0; ok && i < 60; i++ {
			scale := math.Pow(10, float64(r.IntN(8)-6))
			a, b := r.NormFloat64()*scale, r.NormFloat64()*scale
			x := interval.Point(a).Hull(interval.Point(b))
			y := q.Enclose(x)
			slope := at(q, a).Sub(at(q, b)).Float64().Div(interval.Point(a).Sub(interval.Point(b)))
			if tried++; y.Meet(at(q, a).Float64()).IsEmpty() || q.Slope(x, y).Meet(slope).IsEmpty() {
				t.Fatalf("%s on %v: %v with slope %v, want %v and %v", q.Name(), x, y, q.Slope(x, y), at(q, a).Float64(), slope)
			}
		}
	}
	if sinc, _ := Of(elementary.Of(funcs.Sin())); tried == 0 || sinc.Enclose(interval.Interval{Lo: -1, Hi: 2}).Hi != 1 {
		t.Errorf("%d cases; sin(x)/x must not exceed 1", tried)
	}
}
