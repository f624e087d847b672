package dimacs

import "bufio"

const (
	bufferSize = 1 << 16
	// maxWord is how much of a word is kept: more than any valid number, and
	// enough to quote in an error.
	maxWord = 32
)

// scanner splits the input into words and counts lines.
type scanner struct {
	in     *bufio.Reader
	window []byte // read, but not yet scanned
	err    error  // that ended the input
	line   int
	word   []byte

	filled    int64 // bytes so far, the window's included
	lineStart int64
}

// place is where a word starts. Only ASCII can come before it on its line, so bytes are columns.
type place struct{ line, column int }

func (s *scanner) offset() int64 { return s.filled - int64(len(s.window)) }

// place locates the last word.
func (s *scanner) place() place {
	return place{s.line, int(s.offset()-s.lineStart) - len(s.word) + 1}
}

// fill reports whether the window has a byte, reading more if need be.
func (s *scanner) fill() bool { return len(s.window) > 0 || s.refill() }

func (s *scanner) refill() bool {
	if s.err == nil {
		s.window, s.err = s.in.Peek(bufferSize)
		_, _ = s.in.Discard(len(s.window)) // cannot fail for bytes in the buffer
		s.filled += int64(len(s.window))
	}
	return len(s.window) > 0
}

// isSpace includes the end-of-file mark of DOS.
func isSpace(b byte) bool { return b <= ' ' && (b == ' ' || '\t' <= b && b <= '\r' || b == 0x1a) }

// next reads a word, and reports whether there was one.
func (s *scanner) next() bool {
	for s.fill() && isSpace(s.window[0]) {
		if s.window[0] == '\n' {
			s.line, s.lineStart = s.line+1, s.offset()+1
		}
		s.window = s.window[1:]
	}
	s.word = s.word[:0]
	for len(s.word) < maxWord && s.fill() && !isSpace(s.window[0]) {
		s.word = append(s.word, s.window[0])
		s.window = s.window[1:]
	}
	return len(s.word) > 0
}

func (s *scanner) skipLine() {
	for s.fill() && s.window[0] != '\n' {
		s.window = s.window[1:]
	}
}

// number parses the word as a decimal integer. Those too large for any limit
// come out as plus or minus huge.
func (s *scanner) number() (n int64, ok bool) {
	const huge = 1 << 40
	digits, sign := s.word, int64(1)
	if digits[0] == '-' {
		digits, sign = digits[1:], -1
	}
	for _, b := range digits {
		if b < '0' || b > '9' {
			return 0, false
		}
		n = min(10*n+int64(b-'0'), huge)
	}
	return sign * n, len(digits) > 0 && len(s.word) < maxWord && (n != 0 || sign > 0)
}
