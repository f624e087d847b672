package finite

// Precedence says that one variable is at least so much above another.
type Precedence struct {
	From, To ID
	Gap      int64
}

// Precedence reads a condition as one, if it is.
func (m *Model) Precedence(id ID) (p Precedence, ok bool) {
	n, holds := m.Stripped(id)
	if n.Op != AtMost {
		return p, false
	}
	x, y, ok := m.Difference(n.Args[0])
	if holds {
		return Precedence{x, y, -n.K}, ok
	}
	return Precedence{y, x, n.K + 1}, ok
}

// Disjunction reads a condition as saying that two tasks do not overlap: one or the other comes first, by a positive gap.
func (m *Model) Disjunction(id ID) (p, q Precedence, ok bool) {
	n, holds := m.Stripped(id)
	if n.Op != Or || !holds || len(n.Args) != 2 {
		return p, q, false
	}
	p, okP := m.Precedence(n.Args[0])
	q, okQ := m.Precedence(n.Args[1])
	return p, q, okP && okQ && p.From == q.To && p.To == q.From && p.From != p.To && p.Gap > 0 && q.Gap > 0
}
