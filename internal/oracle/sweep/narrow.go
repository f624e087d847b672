package sweep

import (
	"math"
	"math/bits"
)

// runNarrow carries out an instruction on the low 64 bits of n lanes. An undefined operation gives any value.
func (s *Sweeper) runNarrow(t *task, n int) {
	z := s.regs[t.to].low[:n]
	a, b := s.regs[t.args[0]].low[:n], s.regs[t.args[len(t.args)-1]].low[:n]
	switch t.op {
	case opLinear:
		linear(z, a, b, int64(t.coefs[0].low), int64(t.coefs[1].low), int64(t.coefs[2].low))
	case opSelect:
		choose(z, a, s.regs[t.args[1]].low[:n], b)
	case opShr:
		shiftRight(z, a, b, s.regs[t.args[1]].fixed)
	case opDiv:
		divide(z, a, b, s.regs[t.args[1]].fixed)
	case opMul, opAnd, opOr, opXor, opShl:
		ring(t.op, z, a, b)
	case opPopcount:
		popcount(z, a)
	case opTable:
		for i, k := range a {
			z[i] = t.table[min(uint64(k-1), uint64(len(t.table)-1))]
		}
	default:
		order(t.op, z, a, b)
	}
}

// The loops are kept out of their caller, where they would run short of registers.

//go:noinline
func linear(z, a, b []int64, k, l, c int64) {
	a, b = a[:len(z)], b[:len(z)]
	for i := range z {
		z[i] = k*a[i] + l*b[i] + c
	}
}

//go:noinline
func countFrom(z []int64, k, step int64) {
	for i := range z {
		z[i], k = k, k+step
	}
}

//go:noinline
func choose(z, test, a, b []int64) {
	test, a, b = test[:len(z)], a[:len(z)], b[:len(z)]
	for i := range z {
		z[i] = b[i] ^ (a[i]^b[i])&-test[i]
	}
}

//go:noinline
func shiftRight(z, a, b []int64, fixed bool) {
	a, b = a[:len(z)], b[:len(z)]
	if fixed {
		places := min(uint64(b[0]), 63)
		for i := range z {
			z[i] = a[i] >> (places & 63)
		}
		return
	}
	for i := range z {
		z[i] = a[i] >> uint64(b[i])
	}
}

//go:noinline
func popcount(z, a []int64) {
	for i, k := range a[:len(z)] {
		z[i] = int64(bits.OnesCount64(uint64(k)))
	}
}

// divide rounds down. For a fixed divisor d > 0 it multiplies by 2^64/d, which
// falls short by at most 1, and uses floor(a/d) = not floor((not a)/d) for a < 0.
func divide(z, a, b []int64, fixed bool) {
	a, b = a[:len(z)], b[:len(z)]
	if d := uint64(b[0]); fixed && b[0] > 0 {
		inverse := math.MaxUint64 / d
		for i := range z {
			sign := a[i] >> 63
			u := uint64(a[i] ^ sign)
			q, _ := bits.Mul64(u, inverse)
			z[i] = (int64(q) + truth(u-q*d >= d)) ^ sign
		}
		return
	}
	for i, d := range b {
		if z[i] = 0; d != 0 {
			q := a[i] / d
			z[i] = q - truth(q*d != a[i] && (a[i] < 0) != (d < 0))
		}
	}
}

func ring(o op, z, a, b []int64) {
	a, b = a[:len(z)], b[:len(z)]
	switch o {
	case opMul:
		for i := range z {
			z[i] = a[i] * b[i]
		}
	case opAnd:
		for i := range z {
			z[i] = a[i] & b[i]
		}
	case opOr:
		for i := range z {
			z[i] = a[i] | b[i]
		}
	case opXor:
		for i := range z {
			z[i] = a[i] ^ b[i]
		}
	case opShl:
		for i := range z {
			z[i] = a[i] << uint64(b[i])
		}
	}
}

func order(o op, z, a, b []int64) {
	a, b = a[:len(z)], b[:len(z)]
	switch o {
	case opAbs:
		for i := range z {
			z[i] = max(a[i], -a[i])
		}
	case opMin:
		for i := range z {
			z[i] = min(a[i], b[i])
		}
	case opMax:
		for i := range z {
			z[i] = max(a[i], b[i])
		}
	case opAtMost:
		for i := range z {
			z[i] = truth(a[i] <= b[i])
		}
	case opEqual:
		for i := range z {
			z[i] = truth(a[i] == b[i])
		}
	}
}

func truth(holds bool) int64 {
	if holds {
		return 1
	}
	return 0
}
