package cegio_test

import (
	"context"
	"math"
	"testing"

	"github.com/cegio/cegio"
	"github.com/cegio/cegio/internal/problem/expr"
)

func TestTooLargeCircuitEndsTheRun(t *testing.T) {
	problem := mustParse(t, "int n, m in [1, 30]; minimize mod(2^2040*n + m, 3^700*m + n)")
	ctx, cancel := context.WithTimeout(t.Context(), hang)
	defer cancel()
	for engine, want := range map[cegio.Engine]cegio.Stop{cegio.AutoEngine: "", cegio.SATEngine: cegio.TooLarge, cegio.PlainEngine: cegio.TooLarge} {
		for threads := 1; threads <= 2; threads++ {
			result, err := cegio.Solve(ctx, problem, cegio.Options{Engine: engine, Threads: threads})
			if err != nil || result.Stop != want {
				t.Errorf("engine %d, %d threads: %+v, %v", engine, threads, result, err)
			}
		}
	}
}

func TestRoundedTowerOfPowersGetsACircuit(t *testing.T) {
	t.Parallel()
	for _, engine := range []cegio.Engine{cegio.SATEngine, cegio.PlainEngine} {
		r := mustSolve(t, "int n in [-43, -3]; maximize (n^-n)^round(n/4) + n^2", cegio.Options{Engine: engine, Threads: 1})
		if r.Status != cegio.Optimal || r.Point[0].Value.String() != "-43" {
			t.Errorf("engine %d: %s (%s) at %s, want optimal at -43", engine, r.Status, r.Stop, r.Point)
		}
	}
}

// Half of the 4,096 points tie for the optimum, and no circuit of few bits can tell.
func TestTiesDoNotCostACallEach(t *testing.T) {
	t.Parallel()
	problem := mustParse(t, "int k, m, n in [1, 16]; minimize k*tan(pi*m) + 3*cos(pi*n)")
	result, err := solveChecked(t.Context(), expr.Unseal(expr.Sealed(*problem)), cegio.Options{Engine: cegio.PlainEngine, Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	if result.Status != cegio.Optimal || math.Abs(result.Value.Float64()+3) > 1e-12 || result.Stats.SATCalls > 400 {
		t.Errorf("%s, value %s after %d calls, want -3 in at most 400", result.Status, result.Value, result.Stats.SATCalls)
	}
}

// The cell of n = 2^32 grows past the box, and then has a sibling of 2^32 points.
func TestBlockingBesideAHugeCell(t *testing.T) {
	t.Parallel()
	problem := mustParse(t, "int n in [0, 2^32]; int m in [1, 400]; minimize m; subject to sin(pi*m) > 2^32 - n")
	result, err := solveChecked(t.Context(), expr.Unseal(expr.Sealed(*problem)), cegio.Options{Engine: cegio.PlainEngine, Threads: 1})
	if err != nil || result.Status != cegio.Infeasible {
		t.Errorf("%+v, %v, want infeasible", result, err)
	}
}
