// Package dimacs reads formulas in the DIMACS CNF format, plain or gzipped.
//
// The reader is strict about what changes the meaning of a file, such as a
// clause that is cut off or counts that belie the header, and lenient about
// layout. No number in a file makes it allocate memory.
package dimacs

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"iter"

	"github.com/cegio/cegio/internal/read/scan"
)

const (
	// MaxVars is the most variables that a header may declare.
	MaxVars = 1 << 25
	// MaxLiterals is the most literals and clause ends that a file may hold:
	// 1 GiB in memory, however well they were compressed.
	MaxLiterals = 1 << 28
	// MaxUnusedVars is by how much the declared variables may outnumber the
	// literals. A solver spends memory on every variable up to the highest, so
	// without this a file of one line could take gigabytes.
	MaxUnusedVars = 1 << 20
)

// Formula is a conjunction of clauses.
type Formula struct {
	Vars       int // as declared; no literal is beyond it
	NumClauses int
	lits       []int32 // each clause is followed by 0
}

// Clauses yields the clauses in the order of the file. They share the formula's memory.
func (f *Formula) Clauses() iter.Seq[[]int32] {
	return func(yield func([]int32) bool) {
		start := 0
		for i, l := range f.lits {
			if l != 0 {
				continue
			}
			if !yield(f.lits[start:i:i]) {
				return
			}
			start = i + 1
		}
	}
}

// Read reads a formula to the end of the input, or to a word that starts with %.
// Faults in the text are of type *scan.Error, with no File.
func Read(r io.Reader) (*Formula, error) {
	in, err := Unzip(r)
	if err != nil {
		return nil, err
	}
	p := parser{scanner: scanner{in: bufio.NewReaderSize(scan.Stream(in), bufferSize), line: 1}}
	err = p.parse()
	if p.err != nil && !errors.Is(p.err, io.EOF) {
		// A failed read is the cause of whatever the text then seems to lack.
		return nil, fmt.Errorf("line %d: %w", p.line, p.err)
	}
	if err != nil {
		return nil, err
	}
	return &p.formula, nil
}

// Unzip returns the content of a file that may be gzipped, whatever its name.
func Unzip(r io.Reader) (*bufio.Reader, error) {
	in := bufio.NewReader(r)
	magic, err := in.Peek(2)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if !bytes.Equal(magic, []byte{0x1f, 0x8b}) {
		return in, nil
	}
	unzipped, err := gzip.NewReader(in)
	if err != nil {
		return nil, fmt.Errorf("reading gzip: %w", err)
	}
	return bufio.NewReader(unzipped), nil
}
