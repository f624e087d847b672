package bound_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/oracle/lp"
	"github.com/cegio/cegio/internal/oracle/query"
	"github.com/cegio/cegio/internal/problem/core"
	"github.com/cegio/cegio/internal/problem/exact"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/problem/randprob"
	"github.com/cegio/cegio/internal/problem/rewrite"
	"github.com/cegio/cegio/internal/read"
)

func lower(t *testing.T, text string, options rewrite.Options) (*expr.Problem, *core.Problem) {
	t.Helper()
	p, err := read.Parse(t.Context(), "test", []byte(text), read.Options{})
	if err != nil {
		t.Fatal(err)
	}
	lowered, err := rewrite.Lower(t.Context(), p, options)
	if err != nil {
		t.Fatal(err)
	}
	return p, lowered
}

// smallBox returns a random part of the domain with few enough points to try them all.
func smallBox(tape *bound.Tape, rng *rand.Rand) bound.Box {
	box := tape.Domain()
	for tape.Count(box) > 120 {
		x := &box[rng.IntN(len(box))]
		width := math.Floor((x.Hi - x.Lo) * (0.3 + 0.5*rng.Float64()))
		x.Lo += math.Floor((x.Hi - x.Lo - width) * rng.Float64())
		x.Hi = x.Lo + width
	}
	return box
}

// best returns the best feasible point of a box by trying all, and false if one cannot be judged.
func best(judge *query.Judge, p *core.Problem, box bound.Box) (winner *query.Point, ok bool) {
	for point := range bound.Points(box) {
		found, err := judge.AtGrid(p, point)
		if err != nil {
			return nil, false
		}
		if found != nil && (winner == nil || found.Value.Hi.Cmp(winner.Value.Hi) < 0) {
			winner = found
		}
	}
	return winner, true
}

// randomStep returns any step. A Combine gets the linear program's multipliers, or nonsense.
func randomStep(t *testing.T, b *bound.Bounder, rng *rand.Rand) bound.Step {
	step := bound.Step{Kind: bound.Kind(1 + rng.IntN(5))}
	if step.Kind != bound.Combine {
		return step
	}
	b.Apply(bound.Step{Kind: bound.Relax})
	step.Goal = bound.Term{Node: b.Problem().Objective, Coef: 1}
	if rng.IntN(2) == 0 {
		step.Goal = bound.Term{Node: expr.ID(rng.IntN(b.Problem().Graph.Len())), Coef: float64(rng.IntN(3) - 1)}
	}
	if program := lp.NewRelaxation(b); rng.IntN(3) > 0 && program.Build(t.Context()) {
		return program.Minimize(bound.Term{Node: b.Problem().Objective, Coef: 1})
	}
	for range min(len(b.Rows()), 1+rng.IntN(3)) {
		step.Multipliers = append(step.Multipliers, bound.Multiplier{Row: rng.IntN(len(b.Rows())), Weight: float64(rng.IntN(5) - 2)})
	}
	return step
}

// TestStepsKeepTheBestPoint takes random steps with the cut right at a box's optimum, where any error shows.
func TestStepsKeepTheBestPoint(t *testing.T) {
	t.Parallel()
	narrowed, convex := 0, 0
	for seed := range uint64(2500) {
		c, rng := randprob.Generate(seed, randprob.Options{Smooth: seed%2 == 0}), rand.New(rand.NewPCG(seed, 0))
		source, p := lower(t, c.Text, rewrite.Options{Digits: c.Digits + int(seed%3)})
		if p.Empty {
			continue
		}
		tape, judge := bound.NewTape(p), query.NewJudge(source, nil)
		b, box := bound.NewBounder(tape), smallBox(tape, rng)
		before, ok := best(judge, p, box)
		if !ok || before == nil {
			continue
		}
		count := tape.Count(box)
		b.Load(box, tape.Cut(new(big.Rat).Add(before.Value.Hi, big.NewRat(1, int64(1)<<rng.IntN(60)))))
		for i := range 8 {
			step := bound.Step{Kind: bound.Propagate}
			if i > 0 {
				step = randomStep(t, b, rng)
			}
			if !b.Apply(step) {
				t.Fatalf("seed %d: step %+v refutes a box with the point %v\n%s", seed, step, before.Coords, c)
			}
			if step.Kind == bound.Curve && b.Convex() {
				convex++
			}
		}
		if after, _ := best(judge, p, box); after == nil || exact.Compare(after.Value, before.Value) != 0 {
			t.Fatalf("seed %d: narrowing to %v loses the point %v\n%s", seed, box, before.Coords, c)
		}
		if floor := new(big.Rat).SetFloat64(b.Lower()); floor != nil && floor.Cmp(before.Value.Hi) > 0 {
			t.Fatalf("seed %d: the bound %g is above the value %s\n%s", seed, b.Lower(), before.Value, c)
		}
		if tape.Count(box) < count {
			narrowed++
		}
	}
	if narrowed < 500 || convex == 0 {
		t.Errorf("the steps narrowed only %d boxes, and found %d convex", narrowed, convex)
	}
}

func TestRangesHoldEveryValue(t *testing.T) {
	t.Parallel()
	for seed := range uint64(300) {
		c := randprob.Generate(seed, randprob.Options{})
		_, p := lower(t, c.Text, rewrite.Options{Digits: c.Digits})
		if p.Empty {
			continue
		}
		tape := bound.NewTape(p)
		box := smallBox(tape, rand.New(rand.NewPCG(seed, 0)))
		ranges := tape.Ranges(t.Context(), box)
		for point := range bound.Points(box) {
			var values []*big.Rat
			for _, x := range point {
				values = append(values, new(big.Rat).SetFloat64(x.Lo))
			}
			for id, r := range ranges {
				v, defined, err := exact.Node(p.Graph, expr.ID(id), values)
				if err != nil || !defined {
					continue
				}
				lo, hi := new(big.Rat).SetFloat64(r.Lo), new(big.Rat).SetFloat64(r.Hi)
				if r.IsEmpty() || lo != nil && v.Hi.Cmp(lo) < 0 || hi != nil && v.Lo.Cmp(hi) > 0 {
					t.Fatalf("seed %d: node %d is %s at %v, outside %v\n%s", seed, id, v, point, r, c)
				}
			}
		}
	}
}

func TestOneVariableTermIsTight(t *testing.T) {
	t.Parallel()
	_, p := lower(t, "var x in [-10, 10]; minimize x^4 - 4*x", rewrite.Options{Digits: 3})
	tape := bound.NewTape(p)
	if got := tape.Ranges(t.Context(), tape.Domain())[p.Objective]; math.Abs(got.Lo+3) > 1e-9 || math.Abs(got.Hi-10040) > 1e-6 {
		t.Errorf("range %v, want -3 to 10040", got)
	}
}

func TestCurveCollapsesASlantedValley(t *testing.T) {
	t.Parallel()
	_, p := lower(t, "var x, y in [-1, 2]; minimize (x - y)^2*1000 + (x + y - 1)^2 + exp(x/100)", rewrite.Options{Real: true})
	tape := bound.NewTape(p)
	b, box := bound.NewBounder(tape), tape.Domain()
	b.Load(box, 1.0051)
	if !b.Apply(bound.Step{Kind: bound.Propagate}) || !b.Apply(bound.Step{Kind: bound.Curve}) || !b.Convex() {
		t.Fatal("the step does not apply")
	}
	if !box[0].Contains(0.4987) || box[0].Width() > 0.02 {
		t.Errorf("x is narrowed to %v, want a little round 0.4987", box[0])
	}
}
