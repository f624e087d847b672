// Package read reads problems in the .cegio, Minibex and OptCE formats, and
// prints them as .cegio.
//
// Input that could mean two things is refused, never guessed at. Text is
// decoded and cut into tokens; then each statement is parsed into a tree,
// and the tree is unrolled into the problem's graph.
package read

import (
	"context"
	"fmt"
	"math/big"
	"path/filepath"
	"strings"

	"github.com/cegio/cegio/internal/problem/expr"
)

// The limits on text. Package build has those on the problem that it describes.
const (
	// MaxFileSize is the most bytes that Parse takes. A caller need read only one more.
	MaxFileSize = 16 << 20
	// maxTokens bounds the memory for a file's tokens and trees.
	maxTokens = 2_500_000
	// maxItems bounds the memory for one list or call, whose items are all kept.
	maxItems = 250_000
	// maxNesting bounds the recursion of parsing and unrolling.
	maxNesting = 1000
	// maxDigits and maxDecimalExponent bound a written number. Any constant
	// within build.MaxBits can be written out.
	maxDigits          = 20_000
	maxDecimalExponent = 10_000
	// maxNameBytes bounds a name, which each element of an array repeats.
	maxNameBytes = 256
	// maxIndices bounds the indices of an array, which are part of each element's name.
	maxIndices = 16
	// maxIndex keeps indices, and the lengths of their ranges, within an int64.
	maxIndex = 1_000_000_000_000_000_000
)

// Format is a language for problems.
type Format uint8

// The formats.
const (
	Auto Format = iota // by the name's extension, and else Cegio
	Cegio
	Minibex
	OptCE
)

// Options say how to read a problem.
type Options struct {
	Format Format
	// Set replaces the values of constant lets, each by a constant expression or a list of them.
	Set map[string]string
}

// Parse reads a problem. The name appears in errors. A fault in the text is an *Error.
func Parse(ctx context.Context, name string, src []byte, opts Options) (p *expr.Problem, err error) {
	defer catch(&err)
	format := opts.Format
	if format == Auto {
		format = formatOf(name)
	}
	r := newReader(ctx, decode(name, src), format)
	r.overrides = opts.Set
	switch format {
	case Cegio:
		r.readCegio()
	case Minibex:
		r.readMinibex()
	case OptCE:
		r.readOptCE()
	default:
		return nil, fmt.Errorf("unknown format %d", format)
	}
	r.checkOverridesUsed()
	return r.Problem, nil
}

func formatOf(name string) Format {
	switch strings.ToLower(filepath.Ext(name)) {
	case ".bch", ".mbx":
		return Minibex
	case ".func":
		return OptCE
	}
	return Cegio
}

// ParseConstant reads a constant expression with a rational value, such as -1/3 or 2^10.
func ParseConstant(text string) (v *big.Rat, err error) {
	defer catch(&err)
	r := newReader(context.Background(), decode("", []byte(text)), Cegio)
	n := r.wholeText()
	v = r.rational(r.number(n))
	if v == nil {
		r.fail(n, "this is undefined or not a rational number", "write a decimal or a fraction, such as 0.25 or 1/3")
	}
	return new(big.Rat).Set(v), nil
}
