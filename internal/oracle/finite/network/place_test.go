package network

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/cegio/cegio/internal/oracle/finite"
	"github.com/cegio/cegio/internal/problem/randprob"
)

// provers returns a maker of each search that can prove the optimum of some tables.
func provers(tables *tabulator) (makers []func() finite.Search) {
	for i, search := range tables.searches() {
		if _, guesses := search.(*annealer); !guesses {
			makers = append(makers, func() finite.Search { return tables.searches()[i] })
		}
	}
	if whole := filled(tables.model.Whole()); whole != nil {
		if whole.part = tables.model; whole.permutation() != nil && whole.permutation().roundTrip() != nil {
			makers = append(makers, func() finite.Search { return whole.permutation().roundTrip() })
		}
	}
	return makers
}

// Each search runs alone, on a problem or a part of it, and is replaced by a new one again and again.
// Plain bucket elimination, which enumeration judges elsewhere, has the optimum.
func TestEachSearchResumes(t *testing.T) {
	resumed := map[string]int{}
	for seed := range *count {
		c, random, ranges := randprob.Combinatorial(seed, 6+int(seed%2)), rand.New(rand.NewPCG(seed, 2)), map[int][2]float64{}
		for range random.IntN(4) {
			lo := float64(random.IntN(6))
			ranges[random.IntN(6)] = [2]float64{lo, lo + float64(random.IntN(2)*random.IntN(5))}
		}
		tables := filled(lowered(t, c, ranges))
		if tables == nil || tables.total > 5000 {
			continue
		}
		want := finite.NewState(tables.model)
		want.Until = 1e9
		newBuckets(tables.withDifferences().normalized()).Advance(want)
		for _, fresh := range provers(tables) {
			search, state := fresh(), finite.NewState(tables.model)
			name := fmt.Sprintf("%T", search)
			for slice := int64(100); state.Floor <= state.Cut; slice += slice / 4 {
				place := search.(finite.Keeper).Place()
				if search = fresh(); len(place) > 0 {
					r := finite.NewReader(place)
					if search.(finite.Keeper).Resume(state, r); !r.Done() {
						t.Fatalf("seed %d: %s drops its place %v\n%s", seed, name, place, c)
					}
					resumed[name]++
				}
				state.Until = state.Work + 1 + random.Int64N(slice)
				if search.Advance(state); random.IntN(16) == 0 {
					state.Cut = min(state.Cut, want.Floor)
				}
			}
			if state.Cut != want.Cut {
				t.Fatalf("seed %d: %s ends at %d, not %d, within %v\n%s", seed, name, state.Cut+1, want.Floor, ranges, c)
			}
		}
	}
	if t.Log(resumed); len(resumed) < 4 {
		t.Error("some search was never resumed")
	}
}

func TestPartsKeepTheirSpecialist(t *testing.T) {
	const head = "let n = 7\nlet km[a in 1..n, b in 1..n] = mod(7*a*a + 3*b*b*b + a*b, 23)\nint x[1..n] in [1, n]\nsubject to alldifferent(x)\nminimize "
	for objective, want := range map[string]string{
		"sum(i in 1..n, km[x[i], x[mod(i, n) + 1]])":                           "network.trip",
		"sum(i in 1..n-1, sqrt(km[x[i], x[i + 1]]))":                           "network.trip",
		"sum(a in 1..n, b in 1..n, if(mod(x[b] - x[a], n) == 1, km[a, b], 0))": "network.trip",
		"sum(i in 1..n, j in i+1..n, mod(i*j + j, 5)*km[x[i], x[j]]) + 2*x[1]": "*network.assignment",
	} {
		for _, ranges := range []map[int][2]float64{{0: {3, 3}, 1: {5, 5}}, {0: {3, 3}, 3: {5, 5}}, {2: {1, 3}}, {0: {2, 2}, 1: {4, 7}, 5: {1, 4}}} {
			makers := provers(filled(lowered(t, randprob.Case{Text: head + objective}, ranges)))
			if got := fmt.Sprintf("%T", makers[len(makers)-1]()); got != want {
				t.Errorf("%s within %v gets %s", objective, ranges, got)
			}
		}
	}
}
