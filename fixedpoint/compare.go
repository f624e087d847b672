package fixedpoint

import (
	"math/big"

	"github.com/cegio/cegio/bitblast"
	"github.com/cegio/cegio/internal/num/rational"
)

// Less returns a literal for x < y.
func (b *Builder) Less(x, y Word) bitblast.Lit {
	d := b.difference(x, y)
	return b.undecided(b.holdsLess(d, rational.Neg(d.err)), b.holdsLess(d, d.err), d.wild)
}

// LessEq returns a literal for x <= y.
func (b *Builder) LessEq(x, y Word) bitblast.Lit {
	d := b.difference(x, y)
	return b.undecided(b.holdsAtMost(d, rational.Neg(d.err)), b.holdsAtMost(d, d.err), d.wild)
}

// Equal returns a literal for x == y.
func (b *Builder) Equal(x, y Word) bitblast.Lit {
	d := b.difference(x, y)
	if d.err.Sign() == 0 {
		zero := b.holdsZero(d)
		return b.undecided(zero, zero, d.wild)
	}
	near := b.gates.And(b.holdsAtMost(d, d.err), -b.holdsLess(d, rational.Neg(d.err)))
	b.gates.Note(near, "the two sides are within the error bound of each other")
	return b.undecided(bitblast.False, near, d.wild)
}

// undecided returns a literal for a condition that holds where sure is true
// and fails where possible is false. Between the two, and where wild, it is free.
func (b *Builder) undecided(sure, possible, wild bitblast.Lit) bitblast.Lit {
	sure, possible = b.gates.And(sure, -wild), b.gates.Or(possible, wild)
	if sure == possible {
		return sure
	}
	allowed := b.gates.Or(sure, b.free())
	l := b.gates.And(possible, allowed)
	b.gates.Note(possible, "the comparison may hold, given the error bound")
	b.gates.Note(sure, "the comparison holds despite the error bound")
	b.gates.Note(allowed, "the comparison surely holds, or the solver takes it to")
	b.gates.Note(l, "the comparison counts as true")
	b.gates.AssertThat("a comparison that surely holds counts as true", -sure, l) // true anyway, but this way it propagates
	return l
}

// free returns a literal that the solver may choose.
func (b *Builder) free() bitblast.Lit {
	b.relaxed = true
	l := b.gates.Input()
	b.gates.Note(l, "the solver's choice where the error bound leaves a doubt")
	return l
}

// difference is Sub, but needs no gates if one side is a constant.
func (b *Builder) difference(x, y Word) Word {
	if len(x.bits) == 0 && len(y.bits) > 0 {
		return b.difference(y, x).Neg()
	}
	if len(y.bits) == 0 {
		return b.WildIf(y.wild, x.Plus(rational.Neg(y.offset)).Widen(y.err))
	}
	return b.Sub(x, y)
}

// holdsAtMost returns a literal for "the number that x holds is at most c".
func (b *Builder) holdsAtMost(x Word, c *big.Rat) bitblast.Lit {
	switch {
	case x.hi.Cmp(c) <= 0:
		return bitblast.True
	case x.lo.Cmp(c) > 0:
		return bitblast.False
	}
	return b.gates.AtMost(x.bits, x.steps(c))
}

func (b *Builder) holdsLess(x Word, c *big.Rat) bitblast.Lit {
	return -b.holdsAtMost(x.Neg(), rational.Neg(c))
}

func (b *Builder) holdsZero(x Word) bitblast.Lit {
	zero := new(big.Rat)
	switch {
	case x.lo.Sign() > 0 || x.hi.Sign() < 0:
		return bitblast.False
	case len(x.bits) == 0:
		return bitblast.True
	case x.atOrBelow(zero).Sign() != 0:
		return bitblast.False
	}
	l := b.gates.And(bitblast.Spell(x.bits, x.steps(zero))...)
	b.gates.Note(l, "the two sides are equal")
	return l
}
