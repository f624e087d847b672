// Package finite is a problem over finite domains in exact machine integers,
// and what the searches beneath it share.
//
// Orders, schedules and assignments have a structure that neither intervals nor
// a circuit see well. Each package beneath this one is a search for one kind of
// structure. They round nothing, and write no certificate.
package finite

// Limit bounds the size of every value in a Model, and of every partial sum.
const Limit = 1 << 52

// maxDepth bounds the nesting of operations, since searches walk down them by recursion.
const maxDepth = 1 << 12

// ID names a node. Arguments have smaller IDs than their node.
type ID int32

// Op is the operation of a node.
type Op uint8

// The operations, with a for Args[0]. A condition is 1 where it holds, and else 0.
const (
	Const    Op = iota // K
	Var                // variable number K
	Sum                // K + the sum of Coefs[i]*Args[i]
	Mul                // the product of two Args
	Quot               // floor(a/K), with K > 0
	Min                // the least of the Args
	Max                // the greatest of the Args
	Element            // Args[1 + a - K], or the nearest entry
	AtMost             // a <= K; this and the rest are conditions
	Equal              // a == K
	Not                // condition a fails
	And                // all Args hold
	Or                 // one of the Args holds
	Distinct           // no two Args are equal
)

// Node is one operation, with bounds on its value.
type Node struct {
	Op     Op
	Args   []ID
	Coefs  []int64
	K      int64
	Lo, Hi int64
	depth  int
}

// Model asks for the least Objective at which all Constraints hold. Node v is variable v.
type Model struct {
	Nodes       []Node
	Vars        int
	Objective   ID
	Constraints []ID
	// overflow says that a node would pass the Limit or maxDepth, so that the model is of no use.
	overflow bool
	labels   labels // that Strengthened has put in order
	whole    *Model // of which this one is a part
}

// add appends a node that is no variable, and works out its bounds.
func (m *Model) add(n Node) ID {
	switch n.Op {
	case Const:
		n.Lo, n.Hi = n.K, n.K
	case Sum:
		n.Lo, n.Hi = n.K, n.K
		size := abs(n.K)
		for i, a := range n.Args {
			lo, hi := m.times(n.Coefs[i], m.Nodes[a].Lo), m.times(n.Coefs[i], m.Nodes[a].Hi)
			n.Lo, n.Hi, size = n.Lo+min(lo, hi), n.Hi+max(lo, hi), size+max(abs(lo), abs(hi))
			m.overflow = m.overflow || size > Limit
		}
	case Mul:
		a, b := &m.Nodes[n.Args[0]], &m.Nodes[n.Args[1]]
		p, q, r, s := m.times(a.Lo, b.Lo), m.times(a.Lo, b.Hi), m.times(a.Hi, b.Lo), m.times(a.Hi, b.Hi)
		if n.Lo, n.Hi = min(p, q, r, s), max(p, q, r, s); a == b {
			n.Lo = max(n.Lo, 0)
		}
	case Quot:
		n.Lo, n.Hi = FloorDiv(m.Nodes[n.Args[0]].Lo, n.K), FloorDiv(m.Nodes[n.Args[0]].Hi, n.K)
	case Min, Max, Element:
		n.Lo, n.Hi = m.choiceBounds(&n)
	default:
		n.Lo, n.Hi = 0, 1
	}
	for _, a := range n.Args {
		n.depth = max(n.depth, m.Nodes[a].depth+1)
	}
	m.Nodes, m.overflow = append(m.Nodes, n), m.overflow || n.depth > maxDepth
	return ID(len(m.Nodes) - 1)
}

func (m *Model) choiceBounds(n *Node) (lo, hi int64) {
	last := &m.Nodes[n.Args[len(n.Args)-1]]
	lo, hi = last.Lo, last.Hi
	for i, id := range n.Args {
		switch a := &m.Nodes[id]; {
		case n.Op == Min:
			lo, hi = min(lo, a.Lo), min(hi, a.Hi)
		case n.Op == Max:
			lo, hi = max(lo, a.Lo), max(hi, a.Hi)
		case i > 0:
			lo, hi = min(lo, a.Lo), max(hi, a.Hi)
		}
	}
	return lo, hi
}

func (m *Model) times(a, b int64) int64 {
	if a != 0 && abs(b) > Limit/abs(a) {
		m.overflow = true
		return 0
	}
	return a * b
}

func (m *Model) apply(op Op, k int64, args ...ID) ID { return m.add(Node{Op: op, K: k, Args: args}) }

func (m *Model) sum(k int64, coefs []int64, args ...ID) ID {
	return m.add(Node{Op: Sum, K: k, Coefs: coefs, Args: args})
}

// Size returns how many values a node's bounds allow.
func (m *Model) Size(id ID) int64 { return m.Nodes[id].Hi - m.Nodes[id].Lo + 1 }

// IsVar reports whether a node is a variable.
func (m *Model) IsVar(id ID) bool { return int(id) < m.Vars }

// Stripped returns a condition without its negations, and whether their number was even.
func (m *Model) Stripped(id ID) (n *Node, holds bool) {
	for holds = true; m.Nodes[id].Op == Not; holds = !holds {
		id = m.Nodes[id].Args[0]
	}
	return &m.Nodes[id], holds
}

// Difference returns x and y if a node is x - y for two variables.
func (m *Model) Difference(id ID) (x, y ID, ok bool) {
	n := &m.Nodes[id]
	if n.Op != Sum || n.K != 0 || len(n.Args) != 2 || abs(n.Coefs[0]) != 1 || n.Coefs[1] != -n.Coefs[0] {
		return 0, 0, false
	}
	if x, y = n.Args[0], n.Args[1]; n.Coefs[0] < 0 {
		x, y = y, x
	}
	return x, y, m.IsVar(x) && m.IsVar(y)
}

// Term is a multiple of a node.
type Term struct {
	Coef int64
	Node ID
}

// Terms writes a node as a constant plus terms. It opens nested sums, as long
// as the terms stay few and their sizes add up to no more than the Limit.
func (m *Model) Terms(id ID) (constant int64, terms []Term) {
	opened, room := 0, Limit-m.magnitude(id)
	for stack := []Term{{1, id}}; len(stack) > 0; {
		t := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		n := &m.Nodes[t.Node]
		if n.Lo == n.Hi {
			constant += t.Coef * n.Lo
			continue
		}
		if n.Op != Sum || opened > 4*len(m.Nodes) || m.cancelled(t.Node) > room/abs(t.Coef) {
			terms = append(terms, t)
			continue
		}
		constant, opened, room = constant+t.Coef*n.K, opened+len(n.Args), room-abs(t.Coef)*m.cancelled(t.Node)
		for i := len(n.Args) - 1; i >= 0; i-- {
			stack = append(stack, Term{t.Coef * n.Coefs[i], n.Args[i]})
		}
	}
	return constant, terms
}

func (m *Model) magnitude(id ID) int64 { return max(-m.Nodes[id].Lo, m.Nodes[id].Hi) }

// cancelled returns by how much the sizes of a sum's parts exceed its own.
func (m *Model) cancelled(sum ID) int64 {
	n := &m.Nodes[sum]
	size := abs(n.K)
	for i, a := range n.Args {
		size += abs(n.Coefs[i]) * m.magnitude(a)
	}
	return size - m.magnitude(sum)
}

// FloorDiv returns a/b rounded down, for b > 0.
func FloorDiv(a, b int64) int64 {
	if a < 0 {
		return (a - b + 1) / b
	}
	return a / b
}

// CeilDiv returns a/b rounded up, for b > 0.
func CeilDiv(a, b int64) int64 { return -FloorDiv(-a, b) }

func abs(a int64) int64 { return max(a, -a) }
