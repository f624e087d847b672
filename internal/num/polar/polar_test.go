package polar

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/num/precise"
)

type enclosure = interval.Interval

// The judge is the math package, which is good to a few units in the last place.
func near(z float64) enclosure { return enclosure{Lo: 1 - 1e-15, Hi: 1 + 1e-15}.Scale(z) }

func TestBoxesHoldTheirPoints(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	side := func() (box enclosure, p, q float64) {
		p = []float64{0, r.NormFloat64(), float64(r.IntN(5) - 2)}[r.IntN(3)]
		reach := func() float64 { return []float64{0, 1, r.Float64(), math.Inf(1)}[r.IntN(4)] }
		box = enclosure{Lo: p - reach(), Hi: p + reach()}
		return box, p, min(max(r.NormFloat64(), box.Lo), box.Hi)
	}
	for range 20000 {
		ys, y, y2 := side()
		xs, x, x2 := side()
		z := near(math.Atan2(y, x))
		if got := Angle(ys, xs); got.Meet(z).IsEmpty() {
			t.Fatalf("over %v, %v: %v misses %v at %v, %v", ys, xs, got, z, y, x)
		}
		if backY, backX := Invert(ys, xs, z); !backY.Contains(y) || !backX.Contains(x) {
			t.Fatalf("over %v, %v: the inverse %v, %v misses %v, %v", ys, xs, backY, backX, y, x)
		}
		byY, byX := Slopes(ys, xs)
		change := byY.Mul(interval.Point(y2).Sub(interval.Point(y))).Add(byX.Mul(interval.Point(x2).Sub(interval.Point(x))))
		if z.Add(change).Meet(near(math.Atan2(y2, x2))).IsEmpty() {
			t.Fatalf("over %v, %v: the slopes %v, %v do not lead from %v, %v to %v, %v", ys, xs, byY, byX, y, x, y2, x2)
		}
		exactly := func(v float64) precise.Interval { return precise.FromRat(new(big.Rat).SetFloat64(v), 96) }
		if y != 0 {
			got := Precise(exactly(y), exactly(x), int(math.Copysign(1, y)))
			if got.Float64().Meet(z).IsEmpty() || got.WidthExp() > -85 {
				t.Fatalf("at %v, %v: got %v", y, x, got.Float64())
			}
		}
	}
}

func TestTightAcrossQuadrants(t *testing.T) {
	for _, c := range []struct{ ylo, yhi, xlo, xhi, lo, hi float64 }{
		{1, 2, -1, 1, 0.25, 0.75}, {-1, 1, 1, 2, -0.25, 0.25}, {-2, -1, -1, 1, -0.75, -0.25},
		{0, 1, -2, -1, 0.75, 1}, {-1, 0, -2, -1, -1, 1}, {0, 1, 0, 1, 0, 0.5}, {0, 0, 0, 0, 0, 0},
	} {
		got := Angle(enclosure{Lo: c.ylo, Hi: c.yhi}, enclosure{Lo: c.xlo, Hi: c.xhi})
		if math.Abs(got.Lo-c.lo*math.Pi) > 1e-14 || math.Abs(got.Hi-c.hi*math.Pi) > 1e-14 {
			t.Errorf("%v: got %v", c, got)
		}
	}
	if byY, byX := Slopes(enclosure{Lo: 1, Hi: 2}, enclosure{Lo: -1, Hi: 1}); byY.Mag() > 0.5 || byX.Mag() > 1 {
		t.Errorf("the slopes across the y axis are %v and %v", byY, byX)
	}
}
