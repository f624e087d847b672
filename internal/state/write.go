package state

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"io"

	"github.com/cegio/cegio/internal/proof/cert"
	"github.com/cegio/cegio/internal/proof/wire"
)

// counter counts the bytes that pass.
type counter struct {
	io.Writer
	n int64
}

func (c *counter) Write(p []byte) (int, error) {
	n, err := c.Writer.Write(p)
	c.n += int64(n)
	return n, err
}

// WriteTo implements io.WriterTo. It may be called more than once.
func (s *State) WriteTo(w io.Writer) (int64, error) {
	sum, counted := crc32.NewIEEE(), &counter{Writer: w}
	out := bufio.NewWriterSize(io.MultiWriter(counted, sum), 1<<16)
	write := func(b []byte) { _, _ = out.Write(b) } // a failure waits for Flush
	b := cert.AppendSubject(fmt.Appendf(nil, "%s %d\n", magic, Version), s.Problem, s.Terms)
	b = fmt.Appendf(b, "job %s\n", s.Job.line())
	b = wire.AppendFloat(wire.AppendFlag(wire.AppendFlag(b, s.Relative), s.Fallback), s.Work.Seconds)
	for _, n := range s.Work.counts() {
		b = binary.AppendVarint(b, *n)
	}
	write(wire.AppendCount(b, len(s.Parts)))
	for _, p := range s.Parts {
		write(p.appendHead(b[:0]))
		for _, piece := range p.Pieces {
			write(piece.appendHead(b[:0]))
			for _, data := range [...][]byte{piece.Cubes.data, piece.Notes} {
				write(wire.AppendCount(b[:0], len(data)))
				write(data)
			}
		}
	}
	var size int64
	for _, records := range s.Records {
		size += records.Size()
	}
	write(binary.AppendUvarint(wire.AppendCount(b[:0], s.Revision), uint64(size)))
	_, err := out.ReadFrom(s.Certificate())
	if err = cmp.Or(err, out.Flush()); err == nil {
		_, err = counted.Write(sum.Sum(nil))
	}
	return counted.n, err
}

// Certificate returns the records so far, from their start.
func (s *State) Certificate() io.Reader {
	var readers []io.Reader
	for _, records := range s.Records {
		readers = append(readers, io.NewSectionReader(records, 0, records.Size()))
	}
	return io.MultiReader(readers...)
}

func (j Job) line() string {
	status := open
	switch {
	case j.Count == 0:
		return noJob
	case j.Finished:
		status = finished
	case j.Stuck:
		status = stuck
	}
	return fmt.Sprintf("%d %d %s %s", j.Number, j.Count, j.Split, status)
}

// appendHead writes all but the pieces themselves.
func (p *Part) appendHead(b []byte) []byte {
	b = wire.AppendCount(b, len(p.Vars))
	for i, v := range p.Vars {
		b = wire.AppendRats(wire.AppendRat(wire.AppendCount(b, v), p.Axes[i].Offset), p.Axes[i].Scales)
	}
	b = wire.AppendRats(wire.AppendFlag(b, p.Best != nil), p.Best)
	b = wire.AppendRat(wire.AppendRat(b, p.Floor), p.Ceiling)
	b = wire.AppendRat(wire.AppendRat(b, p.Allowed), p.Wanted)
	return wire.AppendCount(b, len(p.Pieces))
}

func (p *Piece) appendHead(b []byte) []byte {
	return wire.AppendRat(wire.AppendFlag(wire.AppendCount(b, p.Job), p.Whole), p.Floor)
}
