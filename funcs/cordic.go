package funcs

import (
	"math/big"
	"math/bits"

	"github.com/cegio/cegio/bitblast"
	"github.com/cegio/cegio/fixedpoint"
	"github.com/cegio/cegio/internal/num/precise"
	"github.com/cegio/cegio/internal/num/rational"
)

// CORDIC (Volder, 1959) turns a vector with shifts and adds alone. Step i is
//
//	(x, y) -> (x - s*y/2^i, y + s*x/2^i), with s = 1 or -1,
//
// which turns it by s*atan(2^-i) and stretches it by sqrt(1 + 4^-i). Each angle
// is at least half the one before, so choosing s to head for a target closes in
// on it by a bit a step. The gain, which is the product of all the stretches, is
// under 1.65. Rotation mode turns by a given angle; vectoring mode turns a given
// vector onto the x axis.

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

// shiftedBy returns r/2^n, rounded down, for the number n in the given bits. It
// is a barrel shifter: bit i of n chooses whether to shift by 2^i.
func (r register) shiftedBy(g *bitblast.Builder, n []bitblast.Lit) register {
	for i, l := range n {
		end := g.Part("stage %d of a shift to the right", i)
		r = g.Select(l, r.shifted(1<<min(i, 16), len(r)), r)
		end()
	}
	return r
}

// registerOf returns x, which holds multiples of 2^-frac.
func registerOf(b *builder, x fixedpoint.Word, frac int) register {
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
		addend := g.Xor(y[i], minus)
		x[i], carry = g.FullAdder(x[i], addend, carry)
		g.Note(addend, "bit %d of the addend, flipped to subtract", i)
		g.Note(x[i], "the sum bit of column %d", i)
		g.Note(carry, "the carry out of column %d", i)
	}
	return x
}

// turn is a step in either mode. It moves x by y/2^shift and y by x/2^shift, each
// downward where its literal is true, and gives them the widths.
func turn(g *bitblast.Builder, x, y register, step, shift int, xDown, yDown bitblast.Lit, xWidth, yWidth int) (_, _ register) {
	end := g.Part("the new x of CORDIC step %d", step)
	newX := addOrSubtract(g, x, y, shift, xDown, xWidth)
	end()
	defer g.Part("the new y of CORDIC step %d", step)()
	return newX, addOrSubtract(g, y, x, shift, yDown, yWidth)
}

// turnsLeft is the meaning of the literal that steers a step.
const turnsLeft = "CORDIC step %d turns left"

// sine returns sin z, for z from 0 to pi/2, in rotation mode. It starts at
// (1/gain, 0) and turns until no angle is left, which leaves (cos z, sin z).
//
// The start and each step are off by under 1.5 units, which later stretches make
// 2.5 at most. The angle turned misses z by what is left and by the rounding of
// the angles, and the sine's slope is at most 1.
func (c cordic) sine(b *builder, z fixedpoint.Word) fixedpoint.Word {
	z = b.Round(z, c.frac)
	g, width := b.Gates(), c.frac+2
	x, y := registerOf(b, constantOf(c.shrink(), c.frac), c.frac), register{bitblast.False}
	left, bound := registerOf(b, z, c.frac), z.Magnitude()
	miss := rational.Add(z.ErrorBound(), c.units(5*(c.steps+1)/2+1))
	for i := range c.steps {
		back, a := left.sign(), c.angle(i)
		x, y = turn(g, x, y, i, i, -back, back, width, width)
		bound = rational.Max(rational.Sub(bound, a.Offset()), a.Offset())
		leftWidth := sizeBits(rational.Mul(bound, rational.Pow2(c.frac))) + 1
		end := g.Part("the angle left after CORDIC step %d", i)
		left = addOrSubtract(g, left, registerOf(b, a, c.frac), 0, -back, leftWidth)
		end()
		g.Note(-back, turnsLeft, i)
		miss = rational.Add(miss, a.ErrorBound())
	}
	return fixedpoint.Signed(y...).Times(c.units(1)).Widen(rational.Add(miss, bound))
}

// shrink returns 1/gain.
func (c cordic) shrink() precise.Interval {
	square := precise.Int(1).WithBits(c.frac + spareConstantBits)
	for i := range c.steps {
		square = square.Add(square.Shift(int64(-2 * i)))
	}
	return precise.Int(1).Div(square.Sqrt())
}

// arctangent returns atan v, in vectoring mode. It turns (1, v) onto the x axis
// and adds up the angles.
//
// As x never falls below 1, the rounding of a step turns the vector by under 1.5
// units. So after step i its angle is within 2^-i + 1.5(i + 1) units of 0, which
// is under 2^(1-i) and lets y lose a bit a step. The sum misses by that last
// angle, and by the same 1.5 units a step again.
func (c cordic) arctangent(b *builder, v fixedpoint.Word) fixedpoint.Word {
	v = b.Round(v, c.frac)
	g, width := b.Gates(), c.vectorWidth(v)
	x, y := registerOf(b, fixedpoint.Int(1), c.frac), registerOf(b, v, c.frac)
	miss := rational.Add(v.ErrorBound(), rational.Add(rational.Pow2(1-c.steps), c.units(3*c.steps)))
	var terms []fixedpoint.Term
	for i := range c.steps {
		below, a := y.sign(), c.angle(i)
		x, y = turn(g, x, y, i, i, below, -below, width, min(width, width-i+1))
		g.Note(below, turnsLeft, i)
		direction := fixedpoint.Unsigned(-below).Times(rational.Int(2)).Plus(rational.Int(-1))
		terms = append(terms, fixedpoint.Linear(a.Offset(), direction))
		miss = rational.Add(miss, a.ErrorBound())
	}
	defer g.Part("the sum of the CORDIC angles")()
	return b.RoundedSum(c.steps, terms...).Widen(miss)
}

// vectorWidth has room for a sign and for twice 1 + |v|, which is more than the
// stretched length of (1, v).
func (c cordic) vectorWidth(v fixedpoint.Word) int { return c.frac + sizeBits(v.Magnitude()) + 2 }

// cost estimates a run with the given number of adder bits a step.
func (c cordic) cost(adderBits int) float64 {
	return float64(c.steps * adderBits * (adderCost + xorCost))
}

// hyperbolicRoot returns sqrt m, for an m that holds a multiple of 2^-(precision+1)
// from 1/4 to 1, and a precision of at least 3. It is CORDIC in the hyperbolic
// vectoring mode of Walther (1971). With h = 2^-i and s the sign of y, a step is
//
//	(x, y) -> (x - s*h*y, y - s*h*x).
//
// That multiplies the hyperbolic length r = sqrt(x^2 - y^2) by sqrt(1 - h^2), and
// takes the ratio t = |y|/x to |t - h|/(1 - t*h). The start (m + 1/4, m - 1/4) has
// r = sqrt m and t <= 3/5. Driving t to 0 leaves the gain times sqrt m in x.
//
// The shifts put x and y off by under a unit each. While t <= 3/5, that moves r by
// under 2 units, which later steps only shrink. The guard bits keep all of those
// together under 1/16, and the gain is from 0.82 to 0.87, so 1/3 < r < 1. Then a
// step's rounding moves t by under 5 units, and t stays below 3/5. In the end
// x = r/sqrt(1 - t^2) exceeds r by at most t^2, so that a step gains two bits.
// The error of m counts once at most, for the slope of the root is at most 1.
func hyperbolicRoot(b *builder, m fixedpoint.Word, precision int) fixedpoint.Word {
	shifts := hyperbolicShifts(precision/2 + 2)
	c := cordic{len(shifts), precision + bits.Len(uint(len(shifts))) + 2}
	g, width, quarter := b.Gates(), c.frac+2, rational.Pow2(-2)
	x, y := registerOf(b, m.Held().Plus(quarter), c.frac), registerOf(b, m.Held().Plus(rational.Neg(quarter)), c.frac)
	t := big.NewRat(3, 5)
	for step, i := range shifts {
		below, h := y.sign(), rational.Pow2(-i)
		x, y = turn(g, x, y, step, i, -below, -below, width, width)
		g.Note(below, turnsLeft, step)
		t = rational.Max(h, rational.Quo(rational.Sub(t, h), rational.Sub(rational.Int(1), rational.Mul(t, h))))
		t = rational.Add(t, c.units(5))
		t = rational.Add(t, rational.Mod(rational.Neg(t), c.units(1))) // rounded up, to keep it short
	}
	gain := func(bits int) precise.Interval {
		square := precise.Int(1).WithBits(bits)
		for _, i := range shifts {
			square = square.Sub(square.Shift(int64(-2 * i)))
		}
		return square.Sqrt()
	}
	r := fixedpoint.Unsigned(x[:c.frac+1]...).Times(c.units(1)).Widen(c.units(2 * c.steps)).Widen(rational.Mul(t, t))
	return timesConstant(r, inverseOf(gain), c.frac).Widen(m.ErrorBound())
}

// hyperbolicShifts lists the shifts from 1 to last. Each atanh(2^-i) is a little
// less than half the one before, so the steps alone would fall behind. Taking
// 4, 13, 40, ... twice makes up for that.
func hyperbolicShifts(last int) (shifts []int) {
	for i, again := 1, 4; i <= last; i++ {
		if shifts = append(shifts, i); i == again {
			shifts, again = append(shifts, i), 3*again+1
		}
	}
	return shifts
}
