package local

import (
	"math"
	"math/big"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/problem/rewrite"
	"github.com/cegio/cegio/internal/read"
)

func TestImprove(t *testing.T) {
	for _, c := range []struct {
		name, text  string
		real        bool
		start, want []float64
	}{
		{"curved valley", "var x, y in [-2, 2]; minimize 100*(y - x^2)^2 + (1 - x)^2", true, []float64{-1.2, 1}, []float64{1, 1}},
		{"active bound", "var x, y in [0, 2]; minimize (x + 1)^2 + (y - x - 1)^2", true, []float64{1.5, 0.3}, []float64{0, 1}},
		{"circle", "var x, y in [-2, 2]; minimize x + y; subject to x^2 + y^2 == 1", true, []float64{0.3, -1.5}, []float64{-math.Sqrt2 / 2, -math.Sqrt2 / 2}},
		{
			"Hock and Schittkowski 71",
			"var a, b, c, d in [1, 5]; minimize a*d*(a + b + c) + c; subject to a*b*c*d >= 25; subject to a^2 + b^2 + c^2 + d^2 == 40",
			true, []float64{1, 5, 5, 1}, []float64{1, 4.7429994, 3.8211503, 1.3794082},
		},
		{"fine grid", "var x in [0, 3]; minimize cos(x) + x/2", false, []float64{2000}, []float64{2618}},
		{"swap", "bool a, b, c; maximize 2*a + 5*b + 3*c; subject to a + b + c <= 1", false, []float64{1, 0, 0}, []float64{0, 1, 0}},
	} {
		t.Run(c.name, func(t *testing.T) {
			source, err := read.Parse(t.Context(), c.name, []byte(c.text), read.Options{})
			if err != nil {
				t.Fatal(err)
			}
			p, err := rewrite.Lower(t.Context(), source, rewrite.Options{Digits: 3, Real: c.real, Slack: big.NewRat(1, 1e8)})
			if err != nil {
				t.Fatal(err)
			}
			s := New(bound.NewTape(p))
			s.Improve(t.Context(), c.start, math.Inf(1), maxEffort)
			if diff := cmp.Diff(c.want, c.start, cmpopts.EquateApprox(0, 1e-4)); diff != "" {
				t.Error(diff)
			}
			if s.evaluate(c.start); s.violation() != 0 {
				t.Errorf("the point violates the constraints by %g", s.violation())
			}
		})
	}
}

// An equality is two inequalities to the quadratic model, and rounding must not make them contradict each other.
func TestExactEqualitiesDoNotEndTheSearch(t *testing.T) {
	text := `var a, b, c, d in [0, 1]; var u, v in [0.00001, 16]; maximize d
subject to a*(0.09755988*u + 1) == 1; subject to b*(0.0965842812*v + 1) == a
subject to c*(0.0391908*u + 1) + a == 1; subject to d*(0.03527172*v + 1) == a - b + c
subject to sqrt(u) + sqrt(v) <= 4`
	source, err := read.Parse(t.Context(), "reactors", []byte(text), read.Options{})
	if err != nil {
		t.Fatal(err)
	}
	p, err := rewrite.Lower(t.Context(), source, rewrite.Options{Real: true})
	if err != nil {
		t.Fatal(err)
	}
	for u := 2.0; u < 6; u += 0.5 {
		x := []float64{0.5, 0.5, 0.5, 0.5, u, 4}
		if New(bound.NewTape(p)).Improve(t.Context(), x, math.Inf(1), maxEffort); math.Abs(x[3]-0.38881143) > 1e-7 {
			t.Errorf("from u = %v the search ends at %v", u, x)
		}
	}
}
