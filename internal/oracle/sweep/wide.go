package sweep

import (
	"math"
	"math/big"
	"math/bits"
)

// An int128 is in two's complement, and its arithmetic wraps.
type int128 struct {
	high int64
	low  uint64
}

func from64(k int64) int128 { return int128{k >> 63, uint64(k)} }

func fromBig(k *big.Int) int128 {
	mask := new(big.Int).SetUint64(math.MaxUint64)
	high := new(big.Int).Rsh(k, 64)
	return int128{int64(high.And(high, mask).Uint64()), new(big.Int).And(k, mask).Uint64()}
}

func (a int128) add(b int128) int128 {
	low, carry := bits.Add64(a.low, b.low, 0)
	return int128{a.high + b.high + int64(carry), low}
}

func (a int128) mul(b int128) int128 {
	high, low := bits.Mul64(a.low, b.low)
	return int128{int64(high) + a.high*int64(b.low) + int64(a.low)*b.high, low}
}

func (a int128) not() int128        { return int128{^a.high, ^a.low} }
func (a int128) neg() int128        { return a.not().add(from64(1)) }
func (a int128) less(b int128) bool { return a.high < b.high || a.high == b.high && a.low < b.low }

func (a int128) abs() int128 {
	if a.high < 0 {
		return a.neg()
	}
	return a
}

func (a int128) shl(n uint64) int128 {
	if n >= 64 {
		return int128{int64(a.low << (n - 64)), 0}
	}
	return int128{a.high<<n | int64(a.low>>(64-n)), a.low << n}
}

func (a int128) shr(n uint64) int128 {
	if n >= 64 {
		return from64(a.high >> (n - 64))
	}
	return int128{a.high >> n, a.low>>n | uint64(a.high)<<(64-n)}
}

// div rounds down. Division by 0 gives 0.
func (a int128) div(by int64) int128 {
	d := uint64(by)
	if by < 0 {
		a, d = a.neg(), -d
	} else if by == 0 {
		return int128{}
	}
	negative := a.high < 0
	if negative {
		a = a.not()
	}
	low, _ := bits.Div64(uint64(a.high)%d, a.low, d)
	if a = (int128{int64(uint64(a.high) / d), low}); negative {
		return a.not()
	}
	return a
}

// float is within three roundings of a.
func (a int128) float() float64 {
	size := a.abs()
	x := float64(float64(uint64(size.high))*0x1p64) + float64(size.low)
	if a.high < 0 {
		return -x
	}
	return x
}

// at returns one lane of a register that fits 64 bits, or has its high half.
func (r *register) at(i int) int128 {
	if r.wide {
		return int128{r.high[i], uint64(r.low[i])}
	}
	return from64(r.low[i])
}

func (r *register) set(i int, k int128) { r.high[i], r.low[i] = k.high, int64(k.low) }

// runWide is runNarrow for 128 bits. A divisor, a number of places and an index fit 64.
func (s *Sweeper) runWide(t *task, n int) {
	z, a, b := &s.regs[t.to], &s.regs[t.args[0]], &s.regs[t.args[len(t.args)-1]]
	switch t.op {
	case opLinear:
		for i := range n {
			z.set(i, t.coefs[0].mul(a.at(i)).add(t.coefs[1].mul(b.at(i))).add(t.coefs[2]))
		}
	case opMul:
		for i := range n {
			z.set(i, a.at(i).mul(b.at(i)))
		}
	case opShr:
		for i := range n {
			z.set(i, a.at(i).shr(uint64(b.low[i])))
		}
	case opSelect:
		for i := range n {
			if z.set(i, b.at(i)); a.low[i] != 0 {
				z.set(i, s.regs[t.args[1]].at(i))
			}
		}
	default:
		for i := range n {
			z.set(i, t.wideResult(a.at(i), b.at(i)))
		}
	}
}

func (t *task) wideResult(a, b int128) int128 {
	switch t.op {
	case opAnd:
		return int128{a.high & b.high, a.low & b.low}
	case opOr:
		return int128{a.high | b.high, a.low | b.low}
	case opXor:
		return int128{a.high ^ b.high, a.low ^ b.low}
	case opShl:
		return a.shl(b.low)
	case opDiv:
		return a.div(int64(b.low))
	case opAbs:
		return a.abs()
	case opMin, opMax:
		if a.less(b) == (t.op == opMin) {
			return a
		}
		return b
	case opPopcount:
		return from64(int64(bits.OnesCount64(uint64(a.high)) + bits.OnesCount64(a.low)))
	case opAtMost:
		return from64(truth(!b.less(a)))
	case opEqual:
		return from64(truth(a == b))
	}
	return from64(t.table[min(a.low-1, uint64(len(t.table)-1))])
}
