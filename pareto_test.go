package cegio_test

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/cegio/cegio"
	"github.com/cegio/cegio/internal/problem/randprob"
)

// checkFront holds a complete front against the whole grid. The epsilon may be nil.
func (g wholeGrid) checkFront(front *cegio.Front, epsilon *big.Rat) error {
	if err := g.checkStatus(front.Status, front.Stop); err != nil {
		return err
	}
	var points []randprob.Point
	left := slices.Clone(g.points)
	for _, t := range front.Points {
		point, err := g.find(t.Point, t.Values...)
		if err != nil {
			return err
		}
		margins := g.margins(point)
		for _, other := range g.points {
			for i, margin := range margins {
				if atLeastAsGood(other.Values, point.Values) && exceeds(point.Values[i], other.Values[i], margin) {
					return fmt.Errorf("%v dominates %s", other.Coords, t.Point)
				}
			}
		}
		if slices.ContainsFunc(points, func(p randprob.Point) bool {
			return atLeastAsGood(p.Values, point.Values) || atLeastAsGood(point.Values, p.Values)
		}) {
			return fmt.Errorf("%s is comparable with another listed point", t.Point)
		}
		points = append(points, point)
		left = slices.DeleteFunc(left, func(other randprob.Point) bool {
			for i, margin := range margins {
				if exceeds(point.Values[i], other.Values[i], cmp.Or(epsilon, margin)) {
					return false
				}
			}
			return true
		})
	}
	if len(left) > 0 {
		return fmt.Errorf("no listed point covers %v", left[0].Coords)
	}
	return nil
}

func TestRandomFronts(t *testing.T) {
	for _, objectives := range []int{2, 3} {
		for _, epsilon := range []*big.Rat{nil, big.NewRat(1, 2)} {
			t.Run(fmt.Sprintf("%d objectives, epsilon %v", objectives, epsilon), func(t *testing.T) {
				forRandomGrids(t, 48, objectives, func(_ uint64, g wholeGrid, o cegio.Options) error {
					front, err := cegio.Pareto(t.Context(), sealed(g.problem), o, cegio.ParetoOptions{Epsilon: epsilon})
					if err != nil {
						return err
					}
					return g.checkFront(front, epsilon)
				})
			})
		}
	}
}

// twoBowls has its front on the diagonal: with x = y = s, the values are 2*s^2 and 2*(1 - s)^2.
const twoBowls = "var x, y in [-5, 5]; minimize x^2 + y^2; minimize (x - 1)^2 + (y - 1)^2"

func TestFrontOverTheReals(t *testing.T) {
	front, err := cegio.Pareto(t.Context(), mustParse(t, twoBowls), cegio.Options{Real: true}, cegio.ParetoOptions{Epsilon: big.NewRat(1, 10)})
	if err != nil || !front.Complete {
		t.Fatalf("%+v, %v", front, err)
	}
	for step := range 1001 {
		s := float64(step) / 1000
		covered := false
		for _, point := range front.Points {
			a, b := point.Values[0].Float64()-2*s*s, point.Values[1].Float64()-2*(1-s)*(1-s)
			if covered = covered || max(a, b) <= 0.1; min(a, b) >= 0 && max(a, b) > 2e-6 {
				t.Errorf("x = y = %v dominates %s", s, point.Point)
			}
		}
		if !covered {
			t.Errorf("x = y = %v is not covered", s)
		}
	}
}

func TestPartOfAFront(t *testing.T) {
	ctx, o := stopAfter(t, 5)
	interrupted, err := cegio.Pareto(ctx, mustParse(t, twoBowls), o, cegio.ParetoOptions{})
	if err != nil {
		t.Fatal(err)
	}
	full, err := cegio.Pareto(t.Context(), mustParse(t, twoBowls), cegio.Options{}, cegio.ParetoOptions{MaxPoints: 5})
	if err != nil {
		t.Fatal(err)
	}
	for stop, front := range map[cegio.Stop]*cegio.Front{cegio.Interrupted: interrupted, cegio.MaxPoints: full} {
		if front.Stop != stop || front.Status != cegio.Feasible || front.Complete || len(front.Points) != 5 || front.Points[4].Point.String() != "x = 0.002, y = 0.002" {
			t.Errorf("want 5 points and the stop %s, got %+v", stop, front)
		}
	}
}

func longFront(t testing.TB) *cegio.Front {
	front, err := cegio.Pareto(t.Context(), mustParse(t, twoBowls), cegio.Options{Digits: new(2), Threads: 1}, cegio.ParetoOptions{})
	if err != nil || len(front.Points) != 201 {
		t.Fatalf("%+v, %v", front, err)
	}
	return front
}

func TestFrontTakesLittleWorkForEachPoint(t *testing.T) {
	if s := longFront(t).Stats; s.SATCalls > 0 || s.CubesClosedByBounds+s.CubesClosedByEvaluation > 20*201 {
		t.Errorf("too much work: %+v", s)
	}
}

func BenchmarkFront(b *testing.B) {
	for b.Loop() {
		longFront(b)
	}
}
