package cegio_test

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/cegio/cegio"
	"github.com/cegio/cegio/internal/problem/exact"
	"github.com/cegio/cegio/internal/problem/randprob"
)

// listed returns the points of an answer, which must be feasible and differ from each other.
func (g wholeGrid) listed(optima *cegio.Optima) (points []randprob.Point, err error) {
	seen := map[string]bool{}
	for i, point := range optima.Points {
		found, err := g.find(point, optima.PointValues[i])
		if err != nil {
			return nil, err
		} else if seen[point.String()] {
			return nil, fmt.Errorf("%s is listed twice", point)
		}
		seen[point.String()], points = true, append(points, found)
	}
	return points, g.checkStatus(optima.Status, optima.Stop)
}

func (g wholeGrid) best() randprob.Point {
	return slices.MinFunc(g.points, func(a, b randprob.Point) int { return exact.Compare(a.Values[0], b.Values[0]) })
}

func TestRandomOptima(t *testing.T) {
	forRandomGrids(t, 200, 1, func(seed uint64, g wholeGrid, o cegio.Options) error {
		most := []int{1000, 1000, 3}[seed%3]
		optima, err := cegio.SolveAll(t.Context(), sealed(g.problem), o, cegio.AllOptions{MaxPoints: most})
		if err != nil {
			return err
		}
		points, err := g.listed(optima)
		if err != nil || len(g.points) == 0 {
			return err
		}
		best, ties := g.best(), 0
		for _, point := range g.points {
			if exact.Compare(point.Values[0], best.Values[0]) == 0 {
				ties++
			}
		}
		margin := new(big.Rat)
		if !optima.Complete {
			margin = g.margins(best)[0]
		}
		if slices.ContainsFunc(points, func(p randprob.Point) bool { return exceeds(p.Values[0], best.Values[0], margin) }) {
			return fmt.Errorf("one of %s is not optimal", optima.Points)
		}
		if len(points) != min(ties, most) || optima.Complete != (ties <= most) {
			return fmt.Errorf("%d points of %d, complete %v", len(points), ties, optima.Complete)
		}
		return nil
	})
}

func within(a, b []*big.Rat, distance *big.Rat) bool {
	return slices.EqualFunc(a, b, func(x, y *big.Rat) bool {
		d := new(big.Rat).Sub(x, y)
		return d.Abs(d).Cmp(distance) <= 0
	})
}

func TestRandomRepresentatives(t *testing.T) {
	forRandomGrids(t, 100, 1, func(seed uint64, g wholeGrid, o cegio.Options) error {
		all := cegio.AllOptions{Within: big.NewRat(int64(seed%3), 2), Separation: big.NewRat(int64(seed%7), 3)}
		optima, err := cegio.SolveAll(t.Context(), sealed(g.problem), o, all)
		if err != nil {
			return err
		}
		points, err := g.listed(optima)
		if err != nil || len(g.points) == 0 {
			return err
		}
		best := g.best().Values[0]
		left := slices.DeleteFunc(slices.Clone(g.points), func(p randprob.Point) bool { return exceeds(p.Values[0], best, all.Within) })
		for i, point := range points {
			near := func(other randprob.Point) bool { return within(other.Coords, point.Coords, all.Separation) }
			margin := g.margins(point)[0]
			if slices.ContainsFunc(points[:i], near) || exceeds(point.Values[0], best, new(big.Rat).Add(all.Within, margin)) ||
				slices.ContainsFunc(left, func(other randprob.Point) bool { return exceeds(point.Values[0], other.Values[0], margin) }) {
				return fmt.Errorf("%s is not the best of the points left", optima.Points[i])
			}
			left = slices.DeleteFunc(left, near)
		}
		if len(left) > 0 || !optima.Complete {
			return fmt.Errorf("%d points have no representative; complete %v", len(left), optima.Complete)
		}
		return nil
	})
}

func TestKnownRegions(t *testing.T) {
	for name, minima := range map[string][][2]float64{
		"himmelblau": {{3, 2}, {-2.805118, 3.131312}, {-3.779310, -3.283186}, {3.584428, -1.848126}},
		"branin":     {{-math.Pi, 12.275}, {math.Pi, 2.275}, {3 * math.Pi, 2.475}},
	} {
		for _, continuous := range []bool{false, true} {
			all := cegio.AllOptions{Within: big.NewRat(1, 100), Separation: big.NewRat(1, 3)}
			optima, err := cegio.SolveAll(t.Context(), builtIn(t, name), cegio.Options{Real: continuous}, all)
			if err != nil || !optima.Complete || len(optima.Points) != len(minima) {
				t.Fatalf("%s: %+v, %v", name, optima, err)
			}
			for _, m := range minima {
				if !slices.ContainsFunc(optima.Points, func(p cegio.Point) bool {
					return math.Hypot(p[0].Value.Float64()-m[0], p[1].Value.Float64()-m[1]) < 0.002
				}) {
					t.Errorf("%s: %v is not among %s", name, m, optima.Points)
				}
			}
		}
	}
}

func TestNearTiesAreNoTies(t *testing.T) {
	for _, text := range []string{"var x in [-1, 1]; minimize pi*x^6", "var x in [-1, 1]; minimize 1 + x^6/(3 + x)"} {
		optima, err := cegio.SolveAll(t.Context(), mustParse(t, text), cegio.Options{}, cegio.AllOptions{})
		if err != nil || !optima.Complete || fmt.Sprint(optima.Points) != "[x = 0]" {
			t.Errorf("%s: %+v, %v", text, optima, err)
		}
	}
}

func TestLongFractionsAreNoTies(t *testing.T) {
	for _, text := range []string{
		"var x in [0, 0.01]; minimize 1 + x^10000",
		"var x in [0, 1]; let s[0] = x; let s[i in 1..16] = s[i-1]^2; minimize s[16]",
		"int x in [0, 3]; minimize if(x == 0, 0, 0.5^(200000 + x))",
	} {
		optima, err := cegio.SolveAll(t.Context(), mustParse(t, text), cegio.Options{}, cegio.AllOptions{})
		if err != nil || optima.Stop != cegio.Unresolved || len(optima.Points) > 0 && fmt.Sprint(optima.Points) != "[x = 0]" {
			t.Errorf("%s: %+v, %v", text, optima, err)
		}
	}
}

func TestCombinedTiesKeepToTheMemoryLimit(t *testing.T) {
	problem := mustParse(t, "int x[1..1000] in [-1, 1]; maximize sum(i in 1..1000, x[i]^2)")
	optima, err := cegio.SolveAll(t.Context(), problem, cegio.Options{Memory: 32 << 20}, cegio.AllOptions{})
	if err != nil {
		t.Fatal(err)
	}
	if optima.Stop != cegio.OutOfMemory || optima.Complete {
		t.Errorf("stop %q after %d points", optima.Stop, len(optima.Points))
	}
}

// stopAfter returns options whose context ends once some points are listed.
func stopAfter(t *testing.T, count int) (context.Context, cegio.Options) {
	ctx, cancel := context.WithCancel(t.Context())
	t.Cleanup(cancel)
	return ctx, cegio.Options{Progress: func(e cegio.Event) {
		if e.Kind == cegio.Listed && e.Count == count {
			cancel()
		}
	}}
}

func TestInterruptedListIsNotComplete(t *testing.T) {
	ctx, o := stopAfter(t, 2)
	optima, err := cegio.SolveAll(ctx, builtIn(t, "himmelblau"), o, cegio.AllOptions{Within: big.NewRat(1, 100), Separation: big.NewRat(1, 2)})
	if err != nil || optima.Complete || optima.Status != cegio.Feasible || optima.Stop != cegio.Interrupted || len(optima.Points) != 2 {
		t.Errorf("%+v, %v", optima, err)
	}
}
