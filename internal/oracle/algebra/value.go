package algebra

import (
	"math"
	"math/big"

	"github.com/cegio/cegio/internal/num/rational"
)

// maxBits is the size of a number at which a pass gives up.
const maxBits = 1024

// The atoms that are no variable or part of one.
const (
	noise  = -1 // a remainder
	hidden = -2 // the result of an operation that is no polynomial
)

// An atom is an unknown of the polynomials.
type atom struct {
	span
	whole  bool
	source int // the variable that it is, or is a bit of; or noise or hidden
	// A whole remainder differs from congruent by a multiple of modulus.
	congruent poly
	modulus   *big.Rat
}

// A value is what is known of a number: it equals the form, and lies in the span and on the lattice.
type value struct {
	form poly
	span
	lattice
}

func constant(c *big.Rat) value { return value{constantPoly(c), span{c, c}, lattice{c, new(big.Rat)}} }
func integer(n int64) value     { return constant(rational.Int(n)) }

func (v value) isConstant() bool { return v.step != nil && v.step.Sign() == 0 }

// plusTimes returns v + k*w. Its span takes no note of terms that cancel until it is tightened.
func (v value) plusTimes(k *big.Rat, w value) value {
	return value{v.form.plusTimes(k, w.form), v.plus(w.scaled(k)), v.lattice.plusTimes(k, w.lattice)}
}

func (v value) add(w value) value      { return v.plusTimes(rational.Int(1), w) }
func (v value) sub(w value) value      { return v.plusTimes(rational.Int(-1), w) }
func (v value) scale(k *big.Rat) value { return integer(0).plusTimes(k, v) }

// fresh returns a new atom.
func (p *pass) fresh(a atom) value {
	if len(p.atoms) == math.MaxUint16 {
		return p.stop(gaveUp)
	}
	p.atoms = append(p.atoms, a)
	v := value{form: poly{{monomial{uint16(len(p.atoms) - 1)}, rational.Int(1)}}, span: a.span}
	if a.whole {
		v.lattice = wholeNumbers()
	}
	return v
}

// unknown returns a value of which only the span and the lattice are known.
func (p *pass) unknown(s span, l lattice) value {
	switch s = l.inward(s); {
	case s.isEmpty():
		return p.stop(refuted)
	case s.isPoint():
		return constant(s.lo)
	}
	v := p.fresh(atom{span: s, whole: l.step != nil && l.step.IsInt() && l.offset.IsInt(), source: hidden})
	v.lattice = l
	return v
}

// tighten narrows a value's span to what its form and its lattice allow.
func (p *pass) tighten(v value) value {
	if tooLong(v.lo) || tooLong(v.hi) || v.step != nil && (tooLong(v.step) || tooLong(v.offset)) {
		return p.stop(gaveUp)
	}
	for _, t := range v.form {
		if tooLong(t.coef) {
			return p.stop(gaveUp)
		}
	}
	if v = p.within(v, p.enclose(v.form)); v.isPoint() {
		return constant(v.lo)
	} else if len(v.form) > maxTerms {
		return p.unknown(v.span, v.lattice)
	}
	return v
}

func tooLong(x *big.Rat) bool { return rational.Size(x) > maxBits }

// within notes that a value lies in a span.
func (p *pass) within(v value, s span) value {
	p.spend(2)
	if v.span = v.inward(v.meet(s)); v.isEmpty() {
		return p.stop(refuted)
	}
	return v
}

func (p *pass) product(a, b value) value {
	p.spend(len(a.form) * len(b.form))
	form, ok := a.form.times(b.form)
	v := value{form, a.span.times(b.span), a.lattice.times(b.lattice)}
	if !ok {
		v = p.unknown(v.span, v.lattice)
	}
	return p.tighten(v)
}
