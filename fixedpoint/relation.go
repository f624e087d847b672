package fixedpoint

import (
	"math/big"

	"github.com/cegio/cegio/bitblast"
	"github.com/cegio/cegio/internal/rational"
)

// Quotients and roots are not computed. They are new inputs, bound by the
// relation that only the right result satisfies, which takes one product. So a
// solver finds their values, and a simulation cannot.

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
	wild := b.gates.Or(x.wild, y.wild)
	return b.WildIf(wild, q), b.WildIf(wild, r.Widen(rational.Add(x.err, rational.Mul(q.Magnitude(), y.err))))
}

// Div returns x/y to about frac fraction bits. If y is not exact, the result is
// wild where y is near 0, in a band that shrinks with the error of y.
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
		dividend := b.negateIf(b.holdsLess(y, new(big.Rat)), x.bare())
		q, _ = b.divide(dividend.Times(rational.Pow2(frac)), size, least)
		q = q.Widen(rational.Int(1)).Times(rational.Pow2(-frac))
	}
	if y.err.Sign() > 0 {
		q = b.WildIf(b.holdsLess(size, least), q)
	}
	// (x + d)/(y + e) - x/y = (d - e*x/y)/(y + e).
	spread := rational.Add(x.err, rational.Mul(y.err, rational.Quo(x.Magnitude(), least)))
	return b.WildIf(b.gates.Or(x.wild, y.wild), q.Widen(rational.Quo(spread, rational.Sub(least, y.err))))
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

// divide returns whole q and r with x = q*y + r and 0 <= r < y, where y >= least > 0.
func (b *Builder) divide(x, y Word, least *big.Rat) (q, r Word) {
	lo, hi := corners(rational.Quo, x.lo, x.hi, least, rational.Max(least, y.hi))
	q = b.Input(rational.Floor(lo), rational.Floor(hi))
	r = b.Sum(Linear(rational.Int(1), x), Product(rational.Int(-1), q, y))
	defined := b.gates.And(-b.holdsLess(y, least), b.inRange(x), b.inRange(y))
	for _, l := range b.between(r, new(big.Rat), y.hi) {
		b.gates.Assert(-defined, l)
	}
	r = b.refit(r, new(big.Rat), y.hi)
	b.gates.Assert(-defined, b.Less(r, y))
	r.stray = defined != bitblast.True
	return q, r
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
		whole, rest = b.divide(x, Int(1), rational.Int(1))
		return whole, rest.Plus(crumb)
	}
	point := -rational.Log2(unit)
	whole, width := b.layout(rational.Of(rational.Floor(x.lo)), x.hi, rational.Int(1), new(big.Rat))
	bits := b.recount(x, whole.offset, unit, point+width)
	whole.bits, whole.stray = bits[point:], x.stray
	return whole, Unsigned(bits[:point]...).Times(unit).Plus(crumb)
}

// Sqrt returns the square root of x to about frac fraction bits, and is
// undefined where x is negative. In steps of 2^-frac, it is the whole r with
// 0 <= x - r^2 < 2r + 1.
func (b *Builder) Sqrt(x Word, frac int) Word {
	square := x.bare().Times(rational.Pow2(2 * frac))
	if square.lo.Sign() < 0 {
		square = b.Max(square, Int(0)) // no further from a true value that has a root
	}
	r := b.Input(rational.RootBelow(square.lo, 2, 0).Num(), rational.RootBelow(square.hi, 2, 0).Num())
	rest := b.Sum(Linear(rational.Int(1), square), Squared(rational.Int(-1), r))
	gap := r.Times(rational.Int(2)).Plus(rational.Int(1))
	defined := b.inRange(square)
	for _, l := range b.between(rest, new(big.Rat), gap.hi) {
		b.gates.Assert(-defined, l)
	}
	b.gates.Assert(-defined, b.Less(b.refit(rest, new(big.Rat), gap.hi), gap))

	root := r.Times(rational.Pow2(-frac))
	return b.WildIf(x.wild, root.Widen(rational.Pow2(-frac)).Widen(rootError(x.err, root.lo)))
}

// rootError bounds the change in a root of at least lo when its square moves by
// e. The change is e over the sum of the two roots, and also at most sqrt(e).
func rootError(e, lo *big.Rat) *big.Rat {
	if e.Sign() == 0 {
		return e
	}
	frac := 8 - rational.Log2(e)/2
	bound := rational.Add(rational.RootBelow(e, 2, frac), rational.Pow2(-frac))
	if lo.Sign() > 0 {
		return rational.Min(bound, rational.Quo(e, lo))
	}
	return bound
}
