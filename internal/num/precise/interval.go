// Package precise is interval arithmetic at any precision. The result of an
// operation always holds the true value; where nothing can be said, as after
// a division by an interval that holds 0, it is Unknown.
//
// Precision is relative to the larger end, so a number as small as exp(-1e8)
// keeps its sign and its leading digits.
package precise

import (
	"math/big"

	"github.com/cegio/cegio/internal/num/interval"
)

// MaxExp bounds binary exponents, so that the sum of two cannot overflow.
// Larger numbers are Unknown, and smaller ones merge with 0.
const MaxExp = 1 << 60

// Interval is the set of numbers from lo*2^exp to hi*2^exp. It never changes.
// An operation keeps as many bits as the more precise of its operands.
// The zero value is Unknown.
type Interval struct {
	lo, hi *big.Int
	exp    int64
	bits   int
}

// Unknown returns the set of all real numbers. Any operation on it is Unknown.
func Unknown() Interval { return Interval{} }

// Int returns the interval that holds only n. It leaves the precision of an
// operation to the other operand, but is at least 64 bits.
func Int(n int64) Interval {
	v := big.NewInt(n)
	return Interval{v, v, 0, 64}
}

// FromInt encloses n with the given precision.
func FromInt(n *big.Int, bits int) Interval { return Interval{n, n, 0, bits}.WithBits(bits) }

// FromRat encloses r with the given precision.
func FromRat(r *big.Rat, bits int) Interval {
	if r.IsInt() {
		return FromInt(r.Num(), bits)
	}
	return FromInt(r.Num(), bits).Div(FromInt(r.Denom(), bits))
}

// WithBits returns a with another precision, rounded outward if that is less.
func (a Interval) WithBits(bits int) Interval {
	if !a.Known() {
		return a
	}
	return rounded(new(big.Int).Set(a.lo), new(big.Int).Set(a.hi), a.exp, bits)
}

// rounded makes an interval of lo and hi, which it takes over and shortens.
func rounded(lo, hi *big.Int, exp int64, bits int) Interval {
	size := max(lo.BitLen(), hi.BitLen())
	if size == 0 {
		return Interval{lo, hi, -MaxExp, bits}
	}
	if drop := max(int64(size-bits), -MaxExp-exp); drop > 0 {
		shiftDown(lo, lo, -drop)
		shiftUp(hi, hi, -drop)
		exp += drop
	}
	if exp > MaxExp {
		return Unknown()
	}
	return Interval{lo, hi, exp, bits}
}

// shiftDown sets z to x*2^n rounded down.
func shiftDown(z, x *big.Int, n int64) *big.Int {
	if n >= 0 {
		return z.Lsh(x, uint(n))
	}
	return z.Rsh(x, uint(min(-n, int64(x.BitLen()))))
}

// shiftUp sets z to x*2^n rounded up.
func shiftUp(z, x *big.Int, n int64) *big.Int {
	return z.Neg(shiftDown(z, z.Neg(x), n))
}

// at returns the ends in units of 2^exp, rounded outward.
func (a Interval) at(exp int64) (lo, hi *big.Int) {
	return shiftDown(new(big.Int), a.lo, a.exp-exp), shiftUp(new(big.Int), a.hi, a.exp-exp)
}

// Known reports whether a has ends. The methods that describe a's size and
// ends need that.
func (a Interval) Known() bool { return a.lo != nil }

// Bits returns a's precision.
func (a Interval) Bits() int { return a.bits }

// Sign returns 1 or -1 if all of a has that sign, and else 0.
func (a Interval) Sign() int {
	if !a.Known() || a.lo.Sign() != a.hi.Sign() {
		return 0
	}
	return a.lo.Sign()
}

// MagExp returns the least n such that all of a is smaller in size than 2^n.
func (a Interval) MagExp() int64 { return a.exp + int64(max(a.lo.BitLen(), a.hi.BitLen())) }

// MigExp returns the greatest n such that all of a is at least 2^n in size, or
// -MaxExp if a holds 0.
func (a Interval) MigExp() int64 {
	if a.Sign() == 0 {
		return -MaxExp
	}
	return a.exp + int64(min(a.lo.BitLen(), a.hi.BitLen())) - 1
}

// WidthExp returns the least n such that a is narrower than 2^n, or -MaxExp
// for a single number.
func (a Interval) WidthExp() int64 {
	if a.lo.Cmp(a.hi) == 0 {
		return -MaxExp
	}
	return a.exp + int64(new(big.Int).Sub(a.hi, a.lo).BitLen())
}

// Floor returns the ends rounded down. They take about MagExp bits.
func (a Interval) Floor() (lo, hi *big.Int) {
	return shiftDown(new(big.Int), a.lo, a.exp), shiftDown(new(big.Int), a.hi, a.exp)
}

// Round returns a whole number nearest to the lower end.
func (a Interval) Round() *big.Int {
	n := shiftDown(new(big.Int), a.lo, a.exp+1)
	return n.Rsh(n.Add(n, big.NewInt(1)), 1)
}

// Rats returns the ends, rounded outward to at most the given number of bits
// after the binary point. They take about MagExp bits before it.
func (a Interval) Rats(fraction int) (lo, hi *big.Rat) {
	exp := min(max(a.exp, -int64(fraction)), 0)
	l, h := a.at(exp)
	return dyadic(l, uint(-exp)), dyadic(h, uint(-exp))
}

// dyadic returns n/2^k, and spends no time on a greatest common divisor.
func dyadic(n *big.Int, k uint) *big.Rat {
	if n.Sign() == 0 {
		return new(big.Rat)
	}
	common := min(n.TrailingZeroBits(), k)
	r := new(big.Rat).SetInt(n.Rsh(n, common))
	r.Denom().Lsh(r.Denom(), k-common) // Denom refers into r
	return r
}

// Float64 returns a float64 interval that holds a.
func (a Interval) Float64() interval.Interval {
	const beyondFloat64 = 1100 // in bits, on either side of the binary point
	if !a.Known() || a.MagExp() > beyondFloat64 {
		return interval.Entire()
	}
	lo, hi := a.Rats(beyondFloat64)
	return interval.FromRat(lo).Hull(interval.FromRat(hi))
}
