package lrat

import (
	"bufio"
	"io"
	"strconv"
)

// TextWriter writes a proof in the standard text form of LRAT, in which the
// inputs are numbered 1 to m and lemma k is m+k.
type TextWriter struct {
	out      *bufio.Writer
	inputs   int64
	lemmas   int64
	deleting bool // a line of deletions is open
	line     []byte
}

// NewTextWriter starts the proof of a formula with the given number of clauses.
func NewTextWriter(w io.Writer, inputs int64) *TextWriter {
	return &TextWriter{out: bufio.NewWriterSize(w, 1<<16), inputs: inputs}
}

// AddLemma writes the next lemma.
func (w *TextWriter) AddLemma(lits []int32, hints []ID) {
	w.endDeletions()
	w.lemmas++
	w.number(w.inputs + w.lemmas)
	for _, l := range lits {
		w.number(int64(l))
	}
	w.number(0)
	for _, id := range hints {
		w.id(id)
	}
	w.line = append(w.line, "0\n"...)
	w.send()
}

// Delete writes a deletion. Deletions in a row share a line.
func (w *TextWriter) Delete(id ID) {
	if !w.deleting {
		w.deleting = true
		w.number(w.inputs + w.lemmas)
		w.line = append(w.line, "d "...)
	}
	w.id(id)
	w.send()
}

// Flush completes the output and returns the first error of any write.
func (w *TextWriter) Flush() error {
	w.endDeletions()
	w.send()
	return w.out.Flush()
}

func (w *TextWriter) endDeletions() {
	if w.deleting {
		w.deleting = false
		w.line = append(w.line, "0\n"...)
	}
}

func (w *TextWriter) id(id ID) {
	if id.IsLemma() {
		w.number(w.inputs + id.Index())
	} else {
		w.number(id.Index())
	}
}

func (w *TextWriter) number(n int64) { w.line = append(strconv.AppendInt(w.line, n, 10), ' ') }

func (w *TextWriter) send() {
	_, _ = w.out.Write(w.line) // the buffer keeps the error for Flush
	w.line = w.line[:0]
}
