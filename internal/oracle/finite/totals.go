package finite

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/cegio/cegio/internal/num/sorting"
)

// addTotals says that the loads of all machines add up to the work there is
// (Shaw's constraint for bin packing). No single load knows that, and yet it
// is what stops a search from leaving the first machines too empty.
func (m *Model) addTotals() {
	groups, keys := map[string][]ID{}, []string(nil)
	for id := range ID(len(m.Nodes)) {
		if key, ok := m.loadKey(id); ok {
			if groups[key] == nil {
				keys = append(keys, key)
			}
			groups[key] = append(groups[key], id)
		}
	}
	for _, key := range keys {
		m.addTotal(groups[key])
	}
}

// tested returns the first argument of a sum that tests a variable for a value, or nil.
func (m *Model) tested(sum ID) *Node {
	for _, a := range m.Nodes[sum].Args {
		if test := &m.Nodes[a]; test.Op == Equal && m.IsVar(test.Args[0]) {
			return test
		}
	}
	return nil
}

// loadKey reports whether a node sums weights for the variables that have one value.
// It may hold plain variables too, such as a common limit. The key names the variables and weights.
func (m *Model) loadKey(id ID) (key string, ok bool) {
	n := &m.Nodes[id]
	if n.Op != Sum || len(n.Args) < 3 || m.tested(id) == nil {
		return "", false
	}
	var items []Term
	value := m.tested(id).K
	for i, a := range n.Args {
		switch test := &m.Nodes[a]; {
		case m.IsVar(a):
			items = append(items, Term{n.Coefs[i], -1 - a})
		case test.Op == Equal && m.IsVar(test.Args[0]) && test.K == value:
			items = append(items, Term{n.Coefs[i], test.Args[0]})
		default:
			return "", false
		}
	}
	sorting.Sort(items, func(a, b Term) int { return cmp.Compare(a.Node, b.Node) })
	var text []byte
	for _, item := range items {
		text = binary.AppendVarint(binary.AppendVarint(text, int64(item.Node)), item.Coef)
	}
	return string(text), true
}

// addTotal adds the constraint for loads with one key, if they cover all values of the variables.
func (m *Model) addTotal(loads []ID) {
	value := func(load ID) int64 { return m.tested(load).K }
	sorting.Stable(loads, func(a, b ID) int { return cmp.Compare(value(a), value(b)) })
	loads = slices.CompactFunc(loads, func(a, b ID) bool { return value(a) == value(b) })
	first, lo, hi := m.Nodes[loads[0]], value(loads[0]), value(loads[len(loads)-1])
	if hi-lo+1 != int64(len(loads)) {
		return
	}
	var total int64
	for _, load := range loads {
		total += m.Nodes[load].K
	}
	args, coefs := loads, slices.Repeat([]int64{1}, len(loads))
	for i, a := range first.Args {
		if m.IsVar(a) {
			args, coefs = append(args, a), append(coefs, m.times(-first.Coefs[i], hi-lo+1))
		} else if v := &m.Nodes[m.Nodes[a].Args[0]]; v.Lo < lo || v.Hi > hi {
			return
		} else {
			total += first.Coefs[i]
		}
	}
	m.Constraints = append(m.Constraints, m.apply(Equal, total, m.sum(0, coefs, args...)))
}
