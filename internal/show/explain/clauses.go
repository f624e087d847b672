package explain

import (
	"slices"
	"strings"

	"github.com/cegio/cegio/bitblast"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/show/export"
)

// maxListedClauses is about as many clauses as a class will read.
const maxListedClauses = 80

// clauses lists the clauses, each beside the gate that it defines.
func (l *lesson) clauses() {
	l.heading("Clauses")
	if len(l.Clauses) > maxListedClauses && !l.opts.Clauses {
		l.line("--clauses lists all " + export.Count(len(l.Clauses), "clause") + ", and cegio encode writes a query for other solvers.")
		return
	}
	l.line("~ is not, and | is or. A gate gets only the clauses for the directions that the query needs.")
	defining, asserted := l.groupClauses()
	gates := l.Gates()
	const maxLead = pageWidth / 2
	lead := 0
	for _, v := range gates {
		if n := columns(l.definition(v)); n <= maxLead {
			lead = max(lead, n)
		}
	}
	title := ""
	for _, v := range gates {
		if owner := l.ownerTitle(v); owner != title {
			title = owner
			l.paragraph(title)
		}
		head := l.definition(v)
		if columns(head) > maxLead {
			l.flow(gutter, gutter+indent, strings.Fields(head))
			head = ""
		}
		l.flow(gutter+head+padding(head, lead)+gutter, gutter+padding("", lead)+gutter, defining[v])
	}
	l.paragraph("Asserted:")
	l.flow(gutter, gutter, asserted)
}

func (l *lesson) ownerTitle(v int) string {
	id := l.Circuit.Owner(v)
	switch {
	case l.ForThreshold(v):
		return "For the threshold, " + l.Threshold() + ":"
	case id == expr.None:
		return "For the bounds and assertions:"
	case len(l.Core.Graph.Node(id).Args) == 0:
		return "For " + l.Node(id) + ":"
	}
	return "For " + l.Node(id) + " = " + l.Operation(id) + ":"
}

// groupClauses writes out the clauses that define each gate, and the others. A
// defining clause starts with its gate, and assertions come in the order that they were made.
func (l *lesson) groupClauses() (defining map[int][]string, asserted []string) {
	defining = map[int][]string{}
	assertions := slices.Collect(l.Circuit.Gates().Assertions())
	for _, clause := range l.Clauses {
		text, v := "("+l.join(clause, " | ")+")", clause[0].Var()
		switch {
		case len(assertions) > 0 && slices.Equal(clause, assertions[0]):
			asserted, assertions = append(asserted, text), assertions[1:]
		case v == bitblast.True.Var():
			asserted = append(asserted, text)
		default:
			defining[v] = append(defining[v], text)
		}
	}
	return defining, asserted
}

func (l *lesson) definition(v int) string {
	g := l.Circuit.Gates().Gate(v)
	if g.Kind == bitblast.Input {
		return l.Literal(bitblast.Lit(v)) + " is auxiliary"
	}
	return l.Literal(bitblast.Lit(v)) + " = " + g.Kind.String() + "(" + l.join(g.Args, ", ") + ")"
}

func (l *lesson) join(lits []bitblast.Lit, separator string) string {
	names := make([]string, len(lits))
	for i, lit := range lits {
		names[i] = l.Literal(lit)
	}
	return strings.Join(names, separator)
}
