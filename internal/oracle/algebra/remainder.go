package algebra

import (
	"iter"
	"math/big"
	"slices"

	"github.com/cegio/cegio/internal/num/rational"
)

// floor returns v rounded down, as v less its fractional part.
func (p *pass) floor(v value) value {
	whole := v.sub(p.fraction(v))
	whole.span, whole.lattice = span{floor(v.lo), floor(v.hi)}, wholeNumbers()
	return p.tighten(whole)
}

// mod returns v - m*floor(v/m), for m other than 0.
func (p *pass) mod(v value, m *big.Rat) value {
	return p.fraction(v.scale(new(big.Rat).Inv(m))).scale(m)
}

// fraction returns v - floor(v). Whole terms do not change it, so they are
// dropped. If what is left stays between two whole numbers, as a field of a
// packed word does, that is the answer. Otherwise the answer is an atom, which
// all values share that differ by a whole number.
func (p *pass) fraction(v value) value {
	one := rational.Int(1)
	if p.state != open {
		return integer(0)
	}
	if cell := floor(v.lo); cell.Cmp(floor(v.hi)) == 0 {
		return v.sub(constant(cell))
	}
	var class lattice
	if v.step != nil {
		step := rational.GCD(v.step, one)
		if class = (lattice{rational.Sub(v.offset, multiplesOf(step).atMost(v.offset)), step}); step.IsInt() {
			return constant(class.offset)
		}
	}
	if exact, ok := asQuotient(v); ok {
		return v.sub(exact).add(p.fraction(exact))
	}
	forms := p.congruentForms(v.form)
	plain := p.reduce(forms[len(forms)-1], new(big.Rat))
	for _, form := range append(forms, p.folded(plain)...) {
		for _, shift := range [...]*big.Rat{big.NewRat(1, 2), new(big.Rat)} {
			rest := p.reduce(form, shift)
			s := class.inward(p.enclose(rest))
			if cell := floor(s.lo); cell.Cmp(floor(s.hi)) == 0 {
				return p.within(value{rest, s, class}, s).sub(constant(cell))
			}
		}
	}
	if r, ok := p.byDigits(v, class); ok {
		return r
	}
	// A sum that wraps at most once makes two cases.
	if top := floor(v.hi); rational.Sub(top, floor(v.lo)).Cmp(one) == 0 {
		if narrowed, below, known := p.below(v, top, true); known && below {
			return narrowed.sub(constant(rational.Sub(top, one)))
		} else if known {
			return narrowed.sub(constant(top))
		}
	}
	return p.remainder(plain, class)
}

// asQuotient recognises a division that is done as a multiplication. It returns
// a multiple of 1/d, if v always exceeds that by less than 1/d, and so rounds down alike.
func asQuotient(v value) (exact value, ok bool) {
	if !v.discrete() {
		return v, false
	}
	d := rational.Of(rational.Nearest(new(big.Rat).Inv(v.step)))
	if d.Sign() == 0 || rational.Mul(d, v.step).Cmp(rational.Int(1)) == 0 {
		return v, false
	}
	// Each step of v is then one step of floor(v*d), if that holds from end to end.
	s := v.inward(v.span)
	first, last := floor(rational.Mul(s.lo, d)), floor(rational.Mul(s.hi, d))
	if rational.Mul(rational.Sub(last, first), v.step).Cmp(rational.Sub(s.hi, s.lo)) != 0 {
		return v, false
	}
	v.span = s
	return constant(first).plusTimes(new(big.Rat).Inv(v.step), v.sub(constant(s.lo))).scale(new(big.Rat).Inv(d)), true
}

// relatives yields the latest remainders whose leading monomial is in f, each with the factor that it has there.
func (p *pass) relatives(f poly) iter.Seq2[value, *big.Rat] {
	const maxTries = 8
	return func(yield func(value, *big.Rat) bool) {
		for i, tries := len(p.atoms)-1, 0; i > 0 && tries < maxTries; i-- {
			a := p.atoms[i]
			if len(a.congruent) == 0 {
				continue
			}
			tries++
			lead := a.congruent[len(a.congruent)-1]
			r := value{poly{{monomial{uint16(i)}, rational.Int(1)}}, a.span, wholeNumbers()}
			if c := f.coef(lead.of); c != nil && !yield(r, rational.Quo(c, lead.coef)) {
				return
			}
		}
	}
}

func (p *pass) atomOf(v value) atom { return p.atoms[v.form[0].of[0]] }

// folded returns forms that differ from f by a whole number, and have an earlier remainder for what it is a remainder of.
func (p *pass) folded(f poly) (forms []poly) {
	for r, c := range p.relatives(f) {
		if a := p.atomOf(r); rational.Mul(c, a.modulus).IsInt() && !p.fields {
			forms = append(forms, f.plusTimes(c, r.form).plusTimes(rational.Neg(c), a.congruent))
		}
	}
	return forms
}

// remainder returns the atom for the fractional part of a form, given its residue class.
func (p *pass) remainder(form poly, class lattice) value {
	key := "remainder " + form.key()
	r, ok := p.shared[key]
	switch {
	case ok:
		return r
	case class.step == nil:
		r = p.fresh(atom{span: span{new(big.Rat), rational.Int(1)}, source: noise})
	default:
		count := new(big.Rat).Inv(class.step)
		whole := constantPoly(rational.Mul(rational.Neg(count), class.offset)).plusTimes(count, form)
		a := atom{span: p.orbit(whole, count), whole: true, source: noise, congruent: whole, modulus: count}
		r = constant(class.offset).plusTimes(class.step, p.fresh(a))
	}
	p.shared[key] = r
	return r
}

// congruentForms returns f, and perhaps a form that differs from it by a whole
// number and has earlier remainders replaced by what they are remainders of.
func (p *pass) congruentForms(f poly) []poly {
	unfolded, changed := f, false
	for _, t := range f {
		if a := &p.atoms[t.of[0]]; t.of[1] == 0 && a.modulus != nil && rational.Mul(t.coef, a.modulus).IsInt() {
			p.spend(len(a.congruent))
			unfolded, changed = unfolded.plusTimes(rational.Int(-1), poly{t}).plusTimes(t.coef, a.congruent), true
		}
	}
	if changed {
		return []poly{f, unfolded}
	}
	return []poly{f}
}

// reduce takes from the coefficient c of each whole monomial the whole number floor(c + shift).
func (p *pass) reduce(f poly, shift *big.Rat) (rest poly) {
	p.spend(len(f))
	for _, t := range f {
		if p.isWhole(t.of) {
			if t.coef.IsInt() {
				continue
			}
			t.coef = rational.Sub(t.coef, floor(rational.Add(t.coef, shift)))
		}
		rest = append(rest, t)
	}
	return rest
}

// byDigits returns the fractional part of v if an earlier remainder is its lowest
// digit, as x mod 8 is of x mod 1000. The two then keep their relation.
func (p *pass) byDigits(v value, class lattice) (fraction value, ok bool) {
	for r, c := range p.relatives(v.form) {
		step := rational.Mul(c, p.atomOf(r).modulus)
		if class.step == nil || step.Cmp(class.step) <= 0 || step.IsInt() || !new(big.Rat).Inv(step).IsInt() {
			continue
		}
		digit := r.scale(c)
		upper := v.sub(digit)
		upper.lattice = p.residues(upper.form)
		if upper.step != nil && rational.Quo(upper.step, step).IsInt() && rational.Mod(upper.offset, step).Cmp(c) < 0 {
			return p.fraction(p.tighten(upper)).add(digit), true
		}
	}
	return value{}, false
}

// residues returns a lattice that holds a form, found by writing each remainder
// as what it is a remainder of, less a multiple of its modulus.
func (p *pass) residues(f poly) lattice {
	l := multiplesOf(new(big.Rat))
	for len(f) > 0 && p.state == open {
		t := f[len(f)-1]
		f = f[:len(f)-1]
		switch a := &p.atoms[t.of[0]]; {
		case t.of == monomial{}:
			l.offset = t.coef
		case !p.isWhole(t.of):
			return lattice{}
		case t.of[1] == 0 && a.modulus != nil:
			p.spend(len(a.congruent))
			f, l.step = f.plusTimes(t.coef, a.congruent), rational.GCD(l.step, rational.Mul(t.coef, a.modulus))
		default:
			l.step = rational.GCD(l.step, t.coef)
		}
	}
	return l
}

func (p *pass) isWhole(m monomial) bool {
	return !slices.ContainsFunc(m.atoms(), func(a uint16) bool { return !p.atoms[a].whole })
}
