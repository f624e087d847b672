package cegio_test

import (
	"bytes"
	"context"
	"flag"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/cegio/cegio"
	"github.com/cegio/cegio/internal/oracle/compile"
	"github.com/cegio/cegio/internal/problem/exact"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/problem/randprob"
	"github.com/cegio/cegio/internal/problem/rewrite"
	"github.com/cegio/cegio/internal/proof/check"
	"github.com/cegio/cegio/model"
)

// seeds yields a few fixed seeds, or with -soak as many as fit in that time.
func seeds(count uint64) func(yield func(uint64) bool) {
	first := flag.Lookup("seed").Value.(flag.Getter).Get().(uint64)
	soak := flag.Lookup("soak").Value.(flag.Getter).Get().(time.Duration)
	return func(yield func(uint64) bool) {
		for seed, end := first, time.Now().Add(soak); seed < first+count || time.Now().Before(end); seed++ {
			if !yield(seed) {
				return
			}
		}
	}
}

func init() {
	flag.Uint64("seed", 0, "the first seed of the random problems")
	flag.Duration("soak", 0, "keep each random-problem test going for this long")
}

func sealed(p *expr.Problem) *model.Problem { return new(model.Problem(expr.Seal(p))) }

func describeOptions(o cegio.Options) string {
	return fmt.Sprintf("algorithm %d, engine %d, solver %d, threads %d, tolerance %v, encoding %v",
		o.Algorithm, o.Engine, o.Solver, o.Threads, o.Tolerance, o.Encoding)
}

// hang is when a run is taken never to end, so that its test fails and names the problem.
const hang = time.Minute

// solveChecked solves, and has the checker judge the certificate where there can be one.
func solveChecked(ctx context.Context, p *expr.Problem, o cegio.Options) (*cegio.Result, error) {
	ctx, cancel := context.WithTimeout(ctx, hang)
	defer cancel()
	var proof bytes.Buffer
	if o.Solver == cegio.Builtin && o.Threads == 1 {
		o.Proof = &proof
	}
	result, err := cegio.Solve(ctx, sealed(p), o)
	if err == nil && result.Stop == cegio.Timeout {
		return nil, fmt.Errorf("no end after %v", hang)
	}
	if err == nil && o.Proof != nil && result.Stop == "" {
		_, err = check.Check(context.WithoutCancel(ctx), p, &proof)
	}
	return result, err
}

// TestRandomGrids compares every engine, algorithm, solver and encoding with exhaustive exact evaluation.
func TestRandomGrids(t *testing.T) {
	t.Parallel()
	runs := 0
	for seed := range seeds(400) {
		c := randprob.Generate(seed, randprob.Options{MaxPoints: 300 << (seed % 5)})
		p, err := c.Parse()
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		table, err := randprob.Judge(p, c.Digits)
		if err != nil {
			continue // a value is too large for the judge
		}
		rng := rand.New(rand.NewPCG(seed, 1))
		for _, engine := range []cegio.Engine{cegio.AutoEngine, cegio.SATEngine, cegio.PlainEngine} {
			o := cegio.Options{Digits: &c.Digits, Engine: engine, Algorithm: cegio.Algorithm(rng.IntN(4)), Threads: 1 + rng.IntN(3)/2*2}
			if rng.IntN(8) == 0 {
				o.Solver = cegio.Gophersat
			}
			if rng.IntN(2) == 0 && rewrite.Rational(p) {
				o.Tolerance = new(big.Rat)
			}
			if rng.IntN(3) == 0 {
				o.Encoding = randomEncoding(rng)
			}
			result, err := solveChecked(t.Context(), p, o)
			if err == nil {
				err = agrees(table, result, o.Tolerance)
			}
			if err != nil {
				t.Errorf("seed %d, %s: %v\n%s", seed, describeOptions(o), err, c)
			}
			runs++
		}
	}
	t.Logf("%d runs", runs)
}

// randomEncoding forces most of the compiler's choices.
func randomEncoding(rng *rand.Rand) map[string]string {
	encoding := map[string]string{}
	for _, c := range compile.Choices() {
		if i := rng.IntN(len(c.Ways) + 1); i < len(c.Ways) {
			encoding[c.Key] = c.Ways[i]
		}
	}
	return encoding
}

// agrees holds a result against the whole grid.
func agrees(table *randprob.Table, r *cegio.Result, tolerance *big.Rat) error {
	best, feasible := table.Optimum()
	if want := map[bool]cegio.Status{true: cegio.Optimal, false: cegio.Infeasible}[feasible]; r.Status != want {
		return fmt.Errorf("status %s (%s), want %s", r.Status, r.Stop, want)
	}
	if !feasible {
		return nil
	}
	at := slices.IndexFunc(table.Points, func(p randprob.Point) bool {
		return slices.EqualFunc(p.Coords, r.Point, func(x *big.Rat, c cegio.Coordinate) bool { return x.Cmp(c.Value.Rat()) == 0 })
	})
	if at < 0 || !table.Points[at].Feasible {
		return fmt.Errorf("%s is no feasible grid point", r.Point)
	}
	value := table.Points[at].Values[0]
	if value.String() != r.Value.String() {
		return fmt.Errorf("value %s, but the objective at %s is %s", r.Value, r.Point, value)
	}
	if beats(best, r.Bound.Rat(), r.Maximize) {
		return fmt.Errorf("the bound %s cuts off the optimum %s", r.Bound, best)
	}
	if tolerance != nil && exact.Compare(value, best) != 0 {
		return fmt.Errorf("value %s, want exactly %s", value, best)
	}
	return withinTolerance(r, 1e-9)
}

func beats(v exact.Value, bound *big.Rat, maximize bool) bool {
	if maximize {
		return v.Lo.Cmp(bound) > 0
	}
	return v.Hi.Cmp(bound) < 0
}

func withinTolerance(r *cegio.Result, tolerance float64) error {
	gap, scale := new(big.Rat).Sub(r.Value.Rat(), r.Bound.Rat()), new(big.Rat).Abs(r.Value.Rat())
	if one := big.NewRat(1, 1); scale.Cmp(one) < 0 {
		scale = one
	}
	if gap.Abs(gap).Cmp(scale.Mul(scale, new(big.Rat).SetFloat64(tolerance))) > 0 {
		return fmt.Errorf("the gap from %s to %s is too wide", r.Value, r.Bound)
	}
	return nil
}

// TestRandomFinePoints solves over the reals and on a fine grid, where bounds do
// all the work, and looks for a point that beats the bound: all over the domain
// and ever closer to the best ones.
func TestRandomFinePoints(t *testing.T) {
	t.Parallel()
	runs, proved := 0, 0
	for seed := range seeds(300) {
		c := randprob.Generate(seed, randprob.Options{Smooth: seed%3 != 0, MaxPoints: 200})
		p, err := c.Parse()
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		o := cegio.Options{Digits: new(7), Threads: 1}
		if seed%4 != 0 {
			o = cegio.Options{Real: true, Threads: 1}
		}
		if seed%4 == 1 {
			o.Slack = big.NewRat(1, 1e8)
		}
		// A bound must hold wherever the search is stopped, so a slow one is stopped by its events.
		ctx, cancel := context.WithCancel(t.Context())
		events := 0
		o.Progress = func(cegio.Event) {
			if events++; events > 25 {
				cancel()
			}
		}
		result, err := solveChecked(ctx, p, o)
		if cancel(); err == nil {
			err = noPointBeats(p, c.Digits, o.Slack, result, rand.New(rand.NewPCG(seed, 2)))
		}
		if err != nil {
			t.Fatalf("seed %d, real %t: %v\n%s", seed, o.Real, err, c)
		}
		if runs++; result.Stop == "" {
			proved++
		}
	}
	if t.Logf("%d of %d proved", proved, runs); 10*proved < 7*runs {
		t.Errorf("only %d of %d runs ended in a proof", proved, runs)
	}
}

func noPointBeats(p *expr.Problem, digits int, slack *big.Rat, r *cegio.Result, rng *rand.Rand) error {
	table, _ := randprob.Judge(p, digits)
	if table == nil || len(table.Points) == 0 {
		return nil // there is nowhere to start from
	}
	var starts [][]*big.Rat
	for _, point := range table.Points {
		starts = append(starts, point.Coords)
	}
	good := [][]*big.Rat{starts[0]}
	for _, point := range table.Optima(0) {
		good = append(good, point.Coords)
	}
	if r.Point != nil {
		good[0] = nil
		for _, c := range r.Point {
			good[0] = append(good[0], c.Value.Rat())
		}
	}
	judge := exact.New(p, slack)
	for i := range 400 + len(starts) {
		point := starts[i%len(starts)]
		if i >= len(starts) {
			point = nudged(p, [][]*big.Rat{point, good[0], good[rng.IntN(len(good))]}[i%3], rng)
		}
		got, err := judge.At(point)
		if err != nil || !got.Feasible {
			continue
		}
		if r.Status == cegio.Infeasible || r.Bound != nil && beats(got.Values[0], r.Bound.Rat(), r.Maximize) {
			return fmt.Errorf("%s with bound %v, but %v has the value %s", r.Status, r.Bound, point, got.Values[0])
		}
	}
	return nil
}

// nudged moves the decimal coordinates of a point, by steps of 1e-7 up to 1.
func nudged(p *expr.Problem, point []*big.Rat, rng *rand.Rand) []*big.Rat {
	moved, reach := slices.Clone(point), int64(1)<<rng.IntN(24)
	for v, x := range point {
		if p.Vars[v].Kind == expr.Decimal && rng.IntN(4) > 0 {
			moved[v] = new(big.Rat).Add(x, big.NewRat(rng.Int64N(2*reach+1)-reach, 1e7))
		}
	}
	return moved
}
