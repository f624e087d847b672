package cegio_test

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/cegio/cegio"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/problem/randprob"
)

// solveText solves a feasible problem with one thread, and checks its certificate.
func solveText(t *testing.T, text string, o cegio.Options) *cegio.Result {
	t.Helper()
	o.Threads = 1
	r, err := solveChecked(t.Context(), expr.Unseal(expr.Sealed(*mustParse(t, text))), o)
	if err != nil || r.Status != cegio.Optimal {
		t.Fatalf("%+v, %v, for\n%s", r, err, text)
	}
	return r
}

// TestRandomModelsBeatTheirGrids compares with the optimum on a grid, for which no lemma is used.
func TestRandomModelsBeatTheirGrids(t *testing.T) {
	t.Parallel()
	digits := 2
	for seed := range seeds(30) {
		m := randprob.NewModel(seed, 3+int(seed%2), false)
		onReals, onGrid := solveText(t, m.Text, cegio.Options{Real: true}), solveText(t, m.Text, cegio.Options{Digits: &digits})
		if onReals.Bound.Rat().Cmp(onGrid.Value.Rat()) > 0 {
			t.Fatalf("seed %d: the bound %s is above the grid's value %s, for\n%s", seed, onReals.Bound, onGrid.Value, m.Text)
		}
	}
}

func TestRandomConvexModelsNeedFewCubes(t *testing.T) {
	t.Parallel()
	try := func(seed uint64) {
		m := randprob.NewModel(seed, 10+int(seed%4)*8, true)
		r := solveText(t, m.Text, cegio.Options{Real: true})
		if r.Stats.CubesClosedByBounds > 100 {
			t.Errorf("seed %d: %d cubes, for\n%s", seed, r.Stats.CubesClosedByBounds, m.Text)
		}
	}
	for seed := range seeds(12) {
		try(seed)
	}
	// In these, the relaxation's whole variable rounds to the wrong value.
	try(5001)
	try(5121)
}

// TestDefiniteFormBoundsItsVariables has a chain of springs, whose minimum is -n*(n + 1)*(n + 2)/12.
func TestDefiniteFormBoundsItsVariables(t *testing.T) {
	t.Parallel()
	r := solveText(t, `var x[1..30]
		minimize sum(i in 1..30, 2*x[i]^2 - 2*x[i]) - sum(i in 1..29, 2*x[i]*x[i + 1])`, cegio.Options{Real: true, Tolerance: big.NewRat(1, 1e4)})
	if r.Bound.Float64() > -2480 || r.Value.Float64() > -2479.99 {
		t.Errorf("value %s and bound %s, want -2480", r.Value, r.Bound)
	}
}

// The rewriter expands no square, so only a lemma sees that these forms are definite. The optima solve the linear equations for a zero gradient.
func TestSmallDefiniteFormsBoundTheirVariables(t *testing.T) {
	t.Parallel()
	for text, want := range map[string]float64{
		"var x, y; minimize (x - 1)^2 + (y - 2)^2 + x*y":                               1,
		"var x, y; minimize x^2 + y^2 + (x + 1)*y":                                     -1.0 / 3,
		"var x, y; minimize 2*x^2 + 2*y^2 + (x + 1)*(y - 2) - 3*x + 5*y":               -182.0 / 15,
		"var x, y; minimize (x - 1)^2 + (y - 2)^2 + x*y; subject to x + y >= 3":        1.75,
		"var x, y; maximize 1000*x - 2000*y - (x - 1)^2 - (y - 2)^2 - (x + 1)*(y - 1)": (1003*1003+1003*1997+1997*1997)/3.0 - 4,
	} {
		if r := solveText(t, text, cegio.Options{}); math.Abs(r.Value.Float64()-want) > 1e-6*math.Abs(want) {
			t.Errorf("got %s, want %v, for %s", r.Value, want, text)
		}
	}
}

// TestLargeQuadraticFormNeedsNoSplit has a singular form, of which no interval Hessian shows that it is convex.
func TestLargeQuadraticFormNeedsNoSplit(t *testing.T) {
	t.Parallel()
	const n, rank = 36, 20
	rng, rows := rand.New(rand.NewPCG(5, 5)), make([]string, n)
	for i := range rows {
		for range rank {
			rows[i] += fmt.Sprintf(", %v", float64(rng.IntN(199)-80)/100)
		}
		rows[i] = "[" + rows[i][2:] + "]"
	}
	r := solveText(t, fmt.Sprintf(`let a = [%s]
		let q[i in 1..%[2]d, j in 1..%[2]d] = sum(k in 1..%[3]d, a[i, k]*a[j, k])
		var w[1..%[2]d] in [0, 1]
		minimize sum(i in 1..%[2]d, j in 1..%[2]d, q[i, j]*w[i]*w[j])
		subject to sum(i in 1..%[2]d, w[i]) == 1`, strings.Join(rows, ", "), n, rank), cegio.Options{Real: true})
	if r.Stats.CubesClosedByBounds > 2 {
		t.Errorf("%d cubes", r.Stats.CubesClosedByBounds)
	}
}

// TestRepeatedBalancesAreProved has no solution in decimals or simple fractions, and one equality too many.
func TestRepeatedBalancesAreProved(t *testing.T) {
	t.Parallel()
	r := solveText(t, `var a, b, c, d in [0, 3]
		minimize (a - 1)^2 + b*c
		subject to a + b == 2 and c + d == 3 and a + c == 1.5 and b + d == 3.5
		subject to a^2 + c == 1.3`, cegio.Options{Real: true})
	if r.Equalities != "beside" {
		t.Errorf("the equalities are met as %q at %s", r.Equalities, r.Point)
	}
}
