package algebra

import (
	"encoding/binary"
	"math/big"
	"slices"

	"github.com/cegio/cegio/internal/num/sorting"

	"github.com/cegio/cegio/internal/num/rational"
)

const (
	// maxDegree lets a product of four words cancel. Past that, truncation is best treated as noise.
	maxDegree = 4
	// maxTerms holds two words of 64 bits, taken bit by bit, and a little more.
	maxTerms = 160
)

// A monomial is a product of atoms, by their numbers from 1, greatest first. Zeros fill the rest.
type monomial [maxDegree]uint16

func (m monomial) atoms() []uint16 {
	if n := slices.Index(m[:], 0); n >= 0 {
		return m[:n]
	}
	return m[:]
}

func (m monomial) compare(other monomial) int { return slices.Compare(m[:], other[:]) }

func (m monomial) times(other monomial) (product monomial, ok bool) {
	all := slices.Concat(m.atoms(), other.atoms())
	slices.Sort(all)
	slices.Reverse(all)
	return product, copy(product[:], all) == len(all)
}

type term struct {
	of   monomial
	coef *big.Rat
}

// A poly is a polynomial in atoms: terms in ascending order, none of them zero. It is never changed.
type poly []term

func constantPoly(c *big.Rat) poly {
	if c.Sign() == 0 {
		return nil
	}
	return poly{{coef: c}}
}

// plusTimes returns p + k*q.
func (p poly) plusTimes(k *big.Rat, q poly) poly {
	if k.Sign() == 0 {
		return p
	}
	sum := make(poly, 0, len(p)+len(q))
	for _, t := range q {
		for ; len(p) > 0 && p[0].of.compare(t.of) < 0; p = p[1:] {
			sum = append(sum, p[0])
		}
		if t.coef = rational.Mul(k, t.coef); len(p) > 0 && p[0].of == t.of {
			t.coef, p = rational.Add(t.coef, p[0].coef), p[1:]
		}
		if t.coef.Sign() != 0 {
			sum = append(sum, t)
		}
	}
	return append(sum, p...)
}

// times returns p*q, unless that is too large.
func (p poly) times(q poly) (product poly, ok bool) {
	if len(p)*len(q) > maxTerms {
		return nil, false
	}
	for _, s := range p {
		row := slices.Clone(q)
		for i, t := range q {
			if row[i].of, ok = s.of.times(t.of); !ok {
				return nil, false
			}
		}
		sorting.Sort(row, func(a, b term) int { return a.of.compare(b.of) })
		product = product.plusTimes(s.coef, row)
	}
	return product, true
}

// coef returns the coefficient of a monomial, or nil.
func (p poly) coef(m monomial) *big.Rat {
	if i, ok := slices.BinarySearchFunc(p, m, func(t term, m monomial) int { return t.of.compare(m) }); ok {
		return p[i].coef
	}
	return nil
}

// key is the same for equal polynomials, and for no others.
func (p poly) key() string {
	var text []byte
	for _, t := range p {
		for _, a := range t.of {
			text = binary.BigEndian.AppendUint16(text, a)
		}
		text = append(t.coef.Num().Append(text, 32), '/')
		text = append(t.coef.Denom().Append(text, 32), ';')
	}
	return string(text)
}
