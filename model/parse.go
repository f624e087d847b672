package model

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"

	"github.com/cegio/cegio/internal/read"
)

// Format is a language for problems.
type Format uint8

// The formats.
const (
	Cegio   = Format(read.Cegio)
	Minibex = Format(read.Minibex) // the Ibex library's; *.bch and *.mbx
	OptCE   = Format(read.OptCE)   // the OptCE tool's; *.func
	NL      = Format(read.NL)      // what AMPL, Pyomo and JuMP write; *.nl
	MPS     = Format(read.MPS)     // linear and quadratic programs; *.mps and *.qps
	WCNF    = Format(read.WCNF)    // weighted MaxSAT; *.wcnf
	OPB     = Format(read.OPB)     // pseudo-Boolean problems; *.opb
)

// Option changes how text is read.
type Option struct{ apply func(*read.Options) }

// WithFormat reads text in the given format, whatever its name.
func WithFormat(f Format) Option {
	return Option{func(o *read.Options) { o.Format = read.Format(f) }}
}

// WithValue replaces the value of a constant let by a constant expression, or by a list of them.
func WithValue(name, value string) Option {
	return Option{func(o *read.Options) { o.Set[name] = value }}
}

// WithFiles lets a problem read the files of fsys, whose root stands for the problem's
// folder. Without it csv is an error, also in [ParseFile], so text from a stranger opens nothing.
func WithFiles(fsys fs.FS) Option {
	return Option{func(o *read.Options) { o.Files = fsys }}
}

// Parse reads a problem. The name appears in errors, and its extension chooses
// the format, which is otherwise [Cegio]. A fault in the text is a [*SyntaxError].
func Parse(name string, src []byte, options ...Option) (*Problem, error) {
	opts := read.Options{Set: make(map[string]string)}
	for _, o := range options {
		if o.apply != nil {
			o.apply(&opts)
		}
	}
	p, err := read.Parse(context.Background(), name, src, opts)
	if fault, ok := errors.AsType[*read.Error](err); ok {
		return nil, (*SyntaxError)(fault)
	}
	if err != nil {
		return nil, err
	}
	return seal(p), nil
}

// ParseFile reads a problem from a file, as [Parse] does.
func ParseFile(path string, options ...Option) (*Problem, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	src, err := io.ReadAll(io.LimitReader(file, read.MaxFileSize+1))
	if err := errors.Join(err, file.Close()); err != nil {
		return nil, err
	}
	return Parse(path, src, options...)
}

// SyntaxError is a fault in a problem's text.
type SyntaxError struct {
	File    string
	Line    int    // from 1; 0 for a fault of the whole file
	Column  int    // in characters, from 1
	Message string // what is wrong
	Excerpt string // the line, clipped and safe to print, and under it a line with a caret
	Fix     string // what to do about it; may be empty
}

// Error gives the place and the message on one line, then the excerpt and the fix.
func (e *SyntaxError) Error() string { return (*read.Error)(e).Error() }
