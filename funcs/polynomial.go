package funcs

import (
	"math"
	"math/big"

	"github.com/cegio/cegio/bitblast"
	"github.com/cegio/cegio/fixedpoint"
	"github.com/cegio/cegio/internal/num/precise"
	"github.com/cegio/cegio/internal/num/rational"
)

// build returns f of the number that x holds. The leading bits of x look up the
// coefficients, and the low bits give u, from -1/2 to 1/2 across the segment:
//
//	f(x) = c0 + u*(c1 + u*(c2 + ...)), to within the remainder.
//
// Each word carries its own rounding error, so only the remainder is added here.
func (t fit) build(f curve, b *builder, x fixedpoint.Word, precision int) fixedpoint.Word {
	first, rows := t.coefficients(f, x, precision)
	index := fixedpoint.Unsigned(x.Bits()[t.lowBits:]...)
	y := lookUp(b, index, first, rows, t.degree, fractionBits(precision, t.degree, t.degree))
	for k := t.degree - 1; k >= 0; k-- {
		frac := fractionBits(precision, t.degree, k)
		u := position(x.Bits()[:t.lowBits], frac+rational.Log2(rational.Add(y.Magnitude(), rational.Pow2(-frac)))+2)
		c := lookUp(b, index, first, rows, k, frac)
		end := b.Gates().Part("the step of Horner's rule that adds coefficient %d", k)
		y = b.RoundedSum(frac, fixedpoint.Linear(rational.Int(1), c), fixedpoint.Product(rational.Int(1), y, u))
		end()
	}
	return y.Widen(ratOf(t.remainder))
}

// fraction returns the number from 0 to 1 that has the given bits after the
// point, using only the leading keep of them.
func fraction(bits []bitblast.Lit, keep int) fixedpoint.Word {
	keep = min(max(keep, 0), len(bits))
	u := fixedpoint.Unsigned(bits[len(bits)-keep:]...).Times(rational.Pow2(-keep))
	return u.Widen(rational.Sub(rational.Pow2(-keep), rational.Pow2(-len(bits))))
}

// position returns u for the low bits of x.
func position(bits []bitblast.Lit, keep int) fixedpoint.Word {
	return fraction(bits, keep).Plus(big.NewRat(-1, 2))
}

// lookUp returns rows[index-first][k], rounded to frac bits. An index with no
// row never occurs, and repeats the nearest.
func lookUp(b *builder, index fixedpoint.Word, first *big.Int, rows [][]precise.Interval, k, frac int) fixedpoint.Word {
	if len(rows[0]) > 1 {
		defer b.Gates().Part("coefficient %d", k)()
	}
	entries, doubt := make([]big.Rat, len(rows)), int64(-spareConstantBits)
	for i, row := range rows {
		c := row[k].Shift(int64(frac))
		if !c.Known() || c.WidthExp() > 0 {
			return fixedpoint.Unknown()
		}
		entries[i].SetInt(c.Round())
		doubt = max(doubt, c.WidthExp())
	}
	y := b.Table(index, func(at *big.Rat) *big.Rat {
		i := new(big.Int).Sub(at.Num(), first).Int64()
		return &entries[min(max(i, 0), int64(len(rows)-1))]
	})
	return y.Widen(rational.Add(rational.Pow2(-1), rational.Pow2(int(doubt)))).Times(rational.Pow2(-frac))
}

// coefficients returns the number of the first segment that x can be in, and
// from there on each segment's coefficients.
func (t fit) coefficients(f curve, x fixedpoint.Word, precision int) (first *big.Int, rows [][]precise.Interval) {
	g, length := gridOf(x), rational.Mul(x.Scale(), rational.Pow2(t.lowBits))
	first = grid{x.Offset(), g.lo, length}.steps()
	centre := rational.Add(x.Offset(), rational.Mul(length, rational.Of(first)))
	rows = make([][]precise.Interval, grid{centre, g.hi, length}.steps().Int64()+1)
	if t.lowBits > 0 {
		centre = rational.Add(centre, rational.Mul(length, rational.Pow2(-1)))
	}
	bits := max(precision, 0) + sizeBits(x.Magnitude()) + 2*spareConstantBits
	if size := f.Enclose(reachOf(x)).Mag(); size <= math.MaxFloat64 {
		bits += sizeBits(ratOf(size))
	}
	chebyshev, unit := monicChebyshev(t.degree+1, bits), precise.FromRat(length, bits)
	for i := range rows {
		rows[i] = t.expand(f, precise.FromRat(centre, bits), unit, chebyshev)
		centre = rational.Add(centre, length)
	}
	return first, rows
}

// expand returns the coefficients of the polynomial in u for f(centre + u*length).
func (t fit) expand(f curve, centre, length precise.Interval, chebyshev []precise.Interval) []precise.Interval {
	if t.degree == 0 {
		return []precise.Interval{f.Precise(centre)}
	}
	coefs, power := f.taylor(centre, t.degree+2), precise.Int(1)
	for k := range coefs {
		coefs[k], power = coefs[k].Mul(power), power.Mul(length)
	}
	return economize(coefs, chebyshev)
}

// economize is Chebyshev economization, due to Lanczos.
// It lowers a polynomial's degree n by one, by taking away its leading
// coefficient times the monic Chebyshev polynomial. For |u| <= 1/2 that is at
// most 2/4^n in size, where the u^n that mere truncation drops reaches 1/2^n.
func economize(coefs, chebyshev []precise.Interval) []precise.Interval {
	n := len(coefs) - 1
	for k := n - 2; k >= 0; k -= 2 {
		coefs[k] = coefs[k].Sub(coefs[n].Mul(chebyshev[k]))
	}
	return coefs[:n]
}

// monicChebyshev returns the coefficients of M(n) = 2*T_n(2u)/4^n, by the
// recurrence M(k+1) = u*M(k) - M(k-1)/16 from M(0) = 2 and M(1) = u.
func monicChebyshev(n, bits int) []precise.Interval {
	zero := precise.Int(0).WithBits(bits)
	before, m := []precise.Interval{precise.Int(2)}, []precise.Interval{zero, precise.Int(1).WithBits(bits)}
	for len(m) <= n {
		next := append([]precise.Interval{zero}, m...)
		for k, c := range before {
			next[k] = next[k].Sub(c.Shift(-4))
		}
		before, m = m, next
	}
	return m
}

// taylorBy returns n Taylor coefficients: first, and then next(c, k) for
// coefficient k, given those before it.
func taylorBy(first precise.Interval, n int, next func(c []precise.Interval, k int64) precise.Interval) []precise.Interval {
	c := []precise.Interval{first}
	for len(c) < n {
		c = append(c, next(c, int64(len(c))))
	}
	return c
}

// riccati returns the Taylor coefficients of the solution of y' = 1 + sign*y^2.
func riccati(y precise.Interval, sign int64, n int) []precise.Interval {
	return taylorBy(y, n, func(c []precise.Interval, k int64) precise.Interval {
		square := precise.Int(0)
		for i := range c {
			square = square.Add(c[i].Mul(c[len(c)-1-i]))
		}
		if square = square.Mul(precise.Int(sign)); k == 1 {
			return square.Add(precise.Int(1))
		}
		return square.Div(precise.Int(k))
	})
}
