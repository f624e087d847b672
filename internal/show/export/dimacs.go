package export

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/cegio/cegio/bitblast"
)

const (
	dimacsComment = "c"
	bitsOpen      = "bits("
	bitsClose     = ")"
)

// WriteDIMACS writes the clauses, with comments that map bits to variables.
func (q *Query) WriteDIMACS(w io.Writer) error {
	p, last := printer{bufio.NewWriter(w)}, bitblast.True
	fields := q.fields(func(_ int, bits []bitblast.Lit) string {
		last = max(last, slices.Max(bits))
		return bitsOpen + strings.Trim(fmt.Sprint(bits), "[]") + bitsClose
	})
	const legend = "bits(...) is the unsigned number in those variables, least significant first."
	q.comments(p, dimacsComment, append([]string{legend}, fields...)...)
	var cnf bitblast.DIMACS
	highest := 0
	for _, clause := range q.Clauses {
		cnf.AddClause(clause...)
		highest = max(highest, slices.Max(clause).Var(), slices.Min(clause).Var())
	}
	if last.Var() > highest {
		cnf.AddClause(last, -last) // so that the header counts bits which no clause constrains
	}
	if _, err := cnf.WriteTo(p); err != nil {
		return err
	}
	return p.Flush()
}
