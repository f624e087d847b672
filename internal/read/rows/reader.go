// Package rows holds what the formats that programs write have in common:
// lines of words, numbers that are doubles, and rows and columns with limits.
//
// Like package scan, it stops at the first fault, by a panic that scan.Catch ends.
package rows

import (
	"context"
	"fmt"
	"math/big"
	"strings"
	"unicode"

	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/read/build"
	"github.com/cegio/cegio/internal/read/scan"
)

const (
	// MaxRows bounds the memory for constraints, which take no new node if they repeat.
	MaxRows = 500_000
	// MaxNameBytes bounds a name. Those from modelling languages spell out their indices.
	MaxNameBytes = 1024
	// stepsPerLook is how many words are read between two looks at the context.
	stepsPerLook = 1 << 12
)

// Word is a stretch of the text.
type Word struct {
	Text string
	At   int // in bytes; negative where the file has no lines to show
}

// String quotes the word for a message.
func (w Word) String() string { return fmt.Sprintf("%q", scan.Clip(w.Text, scan.QuoteReach)) }

// Nowhere is the place of a fault of the whole file.
func Nowhere() Word { return Word{At: -1} }

// Reader walks through a text line by line, and builds a problem.
type Reader struct {
	*build.Builder
	Source *scan.Source
	Line   int // the present line's number, from 1

	ctx            context.Context
	start, at, end int // of the present line, and of its unread part
	steps          int
	numbers        map[float64]*big.Rat
}

// NewReader returns a reader that stands before the first line.
func NewReader(ctx context.Context, source *scan.Source) *Reader {
	return &Reader{Builder: build.New(), Source: source, ctx: ctx, end: -1, numbers: make(map[float64]*big.Rat)}
}

// NextLine moves to the next line that is not blank, and reports whether there is one.
func (r *Reader) NextLine() bool {
	for text := r.Source.Text; r.end+1 < len(text); {
		r.start, r.at, r.end = r.end+1, r.end+1, len(text)
		if n := strings.IndexByte(text[r.start:], '\n'); n >= 0 {
			r.end = r.start + n
		}
		if r.Line++; r.Rest().Text != "" {
			r.Step(r.Rest())
			return true
		}
	}
	r.at = max(r.at, r.end)
	return false
}

// Whole returns the present line, with its indent.
func (r *Reader) Whole() Word { return Word{r.Source.Text[r.start:r.end], r.start} }

// Rest returns what is unread of the line, from its next word on.
func (r *Reader) Rest() Word {
	if r.at >= r.end {
		return Word{At: r.at}
	}
	rest := strings.TrimLeftFunc(r.Source.Text[r.at:r.end], unicode.IsSpace)
	r.at = r.end - len(rest)
	return Word{rest, r.at}
}

// Take reads the next n bytes of Rest.
func (r *Reader) Take(n int) Word {
	w := r.Rest()
	w.Text, r.at = w.Text[:n], r.at+n
	r.Step(w)
	return w
}

// Word reads the line's next word, which is empty at its end.
func (r *Reader) Word() Word {
	return r.Take(scan.Span(r.Rest().Text, func(c rune) bool { return !unicode.IsSpace(c) }))
}

// SkipLine passes over the rest of the line.
func (r *Reader) SkipLine() { r.at = r.end }

// Step stops reading if the problem has passed a limit, or if the context has ended.
func (r *Reader) Step(at Word) {
	if err := r.Err(); err != nil {
		r.Refuse(at, err.Error(), "")
	}
	if r.steps++; r.steps%stepsPerLook == 1 && r.ctx.Err() != nil {
		scan.Abort(r.ctx.Err())
	}
}

// Refuse stops reading for a fault at a word. The fix may be empty.
func (r *Reader) Refuse(at Word, message, fix string) {
	if at.At < 0 {
		r.Source.FailFile(message, fix)
	}
	r.Source.FailAt(at.At, message, fix)
}

// Expected stops reading at a word that is not what belongs there.
func (r *Reader) Expected(at Word, what string) {
	if at.Text == "" {
		r.Refuse(at, "expected "+what, "")
	}
	r.Refuse(at, fmt.Sprintf("expected %s, not %s", what, at), "")
}

// CutOff stops reading at a file that lacks something which it has announced.
func (r *Reader) CutOff(message string) {
	r.Refuse(Nowhere(), message, "the file may have been cut off")
}

// Name returns a word that is fit to name a row or a column: any text that cannot steer a terminal.
func (r *Reader) Name(w Word) string {
	if len(w.Text) > MaxNameBytes {
		r.Refuse(w, fmt.Sprintf("this name is too long: the limit is %d bytes", MaxNameBytes), "")
	}
	if strings.ContainsFunc(w.Text, func(c rune) bool { return unicode.IsControl(c) || unicode.Is(unicode.Bidi_Control, c) }) {
		r.Refuse(w, fmt.Sprintf("the name %s holds a control character", w), "")
	}
	return w.Text
}

// Finish returns the problem, unless it has passed a limit.
func (r *Reader) Finish() *expr.Problem {
	if len(r.Problem.Vars) == 0 {
		r.Refuse(Nowhere(), "the problem has no variables", "")
	}
	if len(r.Problem.Objectives) == 0 {
		r.Problem.AskForAnyPoint()
	}
	r.Step(Nowhere())
	return r.Problem
}
