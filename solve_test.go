package cegio_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"strings"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/cegio/cegio"
	"github.com/cegio/cegio/model"
)

func mustParse(t testing.TB, text string) *model.Problem {
	t.Helper()
	p, err := model.Parse("test", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func mustSolve(t testing.TB, text string, o cegio.Options) *cegio.Result {
	t.Helper()
	result, err := cegio.Solve(t.Context(), mustParse(t, text), o)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestAnswers(t *testing.T) {
	t.Parallel()
	const valley = "var x, y in [-10, 10]; minimize (x - 5)^2 + 100*(x - 10*y)^2"
	real, exact := cegio.Options{Real: true}, cegio.Options{Tolerance: new(big.Rat)}
	for _, c := range []struct {
		name, text string
		options    cegio.Options
		want       string // status, stop and value
	}{
		{"windows miss the optimum", valley, cegio.Options{Digits: new(1), Algorithm: cegio.Fast, NoVerify: true}, "feasible not-verified 16"},
		{"the last question finds it", valley, cegio.Options{Digits: new(1), Algorithm: cegio.Fast}, "optimal 0"},
		{"whole values are exact", "int n in [0, 10^12]; maximize n*(n + 1)/2; subject to mod(n, 1000) == 7", cegio.Options{}, "optimal 499999999007500000492528"},
		{"beyond 64 bits", "int n in [0, 2^100]; maximize n; subject to mod(n, 10) == 3", cegio.Options{}, "optimal 1267650600228229401496703205373"},
		{"many digits", "var x in [0, 2]; maximize x; subject to x^2 <= 2", cegio.Options{Digits: new(20), Tolerance: new(big.Rat)}, "optimal 1.4142135623730950488"},
		{"a tie in a fraction", "var x in [1, 2]; minimize max(1/x, 2/3)", exact, "optimal 0.66666666666666667"},
		{"parts that cancel", "var x, y in [-1, 1]; minimize 1e6*(x^2 + 1) + 1e6*(y^2 - 1) + sin(x)^2 + sin(y)^2", real, "optimal 0"},
		{"no variable matters", "var x in [0, 1]; minimize 7", cegio.Options{Engine: cegio.PlainEngine}, "optimal 7"},
		{"an empty grid", "var x in [0.21, 0.29]; minimize x", cegio.Options{Digits: new(1)}, "infeasible"},
		{"one part is infeasible", "var x, y in [0, 1]; minimize x + y; subject to y^2 > 2", real, "infeasible"},
		{"a false tie is no proof", "int x in [9000, 9300]; maximize x; subject to pi + exp(-x) > pi", cegio.Options{}, "unknown unresolved"},
		{"a faint term is no tie", "int x in [0, 300]; maximize x; subject to 1 + exp(-x) > 1", cegio.Options{}, "optimal 300"},
		{"nor is a limit", "int x in [1e6, 2e6]; minimize x; subject to 2*tanh(x) < 2", cegio.Options{}, "optimal 1000000"},
		{"nor a faint argument", "int x in [60, 70]; maximize x; subject to cos(10^-x) < 1", cegio.Options{}, "optimal 70"},
		{"a true tie is", "int x in [0, 3]; minimize 1/sin(pi*x)", cegio.Options{}, "infeasible"},
		{"a point that is no decimal", "var x in [0, 1]; minimize x; subject to 3*x >= 1; subject to 3*x <= 1", real, "optimal 0.33333333333333333"},
		{"constants that differ", "var x in [0, 9]; maximize x; subject to 1/3 == 0.333333333", real, "infeasible"},
		{"no bounds", "var x, y; minimize (x - 3)^2 + (y - x)^2 + 1", real, "optimal 1"},
		{"wide bounds", "var x in [-1e8, 1e8]; minimize x^4 - 2*x^2", real, "optimal -1"},
		{"a decimal bound is reached", "var x in [0.1, 1]; minimize x", real, "optimal 0.1"},
	} {
		r := mustSolve(t, c.text, c.options)
		got := strings.Fields(fmt.Sprint(r.Status, " ", r.Stop))
		if r.Value != nil {
			got = append(got, r.Value.String())
		}
		if diff := cmp.Diff(strings.Fields(c.want), got); diff != "" {
			t.Errorf("%s: %s", c.name, diff)
		}
	}
}

func TestUnboundedIsNeverOptimal(t *testing.T) {
	t.Parallel()
	for _, text := range []string{
		"var x; minimize x",
		"int n in [0, inf]; maximize n",
		"var x, y; maximize x; subject to y >= x^2",
		"var x, y; maximize x*y",
		"var x in [0, inf]; minimize -log(x)",
		"var x in [-1, 1]; minimize 1/x",
		"var x in [0, 1]; minimize log(x)",
		"var x in [1, 2]; minimize tan(x)",
		"var x, y in [-1, 1]; minimize 1/(x - y^2 - 0.3)",
		"var x, y; minimize x + y; subject to x - y <= 1",
	} {
		if r := mustSolve(t, text, cegio.Options{Real: true}); r.Stop != cegio.Unbounded || r.Bound != nil || r.Near == nil || !getsBetter(r) {
			t.Errorf("%s: status %s, stop %q, bound %v", text, r.Status, r.Stop, r.Bound)
		}
	}
}

func getsBetter(r *cegio.Result) bool {
	for i := 1; i < len(r.Toward); i++ {
		if (r.Toward[i].Values[0].Rat().Cmp(r.Toward[i-1].Values[0].Rat()) > 0) != r.Maximize {
			return false
		}
	}
	return len(r.Toward) >= 3
}

func TestGivenLowerBound(t *testing.T) {
	t.Parallel()
	const text = "var x in [-3, 3]; minimize x^2 - 0.5*x + sin(x)^2 - sin(x)^2"
	for _, engine := range []cegio.Engine{cegio.AutoEngine, cegio.PlainEngine} {
		options := cegio.Options{Algorithm: cegio.Simplified, Engine: engine, LowerBound: big.NewRat(-1, 100)}
		if r := mustSolve(t, text, options); !r.BoundRefuted || r.BoundAssumed || r.Value.String() != "-0.0625" {
			t.Errorf("a false bound gives %+v", r)
		}
		options.LowerBound, options.Start = new(big.Rat), map[string]*big.Rat{"x": new(big.Rat)}
		if r := mustSolve(t, text, options); !r.BoundAssumed || r.Status != cegio.Optimal || r.Bound.String() != "0" {
			t.Errorf("a bound that is met gives %+v", r)
		}
	}
}

func TestBadOptions(t *testing.T) {
	t.Parallel()
	p, one := mustParse(t, "var x in [0, 1]; minimize sin(x); subject to x >= 0.5"), big.NewRat(1, 1)
	for want, options := range map[string]cegio.Options{
		"digits must be":         {Digits: new(-1)},
		"irrational":             {Tolerance: new(big.Rat)},
		"less than 1":            {Tolerance: one},
		"cannot prove a bound":   {Real: true, Engine: cegio.SATEngine},
		"do not go with real":    {Real: true, Digits: new(2)},
		"slack goes with":        {Slack: new(big.Rat)},
		"simplified algorithm":   {LowerBound: one},
		"fast algorithm":         {NoVerify: true},
		"built-in solver":        {Proof: io.Discard, Solver: cegio.Gophersat},
		"not a variable":         {Start: map[string]*big.Rat{"y": one}},
		"not on the grid":        {Start: map[string]*big.Rat{"x": big.NewRat(2, 3)}},
		"start point is not fea": {Start: map[string]*big.Rat{"x": new(big.Rat)}},
	} {
		_, err := cegio.Solve(t.Context(), p, options)
		if bad := (*cegio.InputError)(nil); !errors.As(err, &bad) || !strings.Contains(bad.Message, want) {
			t.Errorf("got %v, want an InputError with %q", err, want)
		}
	}
	if _, err := cegio.Solve(t.Context(), nil, cegio.Options{}); err == nil {
		t.Error("a nil problem is accepted")
	}
}

// TestStoppingKeepsAValidBound cancels a run at each of its first events.
func TestStoppingKeepsAValidBound(t *testing.T) {
	t.Parallel()
	p := mustParse(t, "var x, y in [-5, 5]; maximize -0.5*(x^4 - 16*x^2 + 5*x + y^4 - 16*y^2 + 5*y)")
	optimum, _ := new(big.Rat).SetString("78.332323897344")
	for engine := range cegio.PlainEngine + 1 {
		for events := 1; events < 6; events++ {
			ctx, cancel := context.WithCancel(t.Context())
			left := events
			r, err := cegio.Solve(ctx, p, cegio.Options{Engine: engine, Algorithm: cegio.General, Progress: func(cegio.Event) {
				if left--; left == 0 {
					cancel()
				}
			}})
			if cancel(); err != nil {
				t.Fatal(err)
			}
			if r.Stop != cegio.Interrupted || r.Bound != nil && r.Bound.Rat().Cmp(optimum) < 0 || r.Value != nil && r.Value.Rat().Cmp(optimum) > 0 {
				t.Errorf("engine %d after %d events: stop %q, value %v, bound %v", engine, events, r.Stop, r.Value, r.Bound)
			}
		}
	}
}

func TestConcurrentRunsRepeat(t *testing.T) {
	t.Parallel()
	p := mustParse(t, "int a, b in [2, 4000]; var x in [0, 3]; minimize a + sin(x*b); subject to a*b == 1022117")
	results := make([]*cegio.Result, 6)
	var group sync.WaitGroup
	for i := range results {
		group.Go(func() {
			r, err := cegio.Solve(t.Context(), p, cegio.Options{Threads: 1, Digits: new(1), Engine: cegio.Engine(i % 2)})
			if results[i] = r; err != nil {
				t.Error(err)
			}
		})
	}
	if group.Wait(); t.Failed() {
		return
	}
	for i, r := range results {
		if r.Stats.Seconds = 0; i >= 2 && fmt.Sprint(r.Point, r.Bound, r.Stats) != fmt.Sprint(results[i-2].Point, results[i-2].Bound, results[i-2].Stats) {
			t.Errorf("run %d gives %+v, but run %d gave %+v", i, r, i-2, results[i-2])
		}
	}
}

func TestBoundOverTheReals(t *testing.T) {
	t.Parallel()
	r := mustSolve(t, "var x in [0, 1]; minimize 1000*(x - 0.25)^2 - 1", cegio.Options{Digits: new(1), RealBound: true})
	if r.Value.String() != "1.5" || r.RealBound == nil || r.RealBound.Float64() > -1 || r.RealBound.Float64() < -1.00001 {
		t.Errorf("value %s and real bound %v, want 1.5 and just under -1", r.Value, r.RealBound)
	}
}
