package funcs

import (
	"math"
	"math/big"

	"github.com/cegio/cegio/internal/interval"
)

// maxSquaredExponent bounds the whole exponents that Pow raises to by repeated
// squaring. It fits an int everywhere.
const maxSquaredExponent = 1 << 30

// Pow encloses a^b where it is defined: for a > 0; for a = 0 and b >= 0, with
// 0^0 = 1; and for a < 0 and whole b.
func Pow(a, b Interval) Interval {
	y := powOfSize(a.Meet(nonNegative()), b)
	whole := b.Inward()
	if a.Lo >= 0 || whole.IsEmpty() {
		return y
	}
	size := powOfSize(a.Neg().Meet(nonNegative()), whole)
	switch {
	case !whole.IsPoint():
		size = size.Hull(size.Neg())
	case math.Mod(whole.Lo, 2) != 0:
		size = size.Neg()
	}
	return y.Hull(size)
}

// powOfSize is Pow for a >= 0.
func powOfSize(a, b Interval) Interval {
	switch {
	case a.IsEmpty() || b.IsEmpty():
		return interval.Empty()
	case b.IsPoint() && b.Mag() < maxSquaredExponent && b.Scale(2).Inward().IsPoint():
		if b.Lo != math.Floor(b.Lo) {
			a, b = a.Sqrt(), b.Scale(2)
		}
		if b.Lo < 0 {
			a = one().Div(a)
		}
		return a.PowInt(int(b.Mag()))
	}
	y := Exp{}.Enclose(b.Mul(Log{}.Enclose(a)))
	if a.Lo == 0 && b.Hi > 0 {
		y = y.Hull(interval.Point(0))
	}
	if a.Lo == 0 && b.Contains(0) {
		y = y.Hull(one())
	}
	return y
}

// ExactRoot returns the nth root of x if x >= 0 and the root is rational, and
// else nil. It needs n >= 1.
func ExactRoot(x *big.Rat, n int) *big.Rat {
	if x.Sign() < 0 {
		return nil
	}
	if den := wholeRoot(x.Denom(), n); den != nil {
		if num := wholeRoot(x.Num(), n); num != nil {
			return new(big.Rat).SetFrac(num, den)
		}
	}
	return nil
}

// wholeRoot returns the nth root of x >= 0, or nil if it is not whole. Newton's
// method falls from above until it reaches the root rounded down.
func wholeRoot(x *big.Int, n int) *big.Int {
	switch {
	case x.BitLen() <= 1:
		return x
	case x.BitLen() <= n || int(x.TrailingZeroBits())%n != 0:
		return nil
	}
	degree, below := big.NewInt(int64(n)), big.NewInt(int64(n-1))
	r := new(big.Int).Lsh(big.NewInt(1), uint((x.BitLen()+n-1)/n))
	for {
		next, rest := new(big.Int).QuoRem(x, new(big.Int).Exp(r, below, nil), new(big.Int))
		switch order := next.Cmp(r); {
		case order == 0 && rest.Sign() == 0:
			return r
		case order >= 0:
			return nil
		}
		r.Quo(next.Add(next, r.Mul(r, below)), degree)
	}
}
