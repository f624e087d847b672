package sat

import "slices"

// maxGateInputs is the number of variables in a truth table.
const maxGateInputs = 8

// table is a set of assignments to the inputs of a gate, a bit for each.
type table [1 << maxGateInputs / 64]uint64

// gateMap holds the buffers of findTableGate.
type gateMap struct {
	inputs []variable
	rows   []gateRow
}

// gateRow is a clause over the inputs and the pivot.
type gateRow struct {
	side, index int
	forces      table // where the clause forces the pivot
	later       table // the union of forces over all later rows
}

// findGate seeks clauses that force the pivot to some value whatever the other
// variables are, and moves them to the front of their sides.
func (e *eliminator) findGate(pivot lit) {
	e.inGate = [2]int{}
	if !e.findAndGate(0, pivot) && !e.findAndGate(1, pivot.not()) {
		e.findTableGate(pivot)
	}
}

func (e *eliminator) addToGate(side, index int) {
	clauses, n := e.sides[side], e.inGate[side]
	clauses[n], clauses[index] = clauses[index], clauses[n]
	e.inGate[side]++
}

// findAndGate recognises output = a and b and ..., of any width. With one input
// that is an equivalence, and elimination is substitution.
func (e *eliminator) findAndGate(side int, output lit) bool {
	s := e.s
	s.stats.Ticks += int64(len(e.sides[0]) + len(e.sides[1]))
	e.clause = append(e.clause[:0], output)
	for _, c := range e.sides[1-side] {
		if lits := s.arena.lits(c); len(lits) == 2 {
			e.clause = append(e.clause, lits[0]^lits[1]^output) // the other literal, negated
		}
	}
	s.setMarks(e.clause, true)
	base := slices.IndexFunc(e.sides[side], func(c ref) bool {
		return !slices.ContainsFunc(s.arena.lits(c), func(l lit) bool { return !s.marked[l] })
	})
	s.setMarks(e.clause, false)
	if base < 0 {
		return false
	}
	wide := s.arena.lits(e.sides[side][base])
	e.addToGate(side, base)
	for i, c := range e.sides[1-side] {
		if lits := s.arena.lits(c); len(lits) == 2 && slices.Contains(wide, lits[0]^lits[1]^output) {
			e.addToGate(1-side, i)
		}
	}
	return true
}

// findTableGate recognises any function of a few inputs, such as parity,
// majority and choice, by its truth table (definition mining: Fleury and Biere,
// who use a small solver instead).
func (e *eliminator) findTableGate(pivot lit) {
	e.chooseInputs(pivot)
	g := &e.gateMap
	g.rows = g.rows[:0]
	for side, clauses := range e.sides {
		for i, c := range clauses {
			if forces, ok := g.forcedBy(e.s.arena.lits(c), pivot); ok {
				g.rows = append(g.rows, gateRow{side: side, index: i, forces: forces})
			}
		}
	}
	var all table
	for i := len(g.rows) - 1; i >= 0; i-- {
		g.rows[i].later = all
		all = all.union(g.rows[i].forces)
	}
	if !all.full() {
		return
	}
	var kept table
	for _, row := range g.rows {
		if !kept.union(row.later).full() {
			kept = kept.union(row.forces)
			e.addToGate(row.side, row.index)
		}
	}
}

// chooseInputs picks variables that occur with both signs beside the pivot, as
// every input of a gate does. It takes the oldest clauses first, since a circuit
// defines a gate before it uses it.
func (e *eliminator) chooseInputs(pivot lit) {
	s, g := e.s, &e.gateMap
	s.stats.Ticks += int64(4 * (len(e.sides[0]) + len(e.sides[1])))
	g.inputs = g.inputs[:0]
	for _, c := range e.sides[0] {
		s.setMarks(s.arena.lits(c), true)
	}
	for _, c := range e.sides[1] {
		for _, l := range s.arena.lits(c) {
			v := l.variable()
			if s.marked[l.not()] && v != pivot.variable() && len(g.inputs) < maxGateInputs && !slices.Contains(g.inputs, v) {
				g.inputs = append(g.inputs, v)
			}
		}
	}
	for _, c := range e.sides[0] {
		s.setMarks(s.arena.lits(c), false)
	}
}

// forcedBy returns the assignments that make all of a clause false but the
// pivot's variable. It fails if the clause has a variable that is no input.
func (g *gateMap) forcedBy(lits []lit, pivot lit) (t table, ok bool) {
	for i := range t {
		t[i] = ^uint64(0)
	}
	for _, l := range lits {
		if l.variable() == pivot.variable() {
			continue
		}
		input := slices.Index(g.inputs, l.variable())
		if input < 0 {
			return t, false
		}
		for i := range t {
			t[i] &= whereFalse(input, i) ^ -uint64(l&1)
		}
	}
	return t, true
}

// whereFalse is one word of the table of the assignments that make an input false.
func whereFalse(input, word int) uint64 {
	if input >= 6 {
		return uint64(word>>(input-6)&1) - 1
	}
	return [...]uint64{
		0x5555555555555555, 0x3333333333333333, 0x0f0f0f0f0f0f0f0f,
		0x00ff00ff00ff00ff, 0x0000ffff0000ffff, 0x00000000ffffffff,
	}[input]
}

func (t table) union(u table) table {
	for i := range t {
		t[i] |= u[i]
	}
	return t
}

func (t table) full() bool {
	return !slices.ContainsFunc(t[:], func(word uint64) bool { return ^word != 0 })
}
