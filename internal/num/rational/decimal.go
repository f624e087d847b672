package rational

import (
	"math"
	"math/big"
	"strconv"
)

// Pow10 returns 10^n, for n of either sign.
func Pow10(n int) *big.Rat {
	p := Of(new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(n, -n))), nil))
	if n < 0 {
		p.Inv(p)
	}
	return p
}

// Shortest returns the shortest decimal that rounds to a finite x.
func Shortest(x float64) *big.Rat {
	if x == math.Trunc(x) && math.Abs(x) < 1<<53 {
		return Int(int64(x))
	}
	r, _ := new(big.Rat).SetString(strconv.FormatFloat(x, 'g', -1, 64))
	return r
}

// Significant rounds x to about so many significant digits, and to no fewer.
func Significant(x *big.Rat, digits int) *big.Rat {
	if x.Sign() == 0 {
		return x
	}
	scale := Pow10(digits + 1 - Log2(x)*30103/100000)
	return Quo(Of(Nearest(Mul(x, scale))), scale)
}

// Simplest returns the first convergent of x's continued fraction that is within
// a distance of it, or nil if that would need a denominator above most.
func Simplest(x, distance *big.Rat, most int64) *big.Rat {
	num, den, lastNum, lastDen := big.NewInt(1), new(big.Int), new(big.Int), big.NewInt(1)
	for rest := x; ; rest = new(big.Rat).Inv(rest) {
		whole := Floor(rest)
		num, lastNum = lastNum.Add(lastNum, new(big.Int).Mul(whole, num)), num
		den, lastDen = lastDen.Add(lastDen, new(big.Int).Mul(whole, den)), den
		if den.Cmp(big.NewInt(most)) > 0 {
			return nil
		}
		if near := new(big.Rat).SetFrac(num, den); Abs(Sub(near, x)).Cmp(distance) <= 0 {
			return near
		}
		rest = Sub(rest, Of(whole))
	}
}
