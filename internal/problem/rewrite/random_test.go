package rewrite

import (
	"cmp"
	"flag"
	"math/big"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/problem/exact"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/problem/randprob"
)

var seeds = flag.Uint64("seeds", 600, "how many random problems to try")

// compareAt lowers p and holds the result against it at the points.
func compareAt(t *testing.T, text string, p *expr.Problem, opts Options, points [][]*big.Rat) {
	t.Helper()
	c, err := Lower(t.Context(), p, opts)
	if err == nil && !c.Empty {
		err = checkShape(c)
	}
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	const unitChecks = 4
	comparer := newComparer(p, c, opts.Slack)
	for i, point := range points {
		err := comparer.at(point)
		if err == nil && i%(len(points)/unitChecks+1) == 0 {
			err = comparer.unitsAt(point)
		}
		if err != nil {
			t.Fatalf("at %v: %v\n%s\nwith %+v became\n%s", point, err, text, opts, showProblem(c))
		}
	}
}

// sample returns points within the bounds that have at most so many decimals.
func sample(t *testing.T, p *expr.Problem, digits, count int) [][]*big.Rat {
	t.Helper()
	random := rand.New(rand.NewPCG(1, 2))
	points := make([][]*big.Rat, count)
	for _, v := range p.Vars {
		places := digits
		if v.Kind != expr.Decimal {
			places = 0
		}
		first, last, err := exact.GridRange(p.Graph, v.Lo, v.Hi, places)
		if err != nil {
			t.Fatal(err)
		}
		reach := rational.Pow10(places + 1).Num() // for an open end
		if first == nil {
			first = new(big.Int).Sub(cmp.Or(last, reach), new(big.Int).Lsh(reach, 1))
		}
		if last == nil {
			last = new(big.Int).Add(first, reach)
		}
		width, scale := rational.Of(new(big.Int).Sub(last, first)), rational.Pow(rational.Int(10), places)
		for i := range points {
			k := rational.Nearest(rational.Mul(width, big.NewRat(random.Int64N(1e9+8), 1e9+7)))
			points[i] = append(points[i], rational.Quo(rational.Of(new(big.Int).Add(k, first)), scale))
		}
	}
	return points
}

func TestRandomProblems(t *testing.T) {
	for seed := range *seeds {
		c := randprob.Generate(seed, randprob.Options{MaxPoints: 60, Rational: seed%3 == 0})
		p := parse(t, c.Text)
		table, err := randprob.Judge(p, c.Digits)
		if err != nil {
			t.Fatalf("%v\n%v", err, c)
		}
		var grid [][]*big.Rat
		for _, point := range table.Points {
			grid = append(grid, point.Coords)
		}
		compareAt(t, c.String(), p, Options{Digits: c.Digits}, grid)

		slack := []*big.Rat{nil, big.NewRat(1, 1e8), big.NewRat(1, 8), big.NewRat(3, 2)}[seed%4]
		compareAt(t, c.String(), p, Options{Real: true, Slack: slack}, slices.Concat(grid, sample(t, p, 6, 10)))

		if seed%3 == 0 && !Rational(p) {
			t.Fatalf("not seen as rational:\n%v", c)
		}
	}
}

func TestSuites(t *testing.T) {
	files, err := filepath.Glob("../../../testdata/*/*.cegio")
	if err != nil || len(files) == 0 {
		t.Fatal("no problem files", err)
	}
	for _, file := range files {
		text, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		p := parse(t, string(text))
		compareAt(t, file, p, Options{Digits: 3, Open: true}, sample(t, p, 3, 4))
		compareAt(t, file, p, Options{Real: true, Open: true, Slack: big.NewRat(1, 1e8)}, sample(t, p, 9, 4))
		compareAt(t, file, p, Options{Real: true, Open: true}, sample(t, p, 9, 4))
	}
}

func TestWideVariables(t *testing.T) {
	for _, bounds := range []string{
		"0, 2^64 - 1", "1, 2^64", "-2^63, 2^63 - 1", "-2^70 - 3, 5", "10^40, 10^40 + 2^60", "-10^40, -10^40 + 9", "0, 2^50", "0, 2^50 + 1", "-2^50, 2^50", "0, 2^1100",
	} {
		text := "int n in [" + bounds + "]; minimize bitxor(n, 77) + mod(n, 1000) + abs(n - 3); subject to n*n != 4"
		p := parse(t, text)
		points := sample(t, p, 0, 8)
		for _, id := range []expr.ID{p.Vars[0].Lo, p.Vars[0].Hi} {
			for shift := int64(-1); shift <= 1; shift++ {
				points = append(points, []*big.Rat{rational.Add(p.Graph.Node(id).Value, rational.Int(shift))})
			}
		}
		compareAt(t, text, p, Options{}, points)
	}
}
