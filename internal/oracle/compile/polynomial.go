package compile

import (
	"math/big"

	"github.com/cegio/cegio/fixedpoint"
	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/problem/expr"
)

// These are the widths past which a polynomial is rounded after all. A
// product that wide already takes some 200,000 gates. A sum with no product
// may be as wide as any word, less the bits for its sign and its ends.
const (
	maxExactWidth  = 512
	maxLinearWidth = fixedpoint.MaxWidth - 2
)

// monomial is coef times one or two factors.
type monomial struct {
	coef    *big.Rat
	factors []fixedpoint.Word
}

func times(coef *big.Rat, factors ...fixedpoint.Word) monomial { return monomial{coef, factors} }

// sumWord builds a Sum. A product that nothing else uses gets no word of its
// own: its partial products go straight to the sum's compressor.
func (c *Circuit) sumWord(id expr.ID) (fixedpoint.Word, string) {
	e := c.at(id)
	if len(e.Args) == 1 {
		if w := c.word(e.Args[0]); w.Exact() || id == c.problem.Objective {
			return w.Times(e.Coefs[0]).Plus(e.Value), "new scale and offset"
		}
	}
	terms := []monomial{times(e.Value, fixedpoint.Int(1))}
	for i, a := range e.Args {
		n, op := &c.nodes[a], c.at(a).Op
		if (op == expr.Mul || op == expr.PowInt) && n.uses == 1 && n.word == nil {
			terms, n.method = append(terms, c.product(e.Coefs[i], a)), "partial products of a sum"
		} else {
			terms = append(terms, times(e.Coefs[i], c.word(a)))
		}
	}
	return c.add(c.nodes[id].frac, terms...), "column compressor"
}

// product returns coef times a Mul or a PowInt.
func (c *Circuit) product(coef *big.Rat, id expr.ID) monomial {
	e := c.at(id)
	if e.Op == expr.Mul {
		return times(coef, c.word(e.Args[0]), c.word(e.Args[1]))
	}
	return c.lastProduct(coef, c.word(e.Args[0]), e.N, c.nodes[e.Args[0]].frac)
}

// lastProduct returns coef*x^n, for n at least 2, by repeated squaring.
func (c *Circuit) lastProduct(coef *big.Rat, x fixedpoint.Word, n, frac int) monomial {
	if n%2 == 1 {
		return times(coef, x, c.power(x, n-1, frac))
	}
	half := c.power(x, n/2, frac)
	return times(coef, half, half)
}

// power returns x^n, for n at least 1.
func (c *Circuit) power(x fixedpoint.Word, n, frac int) fixedpoint.Word {
	if n == 1 {
		return x
	}
	return c.add(frac, c.lastProduct(rational.Int(1), x, n, frac))
}

func (c *Circuit) mul(x, y fixedpoint.Word, frac int) fixedpoint.Word {
	return c.add(frac, times(rational.Int(1), x, y))
}

// add returns the sum of the monomials: exact if they are and that is not too
// wide, and else rounded. Constants are cheap, so they keep many more bits.
func (c *Circuit) add(frac int, monomials ...monomial) fixedpoint.Word {
	terms := make([]fixedpoint.Term, len(monomials))
	unit, size, exact, constant := new(big.Rat), new(big.Rat), true, true
	limit := maxLinearWidth
	for i, m := range monomials {
		termUnit, termSize, fixed := m.coef, rational.Abs(m.coef), true
		for _, f := range m.factors {
			termUnit, termSize = rational.Mul(termUnit, rational.GCD(f.Scale(), f.Offset())), rational.Mul(termSize, f.Magnitude())
			exact, fixed = exact && f.ErrorBound().Sign() == 0, fixed && len(f.Bits()) == 0
		}
		if exact && !fixed {
			unit = rational.GCD(unit, termUnit)
		}
		size, constant = rational.Add(size, termSize), constant && fixed
		if terms[i] = fixedpoint.Linear(m.coef, m.factors[0]); len(m.factors) == 2 {
			terms[i], limit = fixedpoint.Product(m.coef, m.factors[0], m.factors[1]), maxExactWidth
		}
	}
	switch {
	case size.Sign() == 0 || exact && (c.opts.KeepExact || unit.Sign() == 0 || rational.Log2(rational.Quo(size, unit)) <= limit):
		return c.words.Sum(terms...)
	case constant:
		frac = c.constantBits() - rational.Log2(size)
	case exact:
		frac = c.significantBits() - rational.Log2(size)
	default:
		frac = c.affordable(frac, size)
	}
	return c.words.RoundedSum(frac, terms...)
}

// significantBits limits the width of a rounded word, however large its values.
func (c *Circuit) significantBits() int { return 48 + 3*c.opts.Precision }

// affordable cuts frac down to what a word of the given size may have.
func (c *Circuit) affordable(frac int, size *big.Rat) int {
	if size.Sign() == 0 {
		return frac
	}
	return min(frac, c.significantBits()-rational.Log2(size))
}
