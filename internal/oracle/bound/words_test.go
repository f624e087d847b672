package bound_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/oracle/query"
	"github.com/cegio/cegio/internal/problem/randprob"
	"github.com/cegio/cegio/internal/problem/rewrite"
)

// TestWordStepsKeepTheBestPoint holds the bounds of Affine and Cancel against the optimum of a box, found by trying all points.
func TestWordStepsKeepTheBestPoint(t *testing.T) {
	t.Parallel()
	gains := map[bound.Kind]int{}
	for seed := range uint64(700) {
		c, rng := randprob.Routine(seed, 300), rand.New(rand.NewPCG(seed, 0))
		if seed%4 == 0 {
			c = randprob.Generate(seed, randprob.Options{})
		}
		source, p := lower(t, c.Text, rewrite.Options{Digits: c.Digits})
		if p.Empty {
			continue
		}
		tape := bound.NewTape(p)
		b, box := bound.NewBounder(tape), smallBox(tape, rng)
		winner, ok := best(query.NewJudge(source, nil), p, box)
		if !ok || winner == nil {
			continue
		}
		for _, cut := range []float64{math.Inf(1), tape.Cut(new(big.Rat).Add(winner.Value.Hi, big.NewRat(1, 1<<40)))} {
			for _, kind := range []bound.Kind{bound.Affine, bound.Cancel} {
				b.Load(box.Copy(), cut)
				open, before := b.Apply(bound.Step{Kind: bound.Propagate}), b.Lower()
				if !open || !b.Apply(bound.Step{Kind: kind}) {
					t.Fatalf("seed %d: step %d refutes %v, with the point %v\n%s", seed, kind, box, winner.Coords, c)
				}
				if lower := new(big.Rat).SetFloat64(b.Lower()); lower != nil && lower.Cmp(winner.Value.Hi) > 0 {
					t.Fatalf("seed %d: step %d bounds %v by %v, above the point %v\n%s", seed, kind, box, b.Lower(), winner.Coords, c)
				}
				if b.Lower() > before {
					gains[kind]++
				}
			}
		}
	}
	if t.Log(gains); gains[bound.Affine] < 60 || gains[bound.Cancel] < 60 {
		t.Errorf("the steps raised too few bounds: %v", gains)
	}
}

// TestCancelProvesIdentities wants each refuted on its whole domain, by one step.
func TestCancelProvesIdentities(t *testing.T) {
	t.Parallel()
	for _, differ := range []string{
		"shr(x*0xcccccccccccccccd, 67) != div(x, 10)",
		"div(x, 1000) != shr(shr(x, 3)*0x20c49ba5e353f7cf, 68)",
		"div(div(x, 60), 60) != div(x, 3600)",
		"mod(mod(x, 3600), 60) != mod(x, 60)",
		"unsigned(unsigned(x + y, 64) - y, 64) != x",
		"bitxor(x, y) + 2*bitand(x, y) != x + y",
		"bitor(shl(shr(x, 8), 8), bitand(x, 255)) != x",
		"shr((x - 100*shr(shr(x, 2)*0x28f5c28f5c28f5c3, 66))*103, 10) != mod(div(x, 10), 10)",
		"bitxor(bitxor(x, shr(x, 32)), shr(bitxor(x, shr(x, 32)), 32)) != x",
		"min(x, y) + max(x, y) != x + y",
		"bitand(x, 0x5555555555555555) + bitand(x, 0xaaaaaaaaaaaaaaaa) != x",
	} {
		_, p := lower(t, "int x, y in [0, 2^64 - 1]; minimize x; subject to "+differ, rewrite.Options{})
		tape := bound.NewTape(p)
		b := bound.NewBounder(tape)
		if b.Load(tape.Domain(), math.Inf(1)); b.Apply(bound.Step{Kind: bound.Propagate}) && b.Apply(bound.Step{Kind: bound.Cancel}) {
			t.Errorf("%s is not refuted", differ)
		}
	}
}
