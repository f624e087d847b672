package cegio_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/cegio/cegio"
	"github.com/cegio/cegio/internal/problem/randprob"
)

// TestRandomFits compares fits with exhaustive evaluation, on their grid and over the reals, and checks their certificates.
func TestRandomFits(t *testing.T) {
	t.Parallel()
	runs, proved := 0, 0
	for seed := range seeds(8) {
		c := randprob.Fit(seed, 2)
		p, err := c.Parse()
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		table, err := randprob.Judge(p, c.Digits)
		if err != nil {
			continue // a value is too large for the judge
		}
		result, err := solveChecked(t.Context(), p, cegio.Options{Digits: &c.Digits, Threads: 1})
		if err == nil {
			err = agrees(table, result, nil)
		}
		if err != nil {
			t.Fatalf("seed %d: %v\n%s", seed, err, c)
		}
		// A jump may keep the gap open, so a slow search is stopped by its events.
		ctx, cancel := context.WithCancel(t.Context())
		events := 0
		result, err = solveChecked(ctx, p, cegio.Options{Real: true, Threads: 1, Progress: func(cegio.Event) {
			if events++; events > 25 {
				cancel()
			}
		}})
		if cancel(); err != nil {
			t.Fatalf("seed %d, real: %v\n%s", seed, err, c)
		}
		if best, feasible := table.Optimum(); feasible && (result.Status == cegio.Infeasible || result.Bound != nil && beats(best, result.Bound.Rat(), false)) {
			t.Fatalf("seed %d: %s with bound %v, but the grid has %s\n%s", seed, result.Status, result.Bound, best, c)
		}
		if runs++; result.Stop == "" {
			proved++
		}
	}
	if t.Logf("%d of %d proved", proved, runs); 10*proved < 8*runs {
		t.Errorf("only %d of %d runs ended in a proof", proved, runs)
	}
}

// Each x is measured twice, as far above a known curve as below it. So that curve is the best fit.
func TestFitsRecoverTheirParameters(t *testing.T) {
	t.Parallel()
	decay := func(x float64) float64 { return 4.123456789*math.Exp(-0.7654321*x) + 1.1 }
	for _, test := range []struct {
		rows            int
		curve           func(float64) float64
		vars, objective string
		want            []float64
		cubes           int64
	}{
		{2000, decay, "var a, b, c in [0, 10]", "sum(I, (a*exp(-b*x[i]) + c - y[i])^2)", []float64{4.123456789, 0.7654321, 1.1}, 50},
		{40, decay, "var a; var b in [0.01, 10]; var c", "sum(I, (a*exp(-b*x[i]) + c - y[i])^2)", []float64{4.123456789, 0.7654321, 1.1}, 300},
		{40, decay, "var a, b, c in [-900, 900]", "max(I, abs(a*exp(-b*x[i]) + c - y[i]))", []float64{4.123456789, 0.7654321, 1.1}, 300},
		{
			40, func(x float64) float64 { return (2 + 0.0123456789*x) / (1 - 0.5*x + 0.25*x*x) },
			"var a, b, c, d in [-5, 5]", "sum(I, ((a + b*x[i])/(1 + c*x[i] + d*x[i]^2) - y[i])^2)", []float64{2, 0.0123456789, -0.5, 0.25}, 600,
		},
	} {
		rng := rand.New(rand.NewPCG(1, 2))
		var xs, ys []string
		for i := range test.rows / 2 {
			x, miss := float64(i*12)/float64(test.rows), 0.01
			if strings.HasPrefix(test.objective, "sum") {
				miss *= rng.Float64()
			}
			xs, ys = append(xs, fmt.Sprint(x), fmt.Sprint(x)), append(ys, fmt.Sprint(test.curve(x)+miss), fmt.Sprint(test.curve(x)-miss))
		}
		c := randprob.Case{Text: fmt.Sprintf("let x = [%s]\nlet y = [%s]\n%s\nminimize %s",
			strings.Join(xs, ", "), strings.Join(ys, ", "), test.vars, strings.Replace(test.objective, "I", "i in 1..len(x)", 1))}
		p, err := c.Parse()
		if err != nil {
			t.Fatal(err)
		}
		result, err := solveChecked(t.Context(), p, cegio.Options{Real: true, Threads: 1})
		if err != nil || result.Status != cegio.Optimal || len(result.Warnings) > 0 || result.Stats.CubesClosedByBounds > test.cubes {
			t.Fatalf("%s: %+v, %v", test.objective, result, err)
		}
		for v, want := range test.want {
			if got, _ := strconv.ParseFloat(result.Point[v].Value.String(), 64); math.Abs(got-want) > 1e-8*math.Abs(want) {
				t.Errorf("%s: %s is %v, want %v", test.objective, result.Point[v].Name, got, want)
			}
		}
	}
}
