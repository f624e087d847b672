package nl

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cegio/cegio/internal/read/build"
	"github.com/cegio/cegio/internal/read/rows"
)

// headerLines is the length of the header, which is text in every file.
const headerLines = 10

// header holds the counts that the meaning of the rest depends on.
type header struct {
	options []string // for the modelling language, which wants them back

	vars, constraints, logicals, objectives, defined int

	// The nonlinear variables come first: those of both constraints and objectives,
	// then those of constraints, then those of objectives. The linear ones follow.
	groupEnds [4]int
	integers  [4]int // how many at the end of each group are whole
	binaries  int    // the first so many of the linear whole ones are 0 or 1

	entries   int // in all J and G segments
	bigEndian bool
}

func readHeader(t *textInput) (h header) {
	if !t.record() {
		t.Refuse(rows.Nowhere(), "the file is empty", "")
	}
	if kind := t.letter(); kind != 'g' && kind != 'b' {
		t.Refuse(t.last, "this is not an .nl file, which starts with g or b", "")
	}
	h.options = readOptions(t)
	if _, comment, ok := strings.Cut(t.Rest().Text, "# problem "); ok && strings.TrimSpace(comment) != "unknown" {
		t.Problem.Title = strings.TrimSpace(comment)
	}

	sizes := counts(t, 3)
	h.vars, h.constraints, h.objectives, h.logicals = sizes[0], sizes[1], sizes[2], sizes[5]
	t.AdmitColumns(t.Whole(), h.vars)
	t.AdmitRows(t.Whole(), max(h.constraints, h.objectives, h.logicals))
	counts(t, 2) // nonlinear rows
	counts(t, 2) // network rows
	nonlinear := counts(t, 3)
	h.groupEnds = [4]int{nonlinear[2], nonlinear[0], max(nonlinear[0], nonlinear[1]), h.vars}
	const littleEndian, bigEndian = 1, 2
	arithmetic := counts(t, 2)[2]
	if h.bigEndian = arithmetic == bigEndian; arithmetic > max(littleEndian, bigEndian) {
		t.Refuse(t.Whole(), fmt.Sprintf("arithmetic of kind %d, which is not IEEE 754, is not supported", arithmetic), "")
	}
	whole := counts(t, 5)
	t.AdmitColumns(t.Whole(), slices.Max(whole[:]))
	h.binaries, h.integers = whole[0], [4]int{whole[2], whole[3], whole[4], whole[0] + whole[1]}
	start := 0
	for i, end := range h.groupEnds {
		if h.integers[i] > end-start {
			t.Refuse(t.Whole(), "the header's counts of nonlinear and of integer variables do not fit together", "")
		}
		start = end
	}
	entries := counts(t, 2)
	h.entries = min(entries[0], build.MaxWork) + min(entries[1], build.MaxWork)
	counts(t, 2) // the lengths of names
	for _, n := range counts(t, 5) {
		if n > build.MaxNodes-h.defined {
			t.Refuse(t.Whole(), fmt.Sprintf("there are too many defined variables: the limit is %d", build.MaxNodes), "")
		}
		h.defined += n
	}
	t.SkipLine()
	return h
}

// readOptions reads a count and so many numbers. If the second is 3, a tolerance follows them.
func readOptions(t *textInput) (options []string) {
	const most = 9
	if rest := t.Rest().Text; rest == "" || rest[0] == '#' {
		return nil
	}
	n := t.count("the number of options")
	if n > most {
		t.Expected(t.last, fmt.Sprintf("at most %d options", most))
	}
	for i := 0; i < n || i == n && hasTolerance(options); i++ {
		t.number('n')
		options = append(options, t.last.Text)
	}
	return options
}

func hasTolerance(options []string) bool { return len(options) >= 2 && options[1] == "3" }

// counts reads a line of the header. Numbers past the first few may be missing, and are then 0.
func counts(t *textInput, needed int) (n [6]int) {
	if !t.record() {
		t.CutOff("the file ends within its header")
	}
	for i := range n {
		if rest := t.Rest().Text; i >= needed && (rest == "" || rest[0] == '#') {
			break
		}
		n[i] = t.count("a count")
	}
	t.SkipLine()
	return n
}

// kindOf says whether a variable is whole, and whether it is 0 or 1, which its place alone tells.
func (h *header) kindOf(v int) (whole, binary bool) {
	group := slices.IndexFunc(h.groupEnds[:], func(end int) bool { return v < end })
	first := h.groupEnds[group] - h.integers[group]
	return v >= first, group == len(h.groupEnds)-1 && first <= v && v < first+h.binaries
}
