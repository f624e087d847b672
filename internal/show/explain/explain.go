// Package explain shows how a problem becomes clauses, and a model a point. All
// that it shows comes from the rewriter, compiler and solver that a search uses.
package explain

import (
	"context"
	"fmt"
	"math/big"
	"strings"

	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/read"
	"github.com/cegio/cegio/internal/show/export"
)

// Options say how much to show.
type Options struct {
	Clauses bool // list the clauses, however many they are
	All     bool // leave no row out of a list
}

type lesson struct {
	page
	*export.Query
	opts Options
}

// Text explains a question. If that has no threshold, it chooses one.
func Text(ctx context.Context, question export.Question, opts Options) (string, error) {
	chosen := question.BetterThan == nil
	if chosen {
		question.BetterThan = question.Minimized(typicalValue(ctx, question))
	}
	q, err := question.Compile(ctx)
	if err != nil {
		return "", err
	}
	l := &lesson{page: page{all: opts.All}, Query: q, opts: opts}
	if l.question(chosen); q.Empty() {
		l.paragraph("No: the bounds hold no grid point, so there is nothing to encode.")
		return l.text.String(), nil
	}
	l.rewritten()
	l.variables()
	l.words()
	l.circuits()
	l.clauses()
	if err := l.model(ctx); err != nil {
		return "", err
	}
	return l.text.String(), nil
}

func (l *lesson) question(chosen bool) {
	l.heading("The question")
	p, goal := l.Problem, "minimize"
	if p.Objectives[0].Maximize {
		goal = "maximize"
	}
	var names []string
	for _, v := range p.Vars {
		names = append(names, v.Name)
	}
	var constraints []expr.ID
	for _, c := range p.Constraints {
		constraints = append(constraints, c.Cond)
	}
	l.formulas(p.Graph, names, goal, p.Objectives[0].Expr, constraints)
	if l.paragraph(l.String()); chosen && l.BetterThan != nil {
		l.line("That threshold is a typical value; --better-than sets another.")
	}
}

func (l *lesson) formulas(g *expr.Graph, names []string, goal string, objective expr.ID, constraints []expr.ID) {
	l.wrapped(goal + " " + read.Expr(g, objective, names))
	shown := l.shown(len(constraints))
	for _, id := range constraints[:shown] {
		l.wrapped("subject to " + read.Expr(g, id, names))
	}
	l.omitted(len(constraints) - shown)
}

func (l *lesson) rewritten() {
	l.heading("Rewritten over whole numbers")
	var changes [][]string
	for i, c := range l.Core.Coords {
		g, name := new(expr.Graph), l.Problem.Vars[i].Name
		value := export.Number(c.Offset)
		if len(c.Vars) > 0 {
			var args []expr.ID
			for _, v := range c.Vars {
				args = append(args, g.Var(v))
			}
			value = read.Expr(g, g.Sum(c.Offset, c.Scales, args), l.Names())
		}
		if c.Set != nil {
			value = read.Values(c.Set, "[", "]") + "[" + value + "]"
		}
		if len(c.Vars) != 1 || l.Names()[c.Vars[0]] != name {
			changes = append(changes, []string{name + " = " + value})
		}
	}
	l.table("<", nil, changes)
	l.formulas(l.Core.Graph, l.Names(), "minimize", l.Core.Objective, l.Core.Constraints)
	if l.Problem.Objectives[0].Maximize {
		l.paragraph("The objective is negated, so that smaller is better.")
	}
}

func (l *lesson) variables() {
	l.heading("Variables as bits")
	var rows [][]string
	for v, x := range l.Core.Vars {
		bits, _ := l.Circuit.Bits(v)
		rows = append(rows, []string{l.Names()[v], fmt.Sprintf("[%.0f, %.0f]", x.Lo+0, x.Hi+0), fmt.Sprint(len(bits)), l.expansion(v)})
	}
	if l.table("<<><", []string{"variable", "range", "bits", "value"}, rows); rows == nil {
		l.line("No variable has a choice of values.")
	}
}

// expansion writes a variable as the weighted sum of its bits.
func (l *lesson) expansion(v int) string {
	const maxTerms = 5
	bits, base := l.Circuit.Bits(v)
	var terms []string
	if base != 0 || len(bits) == 0 {
		terms = append(terms, export.Number(new(big.Rat).SetFloat64(base)))
	}
	for i, bit := range bits {
		switch {
		case i == 0:
			terms = append(terms, l.Literal(bit))
		case len(bits) <= maxTerms || i == 1 || i == len(bits)-1:
			terms = append(terms, export.Number(rational.Pow2(i))+"*"+l.Literal(bit))
		case i == 2:
			terms = append(terms, "...")
		}
	}
	return strings.Join(terms, " + ")
}
