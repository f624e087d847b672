package exact

import (
	"math/big"

	"github.com/cegio/cegio/internal/num/precise"
	"github.com/cegio/cegio/internal/problem/expr"
)

// A rational longer than these limits becomes an interval. Fractions get less,
// as reducing one to lowest terms takes quadratic time.
const (
	maxWholeBits    = 1 << 20
	maxFractionBits = 1 << 17 // numerator and denominator together
)

// number is a real number: rat, which never changes, or else one inside near.
type number struct {
	rat  *big.Rat
	near precise.Interval
	// oversize marks an interval that stands for, or comes from, a rational
	// too long to keep. Rationals are compared exactly or not at all.
	oversize bool
	limit    *limit // or nil
}

var zero, one = new(big.Rat), big.NewRat(1, 1)

func ofRat(r *big.Rat) number { return number{rat: r} }

func wholeNumber(n *big.Int) number { return ofRat(new(big.Rat).SetInt(n)) }

func wholeResult(n *big.Int, err error) (number, error) {
	if err != nil {
		return number{}, err
	}
	return wholeNumber(n), nil
}

func truth(holds bool) number {
	if holds {
		return ofRat(one)
	}
	return ofRat(zero)
}

// derived returns an inexact result of an operation on a and b.
func derived(near precise.Interval, a, b number) number {
	return number{near: near, oversize: a.oversize || b.oversize}
}

// bitLimit returns the length of r and how long a result of its kind may be.
func bitLimit(r *big.Rat) (length, limit int) {
	if r.IsInt() {
		return r.Num().BitLen(), maxWholeBits
	}
	return r.Num().BitLen() + r.Denom().BitLen(), maxFractionBits
}

// guarded returns r, or an interval if r is too long.
func (m *machine) guarded(r *big.Rat) number {
	if length, limit := bitLimit(r); length > limit {
		return number{near: precise.FromRat(r, m.bits), oversize: true}
	}
	return ofRat(r)
}

func (m *machine) enclose(a number) precise.Interval {
	if a.rat != nil {
		return precise.FromRat(a.rat, m.bits)
	}
	return a.near
}

func (a number) isZero() bool { return a.rat != nil && a.rat.Sign() == 0 }

func (a number) neg() number {
	if a.rat != nil {
		return ofRat(new(big.Rat).Neg(a.rat))
	}
	return number{near: a.near.Neg(), oversize: a.oversize, limit: a.limit.moved(big.NewRat(-1, 1), zero)}
}

func (a number) abs() number {
	if a.rat != nil {
		return ofRat(new(big.Rat).Abs(a.rat))
	}
	return derived(a.near.Abs(), a, a)
}

func (m *machine) add(a, b number) number {
	switch {
	case a.isZero():
		return b
	case a.rat != nil && b.rat != nil:
		return m.guarded(new(big.Rat).Add(a.rat, b.rat))
	}
	x, y := m.enclose(a), m.enclose(b)
	m.noteSum(x, y)
	sum := derived(x.Add(y), a, b)
	if a.rat != nil {
		sum.limit = b.limit.moved(one, a.rat)
	} else if b.rat != nil {
		sum.limit = a.limit.moved(one, b.rat)
	}
	return sum
}

func (m *machine) mul(a, b number) number {
	switch {
	case a.isZero() || b.isZero():
		return ofRat(zero)
	case a.rat != nil && b.rat != nil:
		return m.guarded(new(big.Rat).Mul(a.rat, b.rat))
	}
	product := derived(m.enclose(a).Mul(m.enclose(b)), a, b)
	if a.rat != nil {
		product.limit = b.limit.moved(a.rat, zero)
	}
	return product
}

func (m *machine) div(a, b number) (number, error) {
	switch sign, err := m.sign(b); {
	case err != nil:
		return number{}, err
	case sign == 0:
		return number{}, UndefinedError("division by zero")
	case a.isZero():
		return a, nil
	case a.rat != nil && b.rat != nil:
		return m.guarded(new(big.Rat).Quo(a.rat, b.rat)), nil
	}
	return derived(m.enclose(a).Div(m.enclose(b)), a, b), nil
}

// greater returns the greater of a and b. A tie needs no deciding.
func (m *machine) greater(a, b number) number {
	var order int
	if a.rat != nil && b.rat != nil {
		order = a.rat.Cmp(b.rat)
	} else if order = m.enclose(a).Sub(m.enclose(b)).Sign(); order == 0 {
		return derived(m.enclose(a).Max(m.enclose(b)), a, b)
	}
	if order < 0 {
		return b
	}
	return a
}

// sum adds the rational terms over a common denominator and reduces the total
// once, as reducing is most of what a rational operation costs.
func (m *machine) sum(n *expr.Node) (number, error) {
	var total fractionSum
	total.den.SetInt64(1)
	total.addProduct(n.Value, one)
	rest := ofRat(zero)
	for i, arg := range n.Args {
		x, err := m.eval(arg)
		switch {
		case err != nil:
			return x, err
		case x.rat != nil && total.den.BitLen() <= maxFractionBits:
			total.addProduct(n.Coefs[i], x.rat)
		default:
			rest = m.add(rest, m.mul(ofRat(n.Coefs[i]), x))
		}
	}
	return m.add(rest, m.guarded(new(big.Rat).SetFrac(&total.num, &total.den))), nil
}

// fractionSum is num/den, not in lowest terms.
type fractionSum struct {
	num, den                  big.Int
	termNum, termDen, q, rest big.Int // scratch
}

func (s *fractionSum) addProduct(a, b *big.Rat) {
	if a.Sign() == 0 || b.Sign() == 0 {
		return
	}
	s.termNum.Mul(a.Num(), b.Num())
	if a.IsInt() && b.IsInt() {
		s.num.Add(&s.num, s.rest.Mul(&s.termNum, &s.den))
		return
	}
	s.termDen.Mul(a.Denom(), b.Denom())
	if s.q.QuoRem(&s.den, &s.termDen, &s.rest); s.rest.Sign() != 0 {
		missing := s.rest.Quo(&s.termDen, s.q.GCD(nil, nil, &s.termDen, &s.rest))
		s.num.Mul(&s.num, missing)
		s.q.Quo(s.den.Mul(&s.den, missing), &s.termDen)
	}
	s.num.Add(&s.num, s.rest.Mul(&s.termNum, &s.q))
}
