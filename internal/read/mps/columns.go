package mps

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/read/build"
	"github.com/cegio/cegio/internal/read/rows"
)

const marker = "'MARKER'"

type column struct {
	expr.Variable
	index    int
	lo, hi   float64
	hasLower bool      // a bound has replaced the 0 that lo starts as
	orZero   bool      // semi-continuous: it may be 0 as well as within its bounds
	bounded  rows.Word // its last line in BOUNDS
	term     build.Term
}

func (r *reader) readColumn(f []rows.Word) {
	if len(f) >= 2 && f[len(f)-2].Text == marker {
		kind := f[len(f)-1]
		if r.whole = kind.Text == "'INTORG'"; !r.whole && kind.Text != "'INTEND'" {
			r.Refuse(kind, fmt.Sprintf("the marker %s is not supported", kind), "")
		}
		return
	}
	r.shape(f, len(f) == 3 || len(f) == 5, "a column's name, and one or two rows with a number each")
	c := r.named[f[0].Text]
	if c == nil {
		c = &column{Variable: expr.Variable{Name: r.Name(f[0]), Line: r.Line}, index: len(r.columns), hi: math.Inf(1)}
		if r.whole {
			c.Kind = expr.Integer
		}
		r.columns, r.named[c.Name] = append(r.columns, c), c
		r.AdmitColumns(f[0], len(r.columns))
	} else if c.index != len(r.columns)-1 || r.whole != (c.Kind == expr.Integer) {
		r.Refuse(f[0], fmt.Sprintf("there is a column %s already, from line %d", f[0], c.Line), "the lines of a column must stand together")
	}
	for f = f[1:]; len(f) > 0; f = f[2:] {
		row := r.row(f[0])
		if n := len(row.entries); n > 0 && row.entries[n-1].column == c {
			r.Refuse(f[0], fmt.Sprintf("this column has an entry in the row %s already", f[0]), "")
		}
		row.entries = append(row.entries, entry{value: r.Decimal(f[1], r.Double(f[1])), column: c})
	}
}

func (r *reader) column(name rows.Word) *column {
	found := r.named[name.Text]
	if found == nil {
		r.Refuse(name, fmt.Sprintf("there is no column %s in COLUMNS", name), "")
	}
	return found
}

// readBound reads a type, a set's name that may be missing, a column and, if the type takes one, a number.
func (r *reader) readBound(f []rows.Word) {
	const want = "a bound's type, a set's name, a column and a number"
	r.shape(f, 2 <= len(f) && len(f) <= 4, want)
	kind, rest := strings.ToUpper(f[0].Text), f[1:]
	if !slices.Contains([]string{"UP", "LO", "FX", "FR", "MI", "PL", "BV", "UI", "LI", "SC", "SI"}, kind) {
		r.Refuse(f[0], fmt.Sprintf("the bound type %s is not supported", f[0]), "")
	}
	bare := kind == "FR" || kind == "MI" || kind == "PL" || kind == "BV"
	if len(rest) == 3 || len(rest) == 2 && bare && (r.named[rest[1].Text] != nil || r.named[rest[0].Text] == nil) {
		r.inSet(rest[0])
		rest = rest[1:]
	}
	r.shape(f, bare || len(rest) == 2 && (len(f) == 4 || r.named[rest[0].Text] != nil || r.named[rest[1].Text] == nil), want)
	c, x := r.column(rest[0]), 0.0
	if len(rest) == 2 {
		x = r.limit(rest[1])
	}
	switch c.bounded = f[0]; kind {
	case "UP", "UI":
		c.hi = x
	case "LO", "LI":
		c.lo, c.hasLower = x, true
	case "FX":
		c.lo, c.hi, c.hasLower = x, x, true
	case "FR":
		c.lo, c.hi, c.hasLower = math.Inf(-1), math.Inf(1), true
	case "MI":
		c.lo, c.hasLower = math.Inf(-1), true
	case "PL":
		c.hi = math.Inf(1)
	case "BV":
		c.lo, c.hi, c.hasLower = 0, 1, true
	case "SC", "SI":
		if c.hi, c.orZero = x, true; x == 0 {
			r.Refuse(rest[1], "some solvers read a semi-continuous bound of 0 as no bound, and some as 0", "write 1e30 for no bound")
		}
	}
	if kind == "UI" || kind == "LI" || kind == "BV" || kind == "SI" {
		c.Kind = expr.Integer
	}
}

func (r *reader) declare(c *column) {
	if c.hi < 0 && !c.hasLower {
		r.Refuse(c.bounded, fmt.Sprintf("%s has a negative upper bound and no lower one, which some solvers take to be 0, and some minus infinity", c.Name),
			"add a bound of type MI or LO")
	}
	if !c.orZero {
		c.term = r.Column(c.Variable, r.Between(c.bounded, c.lo, c.hi))
		return
	}
	c.term = r.Column(c.Variable, r.Between(c.bounded, min(c.lo, 0), max(c.hi, 0)))
	// Two inequalities say "is 0" without the slack that an equality has.
	zero := new(big.Rat)
	off := r.Join(expr.And, r.Within(c.term, rows.Limits{Hi: zero}), r.Within(c.term, rows.Limits{Lo: zero}))
	limits := r.Between(c.bounded, c.lo, c.hi)
	on := r.Join(expr.And, r.Within(c.term, rows.Limits{Lo: limits.Lo}), r.Within(c.term, rows.Limits{Hi: limits.Hi}))
	r.Require(r.Join(expr.Or, off, on), c.Line, c.Name+" is 0 or within its bounds")
}
