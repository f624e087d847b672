package cegio_test

import (
	"context"
	"fmt"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/cegio/cegio"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/problem/randprob"
	"github.com/cegio/cegio/model"
)

// solveUncertified solves without a proof, under which the specialists' bounds would not count.
func solveUncertified(t *testing.T, p *model.Problem, o cegio.Options) *cegio.Result {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), hang)
	defer cancel()
	result, err := cegio.Solve(ctx, p, o)
	if err != nil || result.Stop != "" {
		t.Fatalf("no answer: %v, %+v", err, result)
	}
	return result
}

func TestOrders(t *testing.T) {
	t.Parallel()
	for _, r := range readSuite(t, "orders") {
		t.Run(filepath.Base(r.path), func(t *testing.T) {
			p, err := model.ParseFile(r.path)
			if err != nil {
				t.Fatal(err)
			}
			r.judge(t, solveUncertified(t, p, r.options))
		})
	}
}

// Fifteen jobs miss their horizon by one instant, which a circuit must see for each of their orders.
func TestSpecialistsProveInfeasibilityOnThreads(t *testing.T) {
	t.Parallel()
	p, err := randprob.Case{Text: strings.Join([]string{
		"int s[1..15] in [0, 139]",
		"subject to all(i in 1..15, j in i+1..15, s[i] + 10 <= s[j] or s[j] + 10 <= s[i])",
		"minimize sum(s)",
	}, "\n")}.Parse()
	if err != nil {
		t.Fatal(err)
	}
	if result := solveUncertified(t, sealed(p), cegio.Options{Threads: 3}); result.Status != cegio.Infeasible {
		t.Errorf("status %s, want infeasible", result.Status)
	}
}

// TestRandomOrders holds the answer of the specialists and the cores against one with a checked certificate.
func TestRandomOrders(t *testing.T) {
	t.Parallel()
	for seed := range seeds(10) {
		c := randprob.Combinatorial(seed, 6)
		p, err := c.Parse()
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if err := sameAsCertified(t, p, cegio.Options{Threads: 1 + int(seed%2), Algorithm: cegio.Algorithm(seed % 4)}); err != nil {
			t.Errorf("seed %d: %v\n%s", seed, err, c)
		}
	}
}

func sameAsCertified(t *testing.T, p *expr.Problem, o cegio.Options) error {
	t.Helper()
	want, err := solveChecked(t.Context(), p, cegio.Options{Threads: 1})
	if err != nil {
		return err
	}
	got := solveUncertified(t, sealed(p), o)
	if got.Status != want.Status || got.Status == cegio.Optimal && !(row{}).near(got.Value.Rat(), want.Value.Rat()) {
		return fmt.Errorf("%s %v, but the certificate has %s %v", got.Status, got.Value, want.Status, want.Value)
	}
	return nil
}

// TestRandomOrdersThroughARealVariable has a real variable stand for the objective, as files from modelling languages do.
func TestRandomOrdersThroughARealVariable(t *testing.T) {
	t.Parallel()
	for seed := range seeds(6) {
		c := randprob.Combinatorial(seed, 6)
		p, err := c.Parse()
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		want := solveUncertified(t, sealed(p), cegio.Options{Threads: 1})
		goal := &p.Objectives[0]
		z := p.Graph.Var(len(p.Vars))
		tie := p.Graph.Apply([...]expr.Op{expr.Equal, expr.LessEq}[seed%2], goal.Expr, z)
		if goal.Maximize {
			tie = p.Graph.Apply(p.Graph.Node(tie).Op, z, goal.Expr)
		}
		p.Vars = append(p.Vars, expr.Variable{Name: "objective", Lo: expr.None, Hi: expr.None})
		p.Constraints, goal.Expr = append(p.Constraints, expr.Constraint{Cond: tie}), z
		got := solveUncertified(t, sealed(p), cegio.Options{Real: true, Threads: 1 + int(seed%3/2)})
		if got.Status != want.Status || got.Status == cegio.Optimal && math.Abs(got.Value.Float64()-want.Value.Float64()) > 2e-6*max(1, math.Abs(want.Value.Float64())) {
			t.Errorf("seed %d: %s %v, want %s %v\n%s", seed, got.Status, got.Value, want.Status, want.Value, c)
		}
	}
}
