// Package read hands a file to the reader of its format, and prints problems as .cegio.
//
// Input that could mean two things is refused, never guessed at. Package scan
// decodes text and cuts it into tokens, syntax parses formulas into trees, and
// unroll writes those out as the problem's graph, with the help of build.
package read

import (
	"context"
	"fmt"
	"io/fs"
	"math/big"
	"path/filepath"
	"strings"

	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/read/minibex"
	"github.com/cegio/cegio/internal/read/mps"
	"github.com/cegio/cegio/internal/read/native"
	"github.com/cegio/cegio/internal/read/nl"
	"github.com/cegio/cegio/internal/read/opb"
	"github.com/cegio/cegio/internal/read/optce"
	"github.com/cegio/cegio/internal/read/scan"
	"github.com/cegio/cegio/internal/read/unroll"
	"github.com/cegio/cegio/internal/read/wcnf"
)

// MaxFileSize is the most bytes that Parse takes. A caller need read only one more.
const MaxFileSize = scan.MaxFileSize

// Error is a fault in a problem's text.
type Error = scan.Error

// Format is a language for problems.
type Format uint8

// The formats.
const (
	Auto Format = iota // by the name's extension, and else Cegio
	Cegio
	Minibex
	OptCE
	NL
	MPS
	WCNF
	OPB
)

// Options say how to read a problem.
type Options struct {
	Format Format
	// Set replaces the values of constant lets, each by a constant expression or a list of them.
	Set map[string]string
	// Files is the problem's folder, if the reader may open files beside the problem.
	Files fs.FS
}

// Parse reads a problem. The name appears in errors. A fault in the text is an *Error.
func Parse(ctx context.Context, name string, src []byte, opts Options) (p *expr.Problem, err error) {
	defer scan.Catch(&err)
	src = unpack(name, src)
	stub, extension := splitFileName(name)
	format := opts.Format
	if format == Auto {
		format = formatOf(extension)
	}
	if NL <= format && format <= OPB {
		checkWritten(name, src, opts)
	}
	formulas := unroll.Options{Set: opts.Set, Files: opts.Files}
	switch format {
	case Cegio:
		return native.Read(ctx, scan.Decode(name, src), formulas)
	case Minibex:
		return minibex.Read(ctx, scan.Decode(name, src), formulas)
	case OptCE:
		return optce.Read(ctx, scan.Decode(name, src), formulas)
	case NL:
		return nl.Read(ctx, name, src, opts.Files, stub)
	case MPS:
		return mps.Read(ctx, scan.Decode(name, src))
	case WCNF:
		return wcnf.Read(ctx, scan.Decode(name, src))
	case OPB:
		return opb.Read(ctx, scan.Decode(name, src))
	}
	return nil, fmt.Errorf("unknown format %d", format)
}

// checkWritten refuses what makes no sense for the formats that programs write.
func checkWritten(name string, src []byte, opts Options) {
	if file := (&scan.Source{File: name}); len(opts.Set) > 0 {
		file.FailFile("this format has no named constants to set", "")
	} else if len(src) > MaxFileSize {
		file.FailFile(fmt.Sprintf("the file is too large: the limit is %d MiB", MaxFileSize>>20), "")
	}
}

// splitFileName parts "models/a.NL.gz" into "a" and ".nl".
func splitFileName(name string) (stub, extension string) {
	stub = filepath.Base(name)
	if extension = filepath.Ext(stub); strings.EqualFold(extension, ".gz") {
		stub = strings.TrimSuffix(stub, extension)
		extension = filepath.Ext(stub)
	}
	return strings.TrimSuffix(stub, extension), strings.ToLower(extension)
}

func formatOf(extension string) Format {
	switch extension {
	case ".bch", ".mbx":
		return Minibex
	case ".func":
		return OptCE
	case ".nl":
		return NL
	case ".mps", ".qps":
		return MPS
	case ".wcnf":
		return WCNF
	case ".opb":
		return OPB
	}
	return Cegio
}

// ParseConstant reads a constant expression with a rational value, such as -1/3 or 2^10.
func ParseConstant(text string) (*big.Rat, error) { return native.ParseConstant(text) }

// CheckName returns an error unless name is one that a reader could give to a variable.
func CheckName(name string) error { return native.CheckName(name) }

// Print returns .cegio text that reads back as the same problem.
func Print(p *expr.Problem) string { return native.Print(p) }

// Expr returns one expression as .cegio text on one line. The names are the variables', by number.
func Expr(g *expr.Graph, id expr.ID, names []string) string { return native.Expr(g, id, names) }

// Values writes a variable's listed values between brackets, cut short if they are many.
func Values(set *expr.Set, opener, closer string) string { return opener + native.Values(set) + closer }
