package fixedpoint

import (
	"math/big"

	"github.com/cegio/cegio/bitblast"
	"github.com/cegio/cegio/internal/num/rational"
)

// If returns x where c is true, and else y.
func (b *Builder) If(c bitblast.Lit, x, y Word) Word {
	switch c {
	case bitblast.True:
		return x
	case bitblast.False:
		return y
	}
	z := b.choose(c, x, y, rational.Min(x.lo, y.lo), rational.Max(x.hi, y.hi))
	z.err, z.wild = rational.Max(x.err, y.err), b.gates.Choose(c, x.wild, y.wild)
	b.gates.Note(z.wild, "the word chosen claims nothing at this point")
	return z
}

// choose selects between the numbers that x and y hold, given that the one
// selected is from lo to hi.
func (b *Builder) choose(c bitblast.Lit, x, y Word, lo, hi *big.Rat) Word {
	scale := rational.GCD(rational.GCD(x.scale, y.scale), rational.Sub(x.offset, y.offset))
	z, width := b.layout(lo, hi, scale, x.offset)
	z.bits = b.gates.Select(c, b.recount(x, z.offset, scale, width), b.recount(y, z.offset, scale, width))
	z.stray = x.stray || y.stray
	return z
}

// Min returns the lesser of x and y. To move each by at most e moves the
// lesser by at most e, so it needs only the numbers that they hold.
func (b *Builder) Min(x, y Word) Word {
	z := b.choose(b.LessEq(x.bare(), y.bare()), x, y, rational.Min(x.lo, y.lo), rational.Min(x.hi, y.hi))
	z.err, z.wild = rational.Max(x.err, y.err), b.either(x.wild, y.wild)
	return z
}

// Max returns the greater of x and y.
func (b *Builder) Max(x, y Word) Word {
	z := b.choose(b.LessEq(y.bare(), x.bare()), x, y, rational.Max(x.lo, y.lo), rational.Max(x.hi, y.hi))
	z.err, z.wild = rational.Max(x.err, y.err), b.either(x.wild, y.wild)
	return z
}

// Abs returns |x|. In two's complement with the sign s, that is (x xor s) + s.
func (b *Builder) Abs(x Word) Word {
	if x.lo.Sign() >= 0 {
		return x
	}
	if x.hi.Sign() <= 0 {
		return x.Neg()
	}
	defer b.gates.Part("an absolute value")()
	scale := rational.GCD(x.scale, x.offset)
	whole := x.Times(new(big.Rat).Inv(scale))
	bits := b.TwosComplement(whole)
	sign := bits[len(bits)-1]
	for i, l := range bits {
		bits[i] = b.gates.Xor(l, sign)
		b.gates.Note(bits[i], "bit %d, flipped if the number is negative", i)
	}
	z := Unsigned(b.gates.Add(bits, []bitblast.Lit{sign})...).Times(scale)
	z.stray = x.stray
	return b.refit(z, z.lo, x.Magnitude()).claiming(x)
}

// maxTableBits limits the index of a table, whose size is exponential in it.
const maxTableBits = 16

// Table returns the word for f of the number that index holds. It calls f once
// for each number in the range, in ascending order. Entries with a large common
// divisor, such as multiples of one power of two, give a narrow result.
//
// The result is exact. If f rounds, or the error of index matters, the caller
// must [Word.Widen] it.
func (b *Builder) Table(index Word, f func(*big.Rat) *big.Rat) Word {
	index = b.refit(index, index.lo, index.hi)
	if len(index.bits) > maxTableBits || b.gates.Err() != nil {
		return b.tooLarge()
	}
	values := []*big.Rat{f(index.lo)}
	scale := new(big.Rat)
	for at := index.lo; at.Cmp(index.hi) < 0; {
		at = rational.Add(at, index.scale)
		values = append(values, f(at))
		scale = rational.GCD(scale, rational.Sub(values[len(values)-1], values[0]))
	}
	z, width := b.layout(rational.Min(values[0], values...), rational.Max(values[0], values...), scale, values[0])
	if width > 0 {
		first := int(index.steps(index.lo).Int64())
		entries := make([]*big.Int, first+len(values))
		for i := range entries {
			entries[i] = z.steps(values[max(i-first, 0)])
		}
		z.bits = b.gates.Lookup(index.bits, entries)
	}
	return b.WildIf(index.wild, z)
}
