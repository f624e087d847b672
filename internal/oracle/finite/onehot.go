package finite

import "slices"

// A choice among k machines is often written as k Booleans of which exactly one
// is 1. As one variable with k values, it has its symmetry and its tables seen.

// Packing relates the points of a model to those of its Packed form. The zero value changes nothing.
type Packing struct {
	// groups has for each packed variable the Booleans that it stands for, or the one variable that it is.
	groups [][]ID
	vars   int
}

// Packed returns a model in which such groups are variables, if every Boolean is in a group. Otherwise it returns m.
func (m *Model) Packed() (*Model, Packing) {
	packing, kept := m.findGroups()
	if packing.groups == nil {
		return m, packing
	}
	out, ids := &Model{Vars: len(packing.groups)}, make([]ID, len(m.Nodes))
	for v, group := range packing.groups {
		n := Node{Op: Var, K: int64(v), Hi: int64(len(group) - 1)}
		if len(group) == 1 {
			n.Lo, n.Hi = m.Nodes[group[0]].Lo, m.Nodes[group[0]].Hi
		} else if k := slices.IndexFunc(group, func(a ID) bool { return m.Nodes[a].Lo == 1 }); k >= 0 {
			n.Lo, n.Hi = int64(k), int64(k)
		}
		out.Nodes, ids[group[0]] = append(out.Nodes, n), ID(v)
	}
	for v, group := range packing.groups {
		for k := 0; k < len(group) && len(group) > 1; k++ {
			ids[group[k]] = out.apply(Equal, int64(k), ID(v))
			// Of a Boolean that is fixed, the variable's range may not say enough.
			if own, packed := &m.Nodes[group[k]], out.Nodes[v]; own.Lo == 1 && packed.Lo != int64(k) {
				out.Constraints = append(out.Constraints, ids[group[k]])
			} else if own.Hi == 0 && packed.Lo <= int64(k) && int64(k) <= packed.Hi {
				out.Constraints = append(out.Constraints, out.apply(Not, 0, ids[group[k]]))
			}
		}
	}
	for id := m.Vars; id < len(m.Nodes); id++ {
		n := m.Nodes[id]
		n.Args, n.depth = slices.Clone(n.Args), 0
		for i, a := range n.Args {
			n.Args[i] = ids[a]
		}
		ids[id] = out.add(n)
	}
	for _, c := range kept {
		out.Constraints = append(out.Constraints, ids[c])
	}
	if out.Objective = ids[m.Objective]; out.overflow {
		return m, Packing{}
	}
	return out, packing
}

// findGroups also returns the constraints that do not make a group.
func (m *Model) findGroups() (packing Packing, others []ID) {
	grouped := make([]bool, m.Vars)
	boolean := func(id ID) bool { return m.IsVar(id) && m.Nodes[id].Lo >= 0 && m.Nodes[id].Hi <= 1 }
	for _, c := range m.Constraints {
		if n := &m.Nodes[c]; n.Op == Equal && n.K == 1 {
			sum := &m.Nodes[n.Args[0]]
			if sum.Op == Sum && sum.K == 0 && len(sum.Args) > 1 && slices.Min(sum.Coefs) == 1 && slices.Max(sum.Coefs) == 1 &&
				!slices.ContainsFunc(sum.Args, func(a ID) bool { return !boolean(a) || grouped[a] }) &&
				len(slices.Compact(slices.Sorted(slices.Values(sum.Args)))) == len(sum.Args) {
				packing.groups = append(packing.groups, slices.Sorted(slices.Values(sum.Args)))
				for _, a := range sum.Args {
					grouped[a] = true
				}
				continue
			}
		}
		others = append(others, c)
	}
	if packing.vars = m.Vars; packing.groups == nil {
		return Packing{}, nil
	}
	for v := range ID(m.Vars) {
		if !grouped[v] && boolean(v) && m.Size(v) > 1 {
			return Packing{}, nil
		} else if !grouped[v] {
			packing.groups = append(packing.groups, []ID{v})
		}
	}
	return packing, others
}

// Pack returns the packed form of a point. A group without a 1 gets a value that is out of range.
func (p Packing) Pack(point []int64) []int64 {
	if p.groups == nil {
		return point
	}
	out := make([]int64, len(p.groups))
	for v, group := range p.groups {
		if out[v] = point[group[0]]; len(group) > 1 {
			out[v] = int64(slices.IndexFunc(group, func(a ID) bool { return point[a] == 1 }))
		}
	}
	return out
}

// Unpack is the inverse of Pack.
func (p Packing) Unpack(point []int64) []int64 {
	if p.groups == nil {
		return point
	}
	out := make([]int64, p.vars)
	for v, group := range p.groups {
		if len(group) > 1 {
			out[group[point[v]]] = 1
		} else {
			out[group[0]] = point[v]
		}
	}
	return out
}
