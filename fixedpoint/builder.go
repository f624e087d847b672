package fixedpoint

import (
	"math/big"

	"github.com/cegio/cegio/bitblast"
	"github.com/cegio/cegio/internal/num/rational"
)

// MaxWidth limits the bits of a word. One product of two wider words would
// pass [bitblast.MaxGates].
const MaxWidth = 2048

// maxNumberSize limits the bits of a scale, a range or an error bound, which
// repeated squaring doubles even where a word stays narrow.
const maxNumberSize = 1 << 16

// Builder does arithmetic in a circuit. Past a limit, it makes the circuit
// fail with [bitblast.ErrTooLarge], and its results then mean nothing.
type Builder struct {
	gates   *bitblast.Builder
	relaxed bool
}

// New returns a Builder that adds to the given circuit.
func New(gates *bitblast.Builder) *Builder { return &Builder{gates: gates} }

// Gates returns the circuit.
func (b *Builder) Gates() *bitblast.Builder { return b.gates }

// Relaxed reports whether a comparison or a floor has been left free for some
// inputs, so that a model may hold a wrong value for it.
func (b *Builder) Relaxed() bool { return b.relaxed }

// Input returns a word of new inputs that takes every whole value from lo to
// hi, and no other. lo must be at most hi.
func (b *Builder) Input(lo, hi *big.Int) Word {
	x, width := b.layout(rational.Of(lo), rational.Of(hi), rational.Int(1), new(big.Rat))
	x.bits = b.gates.Inputs(width)
	for _, l := range b.between(x, x.lo, x.hi) {
		b.gates.AssertThat("the number stays within its range", l)
	}
	return x
}

// layout plans a word for the numbers from lo to hi that differ from anchor by
// a multiple of scale. The caller supplies width bits.
//
// Where it costs at most a bit, they are those of plain binary or of two's
// complement. Then small numbers have idle high bits, and a product has no
// large terms that must cancel.
func (b *Builder) layout(lo, hi, scale, anchor *big.Rat) (x Word, width int) {
	if max(rational.Size(scale), rational.Size(lo), rational.Size(hi)) > maxNumberSize {
		return b.tooLarge(), 0
	}
	if scale.Sign() == 0 {
		return Const(anchor), 0
	}
	x = Const(rational.Mod(anchor, scale))
	x.scale = scale
	x.lo, x.hi = x.atOrAbove(lo), x.atOrBelow(hi)
	if x.lo.Cmp(x.hi) >= 0 {
		return Const(x.lo), 0
	}
	first, last := x.steps(x.lo), x.steps(x.hi)
	span := new(big.Int).Sub(last, first)
	switch {
	case first.Cmp(span) > 0 || last.Sign() < 0 && last.CmpAbs(span) > 0:
		x.offset = x.lo
	case first.Sign() < 0:
		signBit := max(first.Not(first).BitLen(), last.BitLen())
		x.offset = rational.Sub(x.offset, rational.Mul(scale, rational.Pow2(signBit)))
	}
	if width = x.steps(x.hi).BitLen(); width > MaxWidth {
		return b.tooLarge(), 0
	}
	return x, width
}

func (b *Builder) tooLarge() Word {
	b.gates.Fail(bitblast.ErrTooLarge)
	return Int(0)
}

// steps returns the greatest n with offset + scale*n <= c.
func (x Word) steps(c *big.Rat) *big.Int {
	return rational.Floor(rational.Quo(rational.Sub(c, x.offset), x.scale))
}

// recount returns the low bits of (x - offset)/scale, which must be whole.
func (b *Builder) recount(x Word, offset, scale *big.Rat, width int) []bitblast.Lit {
	if width == 0 {
		return nil
	}
	var c bitblast.Columns
	c.Add(rational.Quo(x.scale, scale).Num(), x.bits...)
	c.AddConst(rational.Quo(rational.Sub(x.offset, offset), scale).Num())
	return b.gates.Compress(&c, width)
}

// refit lays x out anew for the numbers from lo to hi. Others come out wrong.
func (b *Builder) refit(x Word, lo, hi *big.Rat) Word {
	y, width := b.layout(rational.Max(lo, x.lo), rational.Min(hi, x.hi), x.scale, x.offset)
	y.bits, y.stray = b.recount(x, y.offset, y.scale, width), x.stray
	return y.claiming(x)
}

// Narrow returns x with a smaller range and perhaps fewer bits, given that its
// true value is from lo to hi. Where that is not so, the result is undefined.
func (b *Builder) Narrow(x Word, lo, hi *big.Rat) Word {
	lo, hi = rational.Sub(lo, x.err), rational.Add(hi, x.err)
	if lo.Cmp(x.lo) <= 0 && hi.Cmp(x.hi) >= 0 {
		return x
	}
	x = x.draft()
	x.stray = true
	return b.refit(x, lo, hi)
}

// Restrict is like Narrow, and also tells the solver. It keeps the guarantee
// only if x is defined, with a true value from lo to hi, for every input.
func (b *Builder) Restrict(x Word, lo, hi *big.Rat) Word {
	lo, hi = rational.Max(rational.Sub(lo, x.err), x.lo), rational.Min(rational.Add(hi, x.err), x.hi)
	for _, l := range b.between(x, lo, hi) {
		b.gates.AssertThat("the word stays within the range of its true value", x.wild, l)
	}
	x = x.draft()
	x.stray = x.wild != bitblast.False
	return b.refit(x, lo, hi)
}

// confine asserts that x holds a number from 0 to hi wherever defined is true,
// and returns it with that range.
func (b *Builder) confine(x Word, hi *big.Rat, defined bitblast.Lit) Word {
	for _, l := range b.between(x, new(big.Rat), hi) {
		b.gates.AssertThat("the guess leaves a remainder that is neither negative nor too large", -defined, l)
	}
	x = x.draft()
	x.stray = defined != bitblast.True
	return b.refit(x, new(big.Rat), hi)
}

// WildIf returns x, made wild also where l is true.
func (b *Builder) WildIf(l bitblast.Lit, x Word) Word {
	x = x.draft()
	x.wild = b.either(x.wild, l)
	return x
}

// either returns the literal that makes a word wild where any of the given ones does.
func (b *Builder) either(wild ...bitblast.Lit) bitblast.Lit {
	l := b.gates.Or(wild...)
	b.gates.Note(l, "the word claims nothing at this point")
	return l
}

// guess is Input for a result that only assertions will pin down.
func (b *Builder) guess(lo, hi *big.Int, meaning string) Word {
	x := b.Input(lo, hi)
	for i, l := range x.bits {
		b.gates.Note(l, meaning, i)
	}
	return x
}

// between returns literals for x >= lo and x <= hi that go by the bits alone,
// and do not trust the range.
func (b *Builder) between(x Word, lo, hi *big.Rat) []bitblast.Lit {
	if len(x.bits) == 0 {
		return nil
	}
	below := x.steps(rational.Sub(x.atOrAbove(lo), x.scale))
	return []bitblast.Lit{-b.gates.AtMost(x.bits, below), b.gates.AtMost(x.bits, x.steps(hi))}
}

// inRange returns a literal that is false where x has strayed from its range.
func (b *Builder) inRange(x Word) bitblast.Lit {
	if !x.stray {
		return bitblast.True
	}
	l := b.gates.And(b.between(x, x.lo, x.hi)...)
	b.gates.Note(l, "the argument is within its range")
	return l
}
