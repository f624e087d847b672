package network

import (
	"maps"
	"slices"

	"github.com/cegio/cegio/internal/oracle/finite"
	"github.com/cegio/cegio/internal/oracle/finite/tour"
)

// permutation is a network of n variables that take n values, each once. Its
// tables have one or two variables. Idle variables take the values that are left over.
type permutation struct {
	*network
	allowed [][]bool // per variable, the values that it may take
}

// permutation returns nil unless all variables differ and no cost has more than two of them.
func (t *tabulator) permutation() *permutation {
	if !t.allDiffer() || slices.ContainsFunc(t.tables, func(t table) bool { return len(t.scope) > 2 && !t.hard }) {
		return nil
	}
	allowed, values := t.allowedValues()
	size := len(values)
	if size < len(t.vars) || size > maxValues || size*size*len(t.tables) > 2*maxTotal {
		return nil
	}
	n := &network{sizes: slices.Repeat([]int{size}, size), constant: t.constant, partial: t.partial}
	n.point = func(chosen []int) []int64 {
		point := t.model.Corner()
		for i, v := range t.vars {
			point[v] = values[chosen[i]]
		}
		return point
	}
	p := &permutation{n, everything(size)}
	for v, id := range t.vars {
		barred, own := table{[]int{v}, make([]int64, size), true}, &t.part.Nodes[id]
		for a, value := range values {
			if !allowed[v][value] {
				barred.costs[a] = forbidden
			}
			p.allowed[v][a] = allowed[v][value] && own.Lo <= value && value <= own.Hi
		}
		n.tables = append(n.tables, barred)
	}
	for _, old := range t.tables {
		if len(old.scope) > 2 {
			n.partial = true
		} else if len(old.scope) == 2 || !old.hard {
			n.tables = append(n.tables, t.renumbered(old, values))
		}
	}
	return p
}

func everything(size int) (allowed [][]bool) {
	for range size {
		allowed = append(allowed, slices.Repeat([]bool{true}, size))
	}
	return allowed
}

// allowedValues returns the values that each variable may take, and all of them in ascending order.
func (t *tabulator) allowedValues() (allowed []map[int64]bool, values []int64) {
	for v, size := range t.sizes {
		allowed = append(allowed, map[int64]bool{})
		for a := range int64(size) {
			allowed[v][t.least(v)+a] = true
		}
	}
	for _, table := range t.tables {
		for a := 0; table.hard && len(table.scope) == 1 && a < len(table.costs); a++ {
			if v := table.scope[0]; table.costs[a] != 0 {
				delete(allowed[v], t.least(v)+int64(a))
			}
		}
	}
	for _, own := range allowed {
		values = slices.AppendSeq(values, maps.Keys(own))
	}
	slices.Sort(values)
	return allowed, slices.Compact(values)
}

// renumbered returns a table over the values. One that is out of a variable's range gets the cost of the nearest.
func (t *tabulator) renumbered(old table, values []int64) table {
	places := []int{0}
	for _, v := range old.scope {
		var longer []int
		for _, i := range places {
			for _, value := range values {
				longer = append(longer, i*t.sizes[v]+int(max(0, min(int64(t.sizes[v]-1), value-t.least(v)))))
			}
		}
		places = longer
	}
	out := table{old.scope, make([]int64, len(places)), old.hard}
	for i, place := range places {
		out.costs[i] = old.costs[place]
	}
	return out
}

// trip is a round trip that the variables make.
type trip struct {
	*tour.Search
	share float64
}

func (t trip) Share() float64 { return t.share }

// roundTrip returns a search if the costs are those of a round trip or a path. The
// variables may say which place comes at each step, or at which step each place comes.
func (p *permutation) roundTrip() finite.Search {
	const maxInverted = 40
	problem := p.chain()
	if problem == nil && len(p.sizes) <= maxInverted {
		problem = p.inverse().chain()
	}
	if problem == nil {
		return nil
	}
	// Other constraints may rule out all the short trips.
	if p.partial || slices.ContainsFunc(p.tables, func(t table) bool { return t.hard && slices.Max(t.costs) > 0 }) {
		return trip{tour.New(*problem), 2}
	}
	return trip{tour.New(*problem), 16}
}

// inverse returns the costs with the roles of variables and values exchanged.
func (p *permutation) inverse() *permutation {
	size := len(p.sizes)
	n := &network{sizes: p.sizes, constant: p.constant}
	n.point = func(chosen []int) []int64 {
		values := make([]int, size)
		for a, v := range chosen {
			values[v] = a
		}
		return p.point(values)
	}
	place := make([]int, size*size)
	for a := range size {
		for b := a; b < size; b++ {
			scope := slices.Compact([]int{a, b})
			place[a*size+b], n.tables = len(n.tables), append(n.tables, table{scope: scope, costs: make([]int64, n.entries(scope, size*size))})
		}
	}
	for _, t := range p.tables {
		if t.hard {
			continue
		}
		usual, v, w := commonest(t.costs), t.scope[0], t.scope[len(t.scope)-1]
		n.constant += usual
		for i, cost := range t.costs {
			switch a, b := i/size, i%size; {
			case v == w:
				n.tables[place[b*size+b]].costs[v] += cost - usual
			case a < b:
				n.tables[place[a*size+b]].costs[v*size+w] += cost - usual
			case a > b:
				n.tables[place[b*size+a]].costs[w*size+v] += cost - usual
			}
		}
	}
	allowed := everything(size)
	for k := range size * size {
		allowed[k/size][k%size] = p.allowed[k%size][k/size]
	}
	return &permutation{n, allowed}
}

// commonest returns the cost of the majority, if there is one (Boyer and Moore), and else some other.
func commonest(costs []int64) (cost int64) {
	lead := 0
	for _, c := range costs {
		if lead == 0 {
			cost = c
		}
		if lead--; c == cost {
			lead += 2
		}
	}
	return cost
}
