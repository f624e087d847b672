package finite

import (
	"cmp"
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/cegio/cegio/internal/num/sorting"
)

// Where values are mere labels, as of equal machines or of colours, each solution
// has a copy for every way to rename them, and a search would refute them all.
// Value precedence (Law and Lee) keeps one: the labels first appear in order.

// maxLabels bounds the values that are tested for symmetry, each by a pass over the model.
// maxVisits bounds the nodes of all those passes.
const maxLabels, maxVisits = 64, 1 << 21

// labels are interchangeable values of some variables.
type labels struct {
	vars    []ID      // in the order in which the labels must first appear
	classes [][]int64 // each of values that can be swapped, in ascending order
}

// Strengthened returns a model with the same optimum, and with constraints that help propagation.
func (m *Model) Strengthened() *Model {
	out := &Model{Nodes: slices.Clip(m.Nodes), Vars: m.Vars, Objective: m.Objective, Constraints: slices.Clip(m.Constraints)}
	out.addTotals()
	out.labels = m.findLabels()
	for _, class := range out.labels.classes {
		out.addPrecedence(class)
	}
	if out.overflow {
		return m
	}
	return out
}

// Canonical renames the labels of a point, so that it meets the constraints that Strengthened added.
func (m *Model) Canonical(point []int64) []int64 {
	out := slices.Clone(point)
	for _, class := range m.labels.classes {
		names := map[int64]int64{}
		for _, v := range m.labels.vars {
			if !slices.Contains(class, point[v]) {
				continue
			}
			if _, ok := names[point[v]]; !ok {
				names[point[v]] = class[len(names)]
			}
			out[v] = names[point[v]]
		}
	}
	return out
}

// addPrecedence lets each variable take at most the next value of a class after those that earlier ones have.
func (m *Model) addPrecedence(class []int64) {
	first, last := class[0], class[len(class)-1]
	highest := m.apply(Const, first-1)
	for _, v := range m.labels.vars {
		n, rank := m.Nodes[v], v
		if n.Lo > first || n.Hi < last {
			continue
		}
		if n.Hi-first >= int64(len(class)) {
			// The ranks in the class count from its first value, and other values are below them all.
			args := []ID{v}
			for x := n.Lo; x <= n.Hi; x++ {
				args = append(args, m.apply(Const, first+int64(slices.Index(class, x))))
			}
			rank = m.apply(Element, n.Lo, args...)
		}
		m.Constraints = append(m.Constraints, m.apply(AtMost, 1, m.sum(0, []int64{1, -1}, rank, highest)))
		highest = m.apply(Max, 0, highest, rank)
	}
}

// findLabels tries the variables that share the range of the first one to be used as a label alone.
// In a part of the domain some are narrower than others, so it then tries all within the widest range.
func (m *Model) findLabels() labels {
	numeric, weight, highest := m.numericUses()
	var alike, within []ID
	var widest *Node
	for v := range ID(m.Vars) {
		n := &m.Nodes[v]
		if numeric[v] || n.Lo == n.Hi || n.Hi-n.Lo >= maxLabels {
			continue
		}
		if alike == nil || n.Lo == m.Nodes[alike[0]].Lo && n.Hi == m.Nodes[alike[0]].Hi {
			alike = append(alike, v)
		}
		if widest == nil || n.Hi-n.Lo > widest.Hi-widest.Lo {
			widest = n
		}
	}
	if widest == nil {
		return labels{}
	}
	for v := range ID(m.Vars) {
		if n := &m.Nodes[v]; !numeric[v] && widest.Lo <= n.Lo && n.Hi <= widest.Hi {
			within = append(within, v)
		}
	}
	l := m.labelsOf(alike, &m.Nodes[alike[0]], highest)
	if l.vars == nil && !slices.Equal(alike, within) {
		l = m.labelsOf(within, widest, highest)
	}
	sorting.Stable(l.vars, func(a, b ID) int { return cmp.Compare(weight[b], weight[a]) })
	return l
}

// labelsOf returns the labels of some variables whose values are in the range of a node, or none if one swap changes the model.
func (m *Model) labelsOf(vars []ID, hull *Node, highest ID) labels {
	member := make([]bool, len(m.Nodes))
	for _, v := range vars {
		member[v] = true
	}
	if len(vars) < 2 || (hull.Hi-hull.Lo)*int64(len(m.Nodes)) > maxVisits || !m.closedOver(member, highest, len(vars)) {
		return labels{}
	}
	shapes, classes := map[string]int{}, m.classes(member, hull)
	plain := m.shape(shapes, member, 0, 0)
	for _, class := range classes {
		for i, k := range class[1:] {
			if !slices.Equal(plain, m.shape(shapes, member, class[i], k)) {
				return labels{}
			}
		}
	}
	return labels{vars, classes}
}

// classes groups the values in the range of a node, so that each member may take all of a class or none. It leaves out single values.
func (m *Model) classes(member []bool, hull *Node) (classes [][]int64) {
	allowed := make([]uint64, m.Vars)
	for v, n := range m.Nodes[:m.Vars] {
		if member[v] {
			allowed[v] = (1<<(n.Hi-n.Lo+1) - 1) << (n.Lo - hull.Lo)
		}
	}
	for _, c := range m.Constraints {
		if n, holds := m.Stripped(c); n.Op == Equal && !holds && member[n.Args[0]] {
			allowed[n.Args[0]] &^= 1 << uint64(n.K-hull.Lo)
		}
	}
	for left := ^uint64(0) >> (63 - (hull.Hi - hull.Lo)); left != 0; {
		set, first := left, left&-left
		for _, own := range allowed {
			if own&first == 0 {
				own = ^own
			}
			set &= own
		}
		var class []int64
		for left &^= set; set != 0; set &= set - 1 {
			class = append(class, hull.Lo+int64(bits.TrailingZeros64(set)))
		}
		if len(class) > 1 {
			classes = append(classes, class)
		}
	}
	return classes
}

// numericUses marks the nodes that are used otherwise than in a test for equality, and weighs
// the variables by their coefficients or uses. An objective that is the greatest of some variables
// does not count, since it cannot rise when labels are put in order; highest is that node, or -1.
func (m *Model) numericUses() (numeric []bool, weight []int64, highest ID) {
	numeric, weight, highest = make([]bool, len(m.Nodes)), make([]int64, m.Vars), -1
	if n := &m.Nodes[m.Objective]; n.Op == Max && int(m.Objective) >= m.Vars && !m.used(m.Objective) {
		if !slices.ContainsFunc(n.Args, func(a ID) bool { return !m.IsVar(a) }) {
			highest = m.Objective
		}
	}
	numeric[m.Objective] = true
	for id := ID(len(m.Nodes) - 1); id >= 0; id-- {
		n := &m.Nodes[id]
		_, _, difference := m.Difference(id)
		for i, a := range n.Args {
			switch {
			case n.Op == Equal && (n.K == 0 || m.IsVar(a)), n.Op == Distinct && m.IsVar(a), id == highest, difference && !numeric[id]:
			default:
				numeric[a] = true
			}
			if test := &m.Nodes[a]; n.Op == Sum && test.Op == Equal && m.IsVar(test.Args[0]) {
				weight[test.Args[0]] = max(weight[test.Args[0]], abs(n.Coefs[i]))
			} else if m.IsVar(a) && difference {
				weight[a]++
			}
		}
	}
	return numeric, weight, highest
}

func (m *Model) used(id ID) bool {
	return slices.ContainsFunc(m.Nodes[id:], func(n Node) bool { return slices.Contains(n.Args, id) })
}

// closedOver reports whether the members are compared only with each other, and the highest is of all or none.
func (m *Model) closedOver(member []bool, highest ID, members int) bool {
	for id, n := range m.Nodes {
		inside := 0
		for _, a := range n.Args {
			if member[a] {
				inside++
			}
		}
		if inside > 0 && (inside < len(n.Args) || ID(id) == highest && len(slices.Compact(slices.Sorted(slices.Values(n.Args)))) < members) {
			return false
		}
	}
	return true
}

// shape numbers the objective and the set of constraints, after swapping the members' values j and k.
// Nodes get the same number exactly if they are equal but for the order of arguments that commute.
func (m *Model) shape(shapes map[string]int, member []bool, j, k int64) []int {
	numbers := make([]int, len(m.Nodes))
	var key []byte
	var args [][2]int64
	for id, n := range m.Nodes {
		if n.Op == Equal && member[n.Args[0]] && (n.K == j || n.K == k) {
			n.K = j + k - n.K
		}
		args = args[:0]
		for i, a := range n.Args {
			if args = append(args, [2]int64{int64(numbers[a])}); n.Op == Sum {
				args[i][1] = n.Coefs[i]
			}
		}
		if n.Op != Element {
			sorting.Sort(args, func(a, b [2]int64) int { return slices.Compare(a[:], b[:]) })
		}
		key = binary.AppendVarint(append(key[:0], byte(n.Op)), n.K)
		for _, a := range args {
			key = binary.AppendVarint(binary.AppendVarint(key, a[0]), a[1])
		}
		number, ok := shapes[string(key)]
		if !ok {
			number = len(shapes)
			shapes[string(key)] = number
		}
		numbers[id] = number
	}
	var roots []int
	for _, c := range m.Constraints {
		roots = append(roots, numbers[c])
	}
	slices.Sort(roots)
	return append(slices.Compact(roots), numbers[m.Objective])
}
