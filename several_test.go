package cegio_test

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/cegio/cegio"
	"github.com/cegio/cegio/internal/oracle/query"
	"github.com/cegio/cegio/internal/problem/exact"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/problem/randprob"
	"github.com/cegio/cegio/internal/problem/rewrite"
)

// wholeGrid is the feasible points of a problem, each with its values as ones to minimize.
type wholeGrid struct {
	problem *expr.Problem
	points  []randprob.Point
}

func judgeGrid(p *expr.Problem, digits int) (wholeGrid, error) {
	table, err := randprob.Judge(p, digits)
	if err != nil {
		return wholeGrid{}, err
	}
	g := wholeGrid{p, table.Feasible()}
	for _, point := range g.points {
		for i, v := range point.Values {
			point.Values[i] = query.Minimized(v, p.Objectives[i].Maximize)
		}
	}
	return g, nil
}

// forRandomGrids checks random problems with some number of objectives, in each engine.
func forRandomGrids(t *testing.T, count uint64, objectives int, check func(seed uint64, g wholeGrid, o cegio.Options) error) {
	t.Parallel()
	for seed := range seeds(count) {
		c := randprob.Generate(seed, randprob.Options{Objectives: objectives, MaxPoints: 50 << (seed % 4)})
		p, err := c.Parse()
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		g, err := judgeGrid(p, c.Digits)
		if err != nil {
			continue // a value is too large for the judge
		}
		// Each point of a list costs several circuits, so the engines that need them take turns at the small grids.
		engines := []cegio.Engine{cegio.AutoEngine}
		if len(g.points)*objectives <= 100 {
			engines = append(engines, []cegio.Engine{cegio.SATEngine, cegio.PlainEngine}[seed/4%2])
		}
		for _, engine := range engines {
			o := cegio.Options{Digits: &c.Digits, Engine: engine, Algorithm: cegio.Algorithm(seed % 7 % 4), Threads: 1 + int(seed%5/4)}
			if err := check(seed, g, o); err != nil {
				t.Fatalf("seed %d, %s: %v\n%s", seed, describeOptions(o), err, c)
			}
		}
	}
}

// find returns the feasible point that an answer names, and checks the values given for it.
func (g wholeGrid) find(point cegio.Point, values ...cegio.Number) (randprob.Point, error) {
	coords := make([]*big.Rat, len(point))
	for i, c := range point {
		coords[i] = c.Value.Rat()
	}
	at := slices.IndexFunc(g.points, func(p randprob.Point) bool { return slices.CompareFunc(p.Coords, coords, (*big.Rat).Cmp) == 0 })
	if at < 0 || len(values) != len(g.problem.Objectives) {
		return randprob.Point{}, fmt.Errorf("%s with values %s is no feasible grid point", point, values)
	}
	for i, v := range g.points[at].Values {
		if want := query.Minimized(v, g.problem.Objectives[i].Maximize).String(); values[i].String() != want {
			return randprob.Point{}, fmt.Errorf("at %s objective %d is %s, not %s", point, i+1, want, values[i])
		}
	}
	return g.points[at], nil
}

// margins returns what each objective may be off by at a point: nothing if it is rational, and else the default tolerance.
func (g wholeGrid) margins(point randprob.Point) []*big.Rat {
	margins := make([]*big.Rat, len(point.Values))
	for i, v := range point.Values {
		single := *g.problem
		single.Objectives = single.Objectives[i:]
		if margins[i] = new(big.Rat); !rewrite.Rational(&single) {
			if margins[i].Abs(v.Lo).Cmp(big.NewRat(1, 1)) < 0 {
				margins[i].SetInt64(1)
			}
			margins[i].Mul(margins[i], big.NewRat(1, 1e9))
		}
	}
	return margins
}

// exceeds reports whether a is more than the margin above b.
func exceeds(a, b exact.Value, margin *big.Rat) bool {
	return new(big.Rat).Sub(a.Lo, b.Hi).Cmp(margin) > 0
}

// atLeastAsGood reports whether no value of a is above that of b.
func atLeastAsGood(a, b []exact.Value) bool {
	return slices.EqualFunc(a, b, func(x, y exact.Value) bool { return exact.Compare(x, y) <= 0 })
}

func (g wholeGrid) checkStatus(status cegio.Status, stop cegio.Stop) error {
	if want := map[bool]cegio.Status{true: cegio.Optimal, false: cegio.Infeasible}[len(g.points) > 0]; status != want {
		return fmt.Errorf("status %s (%s), want %s", status, stop, want)
	}
	return nil
}

func TestRandomOrderedObjectives(t *testing.T) {
	forRandomGrids(t, 120, 3, func(_ uint64, g wholeGrid, o cegio.Options) error {
		result, err := cegio.Solve(t.Context(), sealed(g.problem), o)
		if err != nil {
			return err
		}
		if err := g.checkStatus(result.Status, result.Stop); err != nil || len(g.points) == 0 {
			return err
		}
		got, err := g.find(result.Point, result.Values...)
		if err != nil {
			return err
		}
		for i, margin := range g.margins(got) {
			bound := query.Minimized(exact.Value{Lo: result.Bounds[i].Rat(), Hi: result.Bounds[i].Rat()}, g.problem.Objectives[i].Maximize)
			for _, other := range g.points {
				if atLeastAsGood(other.Values[:i], got.Values[:i]) && (exceeds(got.Values[i], other.Values[i], margin) || exact.Compare(other.Values[i], bound) < 0) {
					return fmt.Errorf("%v beats %s or its bound in objective %d", other.Coords, result.Point, i+1)
				}
			}
		}
		return nil
	})
}

func TestOrderedObjectivesOverTheReals(t *testing.T) {
	r := mustSolve(t, "var x, y in [-5, 5]; minimize (x + y - 1)^2; maximize x*y", cegio.Options{Real: true})
	// The first objective may give up 1e-6, which lets x + y reach 1.001.
	if r.Status != cegio.Optimal || r.Settled != 2 || r.Values[0].Float64() > 1e-6 || r.Values[1].Float64() < 0.25-1e-6 || r.Values[1].Float64() > 0.2506 {
		t.Errorf("got %+v", r)
	}
}

func TestTooManyObjectives(t *testing.T) {
	problem := mustParse(t, "int x in [0, 3]"+strings.Repeat("; minimize x", 101))
	if _, err := cegio.Solve(t.Context(), problem, cegio.Options{}); err == nil || !strings.Contains(err.Error(), "too many objectives") {
		t.Errorf("error %v", err)
	}
}
