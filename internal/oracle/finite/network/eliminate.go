package network

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/cegio/cegio/internal/num/sorting"
	"github.com/cegio/cegio/internal/oracle/finite"
)

// varSet is a set of variables.
type varSet [maxEliminated / 64]uint64

func (s *varSet) has(v int) bool { return s[v/64]>>(v%64)&1 == 1 }
func (s *varSet) add(v int)      { s[v/64] |= 1 << (v % 64) }
func (s *varSet) remove(v int)   { s[v/64] &^= 1 << (v % 64) }

func (s *varSet) join(other *varSet) {
	for i := range s {
		s[i] |= other[i]
	}
}

// beyond returns how many members another set lacks.
func (s *varSet) beyond(other *varSet) (count int) {
	for i := range s {
		count += bits.OnesCount64(s[i] &^ other[i])
	}
	return count
}

// eliminationOrder takes next the variable that ties the fewest new pairs together (min-fill).
func (n *network) eliminationOrder(state *finite.State) (order []int) {
	near, left := make([]varSet, len(n.sizes)), make([]int, len(n.sizes))
	for v := range left {
		left[v] = v
	}
	for _, t := range n.tables {
		for _, v := range t.scope {
			for _, w := range t.scope {
				near[v].add(w)
			}
		}
	}
	for len(left) > 0 {
		best, least := 0, 0
		for i, v := range left {
			fill := 0
			for _, w := range left {
				if near[v].has(w) {
					fill += 1 + len(n.sizes)*near[v].beyond(&near[w])
				}
			}
			if i == 0 || fill < least {
				best, least = v, fill
			}
		}
		state.Work += int64(len(left) * len(left))
		order, left = append(order, best), without(left, best)
		for _, w := range left {
			if near[best].has(w) {
				near[w].join(&near[best])
				near[w].remove(best)
			}
		}
	}
	return order
}

func without(list []int, v int) []int {
	return slices.DeleteFunc(slices.Clone(list), func(w int) bool { return w == v })
}

// group is a mini-bucket.
type group struct {
	scope  []int
	tables []*table
}

// groups packs tables, the widest first, so that no group's sum has more entries than a limit or than its first table.
func (n *network) groups(tables []*table, limit int) (groups []group) {
	var scope []int
	tables = slices.Clone(tables)
	sorting.Stable(tables, func(s, t *table) int { return cmp.Compare(len(t.scope), len(s.scope)) })
	for _, t := range tables {
		i := slices.IndexFunc(groups, func(g group) bool {
			scope = append(scope[:0], g.scope...)
			for _, v := range t.scope {
				if !slices.Contains(g.scope, v) {
					scope = append(scope, v)
				}
			}
			return len(scope) == len(g.scope) || n.entries(scope, limit) <= limit
		})
		if i < 0 {
			groups = append(groups, group{t.scope, []*table{t}})
		} else {
			groups[i] = group{slices.Sorted(slices.Values(scope)), append(groups[i].tables, t)}
		}
	}
	return groups
}

// minimize returns the least sum of a group's tables over one variable, for each assignment of the others.
func (n *network) minimize(g group, v int) *table {
	out := &table{scope: without(g.scope, v)}
	out.costs = make([]int64, n.entries(out.scope, maxMessages))
	// When digit d of the assignment rises and the later ones return to 0, the tables' indices move by jumps[d].
	jumps, back := make([][]int, len(out.scope)), make([]int, len(g.tables))
	for d, w := range slices.Backward(out.scope) {
		for k, t := range g.tables {
			jumps[d] = append(jumps[d], n.stride(t, w)-back[k])
			back[k] += n.stride(t, w) * (n.sizes[w] - 1)
		}
	}
	places, strides, digits := make([]int, len(g.tables)), make([]int, len(g.tables)), make([]int, len(out.scope))
	for k, t := range g.tables {
		strides[k] = n.stride(t, v)
	}
	for i := range out.costs {
		least := int64(forbidden)
		for value := range n.sizes[v] {
			var total int64
			for k, t := range g.tables {
				total = min(total+t.costs[places[k]+value*strides[k]], forbidden)
			}
			least = min(least, total)
		}
		out.costs[i] = least
		d := len(digits) - 1
		for ; d >= 0 && digits[d] == n.sizes[out.scope[d]]-1; d-- {
			digits[d] = 0
		}
		if d >= 0 {
			digits[d]++
			for k, jump := range jumps[d] {
				places[k] += jump
			}
		}
	}
	return out
}
