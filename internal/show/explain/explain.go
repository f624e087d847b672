// Package explain shows how a problem becomes clauses, and a model a point. All
// that it shows comes from the rewriter, compiler and solver that a search uses.
package explain

import (
	"context"
	"fmt"

	"github.com/cegio/cegio/internal/show/export"
)

// Options say what to show.
type Options struct {
	Clauses bool // list the clauses, however many they are
	All     bool // leave no row out of a list
	// Compare lists keys of encodings. If there are any, their ways are set side by side, in place of the rest.
	Compare []string
}

// lesson lays out an explanation as text.
type lesson struct {
	page
	*subject
	outlined *Explanation
	opts     Options
}

// WithThreshold returns a question as it is if it has a threshold, and else with
// a typical value of the objective for one, unless that is constant.
func WithThreshold(ctx context.Context, question export.Question) export.Question {
	if question.BetterThan == nil {
		question.BetterThan = question.Minimized(typicalValue(ctx, question))
	}
	return question
}

// Text explains a question. If that has no threshold, it chooses one.
func Text(ctx context.Context, question export.Question, opts Options) (string, error) {
	s, err := newSubject(ctx, WithThreshold(ctx, question))
	if err != nil {
		return "", err
	}
	l := &lesson{page{all: opts.All}, s, s.outline(), opts}
	l.question(question.BetterThan == nil)
	if err := l.rest(ctx); err != nil {
		return "", err
	}
	return l.text.String(), nil
}

// rest writes all that follows the question.
func (l *lesson) rest(ctx context.Context) error {
	if l.Empty() {
		l.paragraph("No: the bounds hold no grid point, so there is nothing to encode.")
		return nil
	}
	for _, key := range l.opts.Compare {
		if err := l.compare(ctx, key); err != nil {
			return err
		}
	}
	if len(l.opts.Compare) > 0 {
		return nil
	}
	l.rewritten()
	l.variables()
	l.words()
	l.circuits()
	if err := l.clauses(ctx); err != nil {
		return err
	}
	return l.model(ctx)
}

func (l *lesson) question(chosen bool) {
	l.heading("The question")
	l.formula(l.outlined.Problem)
	if l.paragraph(l.outlined.Question); chosen && l.BetterThan != nil {
		l.line("That threshold is a typical value; --better-than sets another.")
	}
}

func (l *lesson) formula(f Formula) {
	l.wrapped(f.Objective)
	shown := l.shown(len(f.Constraints))
	for _, text := range f.Constraints[:shown] {
		l.wrapped("subject to " + text)
	}
	l.omitted(len(f.Constraints) - shown)
}

func (l *lesson) rewritten() {
	l.heading("Rewritten over whole numbers")
	var rows [][]string
	for _, text := range l.outlined.Substitutions {
		rows = append(rows, []string{text})
	}
	l.table("<", nil, rows)
	l.formula(l.outlined.Rewritten)
	if l.Problem.Objectives[0].Maximize {
		l.paragraph("The objective is negated, so that smaller is better.")
	}
}

func (l *lesson) variables() {
	l.heading("Variables as bits")
	var rows [][]string
	for _, v := range l.outlined.Variables {
		rows = append(rows, []string{v.Name, fmt.Sprintf("[%.0f, %.0f]", v.Lo+0, v.Hi+0), fmt.Sprint(len(v.Bits)), v.Value})
	}
	if l.table("<<><", []string{"variable", "range", "bits", "value"}, rows); rows == nil {
		l.line("No variable has a choice of values.")
	}
}
