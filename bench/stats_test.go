package main

import (
	"context"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestAverages(t *testing.T) {
	got := []float64{median([]float64{9, 1, 2}), median([]float64{9, 1, 2, 4}), geometricMean([]float64{0.5, 8, 2})}
	if !slices.EqualFunc(got, []float64{2, 3, 2}, func(a, b float64) bool { return math.Abs(a-b) < 1e-12 }) {
		t.Errorf("got %v", got)
	}
	if got := figure(median(nil)) + figure(geometricMean(nil)); got != "--" {
		t.Errorf("averages of nothing print as %q", got)
	}
}

func TestMeasureTakesTurns(t *testing.T) {
	var order string
	replay := func(name string, samples ...sample) runner {
		return func(context.Context) (s sample) {
			order += name
			s, samples = samples[0], samples[1:]
			return s
		}
	}
	got := newTestBench(t).measure(t.Context(), "turns",
		replay("a", sample{0.2, solved}, sample{0.3, solved}, sample{0.1, solved}),
		replay("b", sample{5, solved}),
		replay("c", sample{0.1, solved}, sample{60, wrong}))
	if want := []sample{{0.2, solved}, {5, solved}, {60, wrong}}; order != "abcaca" || !slices.Equal(got, want) {
		t.Errorf("got %v in the order %s", got, order)
	}
}

func TestTable(t *testing.T) {
	rows := [][]sample{{{0.002, solved}, {0.008, solved}}, {{0.2, solved}, {20, timedOut}}}
	tab := table{header: []string{"Problem", "A", "B"}}
	tab.add("p|q", cells(rows[0])...)
	tab.add("r", cells(rows[1])...)
	tab.summarize(rows)
	tab.compare(rows, 1, 0)
	const want = "| Problem | A | B |\n| --- | --: | --: |\n| p\\|q | 2.00 ms | 8.00 ms |\n| r | 200 ms | over 20.0 s |\n\n" +
		"A: 2 of 2 solved, 202 ms together, geometric mean 20.0 ms. B: 1 of 2 solved, 20.0 s together, geometric mean 400 ms. " +
		"B takes 20.0 times as long as A by geometric mean.\n\n"
	if got := tab.markdown(); got != want {
		t.Errorf("got\n%s", got)
	}
}

func TestDigest(t *testing.T) {
	rows := [][]sample{{{1.05, solved}, {1, solved}}, {{2, solved}, {1, solved}}, {{9, timedOut}, {3, solved}}, {{1, solved}, {5, solved}}}
	tab := table{header: []string{"Letters", "A", "B"}, rows: [][]string{{"p"}, {"q"}, {"r"}, {"s"}}}
	tab.losses(rows, 1)
	const want = "Letters:\n\n- B is ahead of A on 2, most on r (3.00 s against over 9.00 s), q (1.00 s against 2.00 s).\n\n"
	if got := tab.digest(true); got != want {
		t.Errorf("got\n%s", got)
	}
}

func TestManualAddsUpThePapersTimes(t *testing.T) {
	page, errPage := os.ReadFile(filepath.Join("..", manual))
	paths, errPaths := filepath.Glob("../testdata/paper/*.cegio")
	if errPage != nil || errPaths != nil {
		t.Fatal(errPage, errPaths)
	}
	var problems []instance
	for _, path := range paths {
		problems = append(problems, instance{name: stem(path)})
	}
	if want := publishedTotal(problems); !strings.Contains(string(page), want) {
		t.Errorf("the manual lacks: %s", want)
	}
}

func TestReplaceSection(t *testing.T) {
	got, err := replaceSection("a\n<!-- begin x -->old<!-- end x -->\nb", "x", "new\n")
	if err != nil || got != "a\n<!-- begin x -->\n\nnew\n\n<!-- end x -->\nb" {
		t.Errorf("got %q, %v", got, err)
	}
	if _, err := replaceSection("<!-- end x --><!-- begin x -->", "x", ""); err == nil {
		t.Error("markers in the wrong order passed")
	}
}

func TestManualHasEverySection(t *testing.T) {
	page, err := os.ReadFile(filepath.Join("..", manual))
	if err != nil {
		t.Fatal(err)
	}
	for _, s := range sections() {
		if _, err := replaceSection(string(page), s.name, ""); err != nil {
			t.Error(err)
		}
	}
}
