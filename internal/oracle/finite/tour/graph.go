package tour

// status says whether an edge must be in the trip.
type status int8

const (
	required status = iota - 1
	free
	forbidden
)

type edge struct{ a, b int }

// graph is a complete graph, some of whose edges are decided.
type graph struct {
	size    int
	costs   [][]int64
	states  [][]status
	changes []edge
	// Per node, how many of its edges are required, and how many forbidden.
	taken, barred []int
}

func newGraph(size int, cost func(a, b int) int64) graph {
	g := graph{size: size, taken: make([]int, size), barred: make([]int, size)}
	for a := range size {
		g.costs, g.states = append(g.costs, make([]int64, size)), append(g.states, make([]status, size))
		for b := range size {
			g.costs[a][b] = cost(a, b)
		}
		g.states[a][a] = forbidden
	}
	return g
}

// fix decides a free edge.
func (g *graph) fix(a, b int, s status) {
	g.states[a][b], g.states[b][a], g.changes = s, s, append(g.changes, edge{a, b})
	g.count(a, b, 1)
}

// undo keeps so many changes.
func (g *graph) undo(keep int) {
	for _, e := range g.changes[keep:] {
		g.count(e.a, e.b, -1)
		g.states[e.a][e.b], g.states[e.b][e.a] = free, free
	}
	g.changes = g.changes[:keep]
}

func (g *graph) count(a, b, change int) {
	counts := g.barred
	if g.states[a][b] == required {
		counts = g.taken
	}
	counts[a] += change
	counts[b] += change
}

// settle decides the edges that follow from each node's having two, and returns false if one cannot.
func (g *graph) settle() bool {
	for before := -1; before < len(g.changes); {
		before = len(g.changes)
		for a := range g.size {
			taken, possible := g.taken[a], g.size-1-g.barred[a]
			switch {
			case taken > 2 || possible < 2:
				return false
			case taken == possible:
			case taken == 2:
				g.fixRest(a, forbidden)
			case possible == 2:
				g.fixRest(a, required)
			}
		}
	}
	return true
}

func (g *graph) fixRest(a int, s status) {
	for b, state := range g.states[a] {
		if state == free {
			g.fix(a, b, s)
		}
	}
}
