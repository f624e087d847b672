package rewrite

import (
	"math/big"
	"math/bits"

	"github.com/cegio/cegio/internal/problem/expr"
)

// The arguments of a bit operation are rounded down here. That changes nothing
// where the operation is defined, and it makes them whole everywhere.

// bitwise returns the BitAnd, BitOr or BitXor of f and g.
func (b *builder) bitwise(op expr.Op, f, g form) form {
	f, g = b.floor(f), b.floor(g)
	if f.isConstant() {
		f, g = g, f
	}
	switch {
	case f.isConstant():
		return constant(foldBitwise(op, f.constant, g.constant))
	case g.isZero() && op == expr.BitAnd, g.isConstant() && g.constant == whole(-1) && op == expr.BitOr:
		return g
	case g.isZero(), op == expr.BitAnd && g.isConstant() && keepsAllBits(g.constant, f):
		return f
	}
	x, y := b.sealWhole(f), b.sealWhole(g)
	switch {
	case x == y && op == expr.BitXor:
		return form{}
	case x == y:
		return f
	case x.id > y.id && y.op != expr.Const:
		x, y = y, x
	}
	return b.open(b.apply(op, x, y))
}

// sealWhole returns the node for a form that is known to be whole.
func (b *builder) sealWhole(f form) *node {
	n := b.seal(f)
	if !n.isWhole() {
		return b.apply(expr.Floor, n) // only so that its unit shows it
	}
	return n
}

func foldBitwise(op expr.Op, a, b num) num {
	x, y := a.rat().Num(), b.rat().Num()
	switch op {
	case expr.BitAnd:
		return fromInt(new(big.Int).And(x, y))
	case expr.BitOr:
		return fromInt(new(big.Int).Or(x, y))
	}
	return fromInt(new(big.Int).Xor(x, y))
}

// keepsAllBits reports whether bitand(f, mask) is f.
func keepsAllBits(mask num, f form) bool {
	if mask == whole(-1) {
		return true
	}
	span := f.span()
	return foldBitwise(expr.BitAnd, mask, mask.add(whole(1))).isZero() && span.Lo >= 0 && span.Hi <= mask.enclose().Lo
}

// shift returns the Shl or Shr of f by g.
func (b *builder) shift(op expr.Op, f, g form) form {
	f, g = b.floor(f), b.floor(g)
	switch {
	case f.isZero(), g.isConstant() && g.constant.sign() <= 0:
		return f
	case f.isConstant() && g.isConstant():
		return b.foldShift(op, f.constant, g.constant)
	}
	return b.open(b.apply(op, b.sealWhole(f), b.sealWhole(g)))
}

func (b *builder) foldShift(op expr.Op, a, places num) form {
	if op == expr.Shr {
		if all := whole(int64(a.bits())); places.cmp(all) > 0 {
			places = all
		}
		return constant(fromInt(new(big.Int).Rsh(a.rat().Num(), uint(places.n))))
	}
	if places.cmp(whole(maxConstBits)) > 0 {
		return b.fail(errConstTooLarge())
	}
	return constant(fromInt(new(big.Int).Lsh(a.rat().Num(), uint(places.n))))
}

func (b *builder) popcount(f form) form {
	if f = b.floor(f); f.isConstant() {
		count := 0
		for _, word := range f.constant.rat().Num().Bits() {
			count += bits.OnesCount(uint(word))
		}
		return constant(whole(int64(count)))
	}
	n := b.sealWhole(f)
	if n.isBit() {
		return f
	}
	return b.open(b.apply(expr.Popcount, n))
}
