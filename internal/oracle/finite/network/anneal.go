package network

import (
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/cegio/cegio/internal/oracle/finite"
)

const (
	// A round of simulated annealing has so many temperatures, each this share of the one before.
	temperatures = 48
	cooling      = 0.88
	// maxSweeps bounds the sweeps over all variables at one temperature.
	maxSweeps = 1 << 10
)

// annealer finds points by simulated annealing, in rounds of growing length.
// A move changes one variable, or in a permutation swaps two. It proves nothing.
type annealer struct {
	*network
	swaps   bool
	random  *rand.PCG
	uses    [][]use
	values  []int
	places  []int // per table, the index of the present values
	cost    int64
	penalty int64 // what a broken constraint costs
	heat    float64

	temperature  float64
	stage, moves int
	sweeps       int // per temperature
	idle         int // rounds since it found a point
}

// use is a table, seen from one of its variables.
type use struct {
	costs         []int64
	table, stride int
}

func newAnnealer(n *network, swaps bool) *annealer {
	a := &annealer{network: n, swaps: swaps, random: rand.NewPCG(1, 2), uses: make([][]use, len(n.sizes)), values: make([]int, len(n.sizes)), sweeps: 2}
	for v := 0; swaps && v < len(a.values); v++ {
		a.values[v] = v
	}
	soft := 0
	for i := range n.tables {
		t := &n.tables[i]
		for _, v := range t.scope {
			a.uses[v] = append(a.uses[v], use{t.costs, i, n.stride(t, v)})
		}
		if a.places = append(a.places, n.index(t, a.values)); !t.hard {
			dearest := slices.Max(t.costs)
			a.penalty, a.heat, soft = max(a.penalty, dearest), a.heat+float64(dearest), soft+1
		}
	}
	// The cost with all constraints broken must not overflow.
	a.penalty = max(a.penalty+1, min(2*a.penalty, forbidden/int64(len(n.tables)+1)))
	a.heat /= float64(max(1, soft))
	a.cost, a.temperature = n.constant, a.heat
	for i, t := range n.tables {
		a.cost += min(t.costs[a.places[i]], a.penalty)
	}
	return a
}

// Share falls while rounds find nothing.
func (a *annealer) Share() float64 {
	if a.penalty > 4*forbidden/int64(len(a.tables)+1) {
		return 0
	}
	return 1 / float64(2+a.idle*a.idle)
}

func (a *annealer) below(n int) int { return int((a.random.Uint64() >> 32) * uint64(n) >> 32) }

func (a *annealer) Advance(state *finite.State) {
	for state.Busy() {
		if a.move(state) && a.cost <= state.Cut && a.feasible(state) && state.Offer(a.point(a.values)) {
			a.idle = 0
		}
		if a.moves++; a.moves < a.sweeps*len(a.values)*min(a.sizes[0], 16) {
			continue
		}
		a.moves, a.stage, a.temperature = 0, a.stage+1, a.temperature*cooling
		if a.stage == temperatures {
			a.stage, a.temperature, a.idle, a.sweeps = 0, a.heat, a.idle+1, min(a.sweeps+1+a.sweeps/2, maxSweeps)
		}
	}
}

func (a *annealer) feasible(state *finite.State) bool {
	for i := range a.tables {
		if state.Work++; a.tables[i].costs[a.places[i]] == forbidden {
			return false
		}
	}
	return true
}

// move tries one move, and reports whether it took it.
func (a *annealer) move(state *finite.State) bool {
	// The leading zeros of a random word are as good as an exponential draw, and the same on every processor.
	draw := a.random.Uint64()
	allowed := int64(a.temperature * float64(16*bits.LeadingZeros64(draw)+int(draw&15)) / 24)
	v := a.below(len(a.values))
	old, other := a.values[v], 1+a.below(a.sizes[v]-1)
	state.Work += 12 + 2*int64(len(a.uses[v]))
	if !a.swaps {
		value := (old + other) % a.sizes[v]
		change := a.change(v, value)
		if change <= allowed {
			a.set(v, value)
			a.cost += change
		}
		return change <= allowed
	}
	w := (v + other) % len(a.values)
	state.Work += 3 * int64(len(a.uses[w]))
	change := a.change(v, a.values[w])
	a.set(v, a.values[w])
	if change += a.change(w, old); change > allowed {
		a.set(v, old)
		return false
	}
	a.set(w, old)
	a.cost += change
	return true
}

func (a *annealer) change(v, value int) (change int64) {
	shift := value - a.values[v]
	for _, u := range a.uses[v] {
		place := a.places[u.table]
		change += min(u.costs[place+shift*u.stride], a.penalty) - min(u.costs[place], a.penalty)
	}
	return change
}

func (a *annealer) set(v, value int) {
	for _, u := range a.uses[v] {
		a.places[u.table] += (value - a.values[v]) * u.stride
	}
	a.values[v] = value
}
