package bound_test

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/oracle/query"
	"github.com/cegio/cegio/internal/problem/rewrite"
)

// linearText returns a small problem of whole variables, with thirds and tenths that no float64 holds.
func linearText(rng *rand.Rand) string {
	text := "bool a, b, c\nint m in [-2, 1]\nvar x in [0, 2]\n"
	sum := func() string {
		var terms []string
		for _, name := range strings.Fields("a b c m x") {
			terms = append(terms, fmt.Sprintf("(%d)/%d*%s", rng.IntN(25)-9, []int{1, 1, 3, 10}[rng.IntN(4)], name))
		}
		return strings.Join(terms, " + ")
	}
	for range 1 + rng.IntN(3) {
		text += fmt.Sprintf("subject to %s %s %d\n", sum(), []string{"<=", "<", ">=", ">"}[rng.IntN(4)], rng.IntN(12))
	}
	clause := []string{"a == 1 or b == 0 or c == 1", "not (a == 1 and c == 0)", "a + b == 1", "m <= 1"}[rng.IntN(4)]
	return text + "subject to " + clause + "\nminimize " + sum()
}

// linearStep returns a step on the lines with any arguments.
func linearStep(b *bound.Bounder, rng *rand.Rand) bound.Step {
	step := bound.Step{Kind: []bound.Kind{bound.Tighten, bound.Shave, bound.Anchor, bound.Round, bound.Round, bound.Combine}[rng.IntN(6)]}
	step.Goal = bound.Term{Node: b.Problem().Objective, Coef: float64(rng.IntN(2))}
	for range 1 + rng.IntN(2) {
		weight := float64(rng.IntN(9)-4) / float64(1+rng.IntN(20))
		step.Multipliers = append(step.Multipliers, bound.Multiplier{Row: rng.IntN(len(b.Lines()) + 1), Weight: weight})
		step.Vars = append(step.Vars, rng.IntN(10))
	}
	return step
}

// holds tests a line whose coefficients are points, exactly.
func holds(line bound.Line, point bound.Box) bool {
	sum := new(big.Rat)
	for _, e := range line.Entries {
		term := new(big.Rat).SetFloat64(e.Coef.Lo)
		sum.Add(sum, term.Mul(term, new(big.Rat).SetFloat64(point[e.Var].Lo)))
	}
	return (math.IsInf(line.Range.Lo, -1) || sum.Cmp(new(big.Rat).SetFloat64(line.Range.Lo)) >= 0) &&
		(math.IsInf(line.Range.Hi, 1) || sum.Cmp(new(big.Rat).SetFloat64(line.Range.Hi)) <= 0)
}

// TestLinesKeepEveryPoint holds the box, the cuts and the strengthened lines against all wanted points.
func TestLinesKeepEveryPoint(t *testing.T) {
	t.Parallel()
	cuts, strengthened := 0, 0
	for seed := range uint64(400) {
		rng := rand.New(rand.NewPCG(seed, 3))
		text := linearText(rng)
		source, p := lower(t, text, rewrite.Options{})
		tape, judge := bound.NewTape(p), query.NewJudge(source, nil)
		b, box, ceiling := bound.NewBounder(tape), tape.Domain(), big.NewRat(int64(rng.IntN(30)), 1)
		b.Load(box, tape.Cut(ceiling))
		open := b.Apply(bound.Step{Kind: bound.Tighten}) && b.Apply(bound.Step{Kind: bound.Anchor})
		for i := 0; open && i < 30; i++ {
			open = b.Apply(linearStep(b, rng))
		}
		for point := range bound.Points(tape.Domain()) {
			if found, _ := judge.AtGrid(p, point); !found.Below(ceiling) {
				continue
			} else if !open || !box.Holds(point) {
				t.Fatalf("seed %d: the point %v is lost\n%s", seed, point, text)
			}
			for i, line := range b.Lines() {
				if line.Derived && !holds(line, point) {
					t.Fatalf("seed %d: line %d, %v, cuts off %v\n%s", seed, i, line, point, text)
				}
			}
		}
		cuts += len(b.Lines()) - len(tape.ProblemLines())
		for i, line := range tape.ProblemLines() {
			if b.Lines()[i].Derived != line.Derived {
				strengthened++
			}
		}
	}
	if cuts < 400 || strengthened < 40 {
		t.Errorf("only %d cuts and %d strengthened lines", cuts, strengthened)
	}
}

// TestCutsStayInTheirScope shows that a certificate cannot use a cut where it was not derived.
func TestCutsStayInTheirScope(t *testing.T) {
	t.Parallel()
	_, p := lower(t, "int m, n in [0, 9]\nsubject to 2*m + 3*n <= 12\nmaximize m + n", rewrite.Options{})
	tape := bound.NewTape(p)
	b, part := bound.NewBounder(tape), bound.Box{{Lo: 0, Hi: 2}, {Lo: 0, Hi: 4}}
	b.Load(part, 0)
	b.Apply(bound.Step{Kind: bound.Tighten})
	b.Apply(bound.Step{Kind: bound.Anchor})
	b.Apply(bound.Step{Kind: bound.Round, Multipliers: []bound.Multiplier{{Row: 1, Weight: 0.2}}})
	for _, c := range []struct {
		box  bound.Box
		cut  float64
		cuts int
	}{{part, -1, 1}, {tape.Domain(), 0, 0}, {part, 1, 0}} {
		if b.Load(c.box, c.cut); len(b.Lines()) != 2+c.cuts {
			t.Errorf("%v with the cut %v has the lines %v", c.box, c.cut, b.Lines())
		}
	}
}
