package export

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/cegio/cegio/bitblast"
	"github.com/cegio/cegio/internal/oracle/compile"
	"github.com/cegio/cegio/internal/problem/expr"
)

const (
	// maxDrawnGates is about as many gates and assertions as one can follow in a picture.
	maxDrawnGates = 30
	// maxLabel keeps a long sum from stretching its box across the page.
	maxLabel = 48

	inputStyle = `, style="filled,rounded", fillcolor="#dbeafe"`
	goalStyle  = `, style=filled, fillcolor="#fde68a"`
)

// WriteDot draws the graph of words for Graphviz. Beside it go the gates, if
// they are few or if allGates is set.
func (q *Query) WriteDot(w io.Writer, allGates bool) error {
	p := printer{bufio.NewWriter(w)}
	q.comments(p, "//")
	p.printf("digraph query {\n\tlabel=%s\n", label(q.String()))
	p.printf("\tlabelloc=t\n\tfontname=Helvetica\n\tnode [shape=box, fontname=Helvetica]\n")
	p.printf("\tedge [fontname=Helvetica]\n\tsubgraph cluster_words {\n\t\tlabel=Words\n\t\tcolor=gray\n")
	q.drawWords(p)
	gates, assertions := q.Gates(), slices.Collect(q.Circuit.Gates().Assertions())
	if allGates || len(gates)+len(assertions) <= maxDrawnGates {
		p.printf("\t}\n\tsubgraph cluster_gates {\n\t\tlabel=\"Gates (a circle negates)\"\n\t\tcolor=gray\n")
		q.drawGates(p, gates, assertions)
	}
	p.printf("\t}\n}\n")
	return p.Flush()
}

func (q *Query) drawWords(p printer) {
	thresholded := q.BetterThan != nil && !q.cleared
	nodes, threshold := q.Report()
	for i, r := range nodes {
		id, style := expr.ID(i), ""
		n := q.Core.Graph.Node(id)
		if n.Op == expr.Const && (id != q.Core.Objective || !thresholded) {
			continue // it is written in the labels of its users
		}
		if n.Op == expr.Var {
			style = inputStyle
		}
		p.printf("\t\tn%d [label=%s%s]\n", id, label(q.describe(id, r)...), style)
		for _, a := range n.Args {
			if q.Core.Graph.Node(a).Op != expr.Const {
				p.printf("\t\tn%d -> n%d\n", a, id)
			}
		}
	}
	if thresholded {
		text := label(Clip(q.Threshold(), maxLabel), "comparison: "+Count(threshold.Gates, "gate"))
		p.printf("\t\tbetter [label=%s]\n\t\tn%d -> better -> goal\n", text, q.Core.Objective)
	}
	p.printf("\t\tgoal [label=\"all hold\"%s]\n", goalStyle)
	for _, id := range q.Core.Constraints {
		p.printf("\t\tn%d -> goal\n", id)
	}
}

// describe returns the lines in a node's box.
func (q *Query) describe(id expr.ID, r compile.NodeReport) []string {
	lines := []string{q.Node(id)}
	if operation := q.Operation(id); operation != lines[0] {
		lines[0] = Clip(lines[0]+" = "+operation, maxLabel)
	}
	if !q.Core.Graph.Node(id).Op.IsCondition() {
		lines = append(lines, Range(r))
	}
	if r.Word != nil && len(r.Word.Bits()) > 0 {
		word := Count(len(r.Word.Bits()), "bit") + ", scale " + Rough(r.Word.Scale())
		if e := r.Word.ErrorBound(); e.Sign() > 0 {
			word += ", error " + RoughlyAbove(e)
		}
		lines = append(lines, word)
	}
	if r.Gates > 0 {
		lines = append(lines, cmp.Or(r.Method, "comparison")+": "+Count(r.Gates, "gate"))
	}
	return lines
}

// Range writes the range of a node's true value, to five significant digits.
func Range(r compile.NodeReport) string {
	return fmt.Sprintf("[%.5g, %.5g]", r.Span.Lo+0, r.Span.Hi+0) // -0 + 0 is 0
}

func (q *Query) drawGates(p printer, gates []int, assertions [][]bitblast.Lit) {
	for v := range q.Core.Vars {
		bits, _ := q.Circuit.Bits(v)
		for _, l := range bits {
			p.printf("\t\tg%d [label=%s%s]\n", l, label(q.Literal(l)), inputStyle)
		}
	}
	for _, v := range gates {
		g := q.Circuit.Gates().Gate(v)
		p.printf("\t\tg%d [label=%s, shape=ellipse]\n", v, label(q.Literal(bitblast.Lit(v)), KindName(g.Kind)))
		for i, l := range g.Args {
			role := ""
			if g.Kind == bitblast.Choice {
				role = [...]string{"if", "then", "else"}[i]
			}
			drawWire(p, l, fmt.Sprintf("g%d", v), role)
		}
	}
	p.printf("\t\tholds [label=\"all hold\"%s]\n", goalStyle)
	for i, clause := range assertions {
		to := "holds"
		if len(clause) > 1 {
			to = fmt.Sprintf("c%d", i)
			p.printf("\t\t%s [label=or, shape=ellipse]\n\t\t%[1]s -> holds\n", to)
		}
		for _, l := range clause {
			drawWire(p, l, to, "")
		}
	}
}

func drawWire(p printer, from bitblast.Lit, to, role string) {
	if from.Var() == bitblast.True.Var() {
		p.printf("\t\tg%d [label=true]\n", from.Var())
	}
	var attributes []string
	if from < 0 {
		attributes = append(attributes, "arrowhead=odot")
	}
	if role != "" {
		attributes = append(attributes, "label="+role)
	}
	if p.printf("\t\tg%d -> %s", from.Var(), to); attributes != nil {
		p.printf(" [%s]", strings.Join(attributes, ", "))
	}
	p.printf("\n")
}

// label quotes lines so that Graphviz shows them as they are.
func label(lines ...string) string {
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;", "\n", `\n`).Replace(strings.Join(lines, "\n")) + `"`
}
