package algebra

import (
	"math/big"
	"slices"

	"github.com/cegio/cegio/internal/num/rational"
)

// A span is the numbers from lo to hi.
type span struct{ lo, hi *big.Rat }

func (s span) isEmpty() bool { return s.lo.Cmp(s.hi) > 0 }
func (s span) isPoint() bool { return s.lo.Cmp(s.hi) == 0 }

func (s span) plus(t span) span { return span{rational.Add(s.lo, t.lo), rational.Add(s.hi, t.hi)} }
func (s span) meet(t span) span { return span{rational.Max(s.lo, t.lo), rational.Min(s.hi, t.hi)} }
func (s span) hull(t span) span { return span{rational.Min(s.lo, t.lo), rational.Max(s.hi, t.hi)} }

func (s span) scaled(k *big.Rat) span {
	if k.Sign() < 0 {
		s.lo, s.hi = s.hi, s.lo
	}
	return span{rational.Mul(k, s.lo), rational.Mul(k, s.hi)}
}

func (s span) times(t span) span { return s.scaled(t.lo).hull(s.scaled(t.hi)) }

// A lattice is the numbers offset + k*step for whole k: a residue class. Without a step it is all numbers.
type lattice struct{ offset, step *big.Rat }

func multiplesOf(unit *big.Rat) lattice { return lattice{new(big.Rat), unit} }
func wholeNumbers() lattice             { return multiplesOf(rational.Int(1)) }

func (l lattice) plusTimes(k *big.Rat, m lattice) lattice {
	if l.step == nil || m.step == nil {
		return lattice{}
	}
	return lattice{rational.Add(l.offset, rational.Mul(k, m.offset)), rational.GCD(l.step, rational.Mul(k, m.step))}
}

func (l lattice) times(m lattice) lattice {
	if l.step == nil || m.step == nil {
		return lattice{}
	}
	mixed := rational.GCD(rational.Mul(l.offset, m.step), rational.Mul(m.offset, l.step))
	return lattice{rational.Mul(l.offset, m.offset), rational.GCD(mixed, rational.Mul(l.step, m.step))}
}

// join returns a lattice that holds both.
func (l lattice) join(m lattice) lattice {
	if l.step == nil || m.step == nil {
		return lattice{}
	}
	return lattice{l.offset, rational.GCD(rational.GCD(l.step, m.step), rational.Sub(l.offset, m.offset))}
}

func (l lattice) discrete() bool { return l.step != nil && l.step.Sign() > 0 }

// atMost returns the greatest member up to x, and atLeast the least one from x on. The lattice is discrete.
func (l lattice) atMost(x *big.Rat) *big.Rat {
	return rational.Add(l.offset, rational.Mul(l.step, floor(rational.Quo(rational.Sub(x, l.offset), l.step))))
}

func (l lattice) atLeast(x *big.Rat) *big.Rat {
	return rational.Sub(l.offset, rational.Mul(l.step, floor(rational.Quo(rational.Sub(l.offset, x), l.step))))
}

// inward moves the ends of a span to the members within it.
func (l lattice) inward(s span) span {
	if !l.discrete() {
		return s
	}
	return span{l.atLeast(s.lo), l.atMost(s.hi)}
}

func floor(x *big.Rat) *big.Rat {
	if x.IsInt() {
		return x
	}
	return rational.Of(rational.Floor(x))
}

// A fact says that a polynomial lies in a span.
type fact struct {
	form poly
	span
}

// enclose returns a span that holds a polynomial. For a fact about g, it also
// tries f = k*g + (f - k*g), with each k that cancels a term.
func (p *pass) enclose(f poly) span {
	const maxTries = 3
	s := p.encloseFreely(f)
	for _, known := range p.facts {
		var tried []*big.Rat
		for _, t := range known.form {
			c := f.coef(t.of)
			if c == nil || t.of == (monomial{}) || len(tried) == maxTries {
				continue
			}
			if k := rational.Quo(c, t.coef); !slices.ContainsFunc(tried, func(x *big.Rat) bool { return x.Cmp(k) == 0 }) {
				tried = append(tried, k)
				s = s.meet(known.scaled(k).plus(p.encloseFreely(f.plusTimes(rational.Neg(k), known.form))))
			}
		}
	}
	return s
}

// encloseFreely lets each atom move on its own. A polynomial that is linear in
// each has its extremes at corners, so the corners of a few factors are all tried.
func (p *pass) encloseFreely(f poly) span {
	const maxFactors = 4
	var factors []uint16
	for _, t := range f {
		atoms := t.of.atoms()
		for i, a := range atoms {
			if i > 0 && a == atoms[i-1] {
				return p.encloseTerms(f, nil, 0)
			} else if i > 0 && !slices.Contains(factors, a) { // one atom of each product may stay free
				factors = append(factors, a)
			}
		}
	}
	if len(factors) == 0 || len(factors) > maxFactors {
		return p.encloseTerms(f, nil, 0)
	}
	s := p.encloseTerms(f, factors, 0)
	for corner := 1; corner < 1<<len(factors); corner++ {
		s = s.hull(p.encloseTerms(f, factors, corner))
	}
	return s
}

// encloseTerms adds up the spans of the terms, with some atoms fixed at the ends that the bits of corner choose.
func (p *pass) encloseTerms(f poly, fixed []uint16, corner int) span {
	if p.spend(len(f)); len(fixed) > 0 {
		f = p.atCorner(f, fixed, corner)
	}
	sum := span{new(big.Rat), new(big.Rat)}
	for _, t := range f {
		s := span{t.coef, t.coef}
		for i, a := range t.of.atoms() {
			if i == 0 {
				s = p.atoms[a].scaled(t.coef)
			} else {
				s = s.times(p.atoms[a].span)
			}
		}
		sum = sum.plus(s)
	}
	return sum
}

func (p *pass) atCorner(f poly, fixed []uint16, corner int) (rest poly) {
	p.spend(len(f))
	for _, t := range f {
		var free monomial
		count := 0
		for _, a := range t.of.atoms() {
			switch i := slices.Index(fixed, a); {
			case i < 0:
				free[count], count = a, count+1
			case corner>>i&1 == 0:
				t.coef = rational.Mul(t.coef, p.atoms[a].lo)
			default:
				t.coef = rational.Mul(t.coef, p.atoms[a].hi)
			}
		}
		rest = rest.plusTimes(t.coef, poly{{free, rational.Int(1)}})
	}
	return rest
}
