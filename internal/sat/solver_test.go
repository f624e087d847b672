package sat_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/cegio/cegio/internal/sat"
)

func ExampleCDCL() {
	s := sat.New(sat.Options{})
	s.AddClause(-1, 2) // 1 implies 2
	s.AddClause(-2, 3)
	fmt.Println(s.Solve(context.Background(), 0, 1), s.Value(3))
	fmt.Println(s.Solve(context.Background(), 0, 4, 1, -3), s.Failed())
	// Output:
	// satisfiable true
	// unsatisfiable [-3 1]
}

func TestEdgeCases(t *testing.T) {
	for _, tc := range []struct {
		name                string
		clauses             clauses
		assumptions, failed []sat.Lit
		want                sat.Status
	}{
		{name: "nothing", want: sat.Satisfiable},
		{name: "empty clause", clauses: clauses{{1}, {}}, assumptions: []sat.Lit{2}, want: sat.Unsatisfiable},
		{name: "opposite units", clauses: clauses{{1, 1}, {-1}}, want: sat.Unsatisfiable},
		{name: "tautology", clauses: clauses{{1, -1}, {-1}}, want: sat.Satisfiable},
		{"against a unit", clauses{{1}}, []sat.Lit{2, -1}, []sat.Lit{-1}, sat.Unsatisfiable},
		{"contradictory", nil, []sat.Lit{1, 2, -1}, []sat.Lit{-1, 1}, sat.Unsatisfiable},
		{"repeated", clauses{{-1, 2}}, []sat.Lit{1, 1, 2, 2, 1}, nil, sat.Satisfiable},
	} {
		t.Run(tc.name, func(t *testing.T) {
			s, proof := newProved(t, tc.clauses, 0)
			if got := s.Solve(t.Context(), 0, tc.assumptions...); got != tc.want || !slices.Equal(s.Failed(), tc.failed) {
				t.Fatalf("got %v, failed %v; want %v, %v", got, s.Failed(), tc.want, tc.failed)
			}
			if tc.want == sat.Unsatisfiable {
				proof.checkConclusion(s)
			} else if !tc.clauses.with(tc.assumptions).holdIn(s.Value) || s.Value(99) == s.Value(-99) {
				t.Fatal("the model is none")
			}
		})
	}
}

func newProved(t *testing.T, cs clauses, haste uint) (*sat.CDCL, *checkedProof) {
	proof := &checkedProof{t: t}
	s := sat.NewHasty(sat.Options{Proof: proof}, haste)
	for _, c := range cs {
		proof.input(c)
		s.AddClause(c...)
	}
	return s, proof
}

func TestFactoring(t *testing.T) {
	for product, want := range map[uint64]sat.Status{1021 * 1019: sat.Satisfiable, 524287: sat.Unsatisfiable} {
		for _, haste := range []uint{0, 4, 7} {
			m := newMultiplier(10)
			s, proof := newProved(t, m.clauses, haste)
			if got := s.Solve(t.Context(), 0, spell(m.product, product)...); got != want {
				t.Fatalf("%d is %v; want %v", product, got, want)
			}
			if want == sat.Unsatisfiable {
				proof.checkConclusion(s)
			} else if x, y := read(s, m.x), read(s, m.y); x*y != product || !m.holdIn(s.Value) {
				t.Fatalf("%d * %d is not %d", x, y, product)
			}
		}
	}
}

func TestEliminatedVariablesComeBack(t *testing.T) {
	m := newMultiplier(6)
	s, _ := newProved(t, m.clauses, 4)
	s.Simplify()
	before := s.Eliminated()
	inputs := append(spell(m.x, 45), spell(m.y, 59)...)
	if s.Solve(t.Context(), 0, inputs...) != sat.Satisfiable || read(s, m.product) != 45*59 {
		t.Fatal("the product is wrong")
	}
	if s.Solve(t.Context(), 0, append(inputs, spell(m.product, 45*59+64)...)...) != sat.Unsatisfiable {
		t.Fatal("a wrong product is possible")
	}
	if after := s.Eliminated(); after >= before {
		t.Fatalf("%d variables were eliminated, and now %d are", before, after)
	}
}

func TestBudgetsAndProofsLeaveTheSearchAlone(t *testing.T) {
	cs := pigeonhole(7)
	whole, sliced := sat.NewHasty(sat.Options{}, 3), sat.NewHasty(sat.Options{}, 3)
	proved, _ := newProved(t, cs, 3)
	cs.addTo(whole)
	cs.addTo(sliced)
	whole.Solve(t.Context(), 0)
	proved.Solve(t.Context(), 0)
	calls := 1
	for sliced.Solve(t.Context(), 1000) == sat.Unknown {
		calls++
	}
	if want := whole.Stats(); calls < 100 || sliced.Stats() != want || proved.Stats() != want {
		t.Fatalf("one call: %+v\n%d calls: %+v\nwith a proof: %+v", want, calls, sliced.Stats(), proved.Stats())
	}
}

// fuse is a context that is cancelled once it has been asked so many times.
type fuse struct {
	context.Context
	polls int
	blown func()
}

func (f *fuse) Err() error {
	if f.polls--; f.polls >= 0 {
		return nil
	}
	if f.polls == -1 {
		f.blown()
	}
	return context.Canceled
}

func TestCancellationAnywhere(t *testing.T) {
	const maxLateTicks = 50_000
	m := newMultiplier(10)
	s, proof := newProved(t, m.clauses, 5)
	for calls := 0; ; calls++ {
		var ticks int64
		ctx := &fuse{t.Context(), calls % 5, func() { ticks = s.Stats().Ticks }}
		status := s.Solve(ctx, 0, spell(m.product, 524287)...)
		if status == sat.Unsatisfiable && calls > 5 {
			proof.checkConclusion(s)
			return
		}
		if late := s.Stats().Ticks - ticks; status != sat.Unknown || late > maxLateTicks {
			t.Fatalf("call %d is %v, %d ticks after its cancellation", calls, status, late)
		}
	}
}

func TestSharedAssumptionsAreNotPropagatedAgain(t *testing.T) {
	const chain = 10_000
	s := sat.New(sat.Options{})
	for v := sat.Lit(1); v < chain; v++ {
		s.AddClause(-v, v+1)
	}
	s.Solve(t.Context(), 0, 1)
	before := s.Stats().Ticks
	for v := sat.Lit(chain + 1); v < chain+200; v += 2 {
		s.AddClause(-v, -chain, v+1)
		if s.Solve(t.Context(), 0, 1, v, -v-1) != sat.Unsatisfiable {
			t.Fatalf("%d does not imply %d", v, v+1)
		}
	}
	if spent := s.Stats().Ticks - before; spent > chain/2 {
		t.Fatalf("100 small calls took %d ticks", spent)
	}
}

func TestPropagationDoesNotAllocate(t *testing.T) {
	m := newMultiplier(12)
	s := sat.New(sat.Options{})
	m.addTo(s)
	inputs := [][]sat.Lit{append(spell(m.x, 1234), spell(m.y, 4001)...), append(spell(m.x, 2861), spell(m.y, 94)...)}
	ctx := t.Context()
	both := func() {
		for _, in := range inputs {
			s.Solve(ctx, 0, in...)
		}
	}
	for range 10 {
		both()
	}
	if n := testing.AllocsPerRun(100, both); n != 0 || read(s, m.product) != 2861*94 {
		t.Fatalf("%v allocations, and the product %d", n, read(s, m.product))
	}
}

func TestAdvice(t *testing.T) {
	for variant := range 3 {
		s := sat.New(sat.Options{Variant: variant})
		s.AddClause(-1, -2)
		for _, first := range []sat.Lit{1, 2, 1} {
			s.SetPhase(first)
			s.SetPhase(first - 3) // the other is false
			if s.Solve(t.Context(), 0) != sat.Satisfiable || !s.Value(first) {
				t.Errorf("variant %d ignored the advice to set %d", variant, first)
			}
		}
	}
}

func TestExchangeCarriesClauses(t *testing.T) {
	cs := pigeonhole(7)
	exchange := sat.NewExchange(8 * 7)
	first, second := sat.New(sat.Options{Exchange: exchange.Port()}), sat.New(sat.Options{Exchange: exchange.Port()})
	for _, s := range []*sat.CDCL{first, second} {
		cs.addTo(s)
		if got := s.Solve(t.Context(), 0); got != sat.Unsatisfiable {
			t.Fatal(got)
		}
	}
	if a, b := first.Stats().Conflicts, second.Stats().Conflicts; b > a/2 {
		t.Fatalf("%d conflicts alone, and %d with all its clauses", a, b)
	}
}

// Each solver gives the variable after the shared ones a meaning of its own.
func TestPortfolio(t *testing.T) {
	const vars = 90
	for seed := range uint64(30) {
		cs := random3SAT(rand.New(rand.NewPCG(seed, 2)), vars)
		want := cs.satisfiable(t, vars)
		exchange := sat.NewExchange(vars)
		var group sync.WaitGroup
		for variant := range 4 {
			s := sat.NewHasty(sat.Options{Variant: variant, Exchange: exchange.Port()}, 7)
			private := sat.Lit(1 + variant)
			own := append(clauses{{vars + 1, -private}, {-vars - 1, private}}, cs...)
			group.Go(func() {
				own.addTo(s)
				got := s.Solve(t.Context(), 0)
				if got == sat.Unknown || (got == sat.Satisfiable) != want || want && !own.holdIn(s.Value) {
					t.Errorf("seed %d, variant %d: %v is wrong", seed, variant, got)
				}
			})
		}
		group.Wait()
	}
}
