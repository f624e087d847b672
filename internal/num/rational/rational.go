// Package rational is arithmetic on big.Rat that reads like a formula. No
// function changes its arguments, and a result may be one of them.
package rational

import "math/big"

// Int returns n as a rational.
func Int(n int64) *big.Rat { return new(big.Rat).SetInt64(n) }

// Of returns n as a rational.
func Of(n *big.Int) *big.Rat { return new(big.Rat).SetInt(n) }

// Pow2 returns 2^n, for n of either sign.
func Pow2(n int) *big.Rat {
	p := Of(new(big.Int).Lsh(big.NewInt(1), uint(max(n, -n))))
	if n < 0 {
		p.Inv(p)
	}
	return p
}

// Add returns x + y.
func Add(x, y *big.Rat) *big.Rat { return new(big.Rat).Add(x, y) }

// Sub returns x - y.
func Sub(x, y *big.Rat) *big.Rat { return new(big.Rat).Sub(x, y) }

// Mul returns x*y.
func Mul(x, y *big.Rat) *big.Rat { return new(big.Rat).Mul(x, y) }

// Quo returns x/y, for y not zero.
func Quo(x, y *big.Rat) *big.Rat { return new(big.Rat).Quo(x, y) }

// Neg returns -x.
func Neg(x *big.Rat) *big.Rat { return new(big.Rat).Neg(x) }

// Abs returns |x|.
func Abs(x *big.Rat) *big.Rat { return new(big.Rat).Abs(x) }

// Pow returns x^n, for n at least 0.
func Pow(x *big.Rat, n int) *big.Rat {
	e := big.NewInt(int64(n))
	return new(big.Rat).SetFrac(new(big.Int).Exp(x.Num(), e, nil), new(big.Int).Exp(x.Denom(), e, nil))
}

// Min returns the least of its arguments.
func Min(x *big.Rat, others ...*big.Rat) *big.Rat {
	for _, y := range others {
		if y.Cmp(x) < 0 {
			x = y
		}
	}
	return x
}

// Max returns the greatest of its arguments.
func Max(x *big.Rat, others ...*big.Rat) *big.Rat {
	for _, y := range others {
		if y.Cmp(x) > 0 {
			x = y
		}
	}
	return x
}

// Floor returns x rounded down.
func Floor(x *big.Rat) *big.Int { return new(big.Int).Div(x.Num(), x.Denom()) }

// Ceil returns x rounded up.
func Ceil(x *big.Rat) *big.Int {
	n := Floor(x)
	if !x.IsInt() {
		n.Add(n, big.NewInt(1))
	}
	return n
}

// Nearest returns the whole number nearest to x, halves toward zero.
func Nearest(x *big.Rat) *big.Int {
	if x.Sign() < 0 {
		return Floor(Add(x, Pow2(-1)))
	}
	return Ceil(Sub(x, Pow2(-1)))
}

// Mod returns x - y*floor(x/y), for y not zero.
func Mod(x, y *big.Rat) *big.Rat { return Sub(x, Mul(y, Of(Floor(Quo(x, y))))) }

// GCD returns the greatest number of which x and y are whole multiples, or 0
// if both are 0.
func GCD(x, y *big.Rat) *big.Rat {
	num := new(big.Int).GCD(nil, nil, x.Num(), y.Num())
	den := new(big.Int).GCD(nil, nil, x.Denom(), y.Denom())
	return new(big.Rat).SetFrac(num, den.Mul(den.Quo(x.Denom(), den), y.Denom()))
}

// Log2 returns the least n with |x| <= 2^n, for x not zero.
func Log2(x *big.Rat) int {
	n := x.Num().BitLen() - x.Denom().BitLen()
	if Abs(x).Cmp(Pow2(n)) > 0 {
		n++
	}
	return n
}

// IsPow2 reports whether |x| is a power of two.
func IsPow2(x *big.Rat) bool { return x.Sign() != 0 && Abs(x).Cmp(Pow2(Log2(x))) == 0 }

// Size returns the number of bits in x's numerator and denominator.
func Size(x *big.Rat) int { return x.Num().BitLen() + x.Denom().BitLen() }

// RootBelow returns the greatest multiple of 2^-frac whose nth power is at
// most x, for x at least 0 and n at least 1.
func RootBelow(x *big.Rat, n, frac int) *big.Rat {
	target, e := Floor(Mul(x, Pow2(n*frac))), big.NewInt(int64(n))
	root, power := new(big.Int), new(big.Int)
	for i := target.BitLen() / n; i >= 0; i-- {
		if power.Exp(root.SetBit(root, i, 1), e, nil).Cmp(target) > 0 {
			root.SetBit(root, i, 0)
		}
	}
	return Mul(Of(root), Pow2(-frac))
}
