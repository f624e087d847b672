package gopher

import (
	"context"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/cegio/cegio/internal/sat"
)

const testVars = 8

func holds(clauses [][]sat.Lit, value func(sat.Lit) bool) bool {
	return !slices.ContainsFunc(clauses, func(c []sat.Lit) bool { return !slices.ContainsFunc(c, value) })
}

func enumerate(clauses [][]sat.Lit) sat.Status {
	for bits := range 1 << testVars {
		if holds(clauses, func(l sat.Lit) bool { return (bits>>(max(l, -l)-1)&1 == 1) == (l > 0) }) {
			return sat.Satisfiable
		}
	}
	return sat.Unsatisfiable
}

func randomLits(rng *rand.Rand, n int) []sat.Lit {
	lits := make([]sat.Lit, n)
	for i := range lits {
		lits[i] = sat.Lit((1 + rng.IntN(testVars)) * (1 - 2*rng.IntN(2)))
	}
	return lits
}

func TestAgainstEnumerationInParallel(t *testing.T) {
	var group sync.WaitGroup
	for seed := range uint64(60) {
		group.Go(func() {
			rng, s := rand.New(rand.NewPCG(seed, 0)), New()
			var clauses [][]sat.Lit
			for range 50 {
				clauses = append(clauses, randomLits(rng, min(rng.IntN(100), 2+rng.IntN(3))))
				s.AddClause(clauses[len(clauses)-1]...)
				assumptions := randomLits(rng, rng.IntN(3))
				all := slices.AppendSeq(slices.Clone(clauses), slices.Chunk(assumptions, 1))
				got, want := s.Solve(t.Context(), 0, assumptions...), enumerate(all)
				if got != want || got == sat.Satisfiable && !holds(all, s.Value) ||
					got == sat.Unsatisfiable && !slices.Equal(s.Failed(), assumptions) {
					t.Errorf("%v: got %v, want %v", all, got, want)
					return
				}
			}
		})
	}
	group.Wait()
}

func TestWhileAnotherSearchRuns(t *testing.T) {
	turn <- struct{}{}
	defer func() { <-turn }()
	s := New()
	s.AddClause(1, 2)
	if got := s.Solve(t.Context(), 0, -1); got != sat.Satisfiable || !s.Value(2) {
		t.Errorf("propagation alone gave %v", got)
	}
	ctx, cancel := context.WithCancel(t.Context())
	go cancel()
	if got := s.Solve(ctx, 0); got != sat.Unknown {
		t.Errorf("a cancelled call gave %v", got)
	}
}

func TestPanicBecomesUnknown(t *testing.T) {
	if got := search([][]int{{0}}).status; got != sat.Unknown {
		t.Errorf("got %v", got)
	}
}
