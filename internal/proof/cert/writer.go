package cert

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"io"
	"math/big"

	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/oracle/compile"
	"github.com/cegio/cegio/internal/proof/lrat"
	"github.com/cegio/cegio/internal/proof/wire"
)

// Writer streams a certificate. A nil Writer writes nothing. Errors wait for Conclude.
type Writer struct {
	out    *bufio.Writer
	record []byte
}

// NewWriter writes the header.
func NewWriter(w io.Writer, h Header) *Writer {
	out := WriteRecords(w)
	_, _ = out.out.Write(AppendSubject(fmt.Appendf(nil, "%s %d\nrevision %d\n", magic, Version, h.Revision), h.Problem, h.Terms))
	return out
}

// WriteRecords returns a Writer of records that have no header.
func WriteRecords(w io.Writer) *Writer { return &Writer{out: bufio.NewWriterSize(w, 1<<16)} }

// Include copies records that another Writer wrote.
func (w *Writer) Include(records io.Reader) error {
	_, err := w.out.ReadFrom(records)
	return err
}

// Flush passes on all records so far, and returns the first error of any write.
func (w *Writer) Flush() error { return w.out.Flush() }

// write emits a record whose body the function appends.
func (w *Writer) write(tag Tag, body func(b []byte) []byte) {
	if w != nil {
		w.record = body(append(w.record[:0], byte(tag)))
		_, _ = w.out.Write(w.record)
	}
}

// Section starts on a block.
func (w *Writer) Section(block int) {
	w.write(Section, func(b []byte) []byte { return wire.AppendCount(b, block) })
}

// Ceiling lowers the ceiling.
func (w *Writer) Ceiling(t *big.Rat) {
	w.write(Ceiling, func(b []byte) []byte { return wire.AppendRat(b, t) })
}

// Cube records a visit to an open cube.
func (w *Writer) Cube(id int64, v *Visit) {
	w.write(Cube, func(b []byte) []byte { return appendVisit(binary.AppendUvarint(b, uint64(id)), v) })
}

// Take records a cube that an earlier section left open. The one before in this section is nil for the first.
func (w *Writer) Take(box, before bound.Box) {
	w.write(Take, func(b []byte) []byte { return wire.AppendBox(b, box, before) })
}

// Gather records that a box, the next new cube, replaces all open ones.
func (w *Writer) Gather(box bound.Box) {
	w.write(Gather, func(b []byte) []byte { return wire.AppendBox(b, box, nil) })
}

// The flags of a Circuit record.
const (
	narrowFlag = 1 << iota
	forcedFlag // the text of an encoding follows the box
)

// Circuit starts a new formula.
func (w *Writer) Circuit(box bound.Box, precision int, narrow bool, encoding compile.Encoding) {
	w.write(Circuit, func(b []byte) []byte {
		flags, text := byte(0), encoding.String()
		if narrow {
			flags |= narrowFlag
		}
		if text != "" {
			flags |= forcedFlag
		}
		if b = appendBox(append(wire.AppendCount(b, precision), flags), box); text != "" {
			b = append(wire.AppendCount(b, len(text)), text...)
		}
		return b
	})
}

// Threshold records that a threshold is about to be encoded.
func (w *Writer) Threshold(t *big.Rat) {
	w.write(Threshold, func(b []byte) []byte { return wire.AppendRat(b, t) })
}

// Assert records that the ceiling is about to become a clause.
func (w *Writer) Assert() {
	w.write(Assert, func(b []byte) []byte { return b })
}

// Cell records why a cell is about to be excluded. The lemma counts if the outcome is Solved.
func (w *Writer) Cell(cell bound.Box, v *Visit, lemma lrat.ID) {
	w.write(Cell, func(b []byte) []byte {
		return binary.AppendUvarint(appendVisit(appendBox(b, cell), v), uint64(lemma))
	})
}

// AddLemma records a lemma of the SAT solver.
func (w *Writer) AddLemma(lits []int32, hints []lrat.ID) {
	w.write(Clausal, func(b []byte) []byte { return lrat.AppendLemma(b, lits, hints) })
}

// Delete records that the SAT solver is done with a clause.
func (w *Writer) Delete(id lrat.ID) {
	w.write(Clausal, func(b []byte) []byte { return lrat.AppendDelete(b, id) })
}

// Refutation records that no point is below t, which is nil for infinity.
func (w *Writer) Refutation(t *big.Rat, lemma lrat.ID) {
	w.write(Refutation, func(b []byte) []byte { return binary.AppendUvarint(wire.AppendRat(b, t), uint64(lemma)) })
}

// Conclude ends the certificate, and returns the first error of any write.
func (w *Writer) Conclude(c Claim) error {
	if w == nil {
		return nil
	}
	w.write(Conclusion, func(b []byte) []byte {
		return wire.AppendRats(wire.AppendRat(b, c.Bound), c.Point)
	})
	return w.out.Flush()
}

// appendBox writes a box of whole variables.
func appendBox(b []byte, box bound.Box) []byte {
	b = wire.AppendCount(b, len(box))
	for _, x := range box {
		b = binary.AppendUvarint(binary.AppendVarint(b, int64(x.Lo)), uint64(x.Hi-x.Lo))
	}
	return b
}

func appendVisit(b []byte, v *Visit) []byte {
	b = wire.AppendCount(b, len(v.Steps))
	for _, s := range v.Steps {
		b = appendStep(b, s)
	}
	if b = append(b, byte(v.Outcome)); v.Outcome == Split {
		b = wire.AppendFloat(wire.AppendCount(b, v.Var), v.At)
	}
	return b
}

func appendStep(b []byte, s bound.Step) []byte {
	if b = append(b, byte(s.Kind)); s.Kind == bound.Combine {
		b = wire.AppendFloat(wire.AppendCount(b, int(s.Goal.Node)), s.Goal.Coef)
	}
	if s.Kind == bound.Combine || s.Kind == bound.Round || s.Kind == bound.Tangent {
		b = wire.AppendCount(b, len(s.Multipliers))
		for _, m := range s.Multipliers {
			b = wire.AppendFloat(wire.AppendCount(b, m.Row), m.Weight)
		}
	}
	if s.Kind == bound.Shave || s.Kind == bound.Round {
		b = wire.AppendCount(b, len(s.Vars))
		for _, v := range s.Vars {
			b = wire.AppendCount(b, v)
		}
	}
	return b
}
