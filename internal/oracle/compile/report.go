package compile

import (
	"github.com/cegio/cegio/fixedpoint"
	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/problem/expr"
)

// NodeReport tells what a node of the problem became.
type NodeReport struct {
	// Span holds the node's true value wherever it is defined.
	Span interval.Interval
	// Word has the range, scale, error bound and bits. It is nil if nothing
	// asked for them, and its bits need not occur in any clause.
	Word *fixedpoint.Word
	// Truth is the literal of a condition, and else 0.
	Truth Lit
	// Method names the encoding. It is empty if nothing was built for the node.
	Method string
	// Gates counts the variables made for the node that clauses depend on, and
	// Clauses those that define them. Plain assertions belong to no node.
	Gates, Clauses int
}

// Report describes each node, by its ID, as the circuit now stands.
func (c *Circuit) Report() []NodeReport {
	reports := make([]NodeReport, len(c.nodes))
	for id, n := range c.nodes {
		reports[id] = NodeReport{Span: n.span, Word: n.word, Truth: n.truth, Method: n.method}
		if e := c.at(expr.ID(id)); e.Op == expr.Var {
			v := c.vars[e.N]
			reports[id].Word, reports[id].Method = &v.word, "input bits"
			if v.order != nil && len(v.word.Bits()) > 1 {
				reports[id].Method = "input bits and order literals"
			}
		}
	}
	for v := 1; v <= c.Vars(); v++ {
		if g, id := c.gates.Gate(v), c.Owner(v); g.Needed && id != expr.None {
			reports[id].Gates++
			reports[id].Clauses += g.Clauses
		}
	}
	return reports
}

// Size returns how many variables the clauses so far depend on: the inputs and
// the gates in use.
func (c *Circuit) Size() int {
	size := 0
	for v := 1; v <= c.Vars(); v++ {
		if c.gates.Gate(v).Needed {
			size++
		}
	}
	return size
}
