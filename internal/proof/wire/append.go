// Package wire has the fields that certificates and states are made of: lines of
// text, counts, floats, fractions and boxes. docs/certificates.md gives their layout.
package wire

import (
	"encoding/binary"
	"math"
	"math/big"
	"math/bits"

	"github.com/cegio/cegio/internal/num/interval"
)

// AppendCount writes a number that is not negative.
func AppendCount(b []byte, n int) []byte { return binary.AppendUvarint(b, uint64(n)) }

// AppendFlag writes 0 or 1.
func AppendFlag(b []byte, on bool) []byte {
	if on {
		return append(b, 1)
	}
	return append(b, 0)
}

// AppendFloat writes 8 bytes.
func AppendFloat(b []byte, x float64) []byte {
	return binary.LittleEndian.AppendUint64(b, math.Float64bits(x))
}

// AppendShort writes a float in few bytes if it has few bits, as a whole number or the middle of a range has.
func AppendShort(b []byte, x float64) []byte {
	return binary.AppendUvarint(b, bits.ReverseBytes64(math.Float64bits(x)))
}

// AppendBytes writes a length and so many bytes.
func AppendBytes(b, data []byte) []byte { return append(AppendCount(b, len(data)), data...) }

// AppendRat writes 0 for nil, or 2 + the sign, and then both magnitudes.
func AppendRat(b []byte, r *big.Rat) []byte {
	if r == nil {
		return append(b, 0)
	}
	return AppendBytes(AppendBytes(append(b, byte(2+r.Sign())), r.Num().Bytes()), r.Denom().Bytes())
}

// AppendRats writes a count and so many fractions.
func AppendRats(b []byte, list []*big.Rat) []byte {
	b = AppendCount(b, len(list))
	for _, x := range list {
		b = AppendRat(b, x)
	}
	return b
}

// AppendBox writes the ranges in which a box differs from the one before, which may be nil.
func AppendBox(b []byte, box, before []interval.Interval) []byte {
	b, last := AppendCount(b, len(box)), -1
	for v, x := range box {
		if v >= len(before) || x != before[v] {
			b, last = AppendShort(AppendShort(AppendCount(b, v-last), x.Lo), x.Hi), v
		}
	}
	return append(b, 0)
}
