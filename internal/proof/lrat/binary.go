package lrat

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
)

// A binary record is a sequence of varints that delimits itself and depends on
// no other record. A deletion is 0 and the ID. A lemma is one more than its
// number of literals, the literals, the number of hints, and the hints. Each
// literal is given as its difference from the one before, and each hint as its
// difference from the last hint of the same kind, as neighbours tend to be close.

// AppendLemma appends the record of a lemma.
func AppendLemma(b []byte, lits []int32, hints []ID) []byte {
	b = binary.AppendUvarint(b, uint64(len(lits))+1)
	var lastVar int64
	for _, l := range lits {
		v, negated := int64(l), int64(0)
		if l < 0 {
			v, negated = -v, 1
		}
		b = binary.AppendVarint(b, (v-lastVar)<<1|negated)
		lastVar = v
	}
	b = binary.AppendUvarint(b, uint64(len(hints)))
	var last [2]int64
	for _, id := range hints {
		kind := int64(id & 1)
		b = binary.AppendVarint(b, (id.Index()-last[kind])<<1|kind)
		last[kind] = id.Index()
	}
	return b
}

// AppendDelete appends the record of a deletion.
func AppendDelete(b []byte, id ID) []byte {
	return binary.AppendUvarint(append(b, 0), uint64(id))
}

// Record is a decoded step of a proof: a deletion if Deleted is not zero, and
// else a lemma.
type Record struct {
	Deleted ID
	Lits    []int32
	Hints   []ID
}

// Decode reads exactly one record, and reuses the slices. It returns io.EOF only
// if the input ends before the record starts. Memory grows with the bytes read,
// not with the lengths that they claim.
func (r *Record) Decode(in io.ByteReader) error {
	r.Deleted, r.Lits, r.Hints = 0, r.Lits[:0], r.Hints[:0]
	head, err := binary.ReadUvarint(in)
	if err != nil {
		return err
	}
	if head == 0 {
		err = r.decodeDeletion(in)
	} else if err = r.decodeLits(in, head-1); err == nil {
		err = r.decodeHints(in)
	}
	if errors.Is(err, io.EOF) {
		return io.ErrUnexpectedEOF
	}
	return err
}

func (r *Record) decodeDeletion(in io.ByteReader) error {
	id, err := binary.ReadUvarint(in)
	if err != nil {
		return err
	}
	if r.Deleted = ID(id); r.Deleted.Index() == 0 {
		return errors.New("a deletion names clause 0")
	}
	return nil
}

func (r *Record) decodeLits(in io.ByteReader, count uint64) error {
	var v int64
	for range count {
		step, err := binary.ReadVarint(in)
		if err != nil {
			return err
		}
		if v += step >> 1; v < 1 || v > math.MaxInt32 {
			return fmt.Errorf("variable %d is out of range", v)
		}
		r.Lits = append(r.Lits, int32(v*(1-2*(step&1))))
	}
	return nil
}

func (r *Record) decodeHints(in io.ByteReader) error {
	count, err := binary.ReadUvarint(in)
	if err != nil {
		return err
	}
	var last [2]int64
	for range count {
		step, err := binary.ReadVarint(in)
		if err != nil {
			return err
		}
		kind := step & 1
		if last[kind] += step >> 1; last[kind] < 1 {
			return fmt.Errorf("a hint names clause %d", last[kind])
		}
		r.Hints = append(r.Hints, ID(last[kind])<<1|ID(kind))
	}
	return nil
}

// Apply checks a lemma record, or carries out a deletion.
func (c *Checker) Apply(r *Record) error {
	if r.Deleted != 0 {
		c.Delete(r.Deleted)
		return nil
	}
	return c.AddLemma(r.Lits, r.Hints)
}
