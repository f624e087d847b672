// Package parity solves asserted XOR equations by Gauss-Jordan elimination,
// which clause learning can take exponentially long to imitate.
package parity

import (
	"math/big"

	"github.com/cegio/cegio/bitblast"
)

// These limits keep elimination, which is cubic, to a moment.
const (
	maxInputs    = 1 << 12
	maxEquations = 1 << 10
)

// maxGrowth limits the gates of the solved equations, as a multiple of the
// original ones. Elimination can make a sparse system dense.
const maxGrowth = 8

// Solve returns literals that are all true exactly when all of facts are.
//
// Facts that are XORs of variables up to lastInput are replaced by equations
// that each give one input, the lowest possible, in terms of inputs that none
// gives. Once those others are set, propagation does the rest. Unless
// always is set, it leaves alone a system that would grow too much.
func Solve(b *bitblast.Builder, facts []bitblast.Lit, lastInput int, always bool) []bitblast.Lit {
	s := system{gates: b, lastInput: min(lastInput, maxInputs), forms: make(map[int]*big.Int)}
	var others []bitblast.Lit
	var rows []*big.Int
	for _, l := range facts {
		// A row is a sum that is 0, as the negation of a fact is.
		if row := s.form(-l); row != nil && len(rows) < maxEquations {
			rows = append(rows, row)
		} else {
			others = append(others, l)
		}
	}
	if s.xors == 0 || len(rows) < 2 {
		return facts
	}
	eliminate(rows)
	size := 0
	for _, row := range rows {
		size += len(inputs(row))
	}
	if !always && size > maxGrowth*(s.xors+len(rows)) {
		return facts
	}
	for _, row := range rows {
		sum := bitblast.False
		for _, l := range inputs(row) {
			sum = b.Xor(sum, l)
			b.Note(sum, "the parity of the first terms of an equation from Gauss-Jordan elimination")
		}
		others = append(others, -sum)
	}
	return others
}

// system reads gates as sums modulo 2. Bit v of a sum stands for variable v,
// and so bit 1 for the constant 1.
type system struct {
	gates     *bitblast.Builder
	lastInput int
	forms     map[int]*big.Int // by variable; nil if it is no such sum
	xors      int              // the gates among them
}

// form returns a new sum that equals l, or nil if there is none.
func (s *system) form(l bitblast.Lit) *big.Int {
	sum, known := s.forms[l.Var()]
	if !known {
		sum = s.expand(l.Var())
		s.forms[l.Var()] = sum
	}
	if sum == nil {
		return nil
	}
	if sum = new(big.Int).Set(sum); l < 0 {
		sum.SetBit(sum, 1, 1-sum.Bit(1))
	}
	return sum
}

func (s *system) expand(v int) *big.Int {
	sum, g := new(big.Int), s.gates.Gate(v)
	if g.Kind <= bitblast.Input && v <= s.lastInput {
		return sum.SetBit(sum, v, 1)
	}
	if g.Kind != bitblast.Xor && g.Kind != bitblast.Parity {
		return nil
	}
	for _, a := range g.Args {
		part := s.form(a)
		if part == nil {
			return nil
		}
		sum.Xor(sum, part)
	}
	s.xors += len(g.Args) - 1
	return sum
}

// eliminate leaves the lowest input of each row in that row alone.
func eliminate(rows []*big.Int) {
	for i, row := range rows {
		unknowns := new(big.Int).Rsh(row, 2)
		if unknowns.Sign() == 0 {
			continue
		}
		pivot := int(unknowns.TrailingZeroBits()) + 2
		for j, other := range rows {
			if j != i && other.Bit(pivot) == 1 {
				other.Xor(other, row)
			}
		}
	}
}

// inputs lists the terms of a sum from the highest, so that the chains of
// gates for different rows start alike and end with their pivots.
func inputs(sum *big.Int) (lits []bitblast.Lit) {
	for v := sum.BitLen() - 1; v > 0; v-- {
		if sum.Bit(v) == 1 {
			lits = append(lits, bitblast.Lit(v))
		}
	}
	return lits
}
