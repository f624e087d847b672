package compile

import (
	"math/big"
	"slices"

	"github.com/cegio/cegio/bitblast"
	"github.com/cegio/cegio/fixedpoint"
	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/problem/expr"
)

// maxShift is the shift to the left past which a word is wild rather than wider.
const maxShift = fixedpoint.MaxWidth / 2

// whole returns a word without error for x, given that its true value is whole:
// the nearest whole number, if the error is small enough to tell which.
func (c *Circuit) whole(x fixedpoint.Word) fixedpoint.Word {
	half := rational.Pow2(-1)
	switch {
	case x.ErrorBound().Cmp(half) >= 0:
		return fixedpoint.Unknown()
	case x.ErrorBound().Sign() > 0:
		x = x.Held().Plus(half)
	}
	return c.words.Floor(x)
}

// signed returns the word for bits in two's complement, wild where x or y is.
func (c *Circuit) signed(bits []Lit, x, y fixedpoint.Word) fixedpoint.Word {
	return c.words.WildIf(c.gates.Or(x.Wild(), y.Wild()), fixedpoint.Signed(bits...))
}

// endless reads two's complement bits at any place: zeros below, signs above.
func endless(bits []Lit, i int) Lit {
	if i < 0 {
		return bitblast.False
	}
	return bits[min(i, len(bits)-1)]
}

func (c *Circuit) bitwise(op expr.Op, x, y fixedpoint.Word) fixedpoint.Word {
	xs, ys := c.words.TwosComplement(x), c.words.TwosComplement(y)
	bits := make([]Lit, max(len(xs), len(ys)))
	for i := range bits {
		switch p, q := endless(xs, i), endless(ys, i); op {
		case expr.BitAnd:
			bits[i] = c.gates.And(p, q)
		case expr.BitOr:
			bits[i] = c.gates.Or(p, q)
		default:
			bits[i] = c.gates.Xor(p, q)
		}
	}
	return c.signed(bits, x, y)
}

func (c *Circuit) shiftLeft(x, by fixedpoint.Word) fixedpoint.Word {
	limit := c.widthLimit(maxShift)
	least, most := shiftRange(by, limit)
	bits := c.words.TwosComplement(x)
	bits = append(bits, slices.Repeat(bits[len(bits)-1:], most)...)
	w := c.signed(c.barrel(bits, by, -1), x, by)
	lo, hi := scaledRange(x, least, most)
	return c.words.WildIf(c.words.Less(fixedpoint.Int(int64(limit)), by), c.words.Narrow(w, lo, hi))
}

func (c *Circuit) shiftRight(x, by fixedpoint.Word) fixedpoint.Word {
	bits := c.words.TwosComplement(x)
	least, most := shiftRange(by, len(bits))
	lo, hi := scaledRange(x, -least, -most)
	return c.words.Narrow(c.signed(c.barrel(bits, by, 1), x, by), rational.Of(rational.Floor(lo)), hi)
}

// barrel moves bits down (direction 1) or up (-1) by 2^i for each one bit i of by.
func (c *Circuit) barrel(bits []Lit, by fixedpoint.Word, direction int) []Lit {
	amount := c.words.TwosComplement(by)
	distance := 1
	for _, l := range amount[:len(amount)-1] {
		moved := make([]Lit, len(bits))
		for i := range moved {
			moved[i] = endless(bits, i+direction*distance)
		}
		bits, distance = c.gates.Select(l, moved, bits), min(2*distance, len(bits))
	}
	return bits
}

// shiftRange returns the range of a shift, cut to lie from 0 to limit.
func shiftRange(by fixedpoint.Word, limit int) (least, most int) {
	cut := func(k *big.Rat) int {
		return int(rational.Floor(rational.Min(rational.Max(k, new(big.Rat)), rational.Int(int64(limit)))).Int64())
	}
	lo, hi := by.Range()
	return cut(lo), cut(hi)
}

// scaledRange returns the range of x*2^k for k between i and j.
func scaledRange(x fixedpoint.Word, i, j int) (lo, hi *big.Rat) {
	lo, hi = x.Range()
	p, q := rational.Pow2(i), rational.Pow2(j)
	return rational.Min(rational.Mul(lo, p), rational.Mul(lo, q)), rational.Max(rational.Mul(hi, p), rational.Mul(hi, q))
}

// onesOf returns the bits that a popcount counts.
func (c *Circuit) onesOf(x fixedpoint.Word) []Lit {
	bits := c.words.TwosComplement(x)
	return slices.DeleteFunc(bits[:len(bits)-1], func(l Lit) bool { return l == bitblast.False })
}

func (c *Circuit) popcount(x fixedpoint.Word) fixedpoint.Word {
	var terms []fixedpoint.Term
	for _, l := range c.onesOf(x) {
		terms = append(terms, fixedpoint.Linear(rational.Int(1), fixedpoint.Unsigned(l)))
	}
	return c.words.WildIf(x.Wild(), c.words.Sum(terms...))
}
