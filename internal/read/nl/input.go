package nl

import (
	"encoding/binary"
	"fmt"
	"math"
	"strings"

	"github.com/cegio/cegio/internal/read/rows"
)

// input is what follows the header: records of a letter and some fields, in text or in binary.
type input interface {
	// record moves to the next record, and reports whether there is one.
	record() bool
	letter() byte
	count(what string) int
	// number reads a double, or the integer that the letters s and l stand for.
	number(letter byte) float64
	name() string
	// place returns where the last field stood, and its line if the file has lines.
	place() (at rows.Word, line int)
}

// textInput has a record on each line.
type textInput struct {
	*rows.Reader
	last rows.Word
}

func (t *textInput) record() bool {
	if rest := t.Rest(); t.Line > headerLines && rest.Text != "" && rest.Text[0] != '#' {
		t.Expected(t.Word(), "the end of the line")
	}
	for t.NextLine() {
		if t.last = t.Rest(); t.last.Text[0] != '#' {
			return true
		}
		t.SkipLine()
	}
	return false
}

func (t *textInput) letter() byte {
	t.last = t.Take(1)
	return t.last.Text[0]
}

// field reads a word, which is empty at a comment or at the end of the line.
func (t *textInput) field() rows.Word {
	rest := t.Rest().Text
	n := strings.IndexAny(rest, " \t#")
	if n < 0 {
		n = len(rest)
	}
	t.last = t.Take(n)
	return t.last
}

func (t *textInput) count(what string) int   { return t.Count(t.field(), what) }
func (t *textInput) number(byte) float64     { return t.Double(t.field()) }
func (t *textInput) name() string            { return t.field().Text }
func (t *textInput) place() (rows.Word, int) { return t.last, t.Line }

// binaryInput has integers of four bytes, doubles, and names after their length.
type binaryInput struct {
	*rows.Reader
	data  []byte // the whole file
	at    int
	order binary.ByteOrder
}

func (b *binaryInput) take(n int) []byte {
	if n > len(b.data)-b.at {
		b.CutOff("the file ends within a segment")
	}
	b.Step(rows.Nowhere())
	b.at += n
	return b.data[b.at-n : b.at]
}

func (b *binaryInput) record() bool { return b.at < len(b.data) }
func (b *binaryInput) letter() byte { return b.take(1)[0] }

func (b *binaryInput) count(what string) int {
	n := int(b.number('l'))
	if n < 0 {
		b.Refuse(rows.Nowhere(), fmt.Sprintf("expected %s before byte %d, not %d", what, b.at, n), "")
	}
	return n
}

func (b *binaryInput) number(letter byte) float64 {
	switch letter {
	case 's':
		return float64(int16(b.order.Uint16(b.take(2))))
	case 'l':
		return float64(int32(b.order.Uint32(b.take(4))))
	}
	return math.Float64frombits(b.order.Uint64(b.take(8)))
}

func (b *binaryInput) name() string            { return string(b.take(b.count("the length of a name"))) }
func (b *binaryInput) place() (rows.Word, int) { return rows.Nowhere(), 0 }
