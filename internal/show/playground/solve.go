package playground

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/cegio/cegio"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/problem/guarantee"
	"github.com/cegio/cegio/internal/show/phrase"
	"github.com/cegio/cegio/model"
)

// memoryLimit is about what a browser on a phone grants a page.
const memoryLimit = 1 << 30

// Progress is the state of a solve. Value and Bound are empty until there is one, and speak of one part.
type Progress struct {
	Value           string `json:"value"`
	Bound           string `json:"bound"`
	Part            int    `json:"part"`
	Parts           int    `json:"parts"`
	Counterexamples int    `json:"counterexamples"`
}

// Answer is the end of a solve.
type Answer struct {
	Status   cegio.Status `json:"status"`
	Headline string       `json:"headline"`
	Value    string       `json:"value"` // in full, to serve as a threshold; or empty
	Point    []string     `json:"point"` // as "x = 1.5"
	Notes    []string     `json:"notes"` // what was proved, and what else to know
	Stats    cegio.Stats  `json:"stats"`
	Report   string       `json:"report"` // a web page
}

func solve(ctx context.Context, s Settings, progress func(Progress)) (*Answer, error) {
	problem, err := s.parse(ctx)
	if err != nil {
		return nil, err
	}
	options, err := s.options()
	if err != nil {
		return nil, err
	}
	var page strings.Builder
	found := 0
	options.Report = &page
	options.Progress = func(e cegio.Event) {
		if e.Kind == cegio.Counterexample {
			found++
		}
		progress(Progress{brief(e.Value), brief(e.Bound), e.Part, e.Parts, found})
	}
	result, err := cegio.Solve(ctx, new(model.Problem(expr.Seal(problem))), options)
	if err != nil {
		return nil, err
	}
	a := &Answer{Status: result.Status, Headline: headline(problem, result), Notes: notes(result), Stats: result.Stats, Report: page.String()}
	if result.Value != nil {
		a.Value = result.Value.String()
	}
	for _, c := range slices.Concat(result.Point, result.Shown) {
		a.Point = append(a.Point, c.Name+" = "+phrase.Number(c.Value.String()))
	}
	return a, nil
}

func (s Settings) options() (cegio.Options, error) {
	digits, badDigits := s.digits()
	encoding, badEncoding := s.encoding()
	algorithm, badAlgorithm := choose(s.Algorithm, "algorithm", "auto", "general", "simplified", "fast")
	engine, badEngine := choose(s.Engine, "engine", "auto", "sat", "plain")
	return cegio.Options{
		Digits: digits, Real: s.Digits == "real", Encoding: encoding,
		Algorithm: cegio.Algorithm(algorithm), Engine: cegio.Engine(engine), Threads: 1, Memory: memoryLimit,
	}, cmp.Or(badDigits, badEncoding, badAlgorithm, badEngine)
}

// choose returns the place of a choice in a list, which starts with the default.
func choose(choice, what string, list ...string) (int, error) {
	if i := slices.Index(list, cmp.Or(choice, list[0])); i >= 0 {
		return i, nil
	}
	return 0, fmt.Errorf("there is no %s %q; choose from %s", what, choice, strings.Join(list, ", "))
}

func brief(n *cegio.Number) string {
	if n == nil {
		return ""
	}
	return fmt.Sprintf("%.10g", n.Float64())
}

func headline(p *expr.Problem, r *cegio.Result) string {
	switch {
	case r.Value == nil:
		return ""
	case p.Satisfy:
		return "a solution"
	case r.Values == nil:
		return phrase.Number(r.Value.String())
	}
	var values []string
	for _, v := range r.Values {
		values = append(values, phrase.Number(v.String()))
	}
	return strings.Join(values, ", ")
}

func notes(r *cegio.Result) (lines []string) {
	if r.Stop != "" {
		lines = append(lines, phrase.Stop(string(r.Stop)))
	}
	lines = append(lines, r.Claim())
	if len(r.Conflict) > 0 {
		causes := "No point meets all of this:"
		for _, cause := range r.Conflict {
			causes += "\n• " + phrase.Excerpt(cause.Text)
		}
		lines = append(lines, causes)
	}
	if r.Equalities != "" && r.Violation != nil {
		lines = append(lines, phrase.Equalities(guarantee.Equalities(r.Equalities), r.Violation.Rat()))
	}
	for _, w := range r.Warnings {
		lines = append(lines, "Warning: "+w.Message+".")
	}
	return lines
}
