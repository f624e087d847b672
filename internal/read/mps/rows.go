package mps

import (
	"fmt"
	"math"
	"math/big"
	"strings"

	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/read/build"
	"github.com/cegio/cegio/internal/read/rows"
)

type row struct {
	name        string
	kind        byte // N, L, G or E
	line        int
	entries     []entry
	side, width rows.Word // from RHS and RANGES; empty if not given
	quadratic   bool
}

// entry is a coefficient of a column, or of a product of two.
type entry struct {
	value         *big.Rat
	column, other *column
}

func (r *reader) readRow(f []rows.Word) {
	r.shape(f, len(f) == 2, "a row's type and its name")
	kind := strings.ToUpper(f[0].Text)
	if len(kind) != 1 || !strings.ContainsAny(kind, "NLGE") {
		r.Expected(f[0], "the row type N, L, G or E")
	}
	if r.rowNamed[f[1].Text] != nil {
		r.Refuse(f[1], fmt.Sprintf("there is a row %s already", f[1]), "")
	}
	added := &row{name: r.Name(f[1]), kind: kind[0], line: r.Line}
	r.rows, r.rowNamed[added.name] = append(r.rows, added), added
	r.AdmitRows(f[1], len(r.rows))
}

func (r *reader) row(name rows.Word) *row {
	found := r.rowNamed[name.Text]
	if found == nil {
		r.Refuse(name, fmt.Sprintf("there is no row %s in ROWS", name), "")
	}
	return found
}

// readSides reads a line of RHS or RANGES, whose set need not have a name.
func (r *reader) readSides(f []rows.Word) {
	r.shape(f, 2 <= len(f) && len(f) <= 5, "a set's name, and one or two rows with a number each")
	if len(f)%2 == 1 {
		r.inSet(f[0])
		f = f[1:]
	}
	for ; len(f) > 0; f = f[2:] {
		row := r.row(f[0])
		place := &row.side
		if r.section == "RANGES" {
			if place = &row.width; row.kind == 'N' {
				r.Refuse(f[0], fmt.Sprintf("the row %s is of type N, and cannot have a range", f[0]), "")
			}
		}
		if place.Text != "" {
			r.Refuse(f[0], fmt.Sprintf("the row %s is in %s twice", f[0], r.section), "")
		}
		r.Double(f[1])
		*place = f[1]
	}
}

// goal returns the objective's row, or nil. Other rows of type N limit nothing.
func (r *reader) goal() *row {
	if r.objective.Text != "" {
		if r.row(r.objective).kind != 'N' {
			r.Refuse(r.objective, "the objective must be a row of type N", "")
		}
		return r.row(r.objective)
	}
	for _, row := range r.rows {
		if row.kind == 'N' {
			return row
		}
	}
	return nil
}

func (r *reader) problem() *expr.Problem {
	r.Problem.Real, r.Problem.Rounded = true, true
	for _, c := range r.columns {
		r.declare(c)
	}
	if goal := r.goal(); goal != nil {
		terms := r.terms(goal)
		if goal.side.Text != "" { // it stands on the other side
			terms = append(terms, build.Number(r.Decimal(goal.side, -r.Double(goal.side))))
		}
		r.Optimize(r.Sum(terms...), r.maximize, goal.name)
	}
	for _, row := range r.rows {
		if row.kind != 'N' {
			r.Require(r.Within(r.Sum(r.terms(row)...), r.limits(row)), row.line, row.name)
		}
	}
	return r.Finish()
}

func (r *reader) terms(row *row) []build.Term {
	terms := make([]build.Term, 0, len(row.entries))
	for _, e := range row.entries {
		x := e.column.term
		switch {
		case e.value.Sign() == 0:
			continue
		case e.other == e.column:
			x = r.Pow(x, build.Int(2))
		case e.other != nil:
			x = r.Product(x, e.other.term)
		}
		terms = append(terms, r.Times(e.value, x))
		r.Step(rows.Nowhere())
	}
	return terms
}

// limits returns a row's range. A width reaches down from an L row, up from a G row, and by its sign from an E row.
func (r *reader) limits(row *row) rows.Limits {
	side, width := 0.0, math.Inf(1)
	if row.side.Text != "" {
		side = r.limit(row.side)
	}
	if row.width.Text != "" {
		width = r.limit(row.width)
	} else if row.kind == 'E' {
		width = 0
	}
	down := row.kind == 'L' || row.kind == 'E' && width < 0
	switch {
	case math.IsInf(width, 0) && down:
		return r.Between(row.side, math.Inf(-1), side)
	case math.IsInf(width, 0):
		return r.Between(row.side, side, math.Inf(1))
	}
	end, reach := r.Decimal(row.side, side), r.Decimal(row.width, math.Abs(width))
	if down {
		return rows.Limits{Lo: new(big.Rat).Sub(end, reach), Hi: end}
	}
	return rows.Limits{Lo: end, Hi: new(big.Rat).Add(end, reach)}
}
