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
