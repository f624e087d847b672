package explain

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/cegio/cegio/internal/num/sorting"

	"github.com/cegio/cegio/bitblast"
	"github.com/cegio/cegio/internal/oracle/compile"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/show/export"
)

// words lists the expression graph, each node with the word that holds it.
func (l *lesson) words() {
	l.heading("The expression graph")
	var rows [][]string
	for _, n := range l.outlined.Nodes {
		if n.Condition {
			rows = append(rows, []string{n.Name, n.Operation, "a condition", "", "", ""})
		} else {
			rows = append(rows, append([]string{n.Name, n.Operation, export.Range(n.Report)}, WordCells(n.Report)...))
		}
	}
	l.table("<<<>>>", []string{"node", "operation", "range", "bits", "scale", "error"}, rows)
	if l.BetterThan != nil {
		l.paragraph("The objective is " + l.Node(l.Core.Objective) + ", and the query asserts " + l.Threshold() + ".")
	} else {
		l.paragraph("The objective is " + l.Node(l.Core.Objective) + ".")
	}
	if rows != nil {
		l.line("A word holds an offset plus its scale times the number in its bits; - marks a node with no word.")
	}
}

// WordCells writes the width, scale and error bound of a node's word.
func WordCells(r compile.NodeReport) []string {
	if r.Word == nil {
		return []string{"-", "-", "-"}
	}
	bound := "exact"
	switch e := r.Word.ErrorBound(); {
	case r.Word.Wild() == bitblast.True:
		bound = "unbounded"
	case r.Word.Wild() != bitblast.False:
		bound = export.RoughlyAbove(e) + " or wild"
	case e.Sign() > 0:
		bound = export.RoughlyAbove(e)
	}
	if len(r.Word.Bits()) == 0 {
		return []string{"0", "constant", bound}
	}
	return []string{strconv.Itoa(len(r.Word.Bits())), export.Rough(r.Word.Scale()), bound}
}

// cost is what one node's circuit takes.
type cost struct {
	id expr.ID
	compile.NodeReport
}

// circuits lists how each node is encoded. Of too many, it keeps the largest.
func (l *lesson) circuits() {
	l.heading("Circuits")
	var costs []cost
	nodes, threshold := l.Report()
	gates, clauses := len(l.Gates())-threshold.Gates, len(l.Clauses)-threshold.Clauses
	for id, r := range nodes {
		free := r.Word != nil && len(r.Word.Bits()) == 0 || l.phrasing.isLiteral(expr.ID(id))
		if r.Gates > 0 || r.Method != "" && !free && len(l.Core.Graph.Node(expr.ID(id)).Args) > 0 {
			costs = append(costs, cost{expr.ID(id), r})
			gates, clauses = gates-r.Gates, clauses-r.Clauses
		}
	}
	shown := l.shown(len(costs))
	if shown < len(costs) {
		sorting.Stable(costs, func(a, b cost) int { return b.Clauses - a.Clauses })
	}
	var rows [][]string
	for _, c := range costs[:shown] {
		rows = append(rows, []string{
			l.name(c.id), l.operation(c.id), cmp.Or(c.Method, "comparison"), strconv.Itoa(c.Gates), strconv.Itoa(c.Clauses),
		})
	}
	if l.BetterThan != nil {
		rows = append(rows, []string{"", l.Threshold(), "threshold", strconv.Itoa(threshold.Gates), strconv.Itoa(threshold.Clauses)})
	}
	rows = append(rows, []string{"", "", "bounds and assertions", strconv.Itoa(gates), strconv.Itoa(clauses)})
	l.align("<<<>>", append([][]string{{"node", "operation", "circuit", "gates", "clauses"}}, rows...))
	l.omitted(len(costs) - shown)
	l.paragraph("In all: " + l.census() + " and " + export.Count(len(l.Clauses), "clause") + ".")
	l.line("Only the gates that the query depends on are counted.")
	if len(l.Encoding) > 0 {
		l.paragraph("Forced: " + strings.ReplaceAll(l.Encoding.String(), ",", ", ") +
			". Where a way cannot be built, the table names the circuit that took its place.")
	} else {
		l.line("--encoding forces other circuits, as in --encoding sums=adders, and --compare sums tries each.")
	}
	l.paragraph(strings.Join(l.Meaning(), " "))
}

// census counts the gates of each kind.
func (l *lesson) census() string {
	gates := l.Gates()
	var counts [bitblast.Parity + 1]int
	for _, v := range gates {
		counts[l.Circuit.Gates().Gate(v).Kind]++
	}
	var parts []string
	for kind, n := range counts {
		if n > 0 {
			parts = append(parts, strconv.Itoa(n)+" "+kindName(bitblast.Kind(kind)))
		}
	}
	if parts == nil {
		return "no gates"
	}
	return export.Count(len(gates), "gate") + " (" + strings.Join(parts, ", ") + ")"
}

// kindName names the gates of a kind. Those with no function of their own are
// order literals, guessed results and choices that an error bound leaves free.
func kindName(kind bitblast.Kind) string {
	if kind == bitblast.Input {
		return "defined by clauses alone"
	}
	return kind.String()
}
