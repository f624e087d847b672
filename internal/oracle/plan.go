package oracle

import (
	"math"

	"github.com/cegio/cegio/internal/expr"
)

// Work is counted in the units of bound.Tape.Cost, and never in seconds, so
// that a run with one thread is repeatable.
const (
	millisecond = 300_000 // about
	// workPerTick converts the SAT solver's ticks.
	workPerTick = 3
)

// plan is what the structure of a problem says about how to search it.
type plan struct {
	real        bool  // it has a real variable, which no circuit can cover
	curved      bool  // second derivatives may help
	nonlinear   bool  // it has products or functions, whose relaxations tighten with the box
	logical     bool  // it has operations of which intervals see little
	linearAfter int64 // the overhead after which linear programs are tried

	treeSpent, satSpent int64 // guarded by Oracle.mu
	noCircuit           bool  // likewise
}

func newPlan(o *Oracle) plan {
	p := o.tape.Problem()
	var plan plan
	small := true
	for _, v := range p.Vars {
		plan.real = plan.real || !v.Whole
		small = small && v.Hi-v.Lo < 4
	}
	kinked, varies := false, make([]bool, p.Graph.Len())
	for id := range expr.ID(p.Graph.Len()) {
		node, moving := p.Graph.Node(id), 0
		for _, a := range node.Args {
			if varies[a] {
				moving++
			}
		}
		varies[id] = moving > 0 || node.Op == expr.Var
		switch op := node.Op; {
		case moving == 0:
		case op == expr.Mul && moving == 2, op == expr.Div, op == expr.PowInt, op == expr.Pow, op == expr.Call:
			plan.nonlinear = true
		case op == expr.Abs, op == expr.Min, op == expr.Max:
			kinked = true
		case op >= expr.Mod && op <= expr.Popcount && op != expr.If, op == expr.Equal, op == expr.Or:
			plan.logical = true
		}
	}
	plan.logical = plan.logical || small
	plan.curved = plan.nonlinear && !small && o.tape.CanCurve()
	if len(p.Constraints) == 0 && (plan.nonlinear || !kinked) {
		plan.linearAfter = 200 * visitOverhead
	}
	return plan
}

// satShare returns how much work the provers should have had for each unit of
// the tree's, given the share of the tree that is closed.
func (p *plan) satShare(done float64) float64 {
	share := 1.0 / 16
	if p.logical {
		share = 1
	}
	// A tree that closes its domain at a fair pace will finish; one that closes next to nothing will not.
	switch {
	case done > 0.25:
		share /= 2
	case done < 1e-4 && p.logical:
		share *= min(8, math.Sqrt(1e-4/(done+1e-12)))
	}
	return share
}

// headStart returns the work that the tree does before any circuit is built.
func (p *plan) headStart() int64 {
	if p.logical {
		return 2 * millisecond
	}
	return 100 * millisecond
}
