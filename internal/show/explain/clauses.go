package explain

import (
	"context"
	"strings"

	"github.com/cegio/cegio/internal/show/export"
)

// maxListedClauses is about as many clauses as a class will read.
const maxListedClauses = 80

// clauses lists each gate with its meaning and its clauses, and then the assertions.
func (l *lesson) clauses(ctx context.Context) error {
	l.heading("Clauses")
	if len(l.Clauses) > maxListedClauses && !l.opts.Clauses {
		l.line("--clauses lists all " + export.Count(len(l.Clauses), "clause") + ", and cegio encode writes a query for other solvers.")
		return nil
	}
	// Meanings take more memory than the circuit, so they are gathered only to be shown.
	e, _, err := Explain(ctx, l.Question)
	if err != nil {
		return err
	}
	l.paragraph(`~ is not, and | is or. Each gate is followed by what it means. The clauses after "if g" make that
		hold where g is true, and those after "if ~g" make it fail where g is false. A gate gets only the
		directions that the query needs.`)
	section, groups := "", e.Groups
	for _, g := range e.Gates {
		if g.Section != section {
			section = g.Section
			l.paragraph("For " + section + ":")
		}
		head := g.Name
		if g.Definition != "" {
			head += " = " + g.Definition
		}
		l.flow(gutter, gutter+gutter+indent, strings.Fields(head+": "+g.Meaning))
		for ; groups[0].If.Var() == g.Lit.Var(); groups = groups[1:] {
			l.list("if "+l.Literal(groups[0].If)+": ", groups[0].Clauses)
		}
	}
	l.paragraph("Asserted:")
	for _, g := range groups {
		l.flow(gutter, gutter+gutter+indent, strings.Fields(g.Statement))
		l.list("", g.Clauses)
	}
	return nil
}

// list writes clauses after a lead. It breaks a clause only if no line could hold it.
func (l *lesson) list(lead string, clauses []Clause) {
	lead = gutter + gutter + lead
	var items []string
	for _, c := range clauses {
		if columns(indent+lead+c.Text) > pageWidth {
			items = append(items, strings.Fields(c.Text)...)
		} else {
			items = append(items, c.Text)
		}
	}
	l.flow(lead, padding("", columns(lead)), items)
}
