package precise

import "math/big"

// Neg encloses -a.
func (a Interval) Neg() Interval {
	if !a.Known() {
		return a
	}
	return Interval{new(big.Int).Neg(a.hi), new(big.Int).Neg(a.lo), a.exp, a.bits}
}

// Shift encloses a*2^n, for n no larger in size than MaxExp.
func (a Interval) Shift(n int64) Interval {
	a.exp += n
	if a.exp <= -MaxExp || a.exp > MaxExp || a.exp-n == -MaxExp {
		return a.WithBits(a.bits)
	}
	return a
}

// combine applies op to the lower ends and to the upper ends, at a common
// exponent that drops only bits which a sum could not keep.
func combine(a, b Interval, op func(z, x, y *big.Int) *big.Int) Interval {
	if !a.Known() || !b.Known() {
		return Unknown()
	}
	bits := max(a.bits, b.bits)
	exp := max(min(a.exp, b.exp), max(a.MagExp(), b.MagExp())-int64(bits)-2)
	lo, hi := a.at(exp)
	bLo, bHi := b.at(exp)
	return rounded(op(lo, lo, bLo), op(hi, hi, bHi), exp, bits)
}

// Add encloses a + b.
func (a Interval) Add(b Interval) Interval { return combine(a, b, (*big.Int).Add) }

// Sub encloses a - b.
func (a Interval) Sub(b Interval) Interval { return a.Add(b.Neg()) }

// Max encloses the greater of a and b.
func (a Interval) Max(b Interval) Interval {
	switch a.Sub(b).Sign() {
	case 1:
		return a
	case -1:
		return b
	}
	return combine(a, b, func(_, x, y *big.Int) *big.Int { return greater(x, y) })
}

// Min encloses the lesser of a and b.
func (a Interval) Min(b Interval) Interval { return a.Neg().Max(b.Neg()).Neg() }

func greater(x, y *big.Int) *big.Int {
	if x.Cmp(y) > 0 {
		return x
	}
	return y
}

func lesser(x, y *big.Int) *big.Int {
	if x.Cmp(y) < 0 {
		return x
	}
	return y
}

// Abs encloses |a|.
func (a Interval) Abs() Interval {
	switch {
	case !a.Known() || a.lo.Sign() >= 0:
		return a
	case a.hi.Sign() <= 0:
		return a.Neg()
	}
	return Interval{new(big.Int), greater(a.hi, new(big.Int).Neg(a.lo)), a.exp, a.bits}
}

// PlusMinus encloses every number that is no larger in size than one in a.
func (a Interval) PlusMinus() Interval {
	if a = a.Abs(); a.Known() {
		a.lo = new(big.Int).Neg(a.hi)
	}
	return a
}

// Mul encloses a * b.
func (a Interval) Mul(b Interval) Interval {
	if !a.Known() || !b.Known() {
		return Unknown()
	}
	mul := func(x, y *big.Int) *big.Int { return new(big.Int).Mul(x, y) }
	var lo, hi *big.Int
	switch sa, sb := a.Sign(), b.Sign(); {
	case sa == 0 || sb == 0:
		lo, hi = lesser(mul(a.lo, b.hi), mul(a.hi, b.lo)), greater(mul(a.lo, b.lo), mul(a.hi, b.hi))
	case sa == sb:
		lo, hi = mul(a.lo, b.lo), mul(a.hi, b.hi)
	default:
		lo, hi = mul(a.lo, b.hi), mul(a.hi, b.lo)
	}
	if lo.Cmp(hi) > 0 {
		lo, hi = hi, lo
	}
	return rounded(lo, hi, a.exp+b.exp, max(a.bits, b.bits))
}

// Div encloses a / b. It is Unknown if b holds 0.
func (a Interval) Div(b Interval) Interval {
	if !a.Known() || b.Sign() == 0 {
		return Unknown()
	}
	if b.Sign() < 0 {
		a, b = a.Neg(), b.Neg()
	}
	bits := max(a.bits, b.bits)
	exp := a.MagExp() - int64(bits+b.hi.BitLen())
	lo, hi := a.at(exp)
	// Div rounds down when the divisor is positive.
	floor := func(n *big.Int) *big.Int {
		if n.Sign() < 0 {
			return n.Div(n, b.lo)
		}
		return n.Quo(n, b.hi)
	}
	return rounded(floor(lo), hi.Neg(floor(hi.Neg(hi))), exp-b.exp, bits)
}

// Sqrt encloses the square root. It is Unknown if a holds a negative number.
func (a Interval) Sqrt() Interval {
	if !a.Known() || a.lo.Sign() < 0 {
		return Unknown()
	}
	exp := (a.MagExp() - 2*int64(a.bits)) &^ 1
	lo, hi := a.at(exp)
	root := new(big.Int).Sqrt(hi)
	if new(big.Int).Mul(root, root).Cmp(hi) < 0 {
		root.Add(root, big.NewInt(1))
	}
	return rounded(lo.Sqrt(lo), root, exp/2, a.bits)
}

// Pow encloses a^|n|, by repeated squaring.
func (a Interval) Pow(n *big.Int) Interval {
	n = new(big.Int).Abs(n)
	p := Int(1)
	for i := n.BitLen() - 1; i >= 0; i-- {
		p = p.Abs()
		if p = p.Mul(p); n.Bit(i) == 1 {
			p = p.Mul(a)
		}
	}
	return p
}
