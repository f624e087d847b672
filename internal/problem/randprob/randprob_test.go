package randprob

import (
	"math/big"
	"testing"

	"github.com/cegio/cegio/funcs"
	"github.com/cegio/cegio/internal/problem/expr"
)

func parse(t *testing.T, c Case) *expr.Problem {
	t.Helper()
	p, err := c.Parse()
	if err != nil {
		t.Fatalf("%v\n%v", err, c)
	}
	return p
}

// operations returns the names of the operations and functions in many problems.
func operations(t *testing.T, opts Options) map[string]bool {
	t.Helper()
	names := map[string]bool{}
	for seed := range uint64(1000) {
		p := parse(t, Generate(seed, opts))
		if len(p.Objectives) != max(opts.Objectives, 1) {
			t.Fatalf("seed %d has %d objectives", seed, len(p.Objectives))
		}
		for id := range p.Graph.Len() {
			n := p.Graph.Node(expr.ID(id))
			if names[n.Op.String()] = true; n.Op == expr.Call {
				names[n.Func.Name()] = true
			}
		}
	}
	return names
}

func TestOperations(t *testing.T) {
	all := operations(t, Options{})
	for op := expr.Const; op <= expr.AllDifferent; op++ {
		if !all[op.String()] {
			t.Errorf("no problem has %v", op)
		}
	}
	for _, f := range funcs.All() {
		if !all[f.Name()] {
			t.Errorf("no problem has %s", f.Name())
		}
	}
	if got := operations(t, Options{Rational: true, Objectives: 2}); got["call"] || got["pi"] {
		t.Errorf("rational problems have %v", got)
	}
	if got := operations(t, Options{Smooth: true}); got["abs"] || got["floor"] || got["if"] || got["=="] {
		t.Errorf("smooth problems have %v", got)
	}
}

func TestGridsAreSmallAndMostlyFeasible(t *testing.T) {
	const cases, points = 300, 100
	feasible := 0
	for seed := range uint64(cases) {
		c := Generate(seed, Options{MaxPoints: points})
		if again := Generate(seed, Options{MaxPoints: points}); again != c {
			t.Fatalf("seed %d gave\n%v\nand\n%v", seed, c, again)
		}
		table, err := Judge(parse(t, c), c.Digits)
		if err != nil {
			t.Fatalf("%v\n%v", err, c)
		}
		if n := len(table.Points); n == 0 || n > points {
			t.Errorf("%d points in\n%v", n, c)
		}
		if _, ok := table.Optimum(); ok {
			feasible++
		}
	}
	if feasible < cases/2 || feasible == cases {
		t.Errorf("%d of %d problems are feasible", feasible, cases)
	}
}

func TestJudge(t *testing.T) {
	table, err := Judge(parse(t, Case{Text: "var x in [-1, 1]; bool b; maximize 1/x^2 - b; subject to abs(x) != 0.1"}), 1)
	if err != nil {
		t.Fatal(err)
	}
	value, _ := table.Optimum()
	if len(table.Points) != 42 || len(table.Feasible()) != 36 || len(table.Optima(0)) != 2 || value.Lo.Cmp(big.NewRat(25, 1)) != 0 {
		t.Errorf("%d points, %d feasible, %d optimal at %v", len(table.Points), len(table.Feasible()), len(table.Optima(0)), value)
	}
	if _, err := Judge(parse(t, Case{Text: "var x in [0, 1]; minimize x"}), 9); err == nil {
		t.Error("a huge grid was not refused")
	}
}
