package cert

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math/big"
	"strconv"
	"strings"

	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/oracle/compile"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/proof/lrat"
	"github.com/cegio/cegio/internal/proof/wire"
)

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
	in     *wire.Reader
	taken  bound.Box // of the last Take
}

// NewReader reads the header.
func NewReader(in io.Reader) (*Reader, error) {
	r := ReadRecords(in)
	if start, _ := r.in.In.Peek(len(magic)); len(start) == 0 || !strings.HasPrefix(magic, string(start)) {
		return nil, ErrNoCertificate
	}
	switch version := r.in.Line(magic); {
	case version == "1" || r.in.Err != nil:
		r.Header.Revision = 1
	case version == strconv.Itoa(Version):
		r.Header.Revision = r.in.Number(r.in.Line("revision"))
	case strings.HasSuffix(version, "\r"):
		return nil, fmt.Errorf("%w: its line ends were converted, as if it were text", ErrDamaged)
	default:
		return nil, fmt.Errorf("the certificate has format version %.20q, and this program reads up to version %d", version, Version)
	}
	r.Header.Problem, r.Header.Terms = ReadSubject(r.in)
	return r, r.in.Err
}

// ReadRecords returns a Reader of records that have no header.
func ReadRecords(in io.Reader) *Reader {
	return &Reader{in: &wire.Reader{In: bufio.NewReaderSize(in, 1<<16), CutOff: ErrCutOff, Damaged: ErrDamaged}}
}

// Next reads a record, reusing its slices. Nothing may follow the Conclusion.
func (r *Reader) Next(rec *Record) error {
	switch rec.Tag = Tag(r.in.Byte()); rec.Tag {
	case Section:
		rec.Index = int64(r.in.Count())
	case Ceiling, Threshold:
		if rec.Value = r.in.Rat(); rec.Value == nil {
			r.in.Fail(ErrDamaged)
		}
	case Cube:
		rec.Index = int64(r.in.Unsigned())
		r.visit(&rec.Visit)
	case Take:
		r.taken = r.in.Box(r.taken)
		rec.Box = r.taken.Copy()
	case Gather:
		rec.Box = r.in.Box(nil)
	case Circuit:
		r.circuit(rec)
	case Assert:
	case Cell:
		rec.Box = r.box()
		r.visit(&rec.Visit)
		rec.Lemma = lrat.ID(r.in.Unsigned())
	case Clausal:
		r.in.FailDecoding(rec.Clausal.Decode(r.in.In))
	case Refutation:
		rec.Value, rec.Lemma = r.in.Rat(), lrat.ID(r.in.Unsigned())
	case Conclusion:
		r.claim(&rec.Claim)
	default:
		r.in.Fail(ErrDamaged)
	}
	return r.in.Err
}

func (r *Reader) circuit(rec *Record) {
	precision, flags, box := r.in.Count(), r.in.Byte(), r.box()
	rec.Precision, rec.Narrow, rec.Box, rec.Encoding = precision, flags&narrowFlag != 0, box, nil
	if flags&forcedFlag == 0 {
		return
	}
	// The text is laid out as the bytes of a number are.
	encoding, err := compile.Encoding{}.With(string(r.in.Natural().Bytes()))
	if rec.Encoding = encoding; err != nil {
		r.in.Fail(ErrDamaged)
	}
}

func (r *Reader) box() (box bound.Box) {
	const largest = 1 << 52 // whole numbers and their sums are exact up to here
	for range r.in.Each {
		lo, width := r.in.Signed(), r.in.Unsigned()
		if lo < -largest || lo > largest || width > largest {
			r.in.Fail(ErrDamaged)
		}
		box = append(box, bound.Interval{Lo: float64(lo), Hi: float64(lo) + float64(width)})
	}
	return box
}

func (r *Reader) visit(v *Visit) {
	v.Steps = v.Steps[:0]
	for range r.in.Each {
		v.Steps = append(v.Steps, r.step())
	}
	if v.Outcome = Outcome(r.in.Byte()); v.Outcome == Split {
		v.Var, v.At = r.in.Count(), r.in.Float()
	}
}

func (r *Reader) step() bound.Step {
	s := bound.Step{Kind: bound.Kind(r.in.Byte())}
	if s.Kind == bound.Combine {
		s.Goal = bound.Term{Node: expr.ID(r.in.Count()), Coef: r.in.Float()}
	}
	if s.Kind == bound.Combine || s.Kind == bound.Round || s.Kind == bound.Tangent {
		for range r.in.Each {
			s.Multipliers = append(s.Multipliers, bound.Multiplier{Row: r.in.Count(), Weight: r.in.Float()})
		}
	}
	if s.Kind == bound.Shave || s.Kind == bound.Round {
		for range r.in.Each {
			s.Vars = append(s.Vars, r.in.Count())
		}
	}
	return s
}

func (r *Reader) claim(c *Claim) {
	if *c = (Claim{Bound: r.in.Rat(), Point: r.in.Rats()}); !r.in.AtEnd() {
		r.in.Fail(fmt.Errorf("%w: it goes on after its conclusion", ErrDamaged))
	}
}
