package precise

import "math/big"

// guardBits keeps the rounding errors of a series below the bits asked for.
const guardBits = 16

// Series encloses the sum of t(0) = 1 and t(k) = t(k-1) * z * p/q for k >= 1,
// where ratio(k) gives 0 < p <= q. Every elementary function comes down to such
// a sum. It is Unknown unless |z| <= 3/4.
//
// The sum is taken in fixed point at the lower end of z. A step shrinks the
// error of a term by 3/4 and adds under 2 units, so no term is off by 8. The
// last term computed is under 4, so the true terms after it add up to under
// 12*(3/4)/(1 - 3/4) = 36. And the slope of the sum is at most
// 1/(1 - 3/4)^2 = 16, which covers the rest of z.
func Series(z Interval, ratio func(k int64) (p, q int64)) Interval {
	if !z.Known() || z.MagExp() > 0 {
		return Unknown()
	}
	fraction := uint(z.bits + guardBits)
	lo, hi := z.at(-int64(fraction))
	limit := new(big.Int).Lsh(big.NewInt(3), fraction-2)
	if lo.CmpAbs(limit) > 0 || hi.CmpAbs(limit) > 0 {
		return Unknown()
	}
	term := new(big.Int).Lsh(big.NewInt(1), fraction)
	sum := new(big.Int).Set(term)
	var product, scaled, small, rest big.Int
	k := int64(1)
	for ; term.BitLen() > 2; k++ {
		p, q := ratio(k)
		product.Rsh(product.Mul(term, lo), fraction)
		term.QuoRem(scaled.Mul(&product, small.SetInt64(p)), small.SetInt64(q), &rest)
		sum.Add(sum, term)
	}
	radius := hi.Lsh(hi.Sub(hi, lo), 4)
	radius.Add(radius, small.SetInt64(8*k+36))
	return rounded(lo.Sub(sum, radius), sum.Add(sum, radius), -int64(fraction), z.bits)
}

func oddRatio(k int64) (p, q int64) { return 2*k - 1, 2*k + 1 }

// SmallAtan encloses atan x = x - x^3/3 + x^5/5 - ..., for x^2 <= 3/4.
func SmallAtan(x Interval) Interval { return x.Mul(Series(x.Mul(x).Neg(), oddRatio)) }

// SmallAtanh encloses atanh x = x + x^3/3 + x^5/5 + ..., for x^2 <= 3/4.
func SmallAtanh(x Interval) Interval { return x.Mul(Series(x.Mul(x), oddRatio)) }

// The first storedBits bits after the point of pi and log 2, which serve all
// but the rarest calls.
const storedBits = 384

var (
	storedPi   = stored("3243f6a8885a308d313198a2e03707344a4093822299f31d0082efa98ec4e6c89452821e638d01377be5466cf34e90c6c")
	storedLog2 = stored("b17217f7d1cf79abc9e3b39803f2f6af40f343267298b62d8a0d175b8baafa2be7b876206debac98559552fb4afa1b10")
)

func stored(hex string) Interval {
	lo, _ := new(big.Int).SetString(hex, 16)
	return Interval{lo, new(big.Int).Add(lo, big.NewInt(1)), -storedBits, storedBits}
}

// Pi encloses pi, by Machin's formula pi = 16 atan(1/5) - 4 atan(1/239).
func Pi(bits int) Interval {
	if bits <= storedBits {
		return storedPi.WithBits(bits)
	}
	atan := func(n int64) Interval { return SmallAtan(FromRat(big.NewRat(1, n), bits+guardBits)) }
	return atan(5).Shift(4).Sub(atan(239).Shift(2)).WithBits(bits)
}

// Log2 encloses log 2 = 2 atanh(1/3).
func Log2(bits int) Interval {
	if bits <= storedBits {
		return storedLog2.WithBits(bits)
	}
	return SmallAtanh(FromRat(big.NewRat(1, 3), bits+guardBits)).Shift(1).WithBits(bits)
}
