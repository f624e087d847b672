package fit_test

import (
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/oracle/fit"
	"github.com/cegio/cegio/internal/oracle/fit/polish"
	"github.com/cegio/cegio/internal/problem/randprob"
	"github.com/cegio/cegio/internal/problem/rewrite"
)

var fits = flag.Uint64("fits", 300, "how many random fits to try")

func tapeOf(t *testing.T, c randprob.Case) *bound.Tape {
	t.Helper()
	p, err := c.Parse()
	if err != nil {
		t.Fatalf("%v\n%s", err, c)
	}
	lowered, err := rewrite.Lower(t.Context(), p, rewrite.Options{Real: true})
	if err != nil {
		t.Fatalf("%v\n%s", err, c)
	}
	if lowered.Empty {
		return nil
	}
	return bound.NewTape(lowered)
}

func within(rng *rand.Rand, box bound.Box) []float64 {
	x := make([]float64, len(box))
	for v, r := range box {
		share := []float64{0, 1, rng.Float64(), rng.Float64()}[rng.IntN(4)]
		x[v] = max(r.Lo, min(r.Hi, r.Lo+share*(r.Hi-r.Lo)))
	}
	return x
}

func boxOf(x []float64) (box bound.Box) {
	for _, value := range x {
		box = append(box, interval.Point(value))
	}
	return box
}

// The judge is plain interval evaluation at points, among them the best that local search finds in the box.
func TestStepKeepsEveryWantedPoint(t *testing.T) {
	var recognized, tight, narrowed, boxes int
	for seed := range *fits {
		c := randprob.Fit(seed, 2+int(seed%3))
		tape, rng := tapeOf(t, c), rand.New(rand.NewPCG(seed, 2))
		if tape == nil || tape.AsFit() == nil {
			continue
		}
		recognized++
		b := bound.NewBounder(tape)
		centre, _ := polish.New(tape.AsFit(), tape.Domain()).Best(t.Context(), [][]float64{within(rng, tape.Domain())}, math.Inf(1))
		for round := range 8 {
			box := tape.Domain()
			if round == 4 {
				centre = within(rng, box)
			}
			for v, r := range box {
				if reach := math.Ldexp(r.Width(), -rng.IntN(2+5*(round%4))); slices.Contains(tape.AsFit().Nonlinear(), v) || rng.IntN(3) == 0 {
					box[v] = r.Meet(bound.Interval{Lo: centre[v] - reach*rng.Float64(), Hi: centre[v] + reach*rng.Float64()})
				}
			}
			best, _ := polish.New(tape.AsFit(), box).Best(t.Context(), [][]float64{within(rng, box)}, math.Inf(1))
			points, values := [][]float64{best}, []float64{}
			for range 12 {
				points = append(points, within(rng, box))
			}
			for _, x := range points {
				value, feasible := b.Probe(boxOf(x))
				if !feasible || !(value.Width() < 1e-6*(1+value.Mag())) {
					value.Hi = math.NaN()
				}
				values = append(values, value.Hi)
			}
			cut := []float64{math.Inf(1), values[0], values[0], values[1]}[rng.IntN(4)]
			if math.IsNaN(cut) {
				continue
			}
			b.Load(box, cut)
			open := b.Apply(bound.Step{Kind: bound.Propagate})
			before := box.Copy()
			open = open && b.Apply(bound.Step{Kind: bound.Fit})
			for i, x := range points {
				if values[i] <= cut && before.Holds(boxOf(x)) && (!open || values[i] < b.Lower() || !box.Holds(boxOf(x))) {
					t.Fatalf("seed %d: %v of value %v is lost: %v became %v, open %t, bound %v\n%s", seed, x, values[i], before, box, open, b.Lower(), c)
				}
			}
			if boxes++; values[0]-b.Lower() < 1e-6*math.Abs(values[0]) {
				tight++
			}
			if !box.Holds(before) {
				narrowed++
			}
		}
	}
	if t.Log(recognized, boxes, tight, narrowed); recognized < int(*fits)/2 || tight < boxes/5 || narrowed < boxes/10 {
		t.Errorf("%d fits are recognized; of %d boxes, %d have a tight bound and %d are narrowed", recognized, boxes, tight, narrowed)
	}
}

func TestWhatIsAFit(t *testing.T) {
	const data = "let x = [0, 1, 2, 3, 4, 5]; let y = [7, 4, 2.5, 0, 0, 0.1]; var a, b, c in [0.1, 9]; minimize "
	for _, test := range []struct {
		objective string
		nonlinear int // or -1 for no fit
	}{
		{"sum(i in 1..6, (a*exp(-b*x[i]) + c - y[i])^2)", 1},
		{"sum(i in 1..6, (a*exp(-b*x[i]^c) - y[i])^2)", 2},
		{"sqrt(sum(i in 1..6, (y[i] - a*b*exp(-c*x[i]))^2/(1 + y[i]))/6)", 2},
		{"sum(i in 1..6, abs((a + b*x[i])/(c + x[i]) - y[i] - 3))", 1},
		{"max(i in 1..6, abs(a*sin(b*x[i]) + c*cos(b*x[i]) - y[i]))", 1},
		{"sum(i in 1..6, (a*floor(b*x[i]) + c - y[i])^2)", -1},
		{"-sum(i in 1..6, (a*exp(-b*x[i]) + c - y[i])^2)", -1},
		{"100*(b - a^2)^2 + (1 - a)^2 + 100*(c - b^2)^2 + (1 - b)^2", -1},
	} {
		got := -1
		if f := tapeOf(t, randprob.Case{Text: data + test.objective}).AsFit(); f != nil {
			got = len(f.Nonlinear())
		}
		if got != test.nonlinear {
			t.Errorf("%s has %d nonlinear parameters, want %d", test.objective, got, test.nonlinear)
		}
	}
}

// With the exponent fixed at 1 this is a straight line, whose best is 1.1*i - 0.1.
func TestLinearParametersNeedNoSplit(t *testing.T) {
	const line = "let y = [1, 2, 3, 5, 5]; var a, c in [0, 1e6]; var k in [0.5, 2]; minimize sum(i in 1..5, (a*i^k + c - y[i])^2)"
	for constraint, want := range map[string]float64{
		"":                        64 - 59.0*59/55, // at c = 0
		"; subject to a + c <= 9": 64 - 59.0*59/55,
		"; subject to a + c >= 2": 20 - 23.0*23/30, // the line goes through (1, 2)
		"; subject to a + c == 2": 20 - 23.0*23/30,
	} {
		tape := tapeOf(t, randprob.Case{Text: line + constraint})
		box := tape.Domain()
		box[2] = interval.Point(1)
		if lower := fit.NewRelaxation(tape.AsFit()).Narrow(box, want+1e-12); lower > want || lower < want*(1-1e-6) {
			t.Errorf("%q: the bound is %v, want %v", constraint, lower, want)
		}
	}
}
