package cegio_test

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/cegio/cegio"
	"github.com/cegio/cegio/internal/problem/expr"
)

// plant is one of several that meet a demand. It has up to some units, each of which allows some output.
type plant struct{ units, capacity, yield, fixedCost, cost int }

// works is a random fixed-charge problem with side constraints. Once the units are
// chosen, the cheapest output comes first, so trying all choices gives the optimum.
type works struct {
	plants  []plant
	demand  int
	weights [][]int // in tenths; the last of each is the limit
	bonus   int     // for the product of the first two plants' units
}

func newWorks(rng *rand.Rand) works {
	var w works
	most := 0
	for range 5 + rng.IntN(6) {
		p := plant{1 + rng.IntN(4)/3*2, 3 + rng.IntN(60), 1 + rng.IntN(3), 20 + rng.IntN(60), rng.IntN(4)}
		w.plants, most = append(w.plants, p), most+p.units*p.capacity*p.yield
	}
	w.demand, w.bonus = 1+rng.IntN(most/2), rng.IntN(3)/2*(rng.IntN(41)-20)
	for range rng.IntN(4) {
		var row []int
		for range w.plants {
			row = append(row, rng.IntN(120)-30)
		}
		w.weights = append(w.weights, append(row, rng.IntN(30*len(w.plants))-20))
	}
	return w
}

// text writes the problem with the outputs and the objective in units of their own.
func (w works) text(rng *rand.Rand) (text string, costUnit float64) {
	var b strings.Builder
	var costs, outputs []string
	power := func() int { return rng.IntN(2) * (rng.IntN(19) - 9) }
	for i, p := range w.plants {
		x := fmt.Sprintf("(x%d/1e%d)", i, power())
		fmt.Fprintf(&b, "int n%d in [0, %d]\nvar x%[1]d in [0, %[3]s]\n", i, p.units, pick(rng, "inf", "1e15"))
		fmt.Fprintf(&b, "subject to %s <= %d*n%d\n", x, p.capacity, i)
		costs, outputs = append(costs, fmt.Sprintf("%d*n%d + %d*%s", p.fixedCost, i, p.cost, x)), append(outputs, fmt.Sprintf("%d*%s", p.yield, x))
	}
	fmt.Fprintf(&b, "subject to %s %s %d\n", strings.Join(outputs, " + "), pick(rng, "==", ">="), w.demand)
	for _, row := range w.weights {
		b.WriteString("subject to 0")
		for i := range w.plants {
			fmt.Fprintf(&b, " + (%d)/10*n%d", row[i], i)
		}
		fmt.Fprintf(&b, " <= (%d)/10\n", row[len(w.plants)])
	}
	costPower := power()
	fmt.Fprintf(&b, "minimize 1e%d*(%s + (%d)*n0*n1)\n", costPower, strings.Join(costs, " + "), w.bonus)
	return b.String(), math.Pow10(costPower)
}

// optimum returns the least cost, given the units of the first plants, or infinity.
func (w works) optimum(units []int) float64 {
	best := math.Inf(1)
	if i := len(units); i < len(w.plants) {
		for n := range w.plants[i].units + 1 {
			best = min(best, w.optimum(append(units, n)))
		}
		return best
	}
	for _, row := range w.weights {
		sum := 0
		for i, n := range units {
			sum += row[i] * n
		}
		if sum > row[len(units)] {
			return best
		}
	}
	built := slices.Clone(w.plants)
	for i, n := range units {
		built[i].units = n
	}
	slices.SortFunc(built, func(p, q plant) int { return cmp.Compare(p.cost*q.yield, q.cost*p.yield) })
	left, total := w.demand, float64(w.bonus*units[0]*units[1])
	for _, p := range built {
		made := min(left, p.units*p.capacity*p.yield)
		left, total = left-made, total+float64(p.fixedCost*p.units)+float64(p.cost*made)/float64(p.yield)
	}
	if left > 0 {
		return best
	}
	return total
}

// TestRandomIntegerPrograms compares branch and cut, and its certificates, with trying all whole values.
func TestRandomIntegerPrograms(t *testing.T) {
	t.Parallel()
	for seed := range seeds(150) {
		rng := rand.New(rand.NewPCG(seed, 21))
		w := newWorks(rng)
		text, unit := w.text(rng)
		o := cegio.Options{Real: true, Threads: 1 + rng.IntN(5)/4*2, Algorithm: cegio.Algorithm(rng.IntN(4))}
		r, err := solveChecked(t.Context(), expr.Unseal(expr.Sealed(*mustParse(t, text))), o)
		want := w.optimum(nil)
		switch {
		case err != nil, math.IsInf(want, 1) != (r.Status == cegio.Infeasible), r.Stop != "":
			t.Fatalf("seed %d: %+v, %v, want %v, for\n%s", seed, r, err, want, text)
		case r.Status == cegio.Infeasible:
		case math.Abs(r.Value.Float64()/unit-want) > 2e-6*want || r.Bound.Float64()/unit > want*(1+1e-14):
			t.Fatalf("seed %d: value %v and bound %v, want %v, for\n%s", seed, r.Value, r.Bound, want*unit, text)
		}
	}
}

// TestCutsCloseFixedCharges has a cover with so many equal choices that bisection alone cannot finish.
func TestCutsCloseFixedCharges(t *testing.T) {
	t.Parallel()
	text := `bool open[1..60]
var x[1..60] in [0, inf]
subject to sum(i in 1..60, x[i]) == 305
subject to all(i in 1..60, x[i] <= 10*open[i])
minimize sum(i in 1..60, (100 + i/1000)*open[i] + x[i]/7)`
	r, err := solveChecked(t.Context(), expr.Unseal(expr.Sealed(*mustParse(t, text))), cegio.Options{Real: true, Threads: 1})
	if want := 3100 + 0.496 + 305.0/7; err != nil || r.Status != cegio.Optimal || math.Abs(r.Value.Float64()-want) > 1e-6*want {
		t.Fatalf("%+v, %v, want %v", r, err, want)
	}
}

// TestFractionsFarOutAreCertified has a relaxation whose solution is not whole, and beyond 2^50.
func TestFractionsFarOutAreCertified(t *testing.T) {
	t.Parallel()
	text := `int a, b, c, d in [0, inf]
minimize 3*a + 7*b + 4*c + 6*d
subject to 4*a + 3*b + 2*d >= 5994572847361489
subject to 6*a + 5*b + 7*c + 4*d >= 14653400293550293
subject to 5*b + 7*c + 5*d >= 11323082045016141`
	r, err := solveChecked(t.Context(), expr.Unseal(expr.Sealed(*mustParse(t, text))), cegio.Options{Threads: 1})
	if err != nil || r.Status != cegio.Optimal || r.Value.String() != "10966262232673202" {
		t.Fatalf("%+v, %v", r, err)
	}
}
