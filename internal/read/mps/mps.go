// Package mps reads linear and quadratic programs in the MPS format, fixed or free.
package mps

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/read/rows"
	"github.com/cegio/cegio/internal/read/scan"
)

type reader struct {
	*rows.Reader
	fixed bool // fields stand in set columns, and names may hold spaces
	words []rows.Word

	section   string
	sets      map[string]string // the name of the right-hand side, the ranges and the bounds
	maximize  bool
	objective rows.Word // as OBJNAME gives it

	rows     []*row
	rowNamed map[string]*row
	columns  []*column
	named    map[string]*column
	whole    bool // between the markers of integer columns
	matrix   *matrix
}

// Read returns the problem in a file. Nearly every fixed file is also a free
// one. The others have spaces in their names, which puts too many words on a line.
func Read(ctx context.Context, source *scan.Source) (*expr.Problem, error) {
	p, err := read(ctx, source, false)
	free, ok := errors.AsType[*scan.Error](err)
	if !ok || free.Line == 0 {
		return p, err
	}
	p, err = read(ctx, source, true)
	if fixed, ok := errors.AsType[*scan.Error](err); ok && fixed.Line > 0 && fixed.Line <= free.Line {
		return nil, free // of two faults, the later one is in the file's own layout
	}
	return p, err
}

func read(ctx context.Context, source *scan.Source, fixed bool) (p *expr.Problem, err error) {
	defer scan.Catch(&err)
	r := &reader{
		Reader: rows.NewReader(ctx, source), fixed: fixed,
		sets: make(map[string]string), rowNamed: make(map[string]*row), named: make(map[string]*column),
	}
	for r.section != "ENDATA" {
		switch {
		case !r.NextLine():
			r.CutOff("the file does not end with ENDATA")
		case r.Rest().Text[0] == '*' && (r.Rest().At == r.Whole().At || r.section == ""):
			// PuLP states the sense in a comment, and nowhere else.
			r.maximize = r.maximize || r.section == "" && strings.TrimSpace(r.Rest().Text) == "*SENSE:Maximize"
		case !r.heading():
			r.data(r.fields())
		}
	}
	// What follows is a note, except that early files put their quadratic part there.
	for r.NextLine() {
		if w := r.Word(); w.At == r.Whole().At && isQuadratic(strings.ToUpper(w.Text)) {
			r.Refuse(w, fmt.Sprintf("the section %s comes after ENDATA", w.Text), "move it before ENDATA")
		}
	}
	return r.problem(), nil
}

// heading starts a section, if the line is the heading of one.
func (r *reader) heading() bool {
	line := r.Rest()
	if line.At != r.Whole().At {
		return false
	}
	first := line.Text[:scan.Span(line.Text, func(c rune) bool { return c > ' ' })]
	name, alone := strings.ToUpper(first), strings.TrimSpace(line.Text) == first
	// The free format lets data start in the first column too.
	switch {
	case name == "NAME" && r.section == "", name == "OBJSENSE", name == "OBJSENS", name == "OBJNAME", isQuadratic(name):
	case name == "CSECTION" || alone && r.section != "OBJNAME" && !isSense(name):
		if !slices.Contains([]string{"ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA"}, name) {
			r.Refuse(line, fmt.Sprintf("the section %s is not supported", scan.Clip(first, scan.QuoteReach)), "")
		}
	case alone && name == "ROWS":
	default:
		return false
	}
	r.Take(len(first))
	r.endMatrix()
	rest := r.Rest()
	rest.Text = strings.TrimSpace(rest.Text)
	switch r.section = name; {
	case name == "NAME":
		r.Problem.Title = strings.Join(strings.Fields(rest.Text), " ")
	case isQuadratic(name):
		r.startMatrix(rest)
	case rest.Text != "":
		r.data([]rows.Word{rest})
	}
	return true
}

func isSense(word string) bool {
	return word == "MAX" || word == "MAXIMIZE" || word == "MIN" || word == "MINIMIZE"
}

// fields cuts a line of data into its fields, without the empty ones and without a comment.
func (r *reader) fields() []rows.Word {
	const most = 6
	r.words = r.words[:0]
	if r.fixed && !strings.HasPrefix(r.section, "OBJ") && !strings.Contains(r.Whole().Text, marker) {
		r.cutFixed()
	} else {
		for r.Rest().Text != "" && len(r.words) <= most {
			r.words = append(r.words, r.Word())
		}
	}
	for i, w := range r.words {
		// A $ starts a comment, unless it starts a name.
		if i >= 2 && w.Text[0] == '$' && r.rowNamed[w.Text] == nil && r.named[w.Text] == nil {
			return r.words[:i]
		}
	}
	return r.words
}

// cutFixed takes the fields from the columns that punched cards gave them.
func (r *reader) cutFixed() {
	line, done := r.Whole(), 0
	for _, field := range [...][2]int{{1, 3}, {4, 12}, {14, 22}, {24, 36}, {39, 47}, {49, 61}, {72, 72}} {
		from, to := min(field[0], len(line.Text)), min(field[1], len(line.Text))
		if strings.TrimSpace(line.Text[done:from]) != "" {
			r.Refuse(rows.Word{At: line.At + done}, "this is outside the fields of the fixed format, which a name with a space calls for", "")
		}
		text := strings.TrimSpace(line.Text[from:to])
		if done = to; text != "" {
			r.words = append(r.words, rows.Word{Text: text, At: line.At + from})
		}
		if field[0] > 4 && strings.HasPrefix(text, "$ ") {
			return
		}
	}
}

func (r *reader) data(f []rows.Word) {
	switch r.section {
	case "OBJSENSE", "OBJSENS":
		r.shape(f, len(f) == 1 && isSense(strings.ToUpper(f[0].Text)), "MAX or MIN")
		r.maximize = strings.HasPrefix(strings.ToUpper(f[0].Text), "MAX")
	case "OBJNAME":
		r.shape(f, len(f) == 1, "the name of a row")
		r.objective = f[0]
	case "ROWS":
		r.readRow(f)
	case "COLUMNS":
		r.readColumn(f)
	case "RHS", "RANGES":
		r.readSides(f)
	case "BOUNDS":
		r.readBound(f)
	case "", "NAME":
		r.shape(f, false, "a section such as NAME or ROWS")
	default:
		r.readEntry(f)
	}
}

// shape stops reading at a line that does not have the fields that it should.
func (r *reader) shape(f []rows.Word, ok bool, want string) {
	if !ok {
		at := r.Whole().At
		if len(f) > 0 {
			at = f[0].At
		}
		r.Expected(rows.Word{At: at}, want)
	}
}

// limit reads a side or a bound, where the format writes infinity as 1e30.
func (r *reader) limit(w rows.Word) float64 {
	const infinity = 1e30
	x := r.Double(w)
	if math.Abs(x) >= infinity {
		return math.Copysign(math.Inf(1), x)
	}
	return x
}

// inSet checks that a line belongs to the section's first set. Solvers differ in what they do with another.
func (r *reader) inSet(name rows.Word) {
	if first, seen := r.sets[r.section]; seen && first != name.Text {
		r.Refuse(name, fmt.Sprintf("a second set of %s, %s, is not supported", r.section, name), "keep only the set that is meant")
	}
	r.sets[r.section] = name.Text
}
