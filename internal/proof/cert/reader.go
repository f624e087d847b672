package cert

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"

	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/oracle/compile"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/proof/lrat"
)

// maxNumberBytes bounds a numerator or a denominator, far above what a search writes.
const maxNumberBytes = 1 << 20

// The ways in which a file can fail to be a certificate.
var (
	ErrNoCertificate = errors.New("the file is not a cegio certificate")
	ErrCutOff        = errors.New("the certificate is cut off")
	ErrDamaged       = errors.New("the certificate is damaged")
)

// Record is one step of a certificate. Its Tag says which fields are set.
type Record struct {
	Tag       Tag
	Index     int64    // the block of a Section, or the cube of a Cube
	Value     *big.Rat // Ceiling, Threshold, Refutation
	Box       bound.Box
	Visit     Visit
	Precision int
	Narrow    bool
	Encoding  compile.Encoding
	Lemma     lrat.ID
	Clausal   lrat.Record
	Claim     Claim
}

// Reader reads a certificate. Its memory grows with the bytes read, never with the counts that they claim.
type Reader struct {
	Header Header
	in     *bufio.Reader
	err    error // the first failure; reads then give zeros
}

// NewReader reads the header.
func NewReader(in io.Reader) (*Reader, error) {
	r := &Reader{in: bufio.NewReaderSize(in, 1<<16)}
	if start, _ := r.in.Peek(len(magic)); len(start) == 0 || !strings.HasPrefix(magic, string(start)) {
		return nil, ErrNoCertificate
	}
	switch version := r.line(magic); {
	case version == "1" || r.err != nil:
		r.Header.Revision = 1
	case version == strconv.Itoa(Version):
		r.Header.Revision = r.number(r.line("revision"))
	case strings.HasSuffix(version, "\r"):
		return nil, fmt.Errorf("%w: its line ends were converted, as if it were text", ErrDamaged)
	default:
		return nil, fmt.Errorf("the certificate has format version %.20q, and this program reads up to version %d", version, Version)
	}
	r.Header.Problem = r.line("problem")
	if next, _ := r.in.Peek(1); string(next) == "r" {
		r.Header.Real = true
		if slack := r.line("real"); slack != noSlack {
			r.Header.Slack = r.fraction(slack)
		}
	} else {
		r.Header.Digits = r.number(r.line("grid"))
	}
	r.Header.Tolerance = r.fraction(r.line("tolerance"))
	return r, r.err
}

func (r *Reader) fail(err error) {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		err = ErrCutOff
	}
	if r.err == nil {
		r.err = err
	}
}

// line returns what follows a key on the next line.
func (r *Reader) line(key string) string {
	text, err := r.in.ReadSlice('\n')
	if errors.Is(err, bufio.ErrBufferFull) {
		err = ErrDamaged
	}
	r.fail(err)
	value, ok := strings.CutPrefix(strings.TrimSuffix(string(text), "\n"), key+" ")
	if !ok {
		r.fail(ErrDamaged)
	}
	return value
}

// number reads a count.
func (r *Reader) number(text string) int {
	n, err := strconv.ParseUint(text, 10, 31)
	if err != nil {
		r.fail(ErrDamaged)
	}
	return int(n)
}

// fraction reads a number from 0 to below 1.
func (r *Reader) fraction(text string) *big.Rat {
	if regexp.MustCompile(`^\d+(/[1-9]\d*)?$`).MatchString(text) {
		if x, ok := new(big.Rat).SetString(text); ok && x.Cmp(big.NewRat(1, 1)) < 0 {
			return x
		}
	}
	r.fail(ErrDamaged)
	return nil
}

// Next reads a record, reusing its slices. Nothing may follow the Conclusion.
func (r *Reader) Next(rec *Record) error {
	switch rec.Tag = Tag(r.byte()); rec.Tag {
	case Section:
		rec.Index = int64(r.count())
	case Ceiling, Threshold:
		if rec.Value = r.rat(); rec.Value == nil {
			r.fail(ErrDamaged)
		}
	case Cube:
		rec.Index = int64(r.unsigned())
		r.visit(&rec.Visit)
	case Circuit:
		r.circuit(rec)
	case Assert:
	case Cell:
		rec.Box = r.box()
		r.visit(&rec.Visit)
		rec.Lemma = lrat.ID(r.unsigned())
	case Clausal:
		r.failDecoding(rec.Clausal.Decode(r.in))
	case Refutation:
		rec.Value, rec.Lemma = r.rat(), lrat.ID(r.unsigned())
	case Conclusion:
		r.claim(&rec.Claim)
	default:
		r.fail(ErrDamaged)
	}
	return r.err
}

// failDecoding takes an error that is not the end of the file for damage.
func (r *Reader) failDecoding(err error) {
	if err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, io.ErrUnexpectedEOF) {
		err = fmt.Errorf("%w: %w", ErrDamaged, err)
	}
	r.fail(err)
}

func (r *Reader) byte() byte {
	b, err := r.in.ReadByte()
	r.fail(err)
	return b
}

func (r *Reader) unsigned() uint64 {
	n, err := binary.ReadUvarint(r.in)
	r.failDecoding(err)
	return n
}

func (r *Reader) count() int {
	n := r.unsigned()
	if n > math.MaxInt32 {
		r.fail(ErrDamaged)
		return 0
	}
	return int(n)
}

func (r *Reader) circuit(rec *Record) {
	precision, flags, box := r.count(), r.byte(), r.box()
	rec.Precision, rec.Narrow, rec.Box, rec.Encoding = precision, flags&narrowFlag != 0, box, nil
	if flags&forcedFlag == 0 {
		return
	}
	// The text is laid out as the bytes of a number are.
	encoding, err := compile.Encoding{}.With(string(r.natural().Bytes()))
	if rec.Encoding = encoding; err != nil {
		r.fail(ErrDamaged)
	}
}

func (r *Reader) float() float64 {
	var b [8]byte
	_, err := io.ReadFull(r.in, b[:])
	r.fail(err)
	return math.Float64frombits(binary.LittleEndian.Uint64(b[:]))
}

func (r *Reader) natural() *big.Int {
	n := r.count()
	if n > maxNumberBytes {
		r.fail(ErrDamaged)
		return new(big.Int)
	}
	b := make([]byte, n)
	_, err := io.ReadFull(r.in, b)
	r.fail(err)
	return new(big.Int).SetBytes(b)
}

func (r *Reader) rat() *big.Rat {
	sign := r.byte()
	if sign == 0 {
		return nil
	}
	num, denom := r.natural(), r.natural()
	if sign > 3 || denom.Sign() == 0 {
		r.fail(ErrDamaged)
		return nil
	}
	if sign == 1 {
		num.Neg(num)
	}
	return new(big.Rat).SetFrac(num, denom)
}

func (r *Reader) box() (box bound.Box) {
	const largest = 1 << 52 // whole numbers and their sums are exact up to here
	for n := r.count(); n > 0 && r.err == nil; n-- {
		lo, err := binary.ReadVarint(r.in)
		r.failDecoding(err)
		width := r.unsigned()
		if lo < -largest || lo > largest || width > largest {
			r.fail(ErrDamaged)
		}
		box = append(box, bound.Interval{Lo: float64(lo), Hi: float64(lo) + float64(width)})
	}
	return box
}

func (r *Reader) visit(v *Visit) {
	v.Steps = v.Steps[:0]
	for n := r.count(); n > 0 && r.err == nil; n-- {
		v.Steps = append(v.Steps, r.step())
	}
	if v.Outcome = Outcome(r.byte()); v.Outcome == Split {
		v.Var, v.At = r.count(), r.float()
	}
}

func (r *Reader) step() bound.Step {
	s := bound.Step{Kind: bound.Kind(r.byte())}
	if s.Kind == bound.Combine {
		s.Goal = bound.Term{Node: expr.ID(r.count()), Coef: r.float()}
	}
	if s.Kind == bound.Combine || s.Kind == bound.Round || s.Kind == bound.Tangent {
		for n := r.count(); n > 0 && r.err == nil; n-- {
			s.Multipliers = append(s.Multipliers, bound.Multiplier{Row: r.count(), Weight: r.float()})
		}
	}
	if s.Kind == bound.Shave || s.Kind == bound.Round {
		for n := r.count(); n > 0 && r.err == nil; n-- {
			s.Vars = append(s.Vars, r.count())
		}
	}
	return s
}

func (r *Reader) claim(c *Claim) {
	*c = Claim{Bound: r.rat()}
	for n := r.count(); n > 0 && r.err == nil; n-- {
		x := r.rat()
		if c.Point = append(c.Point, x); x == nil {
			r.fail(ErrDamaged)
		}
	}
	if _, err := r.in.Peek(1); err == nil {
		r.fail(fmt.Errorf("%w: it goes on after its conclusion", ErrDamaged))
	}
}
