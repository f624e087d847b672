// Package fixedpoint is arithmetic in circuits, with proved error bounds.
//
// A [Word] holds offset + scale*n, where n is the unsigned number in its bits,
// and it stands for a true value: what exact real arithmetic would give. Widths
// come from ranges, so nothing overflows. Scales are rational, so sums and
// products are exact unless they are asked to round.
//
// # The guarantee
//
// The clauses never exclude an input. For every input there is an assignment
// of the other variables in which
//
//   - each word whose true value is defined holds a number in its range and
//     within its error bound of that value, or else its wild literal is true;
//   - each comparison of defined values has its true value.
//
// So if a solver finds no model, no input meets the conditions in exact
// arithmetic. The converse needs exact words: a comparison is left free where
// the error bounds cannot decide it, and wherever a word is wild.
//
// An undefined operation, such as a division by zero, gives any value. It does
// no harm to the branch of an [Builder.If] that does not use it.
//
// A square root is not computed but guessed: it is a new input, bound by a
// relation that only the right result satisfies. So is the floor of a word whose
// scale is not a power of two. A solver finds these, and a simulation cannot.
//
// Rationals passed to or from this package are shared, and must not be changed.
package fixedpoint

import (
	"math/big"

	"github.com/cegio/cegio/bitblast"
	"github.com/cegio/cegio/internal/num/rational"
)

// Word is a number in a circuit. It never changes. The zero Word is not valid.
type Word struct {
	_ [0]func() // == would compare addresses, so it is ruled out
	*fields
}

// fields lie behind a pointer, so that passing a Word copies none of them. Only
// the function that makes a word, anew or by draft, may set them.
type fields struct {
	bits          []bitblast.Lit
	scale, offset *big.Rat // scale is positive, or 0 if there are no bits
	lo, hi        *big.Rat // numbers that the bits can spell
	err           *big.Rat
	wild          bitblast.Lit
	// stray says that the bits may leave the range where the word is wild or
	// undefined. Whatever asserts a relation must then allow for that.
	stray bool
}

// draft returns a copy of x to change.
func (x Word) draft() Word {
	own := *x.fields
	return Word{fields: &own}
}

// Const returns the word for c.
func Const(c *big.Rat) Word {
	zero := new(big.Rat)
	return Word{fields: &fields{scale: zero, offset: c, lo: c, hi: c, err: zero, wild: bitblast.False}}
}

// Int returns the word for n.
func Int(n int64) Word { return Const(rational.Int(n)) }

// Unknown returns a word that is always wild, and so stands for any value.
func Unknown() Word {
	x := Int(0)
	x.wild = bitblast.True
	return x
}

// Unsigned returns the word for the number in bits, least significant first.
// One literal gives the word that is 1 where it is true, and else 0.
func Unsigned(bits ...bitblast.Lit) Word {
	for len(bits) > 0 && bits[len(bits)-1] == bitblast.False {
		bits = bits[:len(bits)-1]
	}
	x := Const(rational.Of(bitblast.Decode(bits, func(l bitblast.Lit) bool { return l == bitblast.True })))
	x.hi = rational.Of(bitblast.Decode(bits, func(l bitblast.Lit) bool { return l != bitblast.False }))
	if x.lo.Cmp(x.hi) < 0 {
		x.bits, x.scale, x.offset = append(x.bits, bits...), rational.Int(1), new(big.Rat)
	}
	return x
}

// Signed returns the word for bits in two's complement: the last one, which
// must be there, counts negatively. With that bit negated they are unsigned,
// and too large by its weight.
func Signed(bits ...bitblast.Lit) Word {
	top := len(bits) - 1
	if bits[top] == bitblast.False {
		return Unsigned(bits...)
	}
	return Unsigned(append(bits[:top:top], -bits[top])...).Plus(rational.Neg(rational.Pow2(top)))
}

// Bits returns the bits, least significant first, for reading only. A constant has none.
func (x Word) Bits() []bitblast.Lit { return x.bits }

// Scale returns the weight of the lowest bit: positive, or 0 for a constant.
func (x Word) Scale() *big.Rat { return x.scale }

// Offset returns the number that x holds when all of its bits are false.
func (x Word) Offset() *big.Rat { return x.offset }

// Range returns bounds on the number that x holds. The true value may lie
// outside them by as much as the error bound.
func (x Word) Range() (lo, hi *big.Rat) { return x.lo, x.hi }

// Magnitude returns a bound on the absolute value of the number that x holds.
func (x Word) Magnitude() *big.Rat { return rational.Max(rational.Neg(x.lo), x.hi) }

// ErrorBound returns how far the true value may be from the number that x holds.
func (x Word) ErrorBound() *big.Rat { return x.err }

// Wild returns the literal that is true where x claims nothing.
func (x Word) Wild() bitblast.Lit { return x.wild }

// Exact reports whether x has no error and is never wild.
func (x Word) Exact() bool { return x.err.Sign() == 0 && x.wild == bitblast.False }

// Decode returns the number that x holds under the given values.
func (x Word) Decode(value func(bitblast.Lit) bool) *big.Rat {
	return rational.Add(x.offset, rational.Mul(x.scale, rational.Of(bitblast.Decode(x.bits, value))))
}

// Plus returns x + c. It needs no gates.
func (x Word) Plus(c *big.Rat) Word {
	x = x.draft()
	x.offset, x.lo, x.hi = rational.Add(x.offset, c), rational.Add(x.lo, c), rational.Add(x.hi, c)
	return x
}

// Times returns c*x. It needs no gates, so it is also the way to shift.
func (x Word) Times(c *big.Rat) Word {
	switch c.Sign() {
	case 0:
		return Int(0)
	case -1:
		return x.Neg().Times(rational.Neg(c))
	}
	x = x.draft()
	x.scale, x.offset = rational.Mul(c, x.scale), rational.Mul(c, x.offset)
	x.lo, x.hi, x.err = rational.Mul(c, x.lo), rational.Mul(c, x.hi), shorten(rational.Mul(c, x.err))
	return x
}

// Neg returns -x. It needs no gates, as -n = (not n) - (2^width - 1).
func (x Word) Neg() Word {
	negated := make([]bitblast.Lit, len(x.bits))
	for i, l := range x.bits {
		negated[i] = -l
	}
	allOnes := rational.Sub(rational.Pow2(len(x.bits)), rational.Int(1))
	x = x.draft()
	x.bits, x.offset = negated, rational.Neg(rational.Add(x.offset, rational.Mul(x.scale, allOnes)))
	x.lo, x.hi = rational.Neg(x.hi), rational.Neg(x.lo)
	return x
}

// Widen returns x as the word for a value that is within |e| of x's true value.
func (x Word) Widen(e *big.Rat) Word {
	x = x.draft()
	x.err = shorten(rational.Add(x.err, rational.Abs(e)))
	return x
}

// Held returns x as the word for the very number that it holds, with no error.
// It is wild where x is.
func (x Word) Held() Word {
	x = x.draft()
	x.err = new(big.Rat)
	return x
}

// Split cuts x between bits n-1 and n, for n at least 0, so that x = high + low.
// The high part has the offset and is exact; the low part has the error.
func (x Word) Split(n int) (high, low Word) {
	n = min(n, len(x.bits))
	step := rational.Mul(x.scale, rational.Pow2(n))
	low = Unsigned(x.bits[:n]...).Times(x.scale)
	high = Unsigned(x.bits[n:]...).Times(step).Plus(x.offset)
	if len(high.bits) > 0 {
		high.lo, high.hi = high.atOrBelow(x.lo), high.atOrBelow(x.hi)
	}
	low.err, low.wild = x.err, x.wild
	high.stray, high.wild = x.stray, x.wild
	return high, low
}

// bare returns the number that x holds, whether x is wild or not.
func (x Word) bare() Word {
	x = x.draft()
	x.err, x.wild = new(big.Rat), bitblast.False
	return x
}

// claiming returns x's bits with the error bound and wild literal of y.
func (x Word) claiming(y Word) Word {
	x = x.draft()
	x.err, x.wild = y.err, y.wild
	return x
}

// atOrBelow returns the greatest offset + scale*n, for whole n, that is at most c.
func (x Word) atOrBelow(c *big.Rat) *big.Rat {
	return rational.Sub(c, rational.Mod(rational.Sub(c, x.offset), x.scale))
}

// atOrAbove returns the least offset + scale*n, for whole n, that is at least c.
func (x Word) atOrAbove(c *big.Rat) *big.Rat {
	return rational.Add(c, rational.Mod(rational.Sub(x.offset, c), x.scale))
}

// errorDigits is how many significant bits a long error bound is cut to. More
// would only slow down the arithmetic on bounds.
const errorDigits = 32

// shorten returns e, or a short number that is slightly greater.
func shorten(e *big.Rat) *big.Rat {
	if rational.Size(e) <= 2*errorDigits {
		return e
	}
	step := rational.Pow2(rational.Log2(e) - errorDigits)
	return rational.Mul(step, rational.Of(rational.Ceil(rational.Quo(e, step))))
}
