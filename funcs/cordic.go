package funcs

import (
	"math/big"
	"math/bits"

	"github.com/cegio/cegio/bitblast"
	"github.com/cegio/cegio/fixedpoint"
	"github.com/cegio/cegio/internal/num/precise"
	"github.com/cegio/cegio/internal/num/rational"
)

// CORDIC (Volder's method) turns a vector with shifts and adds alone. Step i is
//
//	(x, y) -> (x - s*y/2^i, y + s*x/2^i), with s = 1 or -1,
//
// which turns it by s*atan(2^-i) and stretches it by sqrt(1 + 4^-i). Each angle
// is at least half the one before, so choosing s to head for a target closes in
// on it by a bit a step. All the stretches together come to under 1.65.

// register is a whole number in two's complement, which counts units of 2^-frac.
type register []bitblast.Lit

func (r register) sign() bitblast.Lit { return r[len(r)-1] }

// shifted returns r/2^n, rounded down, in width bits.
func (r register) shifted(n, width int) register {
	s := make(register, width)
	for i := range s {
		s[i] = r[min(i+n, len(r)-1)]
	}
	return s
}

// registerOf returns x, which holds multiples of 2^-frac.
func registerOf(b *fixedpoint.Builder, x fixedpoint.Word, frac int) register {
	return b.TwosComplement(x.Times(rational.Pow2(frac)))
}

// cordic is the size of a run.
type cordic struct{ steps, frac int }

// newCORDIC leaves room for the 4 units a step that a run can lose.
func newCORDIC(precision int) cordic {
	steps := max(precision, 1) + 2
	return cordic{steps, steps + bits.Len(uint(steps)) + 1}
}

// angle returns atan(2^-i) as a constant word.
func (c cordic) angle(i int) fixedpoint.Word {
	return constantOf(arctangent{}.Precise(precise.Int(1).WithBits(c.frac+spareConstantBits).Shift(int64(-i))), c.frac)
}

// units returns n units.
func (c cordic) units(n int) *big.Rat {
	return rational.Mul(rational.Int(int64(n)), rational.Pow2(-c.frac))
}

// addOrSubtract returns x - y/2^shift where minus is true, and else the sum,
// given that it fits in width bits. To subtract is to add the complement and 1.
func addOrSubtract(g *bitblast.Builder, x, y register, shift int, minus bitblast.Lit, width int) register {
	x, y = x.shifted(0, width), y.shifted(shift, width)
	carry := minus
	for i := range x {
		x[i], carry = g.FullAdder(x[i], g.Xor(y[i], minus), carry)
	}
	return x
}

// sine returns sin z, for z from 0 to pi/2. It starts at (1/stretch, 0) and turns
// until no angle is left, which leaves (cos z, sin z).
//
// The start and each step are off by under 1.5 units, which later stretches make
// 2.5 at most. The angle turned misses z by what is left and by the rounding of
// the angles, and the sine's slope is at most 1.
func (c cordic) sine(b *fixedpoint.Builder, z fixedpoint.Word) fixedpoint.Word {
	z = b.Round(z, c.frac)
	g, width := b.Gates(), c.frac+2
	x, y := registerOf(b, constantOf(c.shrink(), c.frac), c.frac), register{bitblast.False}
	left, bound := registerOf(b, z, c.frac), z.Magnitude()
	miss := rational.Add(z.ErrorBound(), c.units(5*(c.steps+1)/2+1))
	for i := range c.steps {
		back, a := left.sign(), c.angle(i)
		x, y = addOrSubtract(g, x, y, i, -back, width), addOrSubtract(g, y, x, i, back, width)
		bound = rational.Max(rational.Sub(bound, a.Offset()), a.Offset())
		leftWidth := sizeBits(rational.Mul(bound, rational.Pow2(c.frac))) + 1
		left = addOrSubtract(g, left, registerOf(b, a, c.frac), 0, -back, leftWidth)
		miss = rational.Add(miss, a.ErrorBound())
	}
	return fixedpoint.Signed(y...).Times(c.units(1)).Widen(rational.Add(miss, bound))
}

// shrink returns 1 over the product of the stretches.
func (c cordic) shrink() precise.Interval {
	square := precise.Int(1).WithBits(c.frac + spareConstantBits)
	for i := range c.steps {
		square = square.Add(square.Shift(int64(-2 * i)))
	}
	return precise.Int(1).Div(square.Sqrt())
}

// arctangent returns atan v. It turns (1, v) onto the x axis and adds up the angles.
//
// As x never falls below 1, the rounding of a step turns the vector by under 1.5
// units. So after step i its angle is within 2^-i + 1.5(i + 1) units of 0, which
// is under 2^(1-i) and lets y lose a bit a step. The sum misses by that last
// angle, and by the same 1.5 units a step again.
func (c cordic) arctangent(b *fixedpoint.Builder, v fixedpoint.Word) fixedpoint.Word {
	v = b.Round(v, c.frac)
	g, width := b.Gates(), c.vectorWidth(v)
	x, y := registerOf(b, fixedpoint.Int(1), c.frac), registerOf(b, v, c.frac)
	miss := rational.Add(v.ErrorBound(), rational.Add(rational.Pow2(1-c.steps), c.units(3*c.steps)))
	var terms []fixedpoint.Term
	for i := range c.steps {
		below, a := y.sign(), c.angle(i)
		x, y = addOrSubtract(g, x, y, i, below, width), addOrSubtract(g, y, x, i, -below, min(width, width-i+1))
		direction := fixedpoint.Unsigned(-below).Times(rational.Int(2)).Plus(rational.Int(-1))
		terms = append(terms, fixedpoint.Linear(a.Offset(), direction))
		miss = rational.Add(miss, a.ErrorBound())
	}
	return b.RoundedSum(c.steps, terms...).Widen(miss)
}

// vectorWidth has room for a sign and for twice 1 + |v|, which is more than the
// stretched length of (1, v).
func (c cordic) vectorWidth(v fixedpoint.Word) int { return c.frac + sizeBits(v.Magnitude()) + 2 }

// cost estimates a run with the given number of adder bits a step.
func (c cordic) cost(adderBits int) float64 {
	return float64(c.steps * adderBits * (adderCost + xorCost))
}
