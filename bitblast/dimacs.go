package bitblast

import (
	"bytes"
	"fmt"
	"io"
	"strconv"
)

// DIMACS is a [Sink] that collects clauses as text, in the format that SAT
// solvers read. The zero value is empty.
type DIMACS struct {
	vars, clauses int
	text          []byte
}

// AddClause adds a clause.
func (d *DIMACS) AddClause(lits ...Lit) {
	for _, l := range lits {
		d.vars = max(d.vars, l.Var())
		d.text = append(strconv.AppendInt(d.text, int64(l), 10), ' ')
	}
	d.text = append(d.text, "0\n"...)
	d.clauses++
}

// WriteTo writes the header line and the clauses.
func (d *DIMACS) WriteTo(w io.Writer) (int64, error) {
	header := fmt.Appendf(nil, "p cnf %d %d\n", d.vars, d.clauses)
	return io.Copy(w, io.MultiReader(bytes.NewReader(header), bytes.NewReader(d.text)))
}
