package bound_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/oracle/query"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/problem/randprob"
	"github.com/cegio/cegio/internal/problem/rewrite"
)

// arbitraryStep returns a step as a damaged certificate may hold it: of any kind, with any numbers.
func arbitraryStep(b *bound.Bounder, rng *rand.Rand) bound.Step {
	number := func() float64 {
		odd := [...]float64{0, 1, -1, 1e-310, -1e99, 1e308, math.Inf(1), math.NaN()}
		if rng.IntN(4) == 0 {
			return odd[rng.IntN(len(odd))]
		}
		return rng.NormFloat64()
	}
	s, rows := bound.Step{Kind: bound.Kind(rng.IntN(int(bound.Cancel) + 2))}, len(b.Lines())
	switch s.Kind {
	case bound.Combine:
		s.Goal, rows = bound.Term{Node: expr.ID(rng.IntN(b.Problem().Graph.Len() + 1)), Coef: number()}, rows+len(b.Rows())
	case bound.Tangent:
		rows = b.Shapes()
	}
	for range 1 + rng.IntN(4) {
		s.Multipliers = append(s.Multipliers, bound.Multiplier{Row: rng.IntN(rows + 1), Weight: number()})
		s.Vars = append(s.Vars, rng.IntN(len(b.Problem().Vars)+rows+1))
	}
	return s
}

// survives takes such steps, and reports whether they leave the box open with a bound within the cut.
func survives(b *bound.Bounder, box bound.Box, cut float64, rng *rand.Rand) bool {
	b.Load(box, cut)
	open := rng.IntN(2) == 0 || b.Apply(bound.Step{Kind: bound.Tighten})
	for i := 0; i < 24 && open; i++ {
		open = b.Apply(arbitraryStep(b, rng))
	}
	return open && b.Lower() <= cut
}

// The search takes each kind of step only on some problems and in one order. The checker takes whatever it is given.
func TestAnyMixtureOfStepsKeepsTheBestPoint(t *testing.T) {
	t.Parallel()
	for seed := range uint64(80) {
		rng := rand.New(rand.NewPCG(seed, 1))
		c := [...]randprob.Case{
			randprob.Generate(seed, randprob.Options{}), randprob.Routine(seed, 1000), randprob.Fit(seed, 2), {Text: linearText(rng)},
		}[seed%4]
		source, p := lower(t, c.Text, rewrite.Options{Digits: c.Digits})
		if p.Empty {
			continue
		}
		tape, judge := bound.NewTape(p), query.NewJudge(source, nil)
		b, box := bound.NewBounder(tape), smallBox(tape, rng)
		for v := 0; tape.AsFit() != nil && v < len(box); v++ { // whose points are dear to judge
			box[v].Hi = min(box[v].Hi, box[v].Lo+2)
		}
		winner, ok := best(judge, p, box)
		if !ok || winner == nil {
			continue
		}
		var at bound.Box
		for _, x := range query.Locate(p, winner.Coords) {
			at = append(at, interval.Point(x))
		}
		for range 12 {
			part := box.Copy()
			if !survives(b, part, interval.FromRat(winner.Value.Hi).Hi, rng) {
				t.Fatalf("seed %d: the box %v is refuted\n%s", seed, box, c.Text)
			}
			if part.Holds(at) {
				continue
			}
			if left, _ := best(judge, p, part); left == nil || left.Value.Lo.Cmp(winner.Value.Hi) > 0 {
				t.Fatalf("seed %d: the box %v lost its best point in %v\n%s", seed, box, part, c.Text)
			}
		}
	}
}

func TestAnyMixtureOfStepsKeepsARealPoint(t *testing.T) {
	t.Parallel()
	for seed := range uint64(60) {
		m, rng := randprob.NewModel(seed, 3, seed%2 == 0), rand.New(rand.NewPCG(seed, 1))
		_, p := lower(t, m.Text, rewrite.Options{Real: true})
		if len(p.Vars) != len(m.Point) {
			continue
		}
		b, point := bound.NewBounder(bound.NewTape(p)), make(bound.Box, len(m.Point))
		for v, x := range m.Point {
			point[v] = interval.Point(x)
		}
		value, _ := b.Probe(point)
		for range 8 {
			if !survives(b, b.Domain(), value.Hi, rng) {
				t.Fatalf("seed %d: the domain is refuted\n%s", seed, m.Text)
			}
		}
	}
}
