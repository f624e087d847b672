package scan

import (
	"bytes"
	"cmp"
	"io"
)

// Stream is [Decode] for formats of plain ASCII whose files may be too large to
// hold. It yields UTF-8 without a byte-order mark, with "\n" for CR and CRLF.
// Other bytes pass as they are.
func Stream(r io.Reader) io.Reader { return &stream{source: r} }

type stream struct {
	source  io.Reader
	text    io.Reader // nil until the first Read, as finding the encoding may block
	afterCR bool
}

func (s *stream) Read(p []byte) (int, error) {
	if s.text == nil {
		head, rest := peek(s.source)
		if wide := wideEncoding(head); wide != nil {
			head, rest = peek(wide.NewDecoder().Reader(io.MultiReader(bytes.NewReader(head), rest)))
		}
		s.text = io.MultiReader(bytes.NewReader(bytes.TrimPrefix(head, []byte("\ufeff"))), rest)
	}
	n, err := s.text.Read(p)
	if !s.afterCR && bytes.IndexByte(p[:n], '\r') < 0 {
		return n, err
	}
	kept := p[:0]
	for _, b := range p[:n] {
		if b == '\r' {
			kept = append(kept, '\n')
		} else if b != '\n' || !s.afterCR {
			kept = append(kept, b)
		}
		s.afterCR = b == '\r'
	}
	return len(kept), err
}

// peek returns the start of the input and the rest, which keeps any error for its turn.
func peek(r io.Reader) (head []byte, rest io.Reader) {
	const sample = 4096
	head, err := io.ReadAll(io.LimitReader(r, sample))
	if len(head) < sample || err != nil {
		return head, failed{cmp.Or(err, io.EOF)}
	}
	return head, r
}

// failed is an input that has ended, by io.EOF or otherwise.
type failed struct{ err error }

func (f failed) Read([]byte) (int, error) { return 0, f.err }
