package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cegio/cegio/internal/sat"
)

// printTrace writes a search as comment lines, so that the output keeps its format.
func printTrace(out output, trace sat.Trace) {
	clause := func(k int) string { return fmt.Sprintf("clause %d (%s)", k, joinLits(trace.Clauses[k-1], " or ")) }
	for i, step := range trace.Steps {
		out.printf("c level %d: ", step.Level)
		switch step.Kind {
		case sat.Decide:
			out.printf("decide %d\n", step.Lit)
		case sat.Propagate:
			out.printf("%d follows from %s\n", step.Lit, clause(step.Clause))
		case sat.Conflict:
			out.printf("conflict: %s is false\n", clause(step.Clause))
			var learnt []sat.Lit
			if i+1 < len(trace.Steps) {
				learnt = trace.Clauses[trace.Steps[i+1].Clause-1]
			}
			printGraph(out, step.Graph, learnt)
		case sat.Learn:
			if len(trace.Clauses[step.Clause-1]) == 0 {
				out.printf("learn the empty clause, as no decision is left to undo\n")
			} else {
				out.printf("jump back and learn %s\n", clause(step.Clause))
			}
		case sat.Restart:
			out.printf("restart\n")
		case sat.Forget:
			out.printf("forget clause %d\n", step.Clause)
		}
	}
	if trace.Cut {
		out.printf("c the trace ends here, and the search goes on without it\n")
	}
}

// printGraph writes a line for each node, and stars those that the learnt clause forbids together.
func printGraph(out output, graph []sat.Node, learnt []sat.Lit) {
	for _, node := range graph {
		star := ' '
		if slices.Contains(learnt, -node.Lit) {
			star = '*'
		}
		out.printf("c   %c %d at level %d", star, node.Lit, node.Level)
		switch {
		case node.Clause == 0:
			out.printf(", decided\n")
		case len(node.Causes) == 0:
			out.printf(", by clause %d\n", node.Clause)
		default:
			out.printf(", from %s by clause %d\n", joinLits(node.Causes, " and "), node.Clause)
		}
	}
}

func joinLits(lits []sat.Lit, word string) string {
	return strings.ReplaceAll(strings.Trim(fmt.Sprint(lits), "[]"), " ", word)
}
