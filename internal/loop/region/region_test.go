package region_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cegio/cegio/internal/loop/region"
	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/problem/randprob"
)

type point = []*big.Rat

// randomProblem has small ranges of every kind, whose ends need not be on the grid of one decimal.
func randomProblem(t *testing.T, rng *rand.Rand) *expr.Problem {
	text := ""
	for i := range 1 + rng.IntN(3) {
		lo := rng.IntN(100) - 50
		text += []string{
			fmt.Sprintf("bool x%d\n", i),
			fmt.Sprintf("int x%d in [%d/3, %d/3]\n", i, lo, lo+2+rng.IntN(10)),
			fmt.Sprintf("var x%d in [%d/100, %d/100]\n", i, lo, lo+10+rng.IntN(40)),
		}[rng.IntN(3)]
	}
	p, err := randprob.Case{Text: text + "minimize x0"}.Parse()
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// pointsOf enumerates a problem's grid, by its bounds alone.
func pointsOf(t *testing.T, p *expr.Problem) (points []point) {
	table, err := randprob.Judge(p, 1)
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range table.Points {
		points = append(points, row.Coords)
	}
	return points
}

func names(points []point) (names []string) {
	for _, x := range points {
		names = append(names, fmt.Sprint(x))
	}
	slices.Sort(names)
	return names
}

// gaps returns the largest and the sum of the distances along each variable.
func gaps(x, y point) (largest, sum *big.Rat) {
	largest, sum = new(big.Rat), new(big.Rat)
	for i := range x {
		gap := rational.Abs(rational.Sub(x[i], y[i]))
		largest, sum = rational.Max(largest, gap), rational.Add(sum, gap)
	}
	return largest, sum
}

// Holes are cut one after another, as a list of optima does it.
func TestWithoutPartitionsTheGrid(t *testing.T) {
	for seed := range uint64(150) {
		rng := rand.New(rand.NewPCG(seed, 1))
		p := randomProblem(t, rng)
		box, err := region.Domain(p, 1, false)
		if err != nil {
			t.Fatal(err)
		}
		all := pointsOf(t, p)
		for inside := all; len(inside) > 0; {
			checkBox(t, box, inside, all[rng.IntN(len(all))])
			centre, radius := inside[rng.IntN(len(inside))], big.NewRat([]int64{0, 1, 2, 3, 20}[rng.IntN(5)], 20)
			want := slices.DeleteFunc(slices.Clone(inside), func(x point) bool {
				largest, _ := gaps(x, centre)
				near := largest.Cmp(radius) <= 0
				if box.Near(x, centre, radius) != near {
					t.Fatalf("seed %d: %v within %v of %v is %t", seed, x, radius, centre, near)
				}
				return near
			})
			var got []point
			rest := box.Without(centre, radius)
			inside = nil
			for part, ok := rest.Next(); ok; part, ok = rest.Next() {
				points := pointsOf(t, part.Narrow(p))
				if len(points) == 0 {
					t.Fatalf("seed %d: a box is empty", seed)
				}
				if got = append(got, points...); inside == nil || rng.IntN(2) == 0 {
					box, inside = part, points
				}
			}
			if !slices.Equal(names(got), names(want)) {
				t.Fatalf("seed %d: beyond %v of %v lie\n%v, not\n%v", seed, radius, centre, want, got)
			}
		}
	}
}

func checkBox(t *testing.T, box region.Box, inside []point, from point) {
	if box.IsPoint() != (len(inside) == 1) {
		t.Fatalf("IsPoint is %t for %v", box.IsPoint(), inside)
	}
	want := slices.MinFunc(inside, func(x, y point) int {
		_, a := gaps(x, from)
		_, b := gaps(y, from)
		return a.Cmp(b)
	})
	if got := box.Nearest(from); fmt.Sprint(got) != fmt.Sprint(want) {
		t.Fatalf("the nearest to %v is %v, not %v", from, want, got)
	}
}

// Real boxes are closed and may touch. The grid samples them, their edges included.
func TestWithoutCoversTheReals(t *testing.T) {
	for seed := range uint64(100) {
		rng := rand.New(rand.NewPCG(seed, 2))
		p := randomProblem(t, rng)
		box, err := region.Domain(p, 0, true)
		if err != nil {
			t.Fatal(err)
		}
		all := pointsOf(t, p)
		centre, radius := all[rng.IntN(len(all))], big.NewRat(1+rng.Int64N(6), 20)
		var covered []point
		rest := box.Without(centre, radius)
		for part, ok := rest.Next(); ok; part, ok = rest.Next() {
			covered = append(covered, pointsOf(t, part.Narrow(p))...)
		}
		want := slices.DeleteFunc(all, func(x point) bool {
			largest, _ := gaps(x, centre)
			near := largest.Cmp(radius) < 0
			if box.Near(x, centre, radius) != near {
				t.Fatalf("seed %d: %v within %v of %v is %t", seed, x, radius, centre, near)
			}
			return near
		})
		if !slices.Equal(slices.Compact(names(covered)), names(want)) {
			t.Fatalf("seed %d: beyond %v of %v lie\n%v, not\n%v", seed, radius, centre, want, covered)
		}
	}
}
