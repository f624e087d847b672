// Package sheet reads columns of numbers from tables as spreadsheets and loggers
// save them. It never skips a cell and never guesses at one: what is empty,
// ambiguous or no number stops the reading, as package scan describes.
package sheet

import (
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode"

	"github.com/cegio/cegio/internal/read/scan"
)

const (
	// maxRows leaves room for a title and headings above the longest list.
	maxRows = scan.MaxItems + 1000
	// maxCells bounds the memory for one file.
	maxCells = 2_500_000
)

// Sheet is a file, cut into cells.
type Sheet struct {
	*scan.Source
	separator rune  // 0 if each line is one cell
	start     int   // where the rows start in the text
	rows      []row // those that are not empty
	cells     int
}

// row is the cells of a record, without the empty ones at its end.
type row struct {
	line  int
	cells []cell
}

type cell struct {
	text   string
	offset int // in the source
}

// at returns the cell in a column, counted from 0. One past the end is empty.
func (r row) at(column int) cell {
	if column < len(r.cells) {
		return r.cells[column]
	}
	return cell{offset: r.cells[len(r.cells)-1].offset}
}

// Parse cuts a file into cells.
func Parse(name string, src []byte) *Sheet {
	if head := string(src[:min(len(src), 4)]); head == "PK\x03\x04" || head == "\xd0\xcf\x11\xe0" {
		(&scan.Source{File: name}).FailFile("this is a workbook or an archive, not a text file", "save the sheet as CSV")
	}
	s := &Sheet{Source: scan.Decode(name, src)}
	first, _, _ := strings.Cut(s.Text, "\n")
	if mark, ok := strings.CutPrefix(strings.ToLower(strings.Trim(first, `"`)), "sep="); ok && len(mark) == 1 && strings.ContainsAny(mark, ",;\t|") {
		s.separator, s.start = rune(mark[0]), len(first) // as Excel writes it
	} else {
		s.separator = findSeparator(s.Text)
	}
	s.split()
	return s
}

// findSeparator returns the tab or the semicolon if most lines with any separator
// have it, since commas may then be decimal. Otherwise it is the comma, if there is one.
func findSeparator(text string) rune {
	var lines, tabs, semicolons, commas int
	padding := strings.NewReplacer(",\t", ",", ";\t", ";")
	for line := range strings.Lines(text) {
		var bare strings.Builder
		quoted := false
		for part := range strings.SplitSeq(strings.TrimSpace(line), `"`) {
			if !quoted {
				bare.WriteString(part)
			}
			quoted = !quoted
		}
		line = padding.Replace(bare.String())
		lines += count(line, "\t;,")
		tabs, semicolons, commas = tabs+count(line, "\t"), semicolons+count(line, ";"), commas+count(line, ",")
	}
	switch {
	case 2*tabs > lines:
		return '\t'
	case 2*semicolons > lines:
		return ';'
	case commas > 0:
		return ','
	}
	return 0
}

// count returns 1 if the line has one of the characters.
func count(line, chars string) int {
	if strings.ContainsAny(line, chars) {
		return 1
	}
	return 0
}

// split fills in the rows. It takes a quote within a cell, as in 5", for text if it must.
func (s *Sheet) split() {
	err := s.readRows(false)
	if errors.Is(err, csv.ErrBareQuote) || errors.Is(err, csv.ErrQuote) {
		if lax := s.readRows(true); lax == nil {
			return
		}
	}
	if fault, ok := errors.AsType[*csv.ParseError](err); ok {
		s.FailAt(s.lineStarts()[fault.StartLine-1], fmt.Sprintf("row %d has a quote that is not closed", fault.StartLine), `a quote within a quoted cell is written ""`)
	}
}

func (s *Sheet) lineStarts() []int {
	starts := []int{s.start}
	for line := range strings.Lines(s.Text[s.start:]) {
		starts = append(starts, starts[len(starts)-1]+len(line))
	}
	return starts
}

func (s *Sheet) readRows(lax bool) error {
	const never = '\x1f' // a separator for lines that are one cell
	if strings.Count(s.Text, "\n") > 4*maxRows || strings.Count(s.Text, string(s.separator)) > maxCells {
		s.refuseSize()
	}
	in := csv.NewReader(strings.NewReader(s.Text[s.start:]))
	in.Comma, in.FieldsPerRecord, in.LazyQuotes = cmp.Or(s.separator, never), -1, lax
	in.TrimLeadingSpace, in.ReuseRecord = s.separator != '\t', true
	starts := s.lineStarts()
	for s.rows, s.cells = nil, 0; len(s.rows) <= maxRows; {
		record, err := in.Read()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		var r row
		r.line, _ = in.FieldPos(0)
		for i, text := range record {
			if lax && strings.Contains(text, "\n") {
				return csv.ErrQuote // an open quote would swallow rows
			}
			line, column := in.FieldPos(i)
			r.cells = append(r.cells, cell{strings.TrimFunc(text, isBlank), starts[line-1] + column - 1})
		}
		for len(r.cells) > 0 && r.cells[len(r.cells)-1].text == "" {
			r.cells = r.cells[:len(r.cells)-1]
		}
		if len(r.cells) > 0 {
			s.rows, s.cells = append(s.rows, r), s.cells+len(r.cells)
		}
	}
	s.refuseSize()
	return nil
}

func (s *Sheet) refuseSize() {
	s.FailFile(fmt.Sprintf("there is too much data: the limit is %d rows and %d cells", scan.MaxItems, maxCells), "")
}

func isBlank(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff' }

// Cost returns the steps of reading one column.
func (s *Sheet) Cost() int { return s.cells/8 + len(s.Text)/256 }
