package rewrite

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"
)

// chain returns lets s1 to sn, with %[1]d for the index and %[2]d for the one before.
func chain(n int, step string) string {
	var text strings.Builder
	fmt.Fprintf(&text, "var x[0..%d] in [-1, 1]\nlet s0 = x[0]\n", n)
	for i := 1; i <= n; i++ {
		fmt.Fprintf(&text, "let s%[1]d = "+step+"\n", i, i-1)
	}
	return text.String() + fmt.Sprintf("minimize s%d", n)
}

func longSum(n int, item string) string {
	return fmt.Sprintf("var x[0..%d] in [-1, 1]; minimize sum(i in 1..%[1]d, %s)", n, item)
}

// largeProblems are shapes on which careless rewriting takes more than linear work.
var largeProblems = map[string]func(n int) string{
	"linear":        func(n int) string { return longSum(n, "i*x[i]") },
	"separable":     func(n int) string { return longSum(n, "x[i]^4 - 16*x[i]^2 + 5*x[i]") },
	"tridiagonal":   func(n int) string { return longSum(n, "2*x[i]^2 - x[i]*x[i-1]") },
	"star":          func(n int) string { return longSum(n, "x[i]^2 + x[i]*x[0] + x[0]^2") },
	"irrational":    func(n int) string { return longSum(n, "sin(i)*x[0]^2 + cos(i)*x[0]") },
	"running sum":   func(n int) string { return chain(n, "s%[2]d + x[%[1]d]") },
	"shared sum":    func(n int) string { return chain(n, "s%[2]d + sin(s%[2]d)") },
	"filter":        func(n int) string { return chain(n, "0.9*s%[2]d + x[%[1]d]") },
	"product":       func(n int) string { return chain(n, "s%[2]d*x[%[1]d]") },
	"squaring":      func(n int) string { return chain(n, "s%[2]d*s%[2]d") },
	"logistic":      func(n int) string { return chain(n, "3.7*s%[2]d - 3.7*s%[2]d^2") },
	"guards":        func(n int) string { return chain(n, "if(s%[2]d > 0, log(s%[2]d + x[0]), 1/s%[2]d)") },
	"common factor": func(n int) string { return chain(n, "x[0]*s%[2]d + x[0]*x[%[1]d] + s%[2]d") },
	"maximum":       func(n int) string { return chain(n, "max(s%[2]d, x[%[1]d])") },
}

func TestWorkIsLinear(t *testing.T) {
	const n, growth, slack = 250, 4, 1.5
	for name, text := range largeProblems {
		cost := func(n int) (allocations, size float64) {
			p := parse(t, text(n))
			allocations = testing.AllocsPerRun(1, func() {
				c, err := Lower(t.Context(), p, Options{Digits: 3})
				if err != nil {
					t.Fatalf("%s: %v", name, err)
				}
				size = float64(graphSize(c.Graph))
			})
			return allocations, size
		}
		a1, s1 := cost(n)
		a2, s2 := cost(growth * n)
		if a2 > slack*growth*a1 || s2 > slack*growth*s1 {
			t.Errorf("%s: allocations grow from %v to %v, and the size from %v to %v", name, a1, a2, s1, s2)
		}
	}
}

func TestCancel(t *testing.T) {
	p := parse(t, "var x in [0, 1]; minimize x")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Lower(ctx, p, Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func benchmarkLower(b *testing.B, text string) {
	p := parse(b, text)
	b.ReportAllocs()
	for b.Loop() {
		if _, err := Lower(b.Context(), p, Options{Digits: 3}); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkSmall(b *testing.B) {
	for name, objective := range map[string]string{
		"squares":   "(x^2 + y - 11)^2 + (x + y^2 - 7)^2",
		"quadratic": "7*x^2 - 6*sqrt(3)*x*y + 13*y^2",
		"quartic":   "0.5*(x^4 - 16*x^2 + 5*x + y^4 - 16*y^2 + 5*y)",
		"waves":     "(y - 5.1*x^2/(4*pi^2) + 5*x/pi - 6)^2 + 10*(1 - 1/(8*pi))*cos(x) + 10",
	} {
		b.Run(name, func(b *testing.B) { benchmarkLower(b, "var x, y in [-5, 15]; minimize "+objective) })
	}
}

func BenchmarkLarge(b *testing.B) {
	for name, text := range largeProblems {
		b.Run(name, func(b *testing.B) { benchmarkLower(b, text(20000)) })
	}
}
