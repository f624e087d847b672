package finite

import "slices"

// Evaluator works out nodes at a point, and only those that are asked for.
type Evaluator struct {
	// Work counts the nodes and arguments visited.
	Work int64

	model  *Model
	point  []int64
	values []int64
	stamps []int64 // a value is current if its stamp is now
	now    int64
}

// NewEvaluator returns an Evaluator that has no point yet.
func NewEvaluator(m *Model) *Evaluator {
	return &Evaluator{model: m, values: make([]int64, len(m.Nodes)), stamps: make([]int64, len(m.Nodes))}
}

// Move goes to a point, which must be within the variables' bounds and stay as it is until the next move.
func (e *Evaluator) Move(point []int64) {
	e.point = point
	e.now++
}

// Feasible reports whether all constraints hold.
func (e *Evaluator) Feasible() bool { return !e.some(e.model.Constraints, 0) }

// Value returns the value of a node.
func (e *Evaluator) Value(id ID) int64 {
	if e.model.IsVar(id) {
		return e.point[id]
	}
	if e.stamps[id] != e.now {
		e.values[id], e.stamps[id] = e.compute(&e.model.Nodes[id]), e.now
	}
	return e.values[id]
}

func (e *Evaluator) compute(n *Node) int64 {
	e.Work += 3
	switch n.Op {
	case Const:
		return n.K
	case Sum:
		total := n.K
		for i, a := range n.Args {
			total += n.Coefs[i] * e.Value(a)
		}
		e.Work += int64(len(n.Args))
		return total
	case Mul:
		return e.Value(n.Args[0]) * e.Value(n.Args[1])
	case Quot:
		return FloorDiv(e.Value(n.Args[0]), n.K)
	case Min, Max:
		best := e.Value(n.Args[0])
		for _, a := range n.Args[1:] {
			if x := e.Value(a); (x < best) == (n.Op == Min) {
				best = x
			}
		}
		return best
	case Element:
		return e.Value(n.Args[1+max(0, min(int64(len(n.Args)-2), e.Value(n.Args[0])-n.K))])
	}
	if e.holds(n) {
		return 1
	}
	return 0
}

func (e *Evaluator) holds(n *Node) bool {
	switch n.Op {
	case AtMost:
		return e.Value(n.Args[0]) <= n.K
	case Equal:
		return e.Value(n.Args[0]) == n.K
	case Not, And:
		return e.some(n.Args, 0) == (n.Op == Not)
	case Or:
		return e.some(n.Args, 1)
	}
	values := make([]int64, len(n.Args))
	for i, a := range n.Args {
		values[i] = e.Value(a)
	}
	slices.Sort(values)
	e.Work += 8 * int64(len(values))
	return len(slices.Compact(values)) == len(n.Args)
}

func (e *Evaluator) some(ids []ID, value int64) bool {
	for _, id := range ids {
		if e.Work++; e.Value(id) == value {
			return true
		}
	}
	return false
}

// Scopes returns for each node the variables that it depends on, in ascending
// order. A node with more than most of them gets nil; a constant gets an empty list.
func (m *Model) Scopes(most int) [][]ID {
	scopes := make([][]ID, len(m.Nodes))
	for id, n := range m.Nodes {
		scope := []ID{}
		if n.Op == Var && n.Lo < n.Hi {
			scope = []ID{ID(id)}
		}
		for _, a := range n.Args {
			for _, v := range scopes[a] {
				if i, found := slices.BinarySearch(scope, v); !found {
					scope = slices.Insert(scope, i, v)
				}
			}
			if scopes[a] == nil || len(scope) > most {
				scope = nil
				break
			}
		}
		scopes[id] = scope
	}
	return scopes
}

// Corner returns the point at which every variable is least.
func (m *Model) Corner() []int64 {
	point := make([]int64, m.Vars)
	for v := range point {
		point[v] = m.Nodes[v].Lo
	}
	return point
}
