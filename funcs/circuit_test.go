package funcs

import (
	"context"
	"flag"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/cegio/cegio/bitblast"
	"github.com/cegio/cegio/fixedpoint"
	"github.com/cegio/cegio/internal/num/precise"
	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/sat"
)

// argument describes a word: the multiples of step from lo to hi, with an error.
type argument struct{ lo, hi, step, err string }

func parse(text string) *big.Rat {
	r, _ := new(big.Rat).SetString(text)
	return r
}

// bench is a circuit with one argument.
type bench struct {
	*builder
	solver  *sat.CDCL // made on the first run
	clauses [][]sat.Lit
	n, x    fixedpoint.Word // x is n steps
}

func (c *bench) AddClause(lits ...bitblast.Lit) { c.clauses = append(c.clauses, solverLits(lits)) }

func solverLits(lits []bitblast.Lit) (s []sat.Lit) {
	for _, l := range lits {
		s = append(s, sat.Lit(l))
	}
	return s
}

func newBench(a argument) *bench {
	c, step := &bench{}, parse(a.step)
	c.builder = &builder{Builder: fixedpoint.New(bitblast.New(context.Background(), c))}
	c.n = c.Input(rational.Ceil(rational.Quo(parse(a.lo), step)), rational.Floor(rational.Quo(parse(a.hi), step)))
	c.x = c.n.Times(step).Widen(parse(a.err))
	return c
}

// spell returns the inputs that are true when the argument is n steps.
func (c *bench) spell(n *big.Int) []bitblast.Lit {
	return bitblast.Spell(c.n.Bits(), new(big.Int).Sub(n, c.n.Offset().Num()))
}

// run returns the value of every literal when the argument is n steps. Where a
// relation has inputs of its own, the solver finds them.
func (c *bench) run(t *testing.T, n *big.Int) func(bitblast.Lit) bool {
	g := c.Gates()
	inputs := c.spell(n)
	if c.solver == nil {
		c.solver = sat.New(sat.Options{})
		for _, clause := range c.clauses {
			c.solver.AddClause(clause...)
		}
	}
	if c.solver.Solve(context.Background(), 0, solverLits(inputs)...) != sat.Satisfiable {
		t.Fatalf("the clauses exclude step %v", n)
	}
	for v := 2; v <= g.Vars(); v++ {
		if g.Gate(v).Kind == bitblast.Input && g.Gate(v).Needed && c.solver.Value(sat.Lit(v)) {
			inputs = append(inputs, bitblast.Lit(v))
		}
	}
	return g.Simulate(inputs...)
}

// samples returns every step of a small argument, or the ends and some between.
func (c *bench) samples(limit int64) (steps []*big.Int) {
	lo, hi := c.n.Range()
	last, r := rational.Sub(hi, lo), rand.New(rand.NewPCG(5, 6))
	all := last.Cmp(rational.Int(limit)) <= 0
	for i := int64(0); i <= limit && rational.Int(i).Cmp(last) <= 0; i++ {
		at := rational.Int(i)
		if !all && i > 0 {
			at = rational.Mul(last, ratOf(min(r.Float64()+float64(i/limit), 1)))
		}
		steps = append(steps, rational.Floor(rational.Add(lo, at)))
	}
	return steps
}

// check holds y to its claims, and returns the share of samples where it is wild.
// Its judge is Precise, which other tests hold to the reference.
func (c *bench) check(t *testing.T, f function, y fixedpoint.Word, limit int64) float64 {
	if err := c.Gates().Err(); err != nil {
		t.Fatal(err)
	}
	steps, wild, e := c.samples(limit), 0, c.x.ErrorBound()
	offsets := []*big.Rat{e, rational.Neg(e), new(big.Rat)}[:1+2*e.Sign()]
	for _, n := range steps {
		value := c.run(t, n)
		if value(y.Wild()) {
			wild++
			continue
		}
		got := y.Decode(value)
		for _, d := range offsets {
			x := rational.Add(c.x.Decode(value), d)
			want := f.Precise(precise.FromRat(x, 400))
			if !want.Known() {
				continue
			}
			wantLo, wantHi := want.Rats(600)
			miss := rational.Max(rational.Sub(wantLo, got), rational.Sub(got, wantHi))
			if lo, hi := y.Range(); miss.Cmp(y.ErrorBound()) > 0 || got.Cmp(lo) < 0 || got.Cmp(hi) > 0 {
				t.Fatalf("at %v: got %v, want %v, claimed error %v and range %v", approx(x), approx(got),
					approx(wantLo), approx(y.ErrorBound()), enclosing(lo, hi))
			}
		}
	}
	return float64(wild) / float64(len(steps))
}

func approx(r *big.Rat) float64 {
	f, _ := r.Float64()
	return f
}

// size returns the gates and clauses that define y both ways.
func (c *bench) size(y fixedpoint.Word) (gates, clauses int) {
	g := c.Gates()
	for _, l := range y.Bits() {
		g.Require(l, -l)
	}
	for v := 2; v <= g.Vars(); v++ {
		if gate := g.Gate(v); gate.Needed && gate.Kind != bitblast.Input {
			gates++
		}
	}
	return gates, g.Clauses()
}

// eachPlan calls visit for every method that applies, each in a circuit of its own.
func eachPlan(f function, a argument, precision int, visit func(c *bench, p plan, y fixedpoint.Word)) {
	if _, fits := f.(curve); !fits {
		return
	}
	for i := 0; ; i++ {
		c := newBench(a)
		plans := allPlans(f.(curve), c.builder, c.x, precision)
		if i == len(plans) {
			return
		}
		if !math.IsInf(plans[i].cost, 1) {
			visit(c, plans[i], plans[i].build())
		}
	}
}

// smooth returns ranges on which f is defined and has no pole.
func smooth(f function) [][2]string {
	switch f {
	case squareRoot{}, logarithm{}, baseLogarithm{2}, baseLogarithm{10}:
		return [][2]string{{"0.1", "9"}, {"100", "108"}}
	case tangent{}:
		return [][2]string{{"-1.4", "1.5"}, {"5", "7.5"}}
	case arcsine{}, arccosine{}, inverseTanh{}:
		return [][2]string{{"-0.9", "0.8"}}
	case inverseCosh{}:
		return [][2]string{{"1.2", "9"}}
	case hyperbolicSine{}, hyperbolicCosine{}, inverseSinh{}, errorFunction{}:
		return [][2]string{{"-4", "3"}}
	case sine{}, cosine{}:
		return [][2]string{{"-5", "7"}, {"1e12", "1000000000007"}}
	}
	return [][2]string{{"-6", "3"}, {"0.5", "4"}}
}

func TestEveryMethodKeepsItsClaims(t *testing.T) {
	cases := []struct {
		step, err string
		precision int
		samples   int64
	}{
		{"0.1", "0", 6, 128}, {"3/32", "0.001", 9, 128}, {"0.001", "0", 13, 24}, {"1e-9", "1e-8", 20, 8},
	}
	eachFunc(t, func(t *testing.T, f function, _ *rand.Rand) {
		for _, ends := range smooth(f) {
			for i, k := range cases {
				if composed(f) && i%2 == 0 {
					continue
				}
				a := argument{ends[0], ends[1], k.step, k.err}
				eachPlan(f, a, k.precision, func(c *bench, p plan, y fixedpoint.Word) {
					t.Run(fmt.Sprint(a, p.method), func(t *testing.T) {
						reach := reachOf(c.x)
						allowed := math.Ldexp(4, -k.precision) + 2*approx(c.x.ErrorBound())*f.Slope(reach, f.Enclose(reach)).Mag()
						if wild := c.check(t, f, y, k.samples); wild > 0 || approx(y.ErrorBound()) > allowed {
							t.Errorf("error %v, allowed %v; wild %v", approx(y.ErrorBound()), allowed, wild)
						}
					})
				})
			}
		}
	})
}

func TestAwkwardArguments(t *testing.T) {
	arguments := []argument{
		{"-3", "5", "0.125", "0"}, {"-3", "5", "0.1", "0.0001"}, {"0", "2", "0.1", "0.3"}, {"-9", "9", "1e-6", "0"},
		{"-2", "-1", "0.25", "0"}, {"2", "2", "1", "0"}, {"2", "2", "1", "0.01"}, {"0", "0", "1", "0"}, {"0", "1", "1", "5"},
		{"-1e9", "1e9", "1", "0"}, {"0", "1e-20", "1e-22", "0"}, {"-200", "200", "10", "1e-9"}, {"1e30", "2e30", "1e29", "0"},
	}
	eachFunc(t, func(t *testing.T, f function, _ *rand.Rand) {
		for i, a := range arguments {
			for j, precision := range []int{-3, 1, 7} {
				if composed(f) && j != i%3 {
					continue
				}
				t.Run(fmt.Sprint(a, precision), func(t *testing.T) {
					c := newBench(a)
					y, _ := f.circuit(c.builder, c.x, precision)
					c.check(t, f, y, 20)
				})
			}
		}
	})
}

func TestHighPrecision(t *testing.T) {
	eachFunc(t, func(t *testing.T, f function, _ *rand.Rand) {
		precision, a := 64, argument{"0.2", "1.3", "1e-20", "0"}
		switch f.(type) {
		case squareRoot:
			precision = 32 // the solver has to find the root
		case arcsine, arccosine, inverseSinh, inverseTanh:
			precision, a = 24, argument{"0.2", "1", "1e-7", "0"}
		case inverseCosh:
			precision, a = 24, argument{"1", "1.3", "1e-7", "0"}
		}
		c := newBench(a)
		y, _ := f.circuit(c.builder, c.x, precision)
		if wild := c.check(t, f, y, 2); wild > 0 || approx(y.ErrorBound()) > math.Ldexp(4, -precision) {
			t.Errorf("error %v; wild %v", approx(y.ErrorBound()), wild)
		}
	})
}

func TestWildBandsAreNarrow(t *testing.T) {
	for _, f := range []function{tangent{}, logarithm{}} {
		c := newBench(argument{"0", "4", "0.01", "1e-6"})
		y, _ := f.circuit(c.builder, c.x, 6)
		if wild := c.check(t, f, y, 400); wild == 0 || wild > 0.02 || approx(y.ErrorBound()) > 0.05 {
			t.Errorf("%s: error %v; wild %v", f.Name(), approx(y.ErrorBound()), wild)
		}
	}
}

func TestWildArgumentsGiveWildResults(t *testing.T) {
	for _, f := range families() {
		for _, a := range []argument{{"-1", "5", "0.001", "0"}, {"-1", "5", "0.001", "0.001"}, {"-9", "-8", "1", "0"}} {
			c := newBench(a)
			if y, _ := f.circuit(c.builder, c.WildIf(bitblast.True, c.x), 8); y.Wild() != bitblast.True {
				t.Errorf("%s forgets that its argument is wild", f.Name())
			}
		}
	}
}

var allSizes = flag.Bool("sizes", false, "also count the largest circuits")

// With -v and -sizes, this prints the counts in docs/functions.md.
func TestCheapestPlanIsNearlyTheSmallest(t *testing.T) {
	const allowed = 1.5
	for _, k := range []struct {
		f      function
		lo, hi string
	}{
		{squareRoot{}, "0.1", "100"}, {exponential{}, "-10", "3"}, {logarithm{}, "0.1", "100"}, {sine{}, "-5", "5"}, {sine{}, "-500", "500"},
		{tangent{}, "-1.4", "1.4"}, {arctangent{}, "-2", "2"}, {arctangent{}, "-1000", "1000"}, {hyperbolicTangent{}, "-3", "3"},
	} {
		for i, step := range []string{"0.1", "0.001", "1e-7", "1e-14"} {
			precision := 6 << i
			if precision > 24 && !*allSizes {
				continue
			}
			smallest, chosen, cost := math.MaxInt, 0, math.Inf(1)
			eachPlan(k.f, argument{k.lo, k.hi, step, "0"}, precision, func(c *bench, p plan, y fixedpoint.Word) {
				gates, clauses := c.size(y)
				t.Logf("%s [%s, %s] %2d bits, %s: %d gates, %d clauses, estimate %.0f, error %.2f", k.f.Name(), k.lo, k.hi,
					precision, p.method, gates, clauses, p.cost, math.Ldexp(approx(y.ErrorBound()), precision))
				if smallest = min(smallest, clauses); p.cost < cost {
					chosen, cost = clauses, p.cost
				}
			})
			if float64(chosen) > allowed*float64(smallest) {
				t.Errorf("%v at %d bits: chose %d clauses, where %d would do", k, precision, chosen, smallest)
			}
		}
	}
}

func BenchmarkCircuit(b *testing.B) {
	for _, f := range families() {
		b.Run(f.Name(), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				c := newBench(argument{"-5", "5", "0.001", "0"})
				f.circuit(c.builder, c.x, 16)
			}
		})
	}
}
