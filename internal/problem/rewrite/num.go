package rewrite

import (
	"cmp"
	"encoding/binary"
	"math/big"
	"math/bits"

	"github.com/cegio/cegio/internal/num/interval"
)

// smallBits bounds the parts of a small num, so that two can be added in an int64.
const smallBits = 62

// A num is an exact rational that allocates nothing while it is small. It is
// in lowest terms, and large only if it must be. The zero value is 0.
type num struct {
	n     int64
	dLess int64 // the denominator less one
	large *big.Rat
}

func whole(n int64) num { return num{n: n} }

// fraction returns n/d for d > 0.
func fraction(n, d int64) num {
	if d != 1 {
		g := gcd64(abs64(n), d)
		n, d = n/g, d/g
	}
	if (abs64(n)|d)>>smallBits != 0 {
		return num{large: big.NewRat(n, d)}
	}
	return num{n: n, dLess: d - 1}
}

// fromRat keeps r, which must not change afterwards.
func fromRat(r *big.Rat) num {
	switch {
	case r.Num().BitLen() > smallBits:
		return num{large: r}
	case r.IsInt():
		return whole(r.Num().Int64())
	case r.Denom().BitLen() > smallBits:
		return num{large: r}
	}
	return num{n: r.Num().Int64(), dLess: r.Denom().Int64() - 1}
}

func fromInt(i *big.Int) num {
	if i.BitLen() <= smallBits {
		return whole(i.Int64())
	}
	return num{large: new(big.Rat).SetInt(i)}
}

// rat returns the number for reading only.
func (a num) rat() *big.Rat {
	if a.large != nil {
		return a.large
	}
	r := new(big.Rat).SetInt64(a.n)
	if a.dLess != 0 {
		r.Denom().SetInt64(a.den()) // in lowest terms already, so spare the GCD
	}
	return r
}

func (a num) den() int64    { return a.dLess + 1 }
func (a num) isZero() bool  { return a == num{} }
func (a num) isOne() bool   { return a == whole(1) }
func (a num) sub(b num) num { return a.add(b.neg()) }
func (a num) div(b num) num { return a.mul(b.inv()) }
func (a num) ceil() num     { return a.neg().floor().neg() }

func (a num) isWhole() bool {
	if a.large != nil {
		return a.large.IsInt()
	}
	return a.dLess == 0
}

func (a num) sign() int {
	if a.large != nil {
		return a.large.Sign()
	}
	return cmp.Compare(a.n, 0)
}

func (a num) cmp(b num) int {
	if a.large != nil || b.large != nil {
		return a.rat().Cmp(b.rat())
	}
	return a.sub(b).sign()
}

// bits returns the length of the longer of numerator and denominator.
func (a num) bits() int {
	if a.large != nil {
		return max(a.large.Num().BitLen(), a.large.Denom().BitLen())
	}
	return bits.Len64(uint64(abs64(a.n) | a.den()))
}

// log2 returns the binary logarithm of |a|, to within one.
func (a num) log2() int {
	if a.large != nil {
		return a.large.Num().BitLen() - a.large.Denom().BitLen()
	}
	return bits.Len64(uint64(abs64(a.n))) - bits.Len64(uint64(a.den()))
}

func (a num) neg() num {
	if a.large != nil {
		return num{large: new(big.Rat).Neg(a.large)}
	}
	return num{n: -a.n, dLess: a.dLess}
}

func (a num) abs() num {
	if a.sign() < 0 {
		return a.neg()
	}
	return a
}

func (a num) inv() num {
	if a.large != nil {
		return num{large: new(big.Rat).Inv(a.large)}
	}
	return num{n: int64(a.sign()) * a.den(), dLess: abs64(a.n) - 1}
}

func (a num) add(b num) num {
	switch {
	case a.isZero():
		return b
	case b.isZero():
		return a
	case a.large != nil || b.large != nil:
	case a.dLess == b.dLess:
		return fraction(a.n+b.n, a.den())
	default:
		g := gcd64(a.den(), b.den())
		if fa, fb := b.den()/g, a.den()/g; fits(a.n, fa) && fits(b.n, fb) && fits(a.den(), fa) {
			return fraction(a.n*fa+b.n*fb, a.den()*fa)
		}
	}
	return addLarge(a.rat(), b.rat())
}

// addLarge takes only GCDs with a part of the shorter denominator, as in Knuth's
// Seminumerical Algorithms, so adding a short number to a long one is linear.
func addLarge(x, y *big.Rat) num {
	common := new(big.Int).GCD(nil, nil, x.Denom(), y.Denom())
	xRest, yRest := new(big.Int).Quo(x.Denom(), common), new(big.Int).Quo(y.Denom(), common)
	top := new(big.Int).Mul(x.Num(), yRest)
	top.Add(top, yRest.Mul(y.Num(), xRest))
	top, bottom := cancel(top, y.Denom(), common)
	return fromCoprime(top, bottom.Mul(bottom, xRest))
}

// cancel divides a and b by the GCD of a and c, where c divides b.
func cancel(a, b, c *big.Int) (*big.Int, *big.Int) {
	g := new(big.Int).GCD(nil, nil, a, c)
	return new(big.Int).Quo(a, g), g.Quo(b, g)
}

// fromCoprime returns n/d for coprime n and d > 0, without another GCD.
func fromCoprime(n, d *big.Int) num {
	r := new(big.Rat).SetInt(n)
	if n.Sign() != 0 {
		r.Denom().Set(d)
	}
	return fromRat(r)
}

func (a num) mul(b num) num {
	switch {
	case a.isOne() || b.isZero():
		return b
	case b.isOne() || a.isZero():
		return a
	case a.large == nil && b.large == nil:
		g, h := gcd64(abs64(a.n), b.den()), gcd64(abs64(b.n), a.den())
		if an, bn, ad, bd := a.n/g, b.n/h, a.den()/h, b.den()/g; fits(an, bn) && fits(ad, bd) {
			return num{n: an * bn, dLess: ad*bd - 1}
		}
	}
	x, y := a.rat(), b.rat()
	xTop, yBottom := cancel(x.Num(), y.Denom(), y.Denom())
	yTop, xBottom := cancel(y.Num(), x.Denom(), x.Denom())
	return fromCoprime(xTop.Mul(xTop, yTop), xBottom.Mul(xBottom, yBottom))
}

// powBits estimates the bits of a^n from above.
func (a num) powBits(n int) int64 {
	if a.bits() <= 1 {
		return 1
	}
	return int64(a.bits()) * abs64(int64(n))
}

// pow returns a^n, for a != 0 if n < 0.
func (a num) pow(n int) num {
	if n < 0 {
		return a.inv().pow(-n)
	}
	if a.powBits(n) > smallBits && n > 1 {
		r, exp := a.rat(), big.NewInt(int64(n))
		return fromCoprime(new(big.Int).Exp(r.Num(), exp, nil), new(big.Int).Exp(r.Denom(), exp, nil))
	}
	result := whole(1)
	for ; n > 0; n >>= 1 {
		if n&1 == 1 {
			result = result.mul(a)
		}
		if n > 1 {
			a = a.mul(a)
		}
	}
	return result
}

func (a num) floor() num {
	switch {
	case a.isWhole():
		return a
	case a.large != nil:
		return fromInt(new(big.Int).Div(a.large.Num(), a.large.Denom()))
	case a.n < 0:
		return whole(a.n/a.den() - 1)
	}
	return whole(a.n / a.den())
}

// mod returns a - b*floor(a/b).
func (a num) mod(b num) num { return a.sub(b.mul(a.div(b).floor())) }

// gcd returns the greatest number of which a and b are whole multiples.
func (a num) gcd(b num) num {
	switch {
	case a.isZero() || a == b:
		return b.abs()
	case b.isZero():
		return a.abs()
	case a.large == nil && b.large == nil:
		if f := b.den() / gcd64(a.den(), b.den()); fits(a.den(), f) {
			return num{n: gcd64(abs64(a.n), abs64(b.n)), dLess: a.den()*f - 1}
		}
	}
	// With a/b = p/q in lowest terms, a and b are p and q times b/q.
	return b.abs().div(fromInt(a.div(b).rat().Denom()))
}

// enclose returns an interval that holds a.
func (a num) enclose() interval.Interval {
	const exactBits = 53
	if a.bits() > exactBits {
		return interval.FromRat(a.rat())
	}
	n, d := float64(a.n), float64(a.den())
	if d == 1 {
		return interval.Point(n)
	}
	return interval.Interval{Lo: interval.DivDown(n, d), Hi: interval.DivUp(n, d)}
}

// appendKey writes bytes that are equal exactly for equal numbers.
func (a num) appendKey(key []byte) []byte {
	if a.large == nil {
		return binary.AppendVarint(binary.AppendUvarint(key, uint64(a.den())), a.n)
	}
	key = a.large.Num().Append(append(key, 0), 16)
	return append(a.large.Denom().Append(append(key, '/'), 16), ';')
}

// fits reports whether a*b is small.
func fits(a, b int64) bool {
	hi, lo := bits.Mul64(uint64(abs64(a)), uint64(abs64(b)))
	return hi == 0 && lo>>smallBits == 0
}

func abs64(a int64) int64 { return max(a, -a) }

func gcd64(a, b int64) int64 {
	if a == 1 || b == 1 {
		return 1
	}
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
