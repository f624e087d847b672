package tour

import (
	"math"
	"slices"
)

// A 1-tree spans all nodes but the first, and joins that by two edges. A trip is
// a 1-tree whose degrees are all 2, so the least 1-tree bounds it. A penalty on a
// node's edges costs every trip the same, but steers the tree. Subgradient steps
// look for the penalties that give the best bound; any penalties give a true one.

// priority puts required edges before all others, and forbidden ones after.
const priority = 1 << 60

type ascent struct {
	penalties []int64
	reach     int64 // the largest size of a penalty

	// The last 1-tree. Each edge but the last two brings a new node b to the tree.
	edges  []edge
	degree []int
	length int64

	best             []int64 // the penalties of the best bound at this node
	bestLength       int64
	pace             float64
	stalls, patience int

	keys     []int64
	nearest  []int
	outside  []int
	heaviest [][]int64
}

func newAscent(size int, dearest int64) ascent {
	a := ascent{penalties: make([]int64, size), best: make([]int64, size), reach: 2 * dearest, degree: make([]int, size), keys: make([]int64, size), nearest: make([]int, size)}
	for range size {
		a.heaviest = append(a.heaviest, make([]int64, size))
	}
	a.restart()
	a.pace, a.patience = 2, 5+size/2
	return a
}

// restart begins a short ascent from the present penalties.
func (t *ascent) restart() { t.bestLength, t.pace, t.stalls, t.patience = math.MinInt64, 1, 0, 3 }

func (t *ascent) key(g *graph, a, b int) int64 {
	return g.costs[a][b] + t.penalties[a] + t.penalties[b] + priority*int64(g.states[a][b])
}

// span finds the least 1-tree by Prim's method, and returns false if none agrees with the decided edges.
func (t *ascent) span(g *graph) bool {
	t.edges, t.outside = t.edges[:0], t.outside[:0]
	for b := 2; b < g.size; b++ {
		t.keys[b], t.outside = math.MaxInt64, append(t.outside, b)
	}
	for a := 1; len(t.outside) > 0; {
		pick, least := 0, int64(math.MaxInt64)
		for i, b := range t.outside {
			if key := t.key(g, a, b); key < t.keys[b] {
				t.keys[b], t.nearest[b] = key, a
			}
			if t.keys[b] < least {
				pick, least = i, t.keys[b]
			}
		}
		last := len(t.outside) - 1
		a, t.outside[pick], t.outside = t.outside[pick], t.outside[last], t.outside[:last]
		t.edges = append(t.edges, edge{t.nearest[a], a})
	}
	first := t.closest(g, 0)
	t.edges = append(t.edges, edge{0, first}, edge{0, t.closest(g, first)})
	return t.measure(g)
}

// closest returns the first node's best neighbour but for one.
func (t *ascent) closest(g *graph, except int) (best int) {
	for b := 1; b < g.size; b++ {
		if b != except && (best == 0 || t.key(g, 0, b) < t.key(g, 0, best)) {
			best = b
		}
	}
	return best
}

func (t *ascent) measure(g *graph) bool {
	clear(t.degree)
	t.length = 0
	missing := 0
	for _, e := range t.edges {
		switch g.states[e.a][e.b] {
		case forbidden:
			return false
		case required:
			missing -= 2
		}
		t.length += g.costs[e.a][e.b]
		t.degree[e.a]++
		t.degree[e.b]++
	}
	for a, d := range t.degree {
		t.length, missing = t.length+int64(d-2)*t.penalties[a], missing+g.taken[a]
	}
	return missing == 0
}

// climb moves the penalties towards a target for the length. It returns false when
// the ascent is over; the last 1-tree is then that of the best penalties.
func (t *ascent) climb(target int64) bool {
	const slowest = 1.0 / 16
	if t.pace < slowest/float64(t.patience) {
		return false
	}
	// Tiny gains count as stalls, so that the ascent ends.
	if t.bestLength == math.MinInt64 || t.length > t.bestLength+max(0, target-t.length)/256 {
		t.stalls = 0
	} else if t.stalls++; t.stalls >= t.patience {
		t.pace, t.stalls = t.pace/2, 0
	}
	if t.length > t.bestLength {
		t.bestLength, t.best = t.length, append(t.best[:0], t.penalties...)
	}
	if t.pace < slowest/float64(t.patience) {
		t.penalties = slices.Clone(t.best)
		return true
	}
	norm := 0
	for _, d := range t.degree {
		norm += (d - 2) * (d - 2)
	}
	step := min(t.reach, int64(t.pace*float64(max(target-t.length, t.reach>>12))/float64(norm)))
	for a, d := range t.degree {
		t.penalties[a] = max(-t.reach, min(t.reach, t.penalties[a]+step*int64(d-2)))
	}
	return true
}

// eliminate forbids each edge that would take the 1-tree past a limit, in place of the dearest edge that it can replace.
func (t *ascent) eliminate(g *graph, limit int64) {
	test := func(a, b int, replaced int64) {
		if g.states[a][b] == free && t.length+t.key(g, a, b)-replaced > limit {
			g.fix(a, b, forbidden)
		}
	}
	inside := make([]int, 1, g.size)
	inside[0] = 1
	for _, e := range t.edges[:g.size-2] {
		own := t.key(g, e.a, e.b)
		for _, c := range inside {
			heaviest := own
			if c != e.a {
				heaviest = max(own, t.heaviest[c][e.a])
			}
			t.heaviest[c][e.b], t.heaviest[e.b][c] = heaviest, heaviest
			test(c, e.b, heaviest)
		}
		inside = append(inside, e.b)
	}
	second := t.key(g, 0, t.edges[g.size-1].b)
	for b := 1; b < g.size; b++ {
		test(0, b, second)
	}
}
