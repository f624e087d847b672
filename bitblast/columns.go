package bitblast

import "math/big"

// Columns is a sum that is not yet added up, laid out as on paper: a literal
// in column i counts 2^i. Any number of words and products can go in before
// [Builder.Compress] adds them all, with no intermediate results to carry
// through. The zero value is the empty sum.
type Columns struct {
	lits     [][]Lit
	constant big.Int
}

// AddConst adds k.
func (c *Columns) AddConst(k *big.Int) { c.constant.Add(&c.constant, k) }

// Add adds k*x, for k of either sign. It is the multiplier by a constant: a
// shifted copy of x for each digit of k that is not zero. A negative digit
// uses -l*2^i = (not l)*2^i - 2^i, and so costs no more than a positive one.
func (c *Columns) Add(k *big.Int, x ...Lit) {
	var variable, fixed big.Int // x's bits that are not constant, and that are True
	for i, l := range x {
		if l == True {
			fixed.SetBit(&fixed, i, 1)
		} else if l != False {
			variable.SetBit(&variable, i, 1)
		}
	}
	plus, minus := signedDigits(k)
	for shift := range max(plus.BitLen(), minus.BitLen()) {
		if plus.Bit(shift) == 0 && minus.Bit(shift) == 0 {
			continue
		}
		for i, l := range x {
			if variable.Bit(i) == 1 {
				c.put(shift+i, l.negatedIf(minus.Bit(shift) == 1))
			}
		}
	}
	c.constant.Add(&c.constant, fixed.Mul(&fixed, k))
	c.constant.Sub(&c.constant, variable.Mul(&variable, minus))
}

func (c *Columns) put(column int, l Lit) {
	for len(c.lits) <= column {
		c.lits = append(c.lits, nil)
	}
	c.lits[column] = append(c.lits[column], l)
}

// signedDigits writes k as plus - minus with the fewest one bits, so that 15
// is 16 - 1. The bits in which 3k and k differ give this non-adjacent form.
// Plain binary wins a tie, since a sum that only grows propagates better.
func signedDigits(k *big.Int) (plus, minus *big.Int) {
	size := new(big.Int).Abs(k)
	triple := new(big.Int).Mul(size, big.NewInt(3))
	plus, minus = new(big.Int).AndNot(triple, size), new(big.Int).AndNot(size, triple)
	if ones(plus)+ones(minus) < ones(size) {
		plus, minus = plus.Rsh(plus, 1), minus.Rsh(minus, 1)
	} else {
		plus, minus = size, new(big.Int)
	}
	if k.Sign() < 0 {
		return minus, plus
	}
	return plus, minus
}

func ones(n *big.Int) (count uint) {
	for i := range n.BitLen() {
		count += n.Bit(i)
	}
	return count
}

// Compress returns the sum modulo 2^width. From the lowest column up, a full
// adder takes three literals, and gives one back and one to the next column.
//
// A column's adders form a chain. Hardware would use a tree, for its depth, but
// a solver needs fewer conflicts when each adder extends one running sum.
func (b *Builder) Compress(c *Columns, width int) []Lit {
	sum := make([]Lit, width)
	var column, carries []Lit
	for i := range sum {
		column = column[:0]
		if c.constant.Bit(i) == 1 {
			column = append(column, True)
		}
		if i < len(c.lits) {
			column = append(column, c.lits[i]...)
		}
		column, carries = append(column, carries...), carries[:0]
		sum[i] = bit(column, 0)
		for next := 1; next < len(column); next += 2 {
			var carry Lit
			before := b.Vars()
			if sum[i], carry = b.FullAdder(sum[i], column[next], bit(column, next+1)); carry != False {
				carries = append(carries, carry)
			}
			b.noteAdder(before, sum[i], carry, i, (next+1)/2, len(column)/2)
		}
	}
	return sum
}

// noteAdder describes the outputs of the nth of the adders in a column.
func (b *Builder) noteAdder(before int, sum, carry Lit, column, n, adders int) {
	switch {
	case b.annotator == nil:
	case adders == 1:
		b.noteNew(before, sum, "the sum bit of column %d", column)
		b.noteNew(before, carry, "the carry out of column %d", column)
	default:
		b.noteNew(before, sum, "the sum bit of column %d after adder %d", column, n)
		b.noteNew(before, carry, "the carry out of column %d from adder %d", column, n)
	}
}
