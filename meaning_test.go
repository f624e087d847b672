package cegio_test

import (
	"fmt"
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/cegio/cegio"
	"github.com/cegio/cegio/internal/problem/expr"
)

func mustProve(t *testing.T, text string, o cegio.Options) *cegio.Result {
	t.Helper()
	o.Threads = 1
	r, err := solveChecked(t.Context(), expr.Unseal(expr.Sealed(*mustParse(t, text))), o)
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return r
}

// The values are from calculus or algebra, and must be met to a relative 2e-6.
func TestRealAnswersMeanWhatTheySay(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		text string
		want float64
		way  cegio.Equalities
	}{
		{"var x in [0, 1]; minimize x*(x - 1e-6)", -2.5e-13, ""},
		{"var x in [0, 5]; minimize x; subject to x == 0.5", 0.5, cegio.Exactly},
		{"var x, y in [0, 2]; minimize (x - 0.31)^2 + 2*y^2; subject to 3*x + y == 1", 0.0098 / 19, cegio.Exactly},
		{"var x in [0, 1]; minimize x; subject to 3*x == 1", 1.0 / 3, cegio.Beside},
		{"var x in [0, 2]; minimize x; subject to x == sqrt(2)", math.Sqrt2, cegio.Beside},
		{"var x in [0, 2]; maximize x; subject to 1e30*x^2 == 2e30", math.Sqrt2, cegio.Beside},
		{"var x in [0, 3]; minimize x; subject to x^2 == 2 or x == 2.5", math.Sqrt2, cegio.Beside},
		{"var x, y in [0, 2]; maximize x + 2*y; subject to x^2 + y^2 <= 2; subject to 2*x^2 + 2*y^2 >= 4", math.Sqrt(10), cegio.Beside},
		{"var x, y, z in [0, 2]; maximize x + y; subject to 3*x <= y; subject to y + z <= 1; subject to 3*x - z >= 1", 4.0 / 3, cegio.Beside},
		{"var x in [0, 2]; minimize x; subject to (x^2 - 2)^2 == 0", math.Sqrt2, cegio.WithinSlack},
		{"var z in [0, 1]; var x in [0, 1]; minimize 1e22*((z - 0.5)^2 + 1) + 1e22*abs(sin(x) - sin(0.3))", 1e22, ""},
		{"var x in [0, 2]; minimize if(x == 1, 0, 5) + x", 1, ""},
		{"var x in [0, 1]; minimize sqrt(x)*log(x)", -2 / math.E, ""},
		{"var x in [0, 1]; minimize x*log(x) + (1 - x)*log(1 - x)", -math.Ln2, ""},
		{"var x in [-1, 2]; maximize sin(x)/x", 1, ""},
		{"var x in [0, 1]; maximize (1 - cos(x))/x^2", 0.5, ""},
		{"var x in [-1, 0]; maximize (exp(2*x) - 1)/x", 2, ""},
		{"var x, y, z; minimize 0.1*x + 0.3*y - 0.7*z; subject to 0.1*x + 0.2*y - 0.3*z >= 1.7; subject to 0.1*y - 0.4*z >= 0.3", 2, ""},
		{"var a, b; minimize sum(i in 1..3, (a*sqrt(i) + b - sqrt(i))^2) + 1", 1, ""},
		{"int a, b in [0, inf]; minimize 3*a + 5*b; subject to 7*a + 11*b >= 1000", 429, ""},
		{"int n; minimize (n - 5.4)^2", 0.16, ""},
	} {
		r := mustProve(t, c.text, cegio.Options{Real: true})
		if r.Status != cegio.Optimal || math.Abs(r.Value.Float64()-c.want) > 2e-6*math.Abs(c.want) || r.Equalities != c.way ||
			hasWarning(r.Warnings, "slack") != (c.way == cegio.WithinSlack) {
			t.Errorf("%s: %s %s %v, equalities %q, %v; want %v, %q", c.text, r.Status, r.Stop, r.Value, r.Equalities, r.Warnings, c.want, c.way)
		}
	}
}

func TestValuesPastFloat64(t *testing.T) {
	t.Parallel()
	for text, want := range map[string]string{
		"var x in [0, 1000]; maximize exp(x)":  "x = 1000",
		"var x in [800, 900]; minimize exp(x)": "x = 800",
	} {
		if r := mustProve(t, text, cegio.Options{Real: true}); r.Status != cegio.Optimal || r.Point.String() != want || r.Warnings != nil {
			t.Errorf("%s: %s at %s, %v", text, r.Status, r.Point, r.Warnings)
		}
	}
}

func TestGivenSlackAndTolerance(t *testing.T) {
	t.Parallel()
	slack := cegio.Options{Real: true, Slack: big.NewRat(1, 1000)}
	for text, want := range map[string]string{
		"var x in [0, 5]; minimize x; subject to x == 0.5":                      "0.499",
		"var x in [0, 9]; maximize x; subject to 1/3 == 0.3333":                 "9",
		"var x in [0, 1e-9]; maximize x; subject to not (x == 0)":               "0.000000001",
		"int a in [1, 9999]; minimize a; subject to a/9999 == 1/3":              "3333",
		"var x in [0, 2]; minimize x; subject to x == 1 or x == 2 and x >= 1.5": "0.999",
	} {
		if r := mustProve(t, text, slack); r.Value == nil || r.Value.String() != want {
			t.Errorf("%s: %s %v, want %s", text, r.Status, r.Value, want)
		}
	}
	r := mustProve(t, "var x in [0, 5]; minimize 1e-9*(sin(3*x)*x + sin(17*x))", cegio.Options{Real: true, Tolerance: big.NewRat(1, 1e6)})
	if r.Status != cegio.Optimal || r.Stats.Counterexamples != 1 || !hasWarning(r.Warnings, "wide-gap") {
		t.Errorf("a given tolerance is absolute below 1, and worth a warning here: %+v", r)
	}
}

func TestOpenRangesInEveryEngine(t *testing.T) {
	t.Parallel()
	for _, engine := range []cegio.Engine{cegio.AutoEngine, cegio.SATEngine, cegio.PlainEngine} {
		r := mustProve(t, "int a, b in [0, inf]; minimize 3*a + 5*b; subject to 7*a + 11*b == 100", cegio.Options{Engine: engine})
		if r.Status != cegio.Optimal || r.Value.String() != "44" {
			t.Errorf("engine %d: %s %v", engine, r.Status, r.Value)
		}
	}
	for text, want := range map[string]cegio.Scope{
		"var x, y in [0, inf]; maximize x*y; subject to x + y <= 1": cegio.Grid,
		"var x in [0, inf]; minimize (x - 1/3)^2":                   cegio.Real,
	} {
		if r := mustProve(t, text, cegio.Options{}); r.Scope != want || strings.Contains(r.Claim(), "no finite range") != (want == cegio.Real) {
			t.Errorf("%s: scope %s: %s", text, r.Scope, r.Claim())
		}
	}
}

func TestWarnings(t *testing.T) {
	t.Parallel()
	for text, want := range map[string]string{
		"var x in [0, 2]; minimize (x^2 - 2)^2":                           "",
		"var x, y in [0, 2]; minimize x*y - x; subject to x + y == 1":     "",
		"var x in [0, inf]; minimize (x - 2)^2 + 1":                       "",
		"var x in [0, 1e-4]; var y in [0, 1]; minimize (x - 3e-5)^2 + y":  "few-grid-points",
		"var x, y in [1, 10]; minimize x + y; subject to x*y == 7.123":    "equality-on-grid",
		"var x in [0, 2]; minimize x; subject to 3*x == 1":                "equality-on-grid",
		"var x in [0, 10]; minimize 1e6*(x - 0.0004)^2 + 0.01":            "coarse-grid",
		"var x in [0, 1]; minimize x; subject to 0.0001 < x < 0.0009":     "coarse-grid",
		"var x, y in [0, 1]; minimize 1e20 + sin(20*x)*y":                 "wide-gap",
		"var x in [1, inf]; minimize 1/x":                                 "far-out",
		"var x; minimize exp(-x)":                                         "far-out",
		"var a, b; minimize sum(i in 1..5, (a*exp(b*i) - i)^2)":           "far-out",
		"int n in [1, 9]; minimize n; subject to sin(pi*n/3) == 0":        "tie",
		"var x; minimize x; subject to x^2 == 0.111111111 and 9*x^2 == 1": "nearly-feasible",
	} {
		var codes []string
		for _, w := range mustProve(t, text, cegio.Options{Real: want == "nearly-feasible"}).Warnings {
			codes = append(codes, w.Code)
		}
		if got := strings.Join(codes, " "); got != want {
			t.Errorf("%s: got %q, want %q", text, got, want)
		}
	}
}

func TestConflictIsNamedByLine(t *testing.T) {
	t.Parallel()
	for text, want := range map[string][]cegio.Cause{
		"var x, y, z in [0, 10]\nminimize x\nsubject to x + y >= 12\nsubject to z >= 1\nsubject to x <= 1\nsubject to x + z <= 9": {
			{Line: 1, Text: "y <= 10"}, {Line: 3, Text: "x + y >= 12"}, {Line: 5, Text: "x <= 1"},
		},
		"bool a, b, c\nminimize a\nsubject to a or b\nsubject to c or a\nsubject to not a\nsubject to not b": {
			{Line: 3, Text: "a or b"}, {Line: 5, Text: "not a"}, {Line: 6, Text: "not b"},
		},
	} {
		if diff := cmp.Diff(want, mustProve(t, text, cegio.Options{}).Conflict); diff != "" {
			t.Errorf("%s: %s", text, diff)
		}
	}
}

func TestOrderedObjectivesInSmallUnits(t *testing.T) {
	t.Parallel()
	r := mustSolve(t, "var x in [0, 3]; minimize 1e-20*(sin(x) - 0.5)^2 + 1e-20; maximize x", cegio.Options{Real: true})
	if r.Status != cegio.Optimal || math.Abs(r.Values[1].Float64()-5*math.Pi/6) > 0.01 {
		t.Errorf("%s %v", r.Status, r.Values)
	}
}

// An optimum of 0 must be met within 1e-6 whatever the units, which can take more digits than a float64 has.
func TestZeroInAnyUnits(t *testing.T) {
	t.Parallel()
	for power := -30; power <= 30; power += 6 {
		text := fmt.Sprintf("var x, y in [0, 3]; minimize 1e%d*((x^2 + y - 3)^2 + abs(x - exp(y)))", power)
		r := mustProve(t, text, cegio.Options{Real: true})
		if r.Status != cegio.Optimal || r.Value.Float64() > 1e-9*math.Pow10(power) || r.Warnings != nil {
			t.Errorf("%s: %s %s %v, %v", text, r.Status, r.Stop, r.Value, r.Warnings)
		}
	}
}
