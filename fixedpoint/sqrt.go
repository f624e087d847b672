package fixedpoint

import (
	"math/big"

	"github.com/cegio/cegio/internal/num/rational"
)

// Sqrt returns the square root of x to about frac fraction bits, and is
// undefined where x is negative. In steps of 2^-frac, it is a new input r
// with 0 <= x - r^2 < 2r + 1.
func (b *Builder) Sqrt(x Word, frac int) Word {
	defer b.gates.Part("the relation that defines a root")()
	square := x.bare().Times(rational.Pow2(2 * frac))
	if square.lo.Sign() < 0 {
		square = b.Max(square, Int(0)) // no further from a true value that has a root
	}
	r := b.guess(rational.RootBelow(square.lo, 2, 0).Num(), rational.RootBelow(square.hi, 2, 0).Num(), "bit %d of the guessed root")
	rest := b.Sum(Linear(rational.Int(1), square), Squared(rational.Int(-1), r))
	gap := r.Times(rational.Int(2)).Plus(rational.Int(1))
	defined := b.inRange(square)
	b.gates.AssertThat("the next root up would be too large", -defined, b.Less(b.confine(rest, gap.hi, defined), gap))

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
