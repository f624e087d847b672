package funcs

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/cegio/cegio/fixedpoint"
	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/num/rational"
)

// Piecewise polynomial approximation: the leading bits of x cut its range into
// equal segments, and a fit gives each a polynomial, of degree 0 for a plain
// table. More segments mean larger tables and fewer products; this file finds
// the cheapest balance. Muller's "Elementary Functions" surveys such methods.

const (
	// maxSegmentBits limits a table, which past this size never beats a product.
	maxSegmentBits = 12
	// maxDegree is more than any polynomial that fits in a circuit needs.
	maxDegree = 64
)

// grid is the numbers from lo to hi in steps of scale.
type grid struct{ lo, hi, scale *big.Rat }

func gridOf(x fixedpoint.Word) grid {
	lo, hi := x.Range()
	return grid{lo, hi, x.Scale()}
}

// binaryGrid is the grid of a reduced argument.
func binaryGrid(lo, hi float64, frac int) grid {
	return grid{ratOf(lo), ratOf(hi), rational.Pow2(-frac)}
}

// steps returns the number of steps from lo to hi.
func (g grid) steps() *big.Int {
	if g.scale.Sign() == 0 {
		return new(big.Int)
	}
	return rational.Floor(rational.Quo(rational.Sub(g.hi, g.lo), g.scale))
}

// fit is a choice of segments and degree.
type fit struct {
	lowBits, degree int     // a segment is 2^lowBits steps long
	remainder       float64 // a bound on what the polynomials miss by
	cost            float64 // infinite if there is no such fit
}

func (t fit) method() Method {
	if t.degree == 0 {
		return Table
	}
	return Polynomial
}

// fitPlans returns the cheapest table and the cheapest polynomial for an x without error.
func fitPlans(f curve, b *builder, x fixedpoint.Word, precision int) (plans []plan) {
	for _, t := range bestFits(f, gridOf(x), precision) {
		if !math.IsInf(t.cost, 1) {
			plans = append(plans, plan{t.method(), t.cost, func() fixedpoint.Word { return t.build(f, b, x, precision) }})
		}
	}
	return plans
}

// bestFit returns what fitted would choose for a word with the given grid.
func (b *builder) bestFit(f curve, g grid, precision int) fit {
	fits := bestFits(f, g, precision)
	for _, t := range fits {
		if t.method() == b.forced && !math.IsInf(t.cost, 1) {
			return t
		}
	}
	if fits[0].cost <= fits[1].cost {
		return fits[0]
	}
	return fits[1]
}

// bestFits returns the cheapest fit of degree 0 and the cheapest of a higher degree.
func bestFits(f curve, g grid, precision int) [2]fit {
	best := [2]fit{{cost: math.Inf(1)}, {degree: 1, cost: math.Inf(1)}}
	steps, reach := g.steps(), enclosing(g.lo, g.hi)
	target := math.Ldexp(1, -precision-1)
	for low := max(steps.BitLen()-maxSegmentBits, 0); low <= steps.BitLen(); low++ {
		s := segments{
			f: f, reach: reach, lowBits: low,
			count:  float64(new(big.Int).Rsh(steps, uint(low)).Int64() + 1),
			length: interval.FromRat(rational.Mul(g.scale, rational.Pow2(low))).Hi,
		}
		for degree := 0; degree <= maxDegree && s.length <= math.MaxFloat64; degree++ {
			if remainder := s.remainder(degree); remainder <= target {
				if t := (fit{low, degree, remainder, s.cost(degree, precision)}); t.cost < best[min(degree, 1)].cost {
					best[min(degree, 1)] = t
				}
				break
			}
		}
	}
	return best
}

// segments is one way to cut a range.
type segments struct {
	f             curve
	reach         enclosure
	lowBits       int
	count, length float64
}

// term bounds the coefficient of u^k, where u is the distance from a segment's
// centre in segment lengths. The outer centres may lie beyond the range.
func (s segments) term(k int) float64 {
	reach := s.reach.Add(span(-0.5, 0.5).Scale(s.length))
	return interval.MulUp(s.f.taylorBound(reach, k), interval.Point(s.length).PowInt(k).Hi)
}

// remainder bounds the error of the polynomials of one degree, for |u| <= 1/2.
// They come from Taylor's polynomials of one degree more, so it is what
// economize gives up plus Lagrange's remainder.
func (s segments) remainder(degree int) float64 {
	switch {
	case s.lowBits == 0:
		return 0
	case degree == 0:
		return interval.MulUp(s.term(1), 0.5)
	}
	economized := interval.MulUp(s.term(degree+1), twoTo(-2*degree-1))
	return interval.AddUp(economized, interval.MulUp(s.term(degree+2), twoTo(-degree-2)))
}

// cost estimates the tables of coefficients and the products of Horner's rule.
func (s segments) cost(degree, precision int) float64 {
	cost := 0.0
	for k := range degree + 1 {
		frac := fractionBits(precision, degree, k)
		cost += tableCost(s.count, s.stretches(k, frac))
		if k > 0 {
			cost += productCost(int(log2(1+units(s.term(k), frac)))+1, s.lowBits)
		}
	}
	return cost
}

// stretches cuts the table of coefficient k into parts of about even slope.
func (s segments) stretches(k, frac int) []stretch {
	slope := func(s segments) float64 { return float64(k+1) * units(s.term(k+1), frac) }
	left, right, steepest := s, s, slope(s)
	left.reach.Hi, right.reach.Lo = s.reach.Mid(), s.reach.Mid()
	left.count, right.count = s.count/2, s.count/2
	// Two halves may be equally steep only where they meet, so long parts are always cut.
	even := s.count < 256 && min(slope(left), slope(right)) > steepest/4
	if even || s.count < 8 || steepest*s.count < 1 {
		return []stretch{{s.count, steepest}}
	}
	return append(left.stretches(k, frac), right.stretches(k, frac)...)
}

// units counts a size in units of 2^-frac, for an estimate. An infinite size is
// that of a table across a pole or up to the domain's edge, and counts as 1.
func units(size float64, frac int) float64 {
	if math.IsInf(size, 1) {
		size = 1
	}
	return min(math.Ldexp(size, frac), 0x1p1000)
}

// fractionBits returns the bits after the point of coefficient k, and of the
// step of Horner's rule that adds it. Its error is later multiplied by u^k, and
// the errors of all the steps add up.
func fractionBits(precision, degree, k int) int { return precision + bits.Len(uint(degree)) - k }
