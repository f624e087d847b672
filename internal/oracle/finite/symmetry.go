package finite

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/cegio/cegio/internal/num/sorting"
)

// Where values are mere labels, as of equal machines or of colours, each solution
// has a copy for every way to rename them, and a search would refute them all.
// Value precedence (Law and Lee) keeps one: the labels first appear in order.

// maxLabels bounds the values that are tested for symmetry, each by a pass over the model.
// maxVisits bounds the nodes of all those passes.
const maxLabels, maxVisits = 64, 1 << 21

// labels is a run of interchangeable values of some variables.
type labels struct {
	vars   []ID // in the order in which the labels must first appear
	lo, hi int64
}

// Strengthened returns a model with the same optimum, and with constraints that help propagation.
func (m *Model) Strengthened() *Model {
	out := &Model{Nodes: slices.Clip(m.Nodes), Vars: m.Vars, Objective: m.Objective, Constraints: slices.Clip(m.Constraints)}
	out.addTotals()
	if out.labels = m.findLabels(); out.labels.vars != nil {
		out.addPrecedence()
	}
	if out.overflow {
		return m
	}
	return out
}

// Canonical renames the labels of a point, so that it meets the constraints that Strengthened added.
func (m *Model) Canonical(point []int64) []int64 {
	out, names := slices.Clone(point), map[int64]int64{}
	for _, v := range m.labels.vars {
		if _, ok := names[point[v]]; !ok {
			names[point[v]] = m.labels.lo + int64(len(names))
		}
		out[v] = names[point[v]]
	}
	return out
}

func (m *Model) addPrecedence() {
	l := m.labels
	highest := m.apply(Const, l.lo-1)
	for _, v := range l.vars {
		m.Constraints = append(m.Constraints, m.apply(AtMost, 1, m.sum(0, []int64{1, -1}, v, highest)))
		highest = m.apply(Max, 0, highest, v)
	}
}

// findLabels tries the variables that share the range of the first one to be used as a label alone.
func (m *Model) findLabels() labels {
	numeric, weight, highest := m.numericUses()
	var l labels
	for v := range ID(m.Vars) {
		n := &m.Nodes[v]
		if !numeric[v] && n.Lo < n.Hi && n.Hi-n.Lo < maxLabels && (l.vars == nil || n.Lo == l.lo && n.Hi == l.hi) {
			l = labels{append(l.vars, v), n.Lo, n.Hi}
		}
	}
	member := make([]bool, len(m.Nodes))
	for _, v := range l.vars {
		member[v] = true
	}
	if len(l.vars) < 2 || (l.hi-l.lo)*int64(len(m.Nodes)) > maxVisits || !m.closedOver(member, highest, len(l.vars)) {
		return labels{}
	}
	shapes := map[string]int{}
	plain := m.shape(shapes, member, l.lo-2)
	for k := l.lo; k < l.hi; k++ {
		if !slices.Equal(plain, m.shape(shapes, member, k)) {
			return labels{}
		}
	}
	sorting.Stable(l.vars, func(a, b ID) int { return cmp.Compare(weight[b], weight[a]) })
	return l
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

// shape numbers the objective and the set of constraints, after swapping the members' values k and k + 1.
// Nodes get the same number exactly if they are equal but for the order of arguments that commute.
func (m *Model) shape(shapes map[string]int, member []bool, k int64) []int {
	numbers := make([]int, len(m.Nodes))
	var key []byte
	var args [][2]int64
	for id, n := range m.Nodes {
		if n.Op == Equal && member[n.Args[0]] && (n.K == k || n.K == k+1) {
			n.K = 2*k + 1 - n.K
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
