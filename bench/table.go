package main

import (
	"cmp"
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
)

const manual = "docs/benchmarks.md"

type table struct {
	header  []string
	rows    [][]string
	summary []string // sentences
	brief   bool     // the rows are themselves totals, or a series, and so the manual shows them
}

func (t *table) add(name string, cells ...string) {
	t.rows = append(t.rows, append([]string{name}, cells...))
}

func (t *table) say(format string, args ...any) {
	t.summary = append(t.summary, fmt.Sprintf(format, args...))
}

// summarize gives the totals of the table's first columns, which hold these samples.
func (t *table) summarize(rows [][]sample) {
	if len(rows) == 0 {
		return
	}
	for i := range rows[0] {
		t.say("%s", columnOf(rows, i).summary(t.header[i+1]))
	}
}

// compare says how many times as long column i takes as column j.
func (t *table) compare(rows [][]sample, i, j int) {
	t.say("%s takes %s times as long as %s by geometric mean.",
		t.header[i+1], figure(geometricMean(columnOf(rows, i).over(columnOf(rows, j)))), t.header[j+1])
}

// losses says on how many rows a peer's column beats the first, which is cegio's, and where by most.
func (t *table) losses(rows [][]sample, peer int) {
	const margin, named = 1.1, 3 // less is within the noise
	const own = 0
	ratios := columnOf(rows, own).over(columnOf(rows, peer))
	var lost []int
	for i, ratio := range ratios {
		if ratio > margin {
			lost = append(lost, i)
		}
	}
	slices.SortStableFunc(lost, func(i, j int) int { return cmp.Compare(ratios[j], ratios[i]) })
	var worst []string
	for _, i := range lost[:min(len(lost), named)] {
		worst = append(worst, fmt.Sprintf("%s (%s against %s)", t.rows[i][0], rows[i][peer], rows[i][own]))
	}
	if len(lost) > 0 {
		t.say("%s is ahead of %s on %d, most on %s.", t.header[peer+1], t.header[own+1], len(lost), strings.Join(worst, ", "))
	}
}

// digest is what the manual keeps of a table: as a rule its summary, a sentence to a line.
func (t *table) digest(titled bool) string {
	if t.brief || len(t.rows) == 0 {
		return t.markdown()
	}
	list := "- " + strings.Join(t.summary, "\n- ") + "\n\n"
	if titled {
		return t.header[0] + ":\n\n" + list
	}
	return list
}

// markdown is empty for a table without rows.
func (t *table) markdown() string {
	if len(t.rows) == 0 {
		return ""
	}
	var text strings.Builder
	rule := append([]string{"---"}, slices.Repeat([]string{"--:"}, len(t.header)-1)...)
	for _, row := range slices.Concat([][]string{t.header, rule}, t.rows) {
		for _, cell := range row {
			text.WriteString("| " + strings.ReplaceAll(cell, "|", `\|`) + " ")
		}
		text.WriteString("|\n")
	}
	text.WriteString("\n")
	if len(t.summary) > 0 {
		text.WriteString(strings.Join(t.summary, " ") + "\n\n")
	}
	return text.String()
}

// figure writes a number to three digits, or whole, and never with an exponent.
func figure(x float64) string {
	switch {
	case math.IsNaN(x):
		return "-"
	case x == 0:
		return "0"
	}
	return strconv.FormatFloat(x, 'f', max(0, 2-int(math.Floor(math.Log10(x)))), 64)
}

func duration(seconds float64) string {
	if seconds < 1 {
		return figure(seconds*1e3) + " ms"
	}
	return figure(seconds) + " s"
}

// size writes a number of bytes, of which 0 stands for unknown.
func size(bytes int64) string {
	switch {
	case bytes == 0:
		return "-"
	case bytes < 1e6:
		return figure(float64(bytes)/1e3) + " kB"
	}
	return figure(float64(bytes)/1e6) + " MB"
}

func updateManual(path, name, text string) error {
	old, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	page, err := replaceSection(string(old), name, text)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return os.WriteFile(path, []byte(page), 0o644)
}

// replaceSection puts text between the markers that bear the name.
func replaceSection(page, name, text string) (string, error) {
	begin, end := "<!-- begin "+name+" -->", "<!-- end "+name+" -->"
	before, rest, _ := strings.Cut(page, begin)
	_, after, found := strings.Cut(rest, end)
	if !found {
		return "", fmt.Errorf("no %s followed by %s", begin, end)
	}
	return before + begin + "\n\n" + text + "\n" + end + after, nil
}
