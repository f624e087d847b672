package explain

import (
	"math/big"
	"strings"
	"testing"

	"github.com/cegio/cegio/internal/problem/randprob"
	"github.com/cegio/cegio/internal/show/export"
)

// TestRandomProblems checks that a lesson fits the page, lists each clause once,
// and never has a spurious model for a formula that it calls exact.
func TestRandomProblems(t *testing.T) {
	for seed := range uint64(100) {
		c := randprob.Generate(seed, randprob.Options{MaxPoints: 100})
		p, err := c.Parse()
		if err != nil {
			t.Fatal(err)
		}
		question, err := export.Ask(t.Context(), p, c.Digits)
		if err != nil {
			t.Fatal(err)
		}
		question.Precision = 4
		text, err := Text(t.Context(), question, Options{Clauses: true})
		if err != nil {
			t.Fatal(err)
		}
		for line := range strings.SplitSeq(text, "\n") {
			if columns(line) > pageWidth {
				t.Errorf("%s\nthis line is too long:\n%s", c, line)
			}
		}
		if strings.Contains(text, "The formula is exact") && strings.Contains(text, "spurious") {
			t.Errorf("an exact formula has a spurious model:\n%s", text)
		}
		if question.Empty() {
			continue
		}
		listed := 0
		_, list, _ := strings.Cut(text, ". Clauses\n")
		for line := range strings.Lines(list) {
			if strings.HasPrefix(line, indent+gutter) {
				listed += strings.Count(line, " (")
			}
		}
		if total := " and " + export.Count(listed, "clause") + "."; !strings.Contains(strings.Join(strings.Fields(text), " "), total) {
			t.Errorf("%s\n%d clauses are listed, which is not the total given", c, listed)
		}
	}
}

func TestRoundBetween(t *testing.T) {
	for _, c := range [][3]string{
		{"13", "47", "40"}, {"-3", "0.5", "0"}, {"-0.0031", "-0.0027", "-0.003"}, {"99", "100", "100"}, {"100", "100.5", "100.5"},
	} {
		lo, _ := new(big.Rat).SetString(c[0])
		hi, _ := new(big.Rat).SetString(c[1])
		if got := export.Number(roundBetween(lo, hi)); got != c[2] {
			t.Errorf("between %s and %s: got %s, want %s", c[0], c[1], got, c[2])
		}
	}
}
