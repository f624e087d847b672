package fixedpoint

import (
	"math/big"

	"github.com/cegio/cegio/bitblast"
	"github.com/cegio/cegio/internal/num/rational"
)

// DivMod returns q, the floor of the quotient of the numbers that x and y hold,
// and r = x - q*y. It is undefined where y holds 0. The errors of x and y go
// to r alone, which suits the reduction of an angle by multiples of pi.
func (b *Builder) DivMod(x, y Word) (q, r Word) {
	if y.Magnitude().Sign() == 0 {
		return b.WildIf(y.wild, Int(0)), b.WildIf(y.wild, x)
	}
	if len(y.bits) == 0 {
		q, r = b.splitWhole(x.Times(new(big.Rat).Inv(y.offset)))
		r = r.Times(y.offset)
	} else {
		negative := b.holdsLess(y, new(big.Rat))
		size := b.Abs(y.bare())
		q, r = b.divide(b.negateIf(negative, x.bare()), size, leastPositive(size))
		r = b.negateIf(negative, r)
	}
	wild := b.either(x.wild, y.wild)
	return b.WildIf(wild, q), b.WildIf(wild, r.Widen(rational.Add(x.err, rational.Mul(q.Magnitude(), y.err))))
}

// Div returns x/y to about frac fraction bits. If y is not exact, the result is
// wild where y is near 0, in a band that shrinks with the error of y. It is
// wild everywhere if rounded words would make the division pass [MaxWidth].
func (b *Builder) Div(x, y Word, frac int) Word {
	size := b.Abs(y.bare())
	least := leastDivisor(size, y.err)
	if least.Sign() == 0 || least.Cmp(size.hi) > 0 {
		return Unknown()
	}
	var q Word
	if len(y.bits) == 0 {
		q = x.bare().Times(new(big.Rat).Inv(y.offset))
	} else {
		dividend := b.negateIf(b.holdsLess(y, new(big.Rat)), x.bare()).Times(rational.Pow2(frac))
		if (x.err.Sign() > 0 || y.err.Sign() > 0) && divisionWidth(dividend, size, least) > MaxWidth {
			return Unknown()
		}
		q, _ = b.divide(dividend, size, least)
		q = q.Widen(rational.Int(1)).Times(rational.Pow2(-frac))
	}
	if y.err.Sign() > 0 {
		q = b.WildIf(b.holdsLess(size, least), q)
	}
	// (x + d)/(y + e) - x/y = (d - e*x/y)/(y + e).
	spread := rational.Add(x.err, rational.Mul(y.err, rational.Quo(x.Magnitude(), least)))
	return b.WildIf(b.either(x.wild, y.wild), q.Widen(rational.Quo(spread, rational.Sub(least, y.err))))
}

// leastDivisor returns the least size of a divisor with the error e for which
// a quotient is to make a claim. The quotient's error is about e/least^2, so
// with the cube root of e, both that and the wild band shrink as e does.
func leastDivisor(size Word, e *big.Rat) *big.Rat {
	if e.Sign() == 0 {
		return leastPositive(size)
	}
	twice := rational.Add(e, e)
	if size.lo.Cmp(twice) >= 0 {
		return size.lo
	}
	return rational.Max(twice, rational.Min(rational.Pow2(rational.Log2(e)/3), rational.Mul(size.hi, rational.Pow2(-4))))
}

// leastPositive returns a bound on the positive numbers that size holds.
func leastPositive(size Word) *big.Rat {
	if size.lo.Sign() > 0 {
		return size.lo
	}
	return size.scale
}

func (b *Builder) negateIf(c bitblast.Lit, x Word) Word { return b.If(c, x.Neg(), x) }

// commonUnit returns the greatest number that divides all that x and y can hold.
func commonUnit(x, y Word) *big.Rat {
	return rational.GCD(rational.GCD(x.scale, x.offset), rational.GCD(y.scale, y.offset))
}

// divisionWidth bounds the bits that divide needs: those of the quotient and the divisor, and a few for signs.
func divisionWidth(x, y Word, least *big.Rat) int {
	quotient := rational.Max(rational.Quo(x.Magnitude(), least), rational.Int(1))
	return rational.Log2(quotient) + rational.Log2(rational.Quo(y.hi, commonUnit(x, y))) + 6
}

// divide returns whole q and r with x = q*y + r and 0 <= r < y, where y >= least > 0.
func (b *Builder) divide(x, y Word, least *big.Rat) (q, r Word) {
	zero, most := new(big.Rat), rational.Max(least, y.hi)
	lo, hi := corners(rational.Quo, x.lo, x.hi, least, most)
	q, width := b.layout(rational.Of(rational.Floor(lo)), hi, rational.Int(1), zero)
	// The bits of q are the quotient of this, which is not negative.
	x = b.Sub(x, y.Times(q.offset))
	unit := commonUnit(x, y)
	size := rational.Floor(rational.Quo(most, unit)).BitLen()
	if width+size > MaxWidth {
		return b.tooLarge(), Int(0)
	}
	var rest []bitblast.Lit
	q.bits, rest = b.longDivision(b.recount(x, zero, unit, width+size), b.recount(y, zero, unit, size))
	q.stray = x.stray || y.stray || y.lo.Cmp(least) < 0
	r = Unsigned(rest...).Times(unit)
	r.stray = q.stray
	return q, b.refit(r, zero, rational.Sub(most, unit))
}

// longDivision divides x by y, given that the top len(y) bits of x are less
// than y. Each step brings down a bit, and takes y away if that leaves no debt.
// It is no larger than a multiplier that would check a guessed quotient, and
// unlike that, it gives the result by propagation alone.
func (b *Builder) longDivision(x, y []bitblast.Lit) (quotient, rest []bitblast.Lit) {
	quotient = make([]bitblast.Lit, len(x)-len(y))
	rest = x[len(quotient):]
	for i := len(quotient) - 1; i >= 0; i-- {
		end := b.gates.Part("the division step for quotient bit %d", i)
		rest = append([]bitblast.Lit{x[i]}, rest...)
		less, noDebt := make([]bitblast.Lit, len(y)), bitblast.True
		for j, l := range y {
			less[j], noDebt = b.gates.FullAdder(rest[j], -l, noDebt)
			b.gates.Note(less[j], "bit %d of the remainder less the divisor", j)
			b.gates.Note(-noDebt, "the borrow out of column %d", j)
		}
		quotient[i] = b.gates.Or(noDebt, rest[len(y)])
		rest = b.gates.Select(quotient[i], less, rest[:len(y)])
		b.gates.Note(quotient[i], "the divisor fits")
		end()
	}
	return quotient, rest
}

// splitWhole returns the floor of the number that x holds, and the rest.
func (b *Builder) splitWhole(x Word) (whole, rest Word) {
	x = x.bare()
	if least := rational.Of(rational.Floor(x.lo)); rational.Floor(x.hi).Cmp(least.Num()) == 0 {
		return Const(least), x.Plus(rational.Neg(least))
	}
	// x is a multiple of unit plus a crumb, which cannot reach the next one.
	unit := rational.GCD(x.scale, rational.Int(1))
	crumb := rational.Mod(x.offset, unit)
	x = x.Plus(rational.Neg(crumb))
	switch {
	case unit.IsInt():
		return x, Const(crumb)
	case !rational.IsPow2(unit):
		whole, rest = b.guessWhole(x, unit)
		return whole, rest.Plus(crumb)
	}
	point := -rational.Log2(unit)
	whole, width := b.layout(rational.Of(rational.Floor(x.lo)), x.hi, rational.Int(1), new(big.Rat))
	bits := b.recount(x, whole.offset, unit, point+width)
	whole.bits, whole.stray = bits[point:], x.stray
	return whole, Unsigned(bits[:point]...).Times(unit).Plus(crumb)
}

// guessWhole is splitWhole for a multiple of unit. It makes the floor a new
// input q, and asserts 0 <= x - q < 1, which takes only a sum.
func (b *Builder) guessWhole(x Word, unit *big.Rat) (q, rest Word) {
	q = b.guess(rational.Floor(x.lo), rational.Floor(x.hi), "bit %d of the guessed floor")
	return q, b.confine(b.Sub(x, q), rational.Sub(rational.Int(1), unit), b.inRange(x))
}
