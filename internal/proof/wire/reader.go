package wire

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"math/bits"
	"strconv"
	"strings"

	"github.com/cegio/cegio/internal/num/interval"
)

// maxNumberBytes bounds a numerator or a denominator, far above what a search writes.
const maxNumberBytes = 1 << 20

// Reader reads fields. Its memory grows with the bytes read, never with the counts that they claim.
type Reader struct {
	In *bufio.Reader
	// CutOff and Damaged are the errors to give.
	CutOff, Damaged error
	// Err is the first failure. Later reads give values that mean nothing.
	Err error
}

// FromBytes returns a Reader that fails with one error, whatever the fault.
func FromBytes(data []byte, fault error) *Reader {
	return &Reader{In: bufio.NewReader(bytes.NewReader(data)), CutOff: fault, Damaged: fault}
}

func isEnd(err error) bool { return errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) }

// Fail notes an error, unless it is nil or there is one already.
func (r *Reader) Fail(err error) {
	if err == nil || r.Err != nil {
		return
	}
	if r.Err = err; isEnd(err) {
		r.Err = r.CutOff
	}
}

// FailDecoding takes an error that is not the end of the file for damage.
func (r *Reader) FailDecoding(err error) {
	if err != nil && !isEnd(err) {
		err = fmt.Errorf("%w: %w", r.Damaged, err)
	}
	r.Fail(err)
}

// Require takes it for damage unless something holds.
func (r *Reader) Require(holds bool) {
	if !holds {
		r.Fail(r.Damaged)
	}
}

// AtEnd reports whether nothing is left to read.
func (r *Reader) AtEnd() bool {
	_, err := r.In.Peek(1)
	return err != nil
}

// Line returns what follows a key on the next line.
func (r *Reader) Line(key string) string {
	text, err := r.In.ReadSlice('\n')
	r.Require(!errors.Is(err, bufio.ErrBufferFull))
	r.Fail(err)
	value, ok := strings.CutPrefix(strings.TrimSuffix(string(text), "\n"), key+" ")
	r.Require(ok)
	return value
}

// Number reads a count from text.
func (r *Reader) Number(text string) int {
	n, err := strconv.ParseUint(text, 10, 31)
	r.Require(err == nil)
	return int(n)
}

// Byte reads a byte.
func (r *Reader) Byte() byte {
	b, err := r.In.ReadByte()
	r.Fail(err)
	return b
}

// Flag is the inverse of AppendFlag.
func (r *Reader) Flag() bool { return r.Byte() != 0 }

// Unsigned reads a varint.
func (r *Reader) Unsigned() uint64 {
	n, err := binary.ReadUvarint(r.In)
	r.FailDecoding(err)
	return n
}

// Signed reads a varint with a sign.
func (r *Reader) Signed() int64 {
	n, err := binary.ReadVarint(r.In)
	r.FailDecoding(err)
	return n
}

// Count is the inverse of AppendCount, up to what any int holds.
func (r *Reader) Count() int {
	n := r.Unsigned()
	if r.Require(n <= math.MaxInt32); r.Err != nil {
		return 0
	}
	return int(n)
}

// Each reads a count, and yields so many times unless something fails.
func (r *Reader) Each(yield func() bool) {
	for n := r.Count(); n > 0 && r.Err == nil && yield(); {
		n--
	}
}

// Float is the inverse of AppendFloat.
func (r *Reader) Float() float64 {
	var b [8]byte
	_, err := io.ReadFull(r.In, b[:])
	r.Fail(err)
	return math.Float64frombits(binary.LittleEndian.Uint64(b[:]))
}

// Short is the inverse of AppendShort, for a float that is a number or infinite.
func (r *Reader) Short() float64 {
	x := math.Float64frombits(bits.ReverseBytes64(r.Unsigned()))
	r.Require(!math.IsNaN(x))
	return x
}

// Copy reads a length, and passes on so many bytes.
func (r *Reader) Copy(w io.Writer) {
	n := r.Unsigned()
	if r.Require(n <= math.MaxInt64); r.Err == nil && n > 0 {
		_, err := io.CopyN(w, r.In, int64(n))
		r.Fail(err)
	}
}

// Bytes is the inverse of AppendBytes.
func (r *Reader) Bytes() []byte {
	var data bytes.Buffer
	r.Copy(&data)
	return data.Bytes()
}

// Natural reads a length, and a big-endian number of so many bytes.
func (r *Reader) Natural() *big.Int {
	n := r.Count()
	if r.Require(n <= maxNumberBytes); r.Err != nil {
		return new(big.Int)
	}
	b := make([]byte, n)
	_, err := io.ReadFull(r.In, b)
	r.Fail(err)
	return new(big.Int).SetBytes(b)
}

// Rat is the inverse of AppendRat.
func (r *Reader) Rat() *big.Rat {
	sign := r.Byte()
	if sign == 0 {
		return nil
	}
	num, denom := r.Natural(), r.Natural()
	if r.Require(sign <= 3 && denom.Sign() != 0); r.Err != nil {
		return nil
	}
	if sign == 1 {
		num.Neg(num)
	}
	return new(big.Rat).SetFrac(num, denom)
}

// Rats is the inverse of AppendRats, for a list without nil.
func (r *Reader) Rats() (list []*big.Rat) {
	for range r.Each {
		x := r.Rat()
		r.Require(x != nil)
		list = append(list, x)
	}
	return list
}

// Box is the inverse of AppendBox. It overwrites the box before. No range is empty.
func (r *Reader) Box(box []interval.Interval) []interval.Interval {
	size := r.Count()
	box = box[:min(size, len(box))]
	for v := -1; r.Err == nil; {
		step := r.Count()
		if step == 0 {
			break
		}
		x := interval.Interval{Lo: r.Short(), Hi: r.Short()}
		if r.Require(step <= len(box)-v && x.Lo <= x.Hi && !math.IsInf(x.Lo, 1) && !math.IsInf(x.Hi, -1)); r.Err != nil {
			break
		}
		if v += step; v == len(box) {
			box = append(box, x)
		}
		box[v] = x
	}
	r.Require(len(box) == size)
	return box
}
