package fixedpoint

import (
	"math/big"
	"slices"

	"github.com/cegio/cegio/bitblast"
	"github.com/cegio/cegio/internal/num/rational"
)

// Term is a part of a sum, made by [Linear], [Product] or [Squared].
type Term struct {
	coef    *big.Rat
	factors []Word
}

// Linear returns the term c*x.
func Linear(c *big.Rat, x Word) Term { return Term{c, []Word{x}} }

// Product returns the term c*x*y.
func Product(c *big.Rat, x, y Word) Term { return Term{c, []Word{x, y}} }

// Squared returns the term c*x*x.
func Squared(c *big.Rat, x Word) Term { return Product(c, x, x) }

// Add returns x + y.
func (b *Builder) Add(x, y Word) Word {
	return b.Sum(Linear(rational.Int(1), x), Linear(rational.Int(1), y))
}

// Sub returns x - y.
func (b *Builder) Sub(x, y Word) Word {
	return b.Sum(Linear(rational.Int(1), x), Linear(rational.Int(-1), y))
}

// Mul returns x*y.
func (b *Builder) Mul(x, y Word) Word { return b.Sum(Product(rational.Int(1), x, y)) }

// Square returns x*x.
func (b *Builder) Square(x Word) Word { return b.Mul(x, x) }

// Sum adds the terms in one compressor, and adds no error to theirs. Its scale
// is the greatest common divisor of the weights of their bits.
func (b *Builder) Sum(terms ...Term) Word {
	s := b.expand(terms)
	scale := new(big.Rat)
	for _, a := range s.addends {
		scale = rational.GCD(scale, a.weight)
	}
	z, width := b.layout(s.lo, s.hi, scale, s.constant)
	if width > 0 {
		var c bitblast.Columns
		c.AddConst(rational.Quo(rational.Sub(s.constant, z.offset), scale).Num())
		for _, a := range s.addends {
			k := rational.Quo(a.weight, scale)
			for _, row := range b.rowsTimes(k, a) {
				c.Add(k.Num(), row...)
			}
		}
		z.bits = b.gates.Compress(&c, width)
	}
	return b.finish(z, s)
}

// addend is weight times the sum of some unsigned numbers.
type addend struct {
	weight *big.Rat
	rows   [][]bitblast.Lit
	width  int // enough for their sum
}

// expansion is the sum of the numbers that some terms hold, multiplied out.
type expansion struct {
	constant    *big.Rat
	addends     []addend
	lo, hi, err *big.Rat
	wild        []bitblast.Lit
	stray       bool
}

func (s *expansion) add(weight *big.Rat, width int, rows ...[]bitblast.Lit) {
	if weight.Sign() != 0 && width > 0 {
		s.addends = append(s.addends, addend{weight, rows, width})
	}
}

// bound accounts for c times a number from lo to hi that has the error err.
func (s *expansion) bound(c, lo, hi, err *big.Rat) {
	lo, hi = rational.Mul(c, lo), rational.Mul(c, hi)
	s.lo, s.hi = rational.Add(s.lo, rational.Min(lo, hi)), rational.Add(s.hi, rational.Max(lo, hi))
	s.err = rational.Add(s.err, rational.Mul(rational.Abs(c), err))
}

func (b *Builder) finish(z Word, s *expansion) Word {
	if rational.Size(s.err) > maxNumberSize {
		return Unknown()
	}
	z.wild, z.stray = b.either(s.wild...), s.stray
	return z.Widen(s.err)
}

func (b *Builder) expand(terms []Term) *expansion {
	s := &expansion{constant: new(big.Rat), lo: new(big.Rat), hi: new(big.Rat), err: new(big.Rat)}
	for _, t := range terms {
		if b.gates.Err() != nil {
			break
		}
		for _, f := range t.factors {
			s.wild, s.stray = append(s.wild, f.wild), s.stray || f.stray
		}
		switch x, y := t.factors[0], t.factors[len(t.factors)-1]; {
		case len(t.factors) == 1:
			s.constant.Add(s.constant, rational.Mul(t.coef, x.offset))
			s.add(rational.Mul(t.coef, x.scale), len(x.bits), x.bits)
			s.bound(t.coef, x.lo, x.hi, x.err)
		case slices.Equal(x.bits, y.bits) && x.scale.Cmp(y.scale) == 0 && x.offset.Cmp(y.offset) == 0:
			b.expandSquare(s, t.coef, x, productError(x, y))
		default:
			b.expandProduct(s, t.coef, x, y)
		}
	}
	return s
}

// productError bounds (x + d)*(y + e) - x*y, which is x*e + y*d + d*e.
func productError(x, y Word) *big.Rat {
	return rational.Add(rational.Mul(x.Magnitude(), y.err), rational.Mul(rational.Add(y.Magnitude(), y.err), x.err))
}

// expandSquare squares |x|, so that no partial product is negative and the
// solver sees at once that the result is not.
func (b *Builder) expandSquare(s *expansion, c *big.Rat, x Word, err *big.Rat) {
	x = b.Abs(x)
	x = b.refit(x, x.lo, x.hi)
	offset, scale := rational.Mul(c, x.offset), rational.Mul(c, x.scale)
	s.constant.Add(s.constant, rational.Mul(offset, x.offset))
	s.add(rational.Mul(rational.Add(offset, offset), x.scale), len(x.bits), x.bits)
	s.add(rational.Mul(scale, x.scale), 2*len(x.bits), b.gates.SquareRows(x.bits)...)
	s.bound(c, rational.Mul(x.lo, x.lo), rational.Mul(x.hi, x.hi), err)
}

// expandProduct multiplies each piece of x by each piece of y. On two's
// complement words, that is the multiplier of Baugh and Wooley.
func (b *Builder) expandProduct(s *expansion, c *big.Rat, x, y Word) {
	x0, xs := b.pieces(x, len(y.bits) > 0)
	y0, ys := b.pieces(y, len(x.bits) > 0)
	s.constant.Add(s.constant, rational.Mul(c, rational.Mul(x0, y0)))
	for _, q := range ys {
		s.add(rational.Mul(rational.Mul(c, x0), q.weight), q.width, q.rows...)
	}
	for _, p := range xs {
		weight := rational.Mul(c, p.weight)
		s.add(rational.Mul(weight, y0), p.width, p.rows...)
		for _, q := range ys {
			short, long := p.rows[0], q.rows[0]
			if len(short) > len(long) {
				short, long = long, short
			}
			s.add(rational.Mul(weight, q.weight), p.width+q.width, b.gates.ProductRows(short, long)...)
		}
	}
	lo, hi := corners(rational.Mul, x.lo, x.hi, y.lo, y.hi)
	s.bound(c, lo, hi, productError(x, y))
}

// pieces writes x as a constant plus addends of one row each. If small is set,
// it makes the constant small, by giving a sign bit its negative weight.
func (b *Builder) pieces(x Word, small bool) (*big.Rat, []addend) {
	var s expansion
	if small {
		x = b.refit(x, x.lo, x.hi)
		if top := len(x.bits) - 1; top > 0 && x.lo.Sign() < 0 && x.hi.Sign() >= 0 {
			weight := rational.Mul(x.scale, rational.Pow2(top))
			s.add(x.scale, top, x.bits[:top])
			s.add(rational.Neg(weight), 1, []bitblast.Lit{-x.bits[top]})
			return rational.Add(x.offset, weight), s.addends
		}
	}
	s.add(x.scale, len(x.bits), x.bits)
	return x.offset, s.addends
}

// corners returns the range of an operation that is monotone in each argument.
func corners(op func(x, y *big.Rat) *big.Rat, xlo, xhi, ylo, yhi *big.Rat) (lo, hi *big.Rat) {
	p, q, r, s := op(xlo, ylo), op(xlo, yhi), op(xhi, ylo), op(xhi, yhi)
	return rational.Min(p, q, r, s), rational.Max(p, q, r, s)
}

// rowsTimes readies a's rows to be multiplied by k. Unless that is a mere
// shift, it adds them up first, since each would be copied for each digit of k.
func (b *Builder) rowsTimes(k *big.Rat, a addend) [][]bitblast.Lit {
	if len(a.rows) == 1 || rational.IsPow2(k) {
		return a.rows
	}
	var c bitblast.Columns
	for _, row := range a.rows {
		c.Add(big.NewInt(1), row...)
	}
	return [][]bitblast.Lit{b.gates.Compress(&c, a.width)}
}
