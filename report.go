package cegio

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cegio/cegio/internal/loop"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/show/phrase"
	"github.com/cegio/cegio/internal/show/report"
)

// reportRun writes the page for the run of one objective.
func (o Options) reportRun(found *loop.Result, recorder *report.Recorder, parts []report.Part) error {
	result := newResult(recorder.Problem(), found)
	return recorder.Write(o.Report, report.Outcome{
		Status: string(result.Status), Summary: summary(result), Facts: o.facts(result), Point: pagePoint(result.Point).Coords, Parts: parts,
	})
}

// summary says what was found, and what was proved.
func summary(result *Result) []string {
	var warnings []string
	for _, w := range result.Warnings {
		warnings = append(warnings, "Warning: "+w.Message+".")
	}
	if result.Status == Infeasible {
		return append([]string{result.Claim()}, warnings...)
	}
	extreme := "minimum"
	if result.Maximize {
		extreme = "maximum"
	}
	found := "No feasible point was found. " + phrase.Stop(string(result.Stop))
	switch {
	case result.Status == Optimal && result.satisfy:
		found = fmt.Sprintf("There is a solution%s.", place(result.Point))
	case result.Status == Optimal:
		found = fmt.Sprintf("The %s is %s%s.", extreme, phrase.Number(result.Value.String()), place(result.Point))
	case result.Value != nil:
		found = fmt.Sprintf("The best value found is %s%s. %s", phrase.Number(result.Value.String()), place(result.Point), phrase.Stop(string(result.Stop)))
	}
	return slices.Concat([]string{found, result.Claim()}, warnings)
}

// place names a point that is short enough for a sentence.
func place(p Point) string {
	const maxLength = 100
	if text := p.String(); text != "" && len(text) <= maxLength {
		return ", at " + text
	}
	return ""
}

func (o Options) facts(result *Result) [][2]string {
	facts := [][2]string{
		{"algorithm", [...]string{AutoAlgorithm: "auto", General: "CEGIO-G", Simplified: "CEGIO-S", Fast: "CEGIO-F"}[o.Algorithm]},
		{"engine", [...]string{AutoEngine: "auto", SATEngine: "sat", PlainEngine: "plain"}[o.Engine]},
		{"counterexamples", fmt.Sprint(result.Stats.Counterexamples)},
		{"SAT calls", fmt.Sprint(result.Stats.SATCalls)},
		{"conflicts", fmt.Sprint(result.Stats.Conflicts)},
	}
	const mostShown = 20
	for _, c := range result.Shown[:min(len(result.Shown), mostShown)] {
		facts = append(facts, [2]string{c.Name, c.Value.String()})
	}
	if result.Violation != nil && result.Violation.Rat().Sign() > 0 {
		facts = append(facts, [2]string{"largest violation", fmt.Sprintf("%.2g", result.Violation.Float64())})
	}
	return facts
}

func (o Options) reportFront(p *expr.Problem, f *Front) error {
	if o.Report == nil {
		return nil
	}
	page := report.Front{Problem: p, Status: string(f.Status), Summary: strings.ReplaceAll(f.Claim(), "\n", " ")}
	for _, t := range f.Points {
		page.Points = append(page.Points, pagePoint(t.Point, t.Values...))
	}
	return report.WriteFront(o.Report, page)
}

func (o Options) reportOptima(p *expr.Problem, list *Optima) error {
	if o.Report == nil {
		return nil
	}
	page := report.Optima{Problem: p, Status: string(list.Status), Summary: list.Claim(), Digits: list.Digits}
	for i, point := range list.Points {
		page.Points = append(page.Points, pagePoint(point, list.PointValues[i]))
	}
	return report.WriteOptima(o.Report, page)
}

func pagePoint(point Point, values ...Number) (text report.Point) {
	for _, c := range point {
		text.Coords = append(text.Coords, c.Value.String())
	}
	for _, v := range values {
		text.Values = append(text.Values, v.String())
	}
	return text
}
