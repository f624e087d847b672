package cegio_test

import (
	"math"
	"math/big"
	"testing"

	"github.com/cegio/cegio"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/model"
)

// The objectives are 0 almost everywhere, so no sample shows how small their units are.
func TestNarrowWellInSmallUnits(t *testing.T) {
	t.Parallel()
	for _, text := range []string{
		"var x in [0, 1]; maximize 1e-30*max(0, 1 - 1000*abs(x - 0.313))",
		"int n in [0, 1000]; maximize 1e-30*if(mod(37*n, 1009) == 5, 1, 0)",
	} {
		for _, real := range []bool{false, true} {
			if r := mustProve(t, text, cegio.Options{Real: real}); r.Status != cegio.Optimal || math.Abs(r.Value.Float64()-1e-30) > 1e-35 {
				t.Errorf("%s: %s %v, want 1e-30", text, r.Status, r.Value)
			}
		}
	}
}

func TestLaterObjectivesKeepARelativeGap(t *testing.T) {
	t.Parallel()
	for text, want := range map[string]float64{
		"var x in [0, 1]; minimize (x - 1e-9)^2 + 1e-18; maximize x": 1e-9,
		"var x in [0, 1]; minimize (x - 0.3)^2 + 1e10; maximize x":   0.3,
	} {
		if r := mustSolve(t, text, cegio.Options{Real: true}); r.Status != cegio.Optimal || math.Abs(r.Values[1].Float64()-want) > 0.01*want {
			t.Errorf("%s: %s %v, want x = %v", text, r.Status, r.Values, want)
		}
	}
}

// A point a hair off the root is better than the root, or feasible where that is not.
func TestNoPointOwesItsValueToAMiss(t *testing.T) {
	t.Parallel()
	none := math.Inf(1)
	for text, least := range map[string]float64{
		"minimize x; subject to x != sqrt(2)":                            none,
		"let z = 1/(x^4 - 4); minimize x":                                none,
		"int k in [0, 3]; minimize k; subject to k >= floor(x^4)/2":      2,
		"int k in [1, 2]; minimize k; subject to k == 2 or x^4 < 4":      2,
		"var y in [0, 3]; minimize y; subject to y == if(x^4 < 4, 1, 2)": 2,
		"minimize 1e20*(x^2 - 2)":                                        0,
		"minimize floor(x^4) + 1e8":                                      1e8 + 4,
	} {
		text = "var x in [0, 2]; subject to x^2 == 2; " + text
		if r := mustSolve(t, text, cegio.Options{Real: true, Threads: 1}); r.Value != nil && r.Value.Float64() < least-1e-6 {
			t.Errorf("%s: %s %v, but no solution is below %v", text, r.Status, r.Value, least)
		}
	}
}

func TestATurnFarAwayIsNotUnbounded(t *testing.T) {
	t.Parallel()
	for _, text := range []string{
		"var x in [0, inf]; maximize x^2 - exp(x/1e9)",
		"var r in [0, 1]; minimize 1e-15*exp(-r)/r^2 - 1/r",
	} {
		if r := mustSolve(t, text, cegio.Options{Real: true, Threads: 1}); r.Stop == cegio.Unbounded {
			t.Errorf("%s has an optimum, but is called unbounded", text)
		}
	}
}

func TestLargeRoundedNumbersThatDisagreeWarn(t *testing.T) {
	t.Parallel()
	const file = "NAME t\nROWS\n N obj\n E a\n E b\nCOLUMNS\n x obj 1 a 1\n x b 3\nRHS\n r a 333333333333.333 b 1e12\nENDATA\n"
	p, err := model.Parse("thirds.mps", []byte(file))
	if err != nil {
		t.Fatal(err)
	}
	r, err := cegio.Solve(t.Context(), p, cegio.Options{})
	if err != nil || r.Status != cegio.Infeasible || !hasWarning(r.Warnings, "nearly-feasible") {
		t.Errorf("got %+v, %v", r, err)
	}
}

func TestLimitsAtAnEdgeInAnyUnits(t *testing.T) {
	t.Parallel()
	for text, want := range map[string]float64{
		"var x in [0, 1e-20]; minimize x*log(1e20*x)":         -1e-20 / math.E,
		"var x in [0, 1e30]; minimize (x/1e30)*log(x/1e30)":   -1 / math.E,
		"var x in [0, 1e-30]; maximize (1 - cos(1e30*x))/x^2": 0.5e60,
	} {
		if r := mustProve(t, text, cegio.Options{Real: true}); r.Status != cegio.Optimal || math.Abs(r.Value.Float64()-want) > 2e-6*math.Abs(want) {
			t.Errorf("%s: %s %s %v, want %v", text, r.Status, r.Stop, r.Value, want)
		}
	}
}

func TestRoundedFileWithNoExactSolutionGetsASlack(t *testing.T) {
	t.Parallel()
	const text = "NAME t\nROWS\n N cost\n E a\n E b\nCOLUMNS\n x cost 1 a 1\n x b 3\nRHS\n r a 0.333333333 b 1\nENDATA\n"
	p, err := model.Parse("t.mps", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	r, err := cegio.Solve(t.Context(), p, cegio.Options{})
	if err != nil || r.Status != cegio.Optimal || r.Equalities != cegio.WithinSlack || !hasWarning(r.Warnings, "nearly-feasible") {
		t.Errorf("%+v, %v", r, err)
	}
	if r, err = cegio.Solve(t.Context(), p, cegio.Options{Slack: new(big.Rat)}); err != nil || r.Status != cegio.Infeasible {
		t.Errorf("with no slack: %+v, %v", r, err)
	}
}

// With b = 1, the rows pin x to log(4), and disagree about its last digit.
func TestRoundedInequalitiesKeepTheirChoices(t *testing.T) {
	t.Parallel()
	const text = "NAME t\nROWS\n N cost\n L a\n G c\nCOLUMNS\n x a 1 c 1\n b cost -1 a 0.405465108108164\n b c -1.38629436111989\n" +
		"RHS\n r a 1.79175946922805\nBOUNDS\n BV d b\nENDATA\n"
	p, err := model.Parse("t.mps", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	for _, slack := range []*big.Rat{nil, big.NewRat(1, 1e6)} {
		r, err := solveChecked(t.Context(), expr.Unseal(expr.Sealed(*p)), cegio.Options{Slack: slack})
		if err != nil || r.Status != cegio.Optimal || r.Value.String() != "-1" {
			t.Errorf("slack %v: %+v, %v", slack, r, err)
		}
	}
}
