package tour

import (
	"math/rand/v2"
	"slices"

	"github.com/cegio/cegio/internal/oracle/finite"
)

// walker finds short trips by threshold accepting (Dueck and Scheuer): it takes
// any move that lengthens the trip by less than a threshold, which falls to 0.
type walker struct {
	random   *rand.PCG
	order    []int
	length   int64
	shortest int64
	stage    int
	spent    int64
}

// stages is how many thresholds a round has.
const stages = 64

func (w *walker) below(n int) int { return int((w.random.Uint64() >> 32) * uint64(n) >> 32) }

// start seeds the walk by its work so far, so that one that is resumed does not repeat itself.
func (w *walker) start(costs [][]int64) {
	w.random = rand.NewPCG(1, 2+uint64(w.spent))
	for a, row := range costs {
		w.order, w.length = append(w.order, a), w.length+row[(a+1)%len(costs)]
	}
	w.shortest = w.length
}

// walk does one stage, or at first a whole round, since the bounds aim at the shortest trip known.
func (s *Search) walk(state *finite.State) {
	w, n := &s.walker, len(s.Costs)
	if w.random == nil {
		w.start(s.Costs)
	}
	w.stage = (w.stage + 1) % stages
	threshold := w.shortest / int64(2*n) * int64((stages-w.stage)%stages) / stages
	for range 2 * n * n {
		if s.move(threshold); w.length < w.shortest {
			if w.shortest = w.length; w.stage > stages/2 {
				s.Offer(state, w.order)
			}
		}
	}
	if w.stage == 0 {
		s.Offer(state, w.order)
	}
	work := 16 * int64(n*n)
	if state.Work += work; w.spent > 0 || w.stage == 0 {
		w.spent += work
	}
}

// move tries to reverse a stretch of the trip, or to swap two that follow each other.
func (s *Search) move(threshold int64) {
	w, n := &s.walker, len(s.Costs)
	i, k := w.below(n), w.below(n)
	if i, k = min(i, k), max(i, k); k-i < 2 {
		return
	}
	o, cost := w.order, s.Costs
	before, first, last, after := o[i], o[i+1], o[k], o[(k+1)%n]
	change := -cost[before][first] - cost[last][after]
	kind := w.below(4)
	if kind < 2 && s.symmetric {
		if change += cost[before][last] + cost[first][after]; change <= threshold {
			slices.Reverse(o[i+1 : k+1])
			w.length += change
		}
		return
	}
	span := k - i - 1
	if kind >= 2 {
		span = min(span, 3)
	}
	j := i + 1 + w.below(span)
	if kind%2 == 1 {
		j = i + k - j
	}
	if change += cost[before][o[j+1]] + cost[last][first] + cost[o[j]][after] - cost[o[j]][o[j+1]]; change <= threshold {
		slices.Reverse(o[i+1 : j+1])
		slices.Reverse(o[j+1 : k+1])
		slices.Reverse(o[i+1 : k+1])
		w.length += change
	}
}
