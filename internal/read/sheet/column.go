package sheet

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/cegio/cegio/internal/read/scan"
)

// ByHeading returns the numbers under a heading. Spacing does not count, nor
// does letter case unless it tells headings apart.
func (s *Sheet) ByHeading(heading string) []*big.Rat {
	plain := func(text string) string { return strings.Join(strings.Fields(text), " ") }
	loose := func(text string) string { return strings.ToLower(norm.NFKC.String(plain(strings.TrimLeft(text, "#")))) }
	for _, key := range []func(string) string{plain, loose} {
		want := key(heading)
		if head, column := s.find(func(c cell) bool { return c.text != "" && key(c.text) == want }); head >= 0 {
			return s.numbers(head, column)
		}
	}
	s.FailFile(fmt.Sprintf("there is no column %q", scan.Clip(heading, scan.QuoteReach)), s.listHeadings())
	return nil
}

// find returns the row and the column of a heading, or -1. A title may have the
// same text, so the heading is the last match before the numbers under it start.
func (s *Sheet) find(matches func(cell) bool) (head, column int) {
	head = -1
	for i, r := range s.rows {
		if head >= 0 && looksNumeric(r.at(column).text) {
			break
		}
		if at := slices.IndexFunc(r.cells, matches); at >= 0 {
			head, column = i, at
		}
	}
	if head >= 0 {
		rest := s.rows[head].cells[column+1:]
		if twin := slices.IndexFunc(rest, matches); twin >= 0 {
			s.FailAt(rest[twin].offset, fmt.Sprintf("columns %d and %d have the same heading", column+1, column+twin+2), "give the column's number, or rename one")
		}
	}
	return head, column
}

func (r row) hasNumber() bool {
	return slices.ContainsFunc(r.cells, func(c cell) bool { return looksNumeric(c.text) })
}

// listHeadings names the cells of the widest row above the last run of rows with numbers.
func (s *Sheet) listHeadings() string {
	const most = 30
	var head row
	for i, r := range s.rows {
		if !r.hasNumber() && len(r.cells) >= len(head.cells) && (i+1 < len(s.rows) || i == 0) {
			head = r
		}
	}
	if head.cells == nil && len(s.rows) > 0 {
		return "no row of headings was found; give the column's number, as in csv(\"data.csv\", 2)"
	} else if head.cells == nil {
		return "the file is empty"
	}
	var names []string
	for _, c := range head.cells[:min(len(head.cells), most)] {
		names = append(names, fmt.Sprintf("%q", scan.Clip(c.text, 2*scan.QuoteReach)))
	}
	if len(head.cells) > most {
		names = append(names, "...")
	}
	return "the headings are " + strings.Join(names, ", ")
}

// ByNumber returns the numbers of a column, counted from 1, below the title and the headings if there are any.
func (s *Sheet) ByNumber(number int64) []*big.Rat {
	width := 0
	for _, r := range s.rows {
		width = max(width, len(r.cells))
	}
	if number < 1 || number > int64(width) {
		s.FailFile(fmt.Sprintf("there is no column %d: the file has %s", number, scan.Plural(width, "column", "columns")), "columns count from 1")
	}
	column := int(number - 1)
	first := slices.IndexFunc(s.rows, func(r row) bool { return looksNumeric(r.at(column).text) })
	if first < 0 {
		s.FailFile(fmt.Sprintf("column %d holds no number", number), s.listHeadings())
	}
	// A row above the first number is data too if it looks so, and its cell is then at fault.
	for first > 0 && (s.rows[first-1].hasNumber() || looksMissing(s.rows[first-1].at(column).text)) {
		first--
	}
	const byHeading = "give the column by its heading, or put a row of headings in words above the data"
	if top, last := s.rows[first], s.rows[len(s.rows)-1]; looksNumeric(top.at(column).text) {
		for i, c := range top.cells {
			if !looksNumeric(c.text) && looksNumeric(last.at(i).text) && (first == 0 || len(s.rows[first-1].cells) < len(top.cells)) {
				s.FailAt(top.cells[0].offset, fmt.Sprintf("row %d may be headings or data", top.line), byHeading)
			}
		}
	}
	if s.separator == ',' && s.mayBeOneColumn(first) && (first > 0 && len(s.rows[first-1].cells) == 1 || first == 0 && s.hasPaddedFraction(first)) {
		s.FailAt(s.rows[first].cells[0].offset, fmt.Sprintf("the commas from row %d on may be decimal, or may part two columns", s.rows[first].line), byHeading)
	}
	head := first - 1
	if head > 0 && len(s.rows[head-1].cells) >= len(s.rows[head].cells) && slices.ContainsFunc(strings.Fields(s.rows[head].at(column).text), looksNumeric) {
		s.FailAt(s.rows[head].at(column).offset, fmt.Sprintf("row %d may be headings or data", s.rows[head].line), byHeading)
	}
	if head >= 0 && len(s.rows[head].cells) < len(s.rows[first].cells) && len(s.rows[head].cells) == 1 {
		s.checkWidths(s.rows[first], s.rows[first:]) // that is a title
		return s.values(s.rows[first:], column, "")
	}
	if head < 0 {
		s.checkWidths(s.rows[0], s.rows)
		return s.values(s.rows, column, "")
	}
	return s.numbers(head, column)
}

// looksMissing reports whether a cell is more likely a damaged or missing value than a heading.
func looksMissing(text string) bool {
	marks := []string{"-", "--", "?", "na", "n/a", "nan", "null", "none", "inf", "-inf", "err", "error"}
	return slices.Contains(marks, strings.ToLower(text)) || strings.HasPrefix(text, "#") && strings.ToUpper(text) == text && len(text) > 3 ||
		text != "" && strings.Trim(text, "0123456789.,+-<>%$€ ") == ""
}

// mayBeOneColumn reports whether the rows from first on, parted at commas, are also numbers with decimal commas.
func (s *Sheet) mayBeOneColumn(first int) bool {
	parted := false
	for _, r := range s.rows[first:] {
		line, _, _ := strings.Cut(s.Text[r.cells[0].offset:], "\n")
		if _, ok := readNumber(strings.TrimFunc(line, isBlank), ','); !ok {
			return false
		}
		parted = parted || len(r.cells) > 1
	}
	return parted
}

// hasPaddedFraction reports whether some row is like 1,05 or 3, as two columns would not be.
func (s *Sheet) hasPaddedFraction(first int) bool {
	return slices.ContainsFunc(s.rows[first:], func(r row) bool {
		text := r.at(1).text
		return text == "" || len(text) > 1 && text[0] == '0'
	})
}

// numbers returns those of a column, below a row of headings.
func (s *Sheet) numbers(head, column int) []*big.Rat {
	top := s.rows[head]
	if s.separator == ',' && len(top.cells) == 1 && s.mayBeOneColumn(head+1) {
		whole := &Sheet{Source: s.Source, start: s.start}
		whole.split()
		below := slices.IndexFunc(whole.rows, func(r row) bool { return r.line > top.line })
		return whole.values(whole.rows[below:], 0, top.cells[0].text)
	}
	if head+1 == len(s.rows) {
		s.FailAt(top.at(column).offset, "there are no numbers under this heading", "")
	}
	s.checkWidths(top, s.rows[head+1:])
	return s.values(s.rows[head+1:], column, top.at(column).text)
}

// checkWidths stops at a row with more cells than the first, since its columns may have slipped.
func (s *Sheet) checkWidths(first row, rows []row) {
	for _, r := range rows {
		if len(r.cells) > len(first.cells) {
			s.FailAt(r.cells[len(first.cells)].offset, fmt.Sprintf("row %d has %d cells, but row %d has %d", r.line, len(r.cells), first.line, len(first.cells)),
				"give each column a heading; with decimal commas, part the cells by semicolons or put them in quotes")
		}
	}
}

// values reads one cell of each row.
func (s *Sheet) values(rows []row, column int, heading string) []*big.Rat {
	if len(rows) > scan.MaxItems {
		s.refuseSize()
	}
	if heading != "" {
		heading = fmt.Sprintf(" (%s)", scan.Clip(heading, scan.QuoteReach))
	}
	mark := s.decimalMark(rows, column)
	values := make([]*big.Rat, len(rows))
	for i, r := range rows {
		c := r.at(column)
		fail := func(message, fix string) {
			s.FailAt(c.offset, fmt.Sprintf("row %d, column %d%s: %s", r.line, column+1, heading, message), fix)
		}
		quoted := func() string { return fmt.Sprintf("%q", scan.Clip(c.text, scan.QuoteReach)) }
		plain, ok := readNumber(c.text, cmp.Or(mark, '.'))
		switch other, _ := readNumber(c.text, ','); {
		case c.text == "":
			fail("the cell is empty", "fill it in, or delete the row")
		case !looksNumeric(c.text):
			fail(quoted()+" is not a number", "a cell holds just a number, without a unit; delete rows of units, notes and totals")
		case !ok && mark != 0:
			fail(fmt.Sprintf("%s does not have the decimal mark %q of the other cells", quoted(), mark), "write all numbers alike")
		case mark == 0 && other != plain:
			fail(quoted()+" is ambiguous: its mark may be decimal, or may part thousands",
				"leave thousands separators out; if it is decimal, add a 0 to the end of one such number")
		}
		var err error
		if values[i], err = scan.NumberValue(plain); err != nil {
			fail(err.Error(), "")
		}
	}
	return values
}

// decimalMark returns the point or the comma, or 0 if nothing says which is meant. The first
// cell of the column that can be read in only one way decides; failing that, the other columns.
func (s *Sheet) decimalMark(rows []row, column int) byte {
	commas := false
	for _, r := range rows {
		if mark := onlyMark(r.at(column).text); mark != 0 {
			return mark
		}
		commas = commas || strings.Contains(r.at(column).text, ",")
	}
	if !slices.ContainsFunc(rows, func(r row) bool { return strings.ContainsAny(r.at(column).text, ".,") }) {
		return '.'
	}
	var found byte
	for _, r := range rows {
		for _, c := range r.cells {
			if mark := onlyMark(c.text); mark != 0 && found != 0 && mark != found {
				return 0
			} else if mark != 0 {
				found = mark
			}
		}
	}
	if found == 0 && !commas && (s.separator == ',' || s.separator == 0) {
		return '.' // where commas are decimal, cells are not parted by them
	}
	return found
}
