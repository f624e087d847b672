package unroll

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/cegio/cegio/internal/read/build"
	"github.com/cegio/cegio/internal/read/scan"
	"github.com/cegio/cegio/internal/read/sheet"
	"github.com/cegio/cegio/internal/read/syntax"
)

func (r *Reader) isColumn(n *syntax.Node) bool {
	return n.Kind == syntax.Call && r.Dialect == scan.Cegio && r.LowerName(n) == "csv" && r.definedFunction(n) == nil
}

// column unrolls csv("file", "heading") or csv("file", number).
func (r *Reader) column(n *syntax.Node) []Entry {
	const example = `write csv("data.csv", "heading") or csv("data.csv", 2)`
	if len(n.Args) != 2 || n.Args[0].Kind != syntax.Quoted {
		r.FailOn(n, "csv takes a file's name in quotes, and a column", example)
	}
	path, which := scan.Unquote(r.Name(n.Args[0])), n.Args[1]
	file, err := r.data.Open(path)
	if errors.Is(err, sheet.ErrNoFiles) {
		r.FailOn(n, err.Error(), "a program hands them over with model.WithFiles")
	} else if err != nil {
		r.FailOn(n.Args[0], fmt.Sprintf("cannot read %s: %v", scan.Clip(path, scan.MaxNameBytes), err), "the path starts at the folder of the problem file")
	}
	var values []*big.Rat
	switch {
	case which.Kind == syntax.Quoted:
		values = file.ByHeading(scan.Unquote(r.Name(which)))
	case which.Kind == syntax.Name && !r.Known(r.Name(which)):
		r.FailOn(which, "a heading goes in quotes", example)
	default:
		values = file.ByNumber(r.Whole(which))
	}
	r.Charge(file.Cost())
	entries := make([]Entry, len(values))
	for i, v := range values {
		entries[i] = Entry{[]int64{int64(i + 1)}, build.Number(r.Checked(v))}
	}
	r.Check(n)
	return entries
}
