package exact

import (
	"math/big"
	"math/bits"

	"github.com/cegio/cegio/internal/problem/expr"
)

// whole returns a if it is a whole number, and else the given error.
func (m *machine) whole(a number, otherwise UndefinedError) (*big.Int, error) {
	n, whole, err := m.split(a)
	if !whole && err == nil {
		err = otherwise
	}
	return n, err
}

const errNotWhole = UndefinedError("a bit operation on a number that is not whole")

func (m *machine) bitwise(op expr.Op, a, b number) (number, error) {
	x, err := m.whole(a, errNotWhole)
	if err != nil {
		return a, err
	}
	y, err := m.whole(b, errNotWhole)
	switch {
	case err != nil:
		return a, err
	case op == expr.BitAnd:
		return wholeNumber(new(big.Int).And(x, y)), nil
	case op == expr.BitOr:
		return wholeNumber(new(big.Int).Or(x, y)), nil
	case op == expr.BitXor:
		return wholeNumber(new(big.Int).Xor(x, y)), nil
	case y.Sign() < 0:
		return a, UndefinedError("a shift by a negative count")
	case op == expr.Shl:
		scale, err := m.power(ofRat(big.NewRat(2, 1)), y)
		return m.mul(wholeNumber(x), scale), err
	}
	count := int64(x.BitLen())
	if y.IsInt64() {
		count = min(count, y.Int64())
	}
	return wholeNumber(new(big.Int).Rsh(x, uint(count))), nil
}

func (m *machine) popcount(a number) (number, error) {
	x, err := m.whole(a, errNotWhole)
	if err != nil {
		return a, err
	}
	if x.Sign() < 0 {
		return a, UndefinedError("popcount of a negative number")
	}
	count := 0
	for _, word := range x.Bits() {
		count += bits.OnesCount(uint(word))
	}
	return ofRat(big.NewRat(int64(count), 1)), nil
}
