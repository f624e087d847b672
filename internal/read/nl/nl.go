// Package nl reads the .nl files that AMPL, Pyomo and JuMP write for a solver,
// and writes the .sol files that they read back. It follows David M. Gay's
// "Writing .nl Files" (2005) and "Hooking Your Solver to AMPL".
package nl

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"

	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/read/build"
	"github.com/cegio/cegio/internal/read/rows"
	"github.com/cegio/cegio/internal/read/scan"
)

type reader struct {
	*rows.Reader
	header
	in input

	values  []build.Term // of the variables, then of the defined variables
	known   []bool       // for each defined variable, whether its segment has come
	rows    []row        // the constraints, the logical constraints and the objectives, as in a .row file
	domains []domain
	found   int // entries of J and G segments
	depth   int
	// inLogic says that the expression being read is one that the header's counts leave out.
	inLogic bool
}

// row is a constraint or an objective, whose parts come in several segments.
type row struct {
	terms            []build.Term // for a logical constraint, its condition
	limits           rows.Limits
	line             int
	maximize         bool
	hasBody, hasSums bool
}

// Read returns the problem in a file. Beside, which may be nil, is the file's
// folder, where stub.col and stub.row may hold the names.
func Read(ctx context.Context, name string, src []byte, beside fs.FS, stub string) (p *expr.Problem, err error) {
	defer scan.Catch(&err)
	r := open(ctx, name, src)
	r.rows = make([]row, r.constraints+r.logicals+r.objectives)
	columns := r.readNames(ctx, beside, stub+".col", r.vars, r.vars)
	rowNames := r.readNames(ctx, beside, stub+".row", r.constraints, len(r.rows))

	r.segments()
	r.declare(columns)

	for i, row := range r.rows {
		var name string
		if i < len(rowNames) {
			name = rowNames[i]
		}
		switch first := r.constraints + r.logicals; {
		case i >= first:
			r.Optimize(r.Sum(row.terms...), row.maximize, cmp.Or(name, fmt.Sprint("objective ", i-first+1)))
		case i >= r.constraints:
			r.Require(row.terms[0], row.line, cmp.Or(name, fmt.Sprint("logical constraint ", i-r.constraints+1)))
		default:
			r.Require(r.Within(r.Sum(row.terms...), row.limits), row.line, cmp.Or(name, fmt.Sprint("constraint ", i+1)))
		}
		r.Step(rows.Nowhere())
	}
	r.Problem.Real, r.Problem.Rounded = true, true
	return r.Finish(), nil
}

// open reads the header, and returns a reader that stands after it.
func open(ctx context.Context, name string, src []byte) *reader {
	text, isBinary := src, bytes.HasPrefix(src, []byte("b"))
	if isBinary {
		n := 0
		for range headerLines {
			n += bytes.IndexByte(src[n:], '\n') + 1
		}
		text = src[:n]
	}
	t := &textInput{Reader: rows.NewReader(ctx, scan.Decode(name, text))}
	r := &reader{Reader: t.Reader, header: readHeader(t), in: t}
	if isBinary {
		b := &binaryInput{Reader: t.Reader, data: src, at: len(text), order: binary.LittleEndian}
		if r.in = b; r.bigEndian {
			b.order = binary.BigEndian
		}
	}
	return r
}

// refuse stops reading at the last field.
func (r *reader) refuse(message, fix string) {
	at, _ := r.in.place()
	if b, ok := r.in.(*binaryInput); ok {
		message += fmt.Sprintf(" (before byte %d)", b.at)
	}
	r.Refuse(at, message, fix)
}

// readNames reads a file with a name on each line, if there is one.
func (r *reader) readNames(ctx context.Context, beside fs.FS, file string, least, most int) (names []string) {
	if beside == nil {
		return nil
	}
	src, err := readFile(beside, file)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		r.Refuse(rows.Nowhere(), fmt.Sprintf("cannot read the names: %v", err), "")
	}
	in, seen := rows.NewReader(ctx, scan.Decode(file, src)), make(map[string]bool)
	for len(names) <= most && in.NextLine() {
		w := in.Rest()
		if w.Text = strings.TrimSpace(w.Text); seen[w.Text] {
			in.Refuse(w, fmt.Sprintf("the name %s is given twice", w), "")
		}
		names, seen[w.Text] = append(names, in.Name(w)), true
	}
	if len(names) < least || len(names) > most {
		in.Refuse(rows.Nowhere(), fmt.Sprintf("%s needs %s, and this file has another number", r.Source.File, scan.Plural(most, "name", "names")),
			"it may be left from another model; write it again or remove it")
	}
	return names
}

// readFile reads up to a byte past the limit. It opens no pipe or device, which could keep it waiting.
func readFile(folder fs.FS, name string) ([]byte, error) {
	if info, err := fs.Stat(folder, name); err != nil || !info.Mode().IsRegular() {
		return nil, cmp.Or(err, fs.ErrNotExist)
	}
	file, err := folder.Open(name)
	if err != nil {
		return nil, err
	}
	src, err := io.ReadAll(io.LimitReader(file, scan.MaxFileSize+1))
	return src, errors.Join(err, file.Close())
}
