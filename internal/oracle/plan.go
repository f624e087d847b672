package oracle

import (
	"math"
	"slices"

	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/problem/core"
	"github.com/cegio/cegio/internal/problem/expr"
)

// Work is counted in the units of bound.Tape.Cost, and never in seconds, so
// that a run with one thread is repeatable.
const (
	millisecond = 300_000 // about
	// workPerTick converts the SAT solver's ticks.
	workPerTick = 4
)

// plan is what the structure of a problem says about how to search it.
type plan struct {
	real        bool  // it has a real variable, which no circuit can cover
	equalities  bool  // it has an equality, or two bounds on one expression, that only real values can meet
	open        bool  // a whole variable has no bound yet, so no circuit can cover it
	curved      bool  // second derivatives may help
	nonlinear   bool  // it has products or functions, whose relaxations tighten with the box
	logical     bool  // it has operations of which intervals see little
	bitwise     bool  // among them, bit functions
	probing     bool  // linear programs may shrink its variables
	linearAfter int64 // the overhead after which linear programs are tried
	linear      bool  // it is linear, and gets branch and cut
	weighted    bool  // and its numbers differ in size, which suits a linear program better than a circuit
	mixed       bool  // it is not linear, but has enough whole variables for parts of that
	whole       []int // its whole variables

	// Oracle.mu guards the rest.
	accounts
	noCircuit bool
}

func newPlan(o *Oracle) plan {
	p := o.tape.Problem()
	var plan plan
	small := true
	for i, v := range p.Vars {
		if v.Whole {
			plan.whole = append(plan.whole, i)
		}
		plan.real = plan.real || !v.Whole
		small = small && v.Hi-v.Lo < 4
	}
	kinked, choices, varies := false, false, make([]bool, p.Graph.Len())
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
		case op == expr.Mul && moving == 2, op == expr.Div, op == expr.PowInt, op == expr.Pow, op == expr.Call, op == expr.Atan2:
			plan.nonlinear = true
		case op == expr.Abs, op == expr.Min, op == expr.Max:
			kinked = true
		case op >= expr.Mod && op <= expr.Popcount && op != expr.If && op != expr.Element:
			plan.bitwise = true
		case op == expr.Equal, op == expr.Or, op == expr.AllDifferent:
			choices = true
		}
	}
	plan.equalities, plan.open = plan.real && hasEqualities(p), !o.tape.Finite(o.tape.Domain())
	// Products of decimals make circuits that are slow whatever else is in them.
	// A variable in several limbs is past what a float64 can resolve.
	decimals, limbs := false, false
	for _, c := range p.Coords {
		decimals, limbs = decimals || len(c.Vars) > 0 && !c.Scales[0].IsInt(), limbs || len(c.Vars) > 1
	}
	slow := plan.nonlinear && decimals
	plan.logical = plan.bitwise || small || (choices || limbs) && !slow
	plan.linear = !plan.nonlinear && !plan.bitwise && !kinked && len(p.Vars) >= leastLinear && o.tape.IsLinear()
	plan.weighted = plan.linear && !limbs && isWeighted(o.tape.ProblemLines())
	plan.mixed = !plan.linear && len(plan.whole) >= leastWhole
	plan.probing = plan.nonlinear && !small
	plan.curved = plan.probing && o.tape.CanCurve()
	if len(p.Constraints) == 0 && (plan.nonlinear || !kinked) {
		plan.linearAfter = 200 * visitOverhead
	}
	return plan
}

// isWeighted reports whether there is an objective, and some line has coefficients of different sizes.
func isWeighted(lines []bound.Line) bool {
	return len(lines[0].Entries) > 0 && slices.ContainsFunc(lines, func(line bound.Line) bool {
		return slices.ContainsFunc(line.Entries, func(e bound.Entry) bool { return e.Coef.Mag() != line.Entries[0].Coef.Mag() })
	})
}

func hasEqualities(p *core.Problem) bool {
	limits := map[[2]expr.ID]bool{}
	for id := range expr.ID(p.Graph.Len()) {
		switch n := p.Graph.Node(id); n.Op {
		case expr.Equal, expr.Less, expr.LessEq:
			key := [2]expr.ID(n.Args)
			if p.Units[key[0]] == nil && (n.Op == expr.Equal || limits[key]) {
				return true
			}
			limits[key] = true
		}
	}
	return false
}

// review measures the tree's pace each time that its work has doubled.
func (p *plan) review(tree *frontier, tape *bound.Tape, cut float64) {
	if p.treeSpent < 2*p.reviewed {
		return
	}
	p.open = p.open && (p.real || !tape.Finite(tree.hull(math.Inf(1))))
	remaining := tree.remaining()
	if p.remaining > 0 {
		// A new ceiling closes much at once, so a good pace must last to count.
		latest := 1 - remaining/p.remaining
		p.pace = min(latest, 0.1+2*p.pace)
	}
	// Branch and cut may raise the bound well and close little, above all before its first split.
	if p.weighted {
		gap := cut - tree.survey(cut).lower
		if gap < 0.8*p.gap && !math.IsInf(gap, 0) || tree.lastID.Load() == 0 {
			p.pace = max(p.pace, 0.1)
		}
		p.gap = gap
	}
	p.reviewed, p.remaining = max(p.treeSpent, minSlice/2), remaining
}

// satShare returns how much work the provers should have had for each unit of
// the tree's. A tree that closes much of what is left with each doubling will
// finish; one that closes next to nothing will not.
func (p *plan) satShare() float64 {
	share := 1.0 / 16
	if p.logical && !p.weighted {
		share = 1
	} else if p.logical && p.pace < 0.01 {
		share = 1.0 / 4
	}
	switch {
	case p.pace > 0.15:
		return share / 4
	case p.pace < 0.01:
		return share * 4
	}
	return share
}

// headStart returns the work that the tree does before any circuit is built.
func (p *plan) headStart() int64 {
	switch {
	case p.bitwise:
		return millisecond
	case p.logical && p.weighted:
		return 50 * millisecond
	case p.logical:
		return 8 * millisecond
	}
	return 100 * millisecond
}
