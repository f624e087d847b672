package lrat

import (
	"bufio"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"iter"
	"math"
	"strconv"

	"github.com/cegio/cegio/internal/read/scan"
)

const (
	// MaxStepLength is the most literals, or hints, that one step of a file may
	// have, so that a small gzipped file cannot ask for any amount of memory at once.
	MaxStepLength = 1 << 26
	maxQuoted     = 24 // characters or literals in a message
)

// Summary counts the lemmas of a refutation.
type Summary struct {
	Lemmas int64
	RAT    int64 // of the lemmas
}

// Refute checks that a file in the standard text or binary form of LRAT derives
// the empty clause from a formula, whose clauses it numbers from 1. It reads no
// further than that clause. The formula is unsatisfiable if the error is nil.
func Refute(ctx context.Context, formula iter.Seq[[]int32], proof io.Reader) (sum Summary, err error) {
	r := refuter{lemmas: map[int64]ID{}}
	for clause := range formula {
		if err := r.AddInput(clause); err != nil {
			return sum, err
		}
		r.inputs++
	}
	in, err := newStepReader(proof)
	for err == nil && !r.refuted {
		if err = ctx.Err(); err != nil {
			break
		}
		switch err = in.next(); {
		case errors.Is(err, io.EOF):
			return sum, errors.New("it ends before the empty clause")
		case err != nil:
		case in.deletion:
			for _, number := range in.hints {
				r.delete(number)
			}
		default:
			err = sum.count(r.admit(in.number, in.lits, in.hints))
			if err != nil {
				err = fmt.Errorf("clause %d: %w", in.number, err)
			}
		}
		if err != nil {
			err = fmt.Errorf("%s: %w", in.place(), err)
		}
	}
	return sum, err
}

func (s *Summary) count(rat bool, err error) error {
	if err != nil {
		return err
	}
	if s.Lemmas++; rat {
		s.RAT++
	}
	return nil
}

// stepReader reads a file one step at a time. In text, a lemma is
// "NUMBER LITERALS 0 HINTS 0" and a deletion "NUMBER d NUMBERS 0". In binary they
// are 'a' NUMBER LITERALS 0 HINTS 0 and 'd' NUMBERS 0, with each n written as the
// varint 2|n|, plus 1 if it is negative.
type stepReader struct {
	in          *bufio.Reader
	binary      bool
	steps, line int64
	word        []byte

	deletion bool
	number   int64
	lits     []int32
	hints    []int64 // or the clauses to delete
}

func newStepReader(r io.Reader) (*stepReader, error) {
	s := &stepReader{in: bufio.NewReaderSize(r, 1<<16), line: 1}
	first, err := s.in.Peek(1)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if s.binary = string(first) == "a" || string(first) == "d"; !s.binary {
		s.in = bufio.NewReaderSize(scan.Stream(s.in), 1<<16)
	}
	return s, nil
}

func (s *stepReader) place() string {
	if s.binary {
		return fmt.Sprintf("step %d", s.steps)
	}
	return fmt.Sprintf("line %d", s.line)
}

// next returns io.EOF only if the file ends before a step starts.
func (s *stepReader) next() (err error) {
	s.steps++
	s.lits, s.hints = s.lits[:0], s.hints[:0]
	if s.binary {
		_, err = s.in.Peek(1)
	} else {
		_, err = s.skipBlanks()
	}
	if err != nil {
		return err
	}
	if err = s.head(); err == nil && !s.deletion {
		s.lits, err = readList(s, s.lits, -math.MaxInt32, math.MaxInt32)
	}
	if err == nil && s.deletion {
		s.hints, err = readList(s, s.hints, 0, math.MaxInt64)
	} else if err == nil {
		s.hints, err = readList(s, s.hints, -math.MaxInt64, math.MaxInt64)
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return errors.New("the file is cut off")
	}
	return err
}

// head reads the kind of a step, and its number.
func (s *stepReader) head() (err error) {
	if s.binary {
		kind, _ := s.in.ReadByte() // it has been peeked at
		if s.deletion = kind == 'd'; s.deletion {
			return nil
		} else if kind != 'a' {
			return fmt.Errorf("expected a step, found the byte %#02x", kind)
		}
	}
	if s.number, err = s.integer(); err != nil {
		return err
	}
	if !s.binary {
		b, err := s.skipBlanks()
		if s.deletion = b == 'd'; err == nil && s.deletion {
			_, err = s.in.Discard(1)
		}
		if err != nil || s.deletion {
			return err
		}
	}
	if s.number < 1 {
		return fmt.Errorf("%d is not the number of a clause", s.number)
	}
	return nil
}

// readList appends numbers up to a 0.
func readList[T int32 | int64](s *stepReader, list []T, lo, hi int64) ([]T, error) {
	for {
		switch n, err := s.integer(); {
		case err != nil || n == 0:
			return list, err
		case n < lo || n > hi:
			return list, fmt.Errorf("%d is out of range", n)
		case len(list) == MaxStepLength:
			return list, fmt.Errorf("the step has more numbers than the limit of %d", MaxStepLength)
		default:
			list = append(list, T(n))
		}
	}
}

func (s *stepReader) integer() (int64, error) {
	if s.binary {
		u, err := binary.ReadUvarint(s.in)
		return int64(u>>1) * (1 - 2*int64(u&1)), err
	}
	if _, err := s.skipBlanks(); err != nil {
		return 0, err
	}
	for s.word = s.word[:0]; len(s.word) < maxQuoted; {
		b, err := s.in.ReadByte()
		if err != nil && !errors.Is(err, io.EOF) {
			return 0, err
		}
		if err != nil || isBlank(b) {
			if err == nil {
				_ = s.in.UnreadByte() // a line end counts only once the next word is sought
			}
			if n, err := strconv.ParseInt(string(s.word), 10, 64); err == nil {
				return n, nil
			}
			break
		}
		s.word = append(s.word, b)
	}
	return 0, fmt.Errorf("expected a number, found %q", s.word)
}

func isBlank(b byte) bool { return b == ' ' || '\t' <= b && b <= '\r' }

// skipBlanks passes white space and comments, and shows the byte after them.
func (s *stepReader) skipBlanks() (byte, error) {
	for comment := false; ; {
		switch b, err := s.in.ReadByte(); {
		case err != nil:
			return 0, err
		case b == '\n':
			s.line++
			comment = false
		case b == 'c':
			comment = true
		case !comment && !isBlank(b):
			return b, s.in.UnreadByte()
		}
	}
}
