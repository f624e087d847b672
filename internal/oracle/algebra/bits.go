package algebra

import (
	"math/big"

	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/problem/core"
	"github.com/cegio/cegio/internal/problem/expr"
)

// maxWidth is the most bits into which a word, or all the variables together, are taken apart.
const maxWidth = 128

// worksOnFields reports whether a problem treats its words as rows of bits: it
// counts them, folds a word onto itself, or has a mask with several runs of ones.
// Its variables are then sums of bits, from which each field can be read off.
func worksOnFields(p *core.Problem) bool {
	width := 0
	for _, v := range p.Vars {
		if !v.Whole || !(v.Hi-v.Lo <= 2*core.MaxWhole) {
			return false
		}
		width += big.NewInt(int64(v.Hi - v.Lo)).BitLen()
	}
	for id := range expr.ID(p.Graph.Len()) {
		n := p.Graph.Node(id)
		if n.Op == expr.Popcount || n.Op == expr.BitXor && shiftsItself(p.Graph, n.Args[0], n.Args[1]) {
			return width <= maxWidth
		} else if n.Op != expr.BitAnd {
			continue
		}
		if mask := p.Graph.Node(n.Args[1]); mask.Op == expr.Const && len(edges(mask.Value.Num())) > 2 {
			return width <= maxWidth
		}
	}
	return false
}

// shiftsItself reports whether the later of two nodes is a shift of the earlier.
func shiftsItself(g *expr.Graph, a, b expr.ID) bool {
	n := g.Node(max(a, b))
	return (n.Op == expr.Shr || n.Op == expr.Shl) && n.Args[0] == min(a, b)
}

// edges returns the places at which a bit of the mask differs from the one below it.
func edges(mask *big.Int) (places []int) {
	for i, last := 0, uint(0); i <= mask.BitLen(); i++ {
		if bit := mask.Bit(i); bit != last {
			places, last = append(places, i), bit
		}
	}
	return places
}

// inBits returns a whole variable as the leading bits that its values share, plus an atom for each of the others.
func (p *pass) inBits(variable int, s span) value {
	base := multiplesOf(rational.Pow2(rational.Sub(s.hi, s.lo).Num().BitLen())).atMost(s.lo)
	v := constant(base)
	for i := range rational.Sub(s.hi, base).Num().BitLen() {
		v = v.plusTimes(rational.Pow2(i), p.fresh(atom{span: zeroToOne(), whole: true, source: variable}))
	}
	return p.within(v, s)
}

func zeroToOne() span { return span{new(big.Rat), rational.Int(1)} }

// bitwise uses a or b = a + b - (a and b), and a xor b = a + b - 2*(a and b).
func (p *pass) bitwise(id expr.ID, op expr.Op, a, b value) value {
	if a.isConstant() {
		a, b = b, a
	}
	var both value
	switch {
	case b.isConstant():
		both = p.masked(a, b.offset.Num())
	case fitsBelow(a, b) || fitsBelow(b, a):
		both = integer(0)
	case p.fields && a.lo.Sign() >= 0 && b.lo.Sign() >= 0 && max(a.hi.Num().BitLen(), b.hi.Num().BitLen()) <= maxWidth:
		return p.bitByBit(op, a, b)
	case a.lo.Sign() >= 0 && b.lo.Sign() >= 0:
		key := "and " + min(a.form.key(), b.form.key()) + " " + max(a.form.key(), b.form.key())
		if _, ok := p.shared[key]; !ok {
			p.shared[key] = p.unknown(span{new(big.Rat), rational.Min(a.hi, b.hi)}, wholeNumbers())
		}
		both = p.shared[key]
	default:
		return p.opaque(id)
	}
	return combine(op, a, b, both)
}

func combine(op expr.Op, a, b, both value) value {
	switch op {
	case expr.BitOr:
		return a.add(b).sub(both)
	case expr.BitXor:
		return a.add(b).plusTimes(rational.Int(-2), both)
	}
	return both
}

// fitsBelow reports whether all the ones of a lie among the trailing zeros of b.
func fitsBelow(a, b value) bool {
	size := rational.Pow2(floor(a.hi).Num().BitLen())
	return a.lo.Sign() >= 0 && b.step != nil && rational.Quo(b.step, size).IsInt() && rational.Quo(b.offset, size).IsInt()
}

// masked returns v and a constant. The run of ones from place i up to j leaves v mod 2^j - v mod 2^i.
func (p *pass) masked(v value, mask *big.Int) value {
	sum, sign := integer(0), int64(-1)
	for _, place := range edges(mask) {
		if p.state != open {
			break
		}
		sum, sign = sum.plusTimes(rational.Int(sign), p.mod(v, rational.Pow2(place))), -sign
	}
	if mask.Sign() < 0 {
		return sum.add(v)
	}
	return sum
}

// bits returns the lowest bits of a whole value.
func (p *pass) bits(v value, width int) []value {
	bits, below := make([]value, width), integer(0)
	for i := range bits {
		upTo := p.mod(v, rational.Pow2(i+1))
		bit := upTo.sub(below).scale(rational.Pow2(-i))
		bit.span, bit.lattice = zeroToOne(), wholeNumbers()
		bits[i], below = p.tighten(bit), upTo
	}
	return bits
}

// bitByBit returns an operation on two words that are not negative.
func (p *pass) bitByBit(op expr.Op, a, b value) value {
	width := max(a.hi.Num().BitLen(), b.hi.Num().BitLen())
	sum, others := integer(0), p.bits(b, width)
	for i, x := range p.bits(a, width) {
		var bit value
		switch y := others[i]; {
		case x.isConstant() || y.isConstant():
			bit = p.tighten(combine(op, x, y, p.product(x, y)))
		case op == expr.BitXor:
			bit = p.parity(x.add(y))
		default:
			key := op.String() + " of bits " + min(x.form.key(), y.form.key()) + " " + max(x.form.key(), y.form.key())
			if _, ok := p.shared[key]; !ok {
				p.shared[key] = p.unknown(zeroToOne(), wholeNumbers())
			}
			bit = p.shared[key]
		}
		sum = sum.plusTimes(rational.Pow2(i), bit)
	}
	return sum
}

// parity returns a whole value modulo 2. Parities of parities are written out, so that equal ones are seen to be.
func (p *pass) parity(v value) value {
	half := big.NewRat(1, 2)
	forms := p.congruentForms(v.scale(half).form)
	rest := p.reduce(forms[len(forms)-1], new(big.Rat))
	if s := multiplesOf(half).inward(p.enclose(rest)); s.lo.Sign() >= 0 && s.hi.Cmp(half) <= 0 {
		return p.tighten(value{rest, s, multiplesOf(half)}).scale(rational.Int(2))
	}
	return p.remainder(rest, multiplesOf(half)).scale(rational.Int(2))
}

func (p *pass) popcount(id expr.ID, v value) value {
	width := v.hi.Num().BitLen()
	if v.lo.Sign() < 0 || width > maxWidth || !p.fields {
		return p.opaque(id)
	}
	sum := integer(0)
	for _, bit := range p.bits(v, width) {
		sum = sum.add(bit)
	}
	return sum
}
