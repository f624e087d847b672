package local

import (
	"math"
	"testing"

	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/problem/rewrite"
	"github.com/cegio/cegio/internal/read"
)

// TestBarrier has optima that follow from symmetry or by hand. Each search starts from 0, or as near as the bounds allow.
func TestBarrier(t *testing.T) {
	for _, c := range []struct {
		name, text string
		want       float64
	}{
		{"a chain of curved equalities", `var x[1..200] in [0.1, 10]; minimize sum(i in 1..200, x[i])
			subject to all(i in 1..199, x[i]*x[i + 1] == 4)`, 400},
		{"balances that repeat", `var f[1..8, 1..8] in [0, 9]; minimize sum(i in 1..8, j in 1..8, f[i, j]^2)
			subject to all(i in 1..8, sum(j in 1..8, f[i, j]) == 1 and sum(j in 1..8, f[j, i]) == 1)`, 1},
		{"large units", `var x[1..30] in [1, 1e9]; minimize sum(i in 1..30, 1e12/x[i]); subject to sum(i in 1..30, x[i]) <= 3e7`, 3e7},
		{"kinks", `var x[1..30], y[1..30] in [-5, 5]; minimize sum(i in 1..30, 3*hypot(x[i] - 1, y[i] - 2) + abs(x[i] - 1) + max(y[i], 2*y[i] - 2) + x[i])
			subject to sum(i in 1..30, x[i] + y[i]) <= 100`, 90},
		{"switches", `var x[1..20] in [0, 4]; bool on[1..20]; minimize sum(i in 1..20, (x[i] - 2)^2)
			subject to all(i in 1..20, x[i] <= 4*on[i]); subject to sum(i in 1..20, on[i]) == 5`, 60},
	} {
		t.Run(c.name, func(t *testing.T) {
			source, err := read.Parse(t.Context(), c.name, []byte(c.text), read.Options{})
			if err != nil {
				t.Fatal(err)
			}
			p, err := rewrite.Lower(t.Context(), source, rewrite.Options{Real: true})
			if err != nil {
				t.Fatal(err)
			}
			s, x := New(bound.NewTape(p)), make([]float64, len(p.Vars))
			s.Improve(t.Context(), x, math.Inf(1), maxEffort)
			if got := s.evaluate(x); !(math.Abs(got-c.want) <= 1e-7*c.want) || s.violation() > 0 || s.dives != 1 {
				t.Errorf("value %v with violation %v after %d dives, want %v", got, s.violation(), s.dives, c.want)
			}
		})
	}
}
