package build

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/cegio/cegio/internal/problem/expr"
)

// fold returns op(args), or nil where that is undefined.
func fold(op expr.Op, args []*big.Rat) *big.Rat {
	a := args[0]
	switch op {
	case expr.Abs:
		return new(big.Rat).Abs(a)
	case expr.Sign:
		return big.NewRat(int64(a.Sign()), 1)
	case expr.Atan2, expr.Hypot:
		return nil // left to the exact evaluator, like any irrational function
	case expr.Min:
		return slices.MinFunc(args, (*big.Rat).Cmp)
	case expr.Max:
		return slices.MaxFunc(args, (*big.Rat).Cmp)
	case expr.Floor:
		return floor(a)
	case expr.Ceil:
		r := floor(new(big.Rat).Neg(a))
		return r.Neg(r)
	case expr.Round:
		r := new(big.Rat).Abs(a)
		r = floor(r.Add(r, big.NewRat(1, 2)))
		return r.Mul(r, big.NewRat(int64(a.Sign()), 1))
	case expr.Quot, expr.Mod:
		if args[1].Sign() == 0 {
			return nil
		}
		q := floor(new(big.Rat).Quo(a, args[1]))
		if op == expr.Quot {
			return q
		}
		return q.Sub(a, q.Mul(q, args[1]))
	}
	last := args[len(args)-1]
	if !a.IsInt() || !last.IsInt() {
		return nil
	}
	if z := foldBits(op, a.Num(), last.Num()); z != nil {
		return new(big.Rat).SetInt(z)
	}
	return nil
}

func floor(a *big.Rat) *big.Rat {
	return new(big.Rat).SetInt(new(big.Int).Div(a.Num(), a.Denom()))
}

// foldBits returns a bit operation's value, or nil. For Popcount, y is x.
func foldBits(op expr.Op, x, y *big.Int) *big.Int {
	z := new(big.Int)
	switch {
	case op == expr.BitAnd:
		return z.And(x, y)
	case op == expr.BitOr:
		return z.Or(x, y)
	case op == expr.BitXor:
		return z.Xor(x, y)
	case y.Sign() < 0:
		return nil
	case op == expr.Shl:
		return z.Lsh(x, uint(y.Uint64()))
	case op == expr.Shr:
		return z.Rsh(x, uint(y.Uint64()))
	}
	ones := 0
	for _, w := range x.Bits() {
		ones += bits.OnesCount(uint(w))
	}
	return z.SetInt64(int64(ones))
}
