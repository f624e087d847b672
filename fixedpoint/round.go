package fixedpoint

import (
	"math/big"
	"math/bits"

	"github.com/cegio/cegio/bitblast"
	"github.com/cegio/cegio/internal/num/rational"
)

// Round returns x as a multiple of 2^-frac. See [Builder.RoundedSum].
func (b *Builder) Round(x Word, frac int) Word {
	return b.RoundedSum(frac, Linear(rational.Int(1), x))
}

// RoundedSum adds the terms to about frac fraction bits. The result holds
// multiples of 2^-frac, which is its scale unless it is a constant. Its error
// bound includes the rounding: about 2^-frac, or 0 if nothing needs rounding.
//
// It is smaller than an exact sum rounded afterward. The weight of each bit and
// partial product is rounded to a grid a few guard bits finer than the result,
// so the lightest vanish, and the error is summed from what each can miss by.
func (b *Builder) RoundedSum(frac int, terms ...Term) Word {
	s := b.expand(terms)
	scale := rational.Pow2(-frac)
	guard := guardBits(s.addends, scale)
	fine := rational.Pow2(-frac - guard)
	var r roundedColumns
	for _, a := range s.addends {
		k := rational.Quo(a.weight, fine)
		r.add(k, b.rowsTimes(k, a))
	}

	// Dropping the guard bits misses by up to 2^guard - 1 steps more. The
	// constant is chosen to centre the whole miss on zero.
	r.missHi.Add(&r.missHi, rational.Sub(rational.Pow2(guard), rational.Int(1)))
	exact := rational.Quo(s.constant, fine)
	constant := rational.Of(rational.Nearest(rational.Add(exact, rational.Mul(rational.Add(&r.missLo, &r.missHi), rational.Pow2(-1)))))
	missLo := rational.Mul(fine, rational.Add(&r.missLo, rational.Sub(exact, constant)))
	missHi := rational.Mul(fine, rational.Add(&r.missHi, rational.Sub(exact, constant)))

	least := rational.Mul(fine, rational.Add(constant, rational.Of(&r.least)))
	lo := rational.Max(rational.Sub(s.lo, missHi), rational.Sub(least, rational.Mod(least, scale)))
	z, width := b.layout(lo, rational.Sub(s.hi, missLo), scale, new(big.Rat))
	if width > 0 {
		r.columns.AddConst(rational.Sub(constant, rational.Quo(z.offset, fine)).Num())
		z.bits = b.gates.Compress(&r.columns, guard+width)[guard:]
	}
	return b.finish(z.Widen(rational.Max(rational.Neg(missLo), missHi)), s)
}

// guardBits returns enough extra bits that the misses, of about a step for each
// row or for every four bits rounded apart, add up to less than the scale.
func guardBits(addends []addend, scale *big.Rat) int {
	misses := 0
	for _, a := range addends {
		switch k := rational.Quo(a.weight, scale); {
		case k.IsInt():
		case rational.IsPow2(k):
			misses += len(a.rows)
		default:
			misses += 1 + a.width/4
		}
	}
	return bits.Len(uint(misses))
}

// roundedColumns is a sum of literals whose weights are rounded to whole numbers.
type roundedColumns struct {
	columns        bitblast.Columns
	least          big.Int // a bound on the sum
	missLo, missHi big.Rat // bounds on the exact sum less this one
}

// add adds k times each row.
func (r *roundedColumns) add(k *big.Rat, rows [][]bitblast.Lit) {
	for i, column := range transpose(rows) {
		exact := rational.Mul(k, rational.Pow2(i))
		weight := rational.Nearest(exact)
		for _, l := range column {
			r.columns.Add(weight, l)
		}
		count := big.NewInt(int64(len(column)))
		if miss := rational.Mul(rational.Of(count), rational.Sub(exact, rational.Of(weight))); miss.Sign() < 0 {
			r.missLo.Add(&r.missLo, miss)
		} else {
			r.missHi.Add(&r.missHi, miss)
		}
		if weight.Sign() < 0 {
			r.least.Add(&r.least, count.Mul(count, weight))
		}
	}
}

// transpose returns the columns of rows, without the literals that are False.
func transpose(rows [][]bitblast.Lit) (columns [][]bitblast.Lit) {
	for _, row := range rows {
		for i, l := range row {
			if i == len(columns) {
				columns = append(columns, nil)
			}
			if l != bitblast.False {
				columns[i] = append(columns[i], l)
			}
		}
	}
	return columns
}

// Floor returns x rounded down to a whole number. Where the error bound of x
// reaches across a whole number, the solver may choose either side.
func (b *Builder) Floor(x Word) Word {
	if x.err.Sign() == 0 {
		q, _ := b.splitWhole(x)
		return q.claiming(x)
	}
	if x.err.Cmp(rational.Pow2(-3)) > 0 {
		// The floors of numbers within e of each other differ by at most ceil(e).
		return b.Floor(x.Held()).Widen(rational.Of(rational.Ceil(x.err)))
	}
	// The true value is from x - e to x + e, which are less than 1 apart. So
	// its floor is the floor of one of those two.
	frac := 2 - rational.Log2(x.err)
	x = b.Round(x, frac)
	e := rational.Add(x.err, rational.Mod(rational.Neg(x.err), rational.Pow2(-frac)))
	end := Unsigned(b.free()).Times(rational.Add(e, e)).Plus(rational.Neg(e))
	return b.Floor(b.Add(x.Held(), end))
}

// TwosComplement returns the bits of the floor of the number that x holds. The
// last is the sign, which stands for all higher bits too.
func (b *Builder) TwosComplement(x Word) []bitblast.Lit {
	x, _ = b.splitWhole(x)
	lo, hi := x.lo.Num(), x.hi.Num()
	width := hi.BitLen()
	if lo.Sign() < 0 {
		width = max(width, new(big.Int).Not(lo).BitLen()) + 1
	}
	if width > MaxWidth {
		return b.TwosComplement(b.tooLarge())
	}
	bits := b.recount(x, new(big.Rat), rational.Int(1), width)
	if lo.Sign() >= 0 {
		bits = append(bits, bitblast.False)
	}
	return bits
}
