package rational

import "math/big"

// Root returns the nth root of x if x >= 0 and the root is rational, and
// else nil. It needs n >= 1.
func Root(x *big.Rat, n int) *big.Rat {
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
