package explain

import (
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"github.com/cegio/cegio/internal/show/export"
)

const (
	// pageWidth is what a projector shows in a legible size.
	pageWidth = 100
	// maxRows is how much of a long list is shown.
	maxRows = 40
	indent  = "   "
	gutter  = "  "
)

// page lays out numbered sections.
type page struct {
	text     strings.Builder
	sections int
	all      bool // show every row
}

func (p *page) heading(title string) {
	if p.sections++; p.sections > 1 {
		p.text.WriteByte('\n')
	}
	fmt.Fprintf(&p.text, "%d. %s\n\n", p.sections, title)
}

func (p *page) line(text string) {
	p.text.WriteString(strings.TrimRight(indent+text, " ") + "\n")
}

// gap leaves an empty line, unless there is one.
func (p *page) gap() {
	if !strings.HasSuffix(p.text.String(), "\n\n") {
		p.line("")
	}
}

func (p *page) paragraph(text string) {
	p.gap()
	p.flow("", "", strings.Fields(text))
}

// wrapped writes a formula, and indents what does not fit on its first line.
func (p *page) wrapped(text string) { p.flow("", indent, strings.Fields(text)) }

// flow fills lines with items. The first starts with lead, and the others with hang.
func (p *page) flow(lead, hang string, items []string) {
	line := lead
	for i, item := range items {
		switch {
		case i == 0:
			line += item
		case columns(indent+line+" "+item) > pageWidth:
			p.line(line)
			line = hang + item
		default:
			line += " " + item
		}
	}
	p.line(line)
}

// shown returns how many of so many rows to show.
func (p *page) shown(rows int) int {
	if p.all {
		return rows
	}
	return min(rows, maxRows)
}

func (p *page) omitted(rows int) {
	if rows > 0 {
		p.line(fmt.Sprintf("(%s; --all shows them)", export.Count(rows, "more row")))
	}
}

// table aligns the first rows under a header, which may be nil.
func (p *page) table(sides string, header []string, rows [][]string) {
	if len(rows) == 0 {
		return
	}
	lines := rows[:p.shown(len(rows))]
	defer p.omitted(len(rows) - len(lines))
	if header != nil {
		lines = append([][]string{header}, lines...)
	}
	p.align(sides, lines)
}

// align sets each column to the left or the right, as sides says with < or >.
// It clips the widest column as far as the page needs.
func (p *page) align(sides string, lines [][]string) {
	widths := fit(lines)
	for _, row := range lines {
		cells := make([]string, len(row))
		for i, cell := range row {
			cell = export.Clip(cell, widths[i])
			if cells[i] = cell + padding(cell, widths[i]); sides[i] == '>' {
				cells[i] = padding(cell, widths[i]) + cell
			}
		}
		p.line(strings.Join(cells, gutter))
	}
}

// fit returns the widths of a table's columns.
func fit(rows [][]string) []int {
	const narrowest = 24 // a formula any shorter says nothing
	widths := make([]int, len(rows[0]))
	total, widest := len(indent)-len(gutter), 0
	for i := range widths {
		for _, row := range rows {
			widths[i] = max(widths[i], columns(row[i]))
		}
		if total += len(gutter) + widths[i]; widths[i] > widths[widest] {
			widest = i
		}
	}
	widths[widest] = min(widths[widest], max(narrowest, widths[widest]-(total-pageWidth)))
	return widths
}

func padding(text string, to int) string { return strings.Repeat(" ", max(0, to-columns(text))) }

// columns returns the width of a text in a terminal.
func columns(text string) (n int) {
	for _, r := range text {
		switch kind := width.LookupRune(r).Kind(); {
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			n += 2
		case !unicode.Is(unicode.Mn, r):
			n++
		}
	}
	return n
}
