package sat_test

import "github.com/cegio/cegio/internal/sat"

// multiplier is the circuit product = x * y, least significant bits first.
type multiplier struct {
	clauses
	vars          sat.Lit
	x, y, product []sat.Lit
}

func newMultiplier(width int) *multiplier {
	m := &multiplier{}
	zero := m.fresh()
	m.clauses = clauses{{-zero}}
	for range width {
		m.x, m.y = append(m.x, m.fresh()), append(m.y, m.fresh())
	}
	columns := make([][]sat.Lit, 2*width+1)
	for i, a := range m.x {
		for j, b := range m.y {
			columns[i+j] = append(columns[i+j], m.majority(a, b, zero))
		}
	}
	for i := range 2 * width {
		bits := columns[i]
		if len(bits)%2 == 0 {
			bits = append(bits, zero)
		}
		for len(bits) > 1 {
			columns[i+1] = append(columns[i+1], m.majority(bits[0], bits[1], bits[2]))
			bits = append(bits[3:], m.xor(m.xor(bits[0], bits[1]), bits[2]))
		}
		m.product = append(m.product, bits[0])
	}
	return m
}

func (m *multiplier) fresh() sat.Lit {
	m.vars++
	return m.vars
}

func (m *multiplier) xor(a, b sat.Lit) sat.Lit {
	o := m.fresh()
	m.clauses = append(m.clauses, xorGate(o, a, b)...)
	return o
}

func (m *multiplier) majority(a, b, c sat.Lit) sat.Lit {
	o := m.fresh()
	m.clauses = append(m.clauses, majorityGate(o, a, b, c)...)
	return o
}

func xorGate(o, a, b sat.Lit) clauses {
	return clauses{{-o, a, b}, {-o, -a, -b}, {o, -a, b}, {o, a, -b}}
}

func majorityGate(o, a, b, c sat.Lit) clauses {
	return clauses{{-a, -b, o}, {-a, -c, o}, {-b, -c, o}, {a, b, -o}, {a, c, -o}, {b, c, -o}}
}

// spell returns the literals that give a word the value n.
func spell(word []sat.Lit, n uint64) []sat.Lit {
	lits := make([]sat.Lit, len(word))
	for i, l := range word {
		lits[i] = l * sat.Lit(2*int(n>>i&1)-1)
	}
	return lits
}

func read(s sat.Solver, word []sat.Lit) (n uint64) {
	for i, l := range word {
		if s.Value(l) {
			n |= 1 << i
		}
	}
	return n
}
