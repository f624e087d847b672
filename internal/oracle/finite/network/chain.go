package network

import (
	"slices"

	"github.com/cegio/cegio/internal/oracle/finite"
	"github.com/cegio/cegio/internal/oracle/finite/tour"
)

// link is a table of two variables, seen from one of them.
type link struct {
	to    int
	costs []int64
	// A value of the first variable moves the index by rows, and one of the second by columns.
	rows, columns int
}

func (l link) cost(a, b int) int64 { return l.costs[a*l.rows+b*l.columns] }

// exceeds returns by how much a link costs more than another, if that is the same for all pairs of different values.
func (l link) exceeds(other link, size int) (gap int64, even bool) {
	gap = l.cost(0, 1) - other.cost(0, 1)
	for a := range size {
		for b := range size {
			if a != b && l.cost(a, b)-other.cost(a, b) != gap {
				return 0, false
			}
		}
	}
	return gap, true
}

// chain returns a round trip if the costs tie the variables into a ring or a
// row, with the same table at every link. A row may have costs of its own at
// each end, and is closed by one more place, which stands for its start and end.
func (p *permutation) chain() *tour.Problem {
	size := len(p.sizes)
	links, singles, constant := p.links()
	order, steps := follow(links)
	if size < 4 || len(order) < size {
		return nil
	}
	ring := len(steps) == size
	for _, step := range steps {
		gap, even := step.exceeds(steps[0], size)
		if constant += gap; !even {
			return nil
		}
	}
	for i, v := range order {
		if !ring && (i == 0 || i == size-1) {
			continue
		}
		if constant += singles[v][0]; slices.Min(singles[v]) != slices.Max(singles[v]) {
			return nil
		}
	}
	costs := make([][]int64, size)
	for a := range costs {
		for b := range size {
			costs[a] = append(costs[a], steps[0].cost(a, b))
		}
	}
	if !ring {
		// The ends are brought to the level of the links, and of each other, which may make the costs symmetric.
		start, end := singles[order[0]], singles[order[size-1]]
		level, first, last := costs[0][1], start[0], end[0]
		for a := range size {
			costs[a], start[a] = append(costs[a], end[a]-last+level), start[a]-first+level
		}
		costs, constant = append(costs, append(start, 0)), constant+first+last-2*level
	}
	offer := func(s *finite.State, trip []int) bool { return p.offerTrip(s, order, trip) }
	return &tour.Problem{Costs: costs, Constant: constant, Legs: p.legs(order, len(costs)), Offer: offer}
}

// legs returns which of so many places can follow each other, by the values that the variables in an order allow.
func (p *permutation) legs(order []int, places int) [][]bool {
	stops, legs := make([][]int, places), make([][]bool, places)
	for i := range places {
		if legs[i] = make([]bool, places); i == len(order) {
			stops[i] = []int{i}
			continue
		}
		for a, allowed := range p.allowed[order[i]] {
			if allowed {
				stops[i] = append(stops[i], a)
			}
		}
	}
	for i, own := range stops {
		for j := 0; j < places && len(own) == 1; j++ {
			if j != i {
				stops[j] = without(stops[j], own[0])
			}
		}
	}
	for i, own := range stops {
		for _, a := range own {
			for _, b := range stops[(i+1)%places] {
				legs[a][b] = a != b
			}
		}
	}
	return legs
}

// links sorts the costs into those of two variables, those of one, and a constant.
func (p *permutation) links() (links [][]link, singles [][]int64, constant int64) {
	size := len(p.sizes)
	links, constant = make([][]link, size), p.constant
	for range size {
		singles = append(singles, make([]int64, size))
	}
	for _, t := range p.tables {
		v, w := t.scope[0], t.scope[len(t.scope)-1]
		switch forward := (link{w, t.costs, size, 1}); {
		case t.hard:
		case v == w:
			for a, cost := range t.costs {
				singles[v][a] += cost
			}
		default:
			if gap, even := forward.exceeds(link{costs: []int64{0}}, size); even {
				constant += gap
			} else {
				links[v], links[w] = append(links[v], forward), append(links[w], link{v, t.costs, 1, size})
			}
		}
	}
	return links, singles, constant
}

// follow walks along a row or round a ring. It returns nothing if a variable has more than two links.
func follow(links [][]link) (order []int, steps []link) {
	if slices.ContainsFunc(links, func(own []link) bool { return len(own) > 2 }) {
		return nil, nil
	}
	start := max(0, slices.IndexFunc(links, func(own []link) bool { return len(own) < 2 }))
	for from, at := -1, start; from < 0 || at != start; {
		order = append(order, at)
		i := slices.IndexFunc(links[at], func(l link) bool { return l.to != from })
		if i < 0 {
			break
		}
		steps, from, at = append(steps, links[at][i]), at, links[at][i].to
	}
	return order, steps
}

// offerTrip tries a trip from each start, and in both directions.
func (p *permutation) offerTrip(s *finite.State, order, trip []int) bool {
	size, values := len(order), make([]int, len(order))
	for _, direction := range [...]int{1, len(trip) - 1} {
		for start, place := range trip {
			if len(trip) > size && place != size {
				continue
			}
			for i, v := range order {
				values[v] = trip[(start+direction*(i+1))%len(trip)]
			}
			if s.Offer(p.point(values)) {
				return true
			}
		}
	}
	return false
}
