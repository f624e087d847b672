package finite_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cegio/cegio/internal/oracle/finite"
	"github.com/cegio/cegio/internal/problem/randprob"
)

// run is a team of one of the searches that take a model on.
type run struct {
	finite.Team
	*finite.State
}

func newRun(m *finite.Model, which int) *run {
	r := &run{State: finite.NewState(m)}
	r.Add(searches(m)[which])
	return r
}

// work goes on for so much more work, and reports whether there is more to do.
func (r *run) work(amount int64) bool {
	for r.Until = r.Work + amount; r.Busy() && r.Share() > 0; {
		r.Advance(r.State)
	}
	return r.Floor <= r.Cut && r.Share() > 0
}

func (r *run) resumed(t *testing.T, m *finite.Model, which int) *run {
	t.Helper()
	next := newRun(m, which)
	if !next.Restore(next.State, r.Save(r.State)) || next.Cut != r.Cut || next.Floor < r.Floor || !slices.Equal(next.Best, r.Best) {
		t.Fatalf("%d to %d at %v is restored as %d to %d at %v", r.Floor, r.Cut, r.Best, next.Floor, next.Cut, next.Best)
	}
	return next
}

// Most problems are a part of their domain, as a job is. The Cut may fall at any time, as if others had found a point.
func TestResumedSearchesAgreeWithEnumeration(t *testing.T) {
	t.Parallel()
	resumed := map[string]int{}
	for seed := range seeds(160) {
		s, random := lower(t, randprob.Combinatorial(seed, 5)), rand.New(rand.NewPCG(seed, 2))
		if seed%16 > 0 {
			s = s.within(random)
		}
		if s.model == nil {
			continue
		}
		want := enumerate(s.model)
		m, packing := s.model.Packed()
		for which, search := range searches(m) {
			name, r := fmt.Sprintf("%T", search), newRun(m, which)
			for slice := int64(100); r.work(1 + random.Int64N(slice)); slice += slice / 2 {
				if random.IntN(8) == 0 {
					r.Cut = min(r.Cut, want)
				}
				r = r.resumed(t, m, which)
				resumed[name]++
			}
			if feasible := want <= s.model.Nodes[s.model.Objective].Hi; r.Floor <= r.Cut || feasible != (r.Best != nil) || feasible && r.Cut+1 != want {
				t.Fatalf("seed %d: %s ends with %d to %d, not at %d\n%s", seed, name, r.Floor, r.Cut+1, want, s)
			}
			if r.Best != nil && !finite.NewState(s.model).Offer(packing.Unpack(r.Best)) {
				t.Fatalf("seed %d: the point of %s is not feasible\n%s", seed, name, s)
			}
		}
	}
	if t.Log(resumed); len(resumed) < 5 {
		t.Error("some search was never resumed")
	}
}

func TestSavingChangesNothing(t *testing.T) {
	t.Parallel()
	for seed := range seeds(20) {
		m := lower(t, randprob.Combinatorial(seed, 6)).model
		for which := 0; m != nil && which < len(searches(m)); which++ {
			plain, saved := newRun(m, which), newRun(m, which)
			for range 30 {
				plain.work(3000)
				saved.work(3000)
				saved.Save(saved.State)
			}
			if !slices.Equal(plain.Save(plain.State), saved.Save(saved.State)) {
				t.Errorf("seed %d: saving has changed search %d", seed, which)
			}
		}
	}
}

func TestPlaceWaitsForTheTables(t *testing.T) {
	t.Parallel()
	m := lower(t, randprob.Case{Text: "int x[1..8] in [1, 8]\nsubject to alldifferent(x)\nminimize sum(i in 1..8, j in i+1..8, mod(i*j, 5)*abs(x[i] - x[j]))"}).model
	const network = 1
	r := newRun(m, network)
	if !r.work(3e5) {
		t.Fatal("the search has ended")
	}
	r.Best = nil // which takes work to restore
	if next := r.resumed(t, m, network); !slices.Equal(next.Save(next.State), r.Save(r.State)) {
		t.Error("the place was not passed on")
	}
}

func TestRestoreRefusesAnotherModel(t *testing.T) {
	t.Parallel()
	model := func(k int) *finite.Model {
		return lower(t, randprob.Case{Text: fmt.Sprintf("int x[1..4] in [1, 5]\nsubject to alldifferent(x)\nminimize x[1] + %d*x[2]", k)}).model
	}
	r, other := newRun(model(2), 0), newRun(model(3), 0)
	if r.work(1e6); other.Restore(other.State, r.Save(r.State)) || other.Work != 0 || other.Floor > other.Cut {
		t.Error("the state of another model was taken")
	}
}

func TestDamagedPlacesKeepPointsFeasible(t *testing.T) {
	t.Parallel()
	for seed := range seeds(30) {
		m, random := lower(t, randprob.Combinatorial(seed, 6)).model, rand.New(rand.NewPCG(seed, 3))
		for which := 0; m != nil && which < len(searches(m)); which++ {
			r := newRun(m, which)
			r.work(1 << (8 + random.IntN(10)))
			for range 8 {
				saved := r.Save(r.State)
				i := 4 + random.IntN(len(saved)-4)
				saved[i] = [...]int64{0, 1, -1, saved[i] + 1, saved[i] - 1, saved[i-1], random.Int64N(300), math.MaxInt64, math.MinInt64}[random.IntN(9)]
				next := newRun(m, which)
				next.Restore(next.State, saved)
				if next.work(2e4); next.Best != nil && !finite.NewState(m).Offer(next.Best) {
					t.Fatalf("seed %d: search %d has a point that is not feasible", seed, which)
				}
				next.Save(next.State)
			}
		}
	}
}
