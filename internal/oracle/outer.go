package oracle

import (
	"context"
	"math"
	"slices"

	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/problem/expr"
)

// A convex problem needs tangents, not splits. Those at the best point prove it
// optimal among points with the same whole values, and those at the relaxation's
// solution cut that off (Quesada and Grossmann). A tangent that was of use in
// one cube mostly is in the next, so each shape keeps its latest useful ones.

const (
	// keptTangents is how many points of contact a shape keeps, beside the best point's.
	keptTangents = 4
	// maxTangentRounds is the most times that one program gets more tangents.
	maxTangentRounds = 24
)

// contact is a point at which a shape has a tangent.
type contact struct {
	point []bound.Multiplier
	used  int64 // the last program in which it had a multiplier
	row   int   // in the present program, or -1
}

// outer is a worker's outer approximation.
type outer struct {
	contacts [][]contact // per shape; the first is at the best point
	centred  []float64   // that point
	points   []bound.Multiplier
	succeeds []int // beside those: the row whose place each takes, or -1
	rounds   gauge
	wanting  bool // a program with tangents and lemmas has left much of the gap
}

// isPlain reports whether the next program goes without tangents and lemmas. They
// make it several times dearer, and unless they close the gap, as for a convex
// problem, most problems of few variables are sooner done by splits and probing.
func (w *worker) isPlain(box bound.Box) bool {
	const trial = 10 * millisecond
	return w.wanting && len(box) <= fewVariables && w.treeWork() < trial && w.tape.Finite(box)
}

// addKeptTangents follows a Relax step.
func (w *worker) addKeptTangents() {
	if w.tape.Shapes() == 0 || w.linear.Plain {
		return
	}
	if w.contacts == nil {
		w.contacts = make([][]contact, w.tape.Shapes())
		for shape := range w.contacts {
			w.contacts[shape] = make([]contact, 1, 1+keptTangents)
		}
	}
	if !slices.Equal(w.centred, w.best) {
		w.centred = slices.Clone(w.best)
		values := w.tape.ValuesAt(w.best)
		for shape := range w.contacts {
			w.contacts[shape][0].point = w.tape.Contact(nil, shape, values)
		}
	}
	w.points = w.points[:0]
	row := len(w.bounder.Rows())
	for _, list := range w.contacts {
		for i := range list {
			if list[i].row = -1; list[i].point != nil {
				w.points, list[i].row = append(w.points, list[i].point...), row
				row++
			}
		}
	}
	w.apply(bound.Step{Kind: bound.Tangent, Multipliers: w.points})
}

// separate keeps the tangents that cut off the solution for which the step has the multipliers, and lists them in w.points.
func (w *worker) separate(step bound.Step) {
	w.points, w.succeeds = w.points[:0], w.succeeds[:0]
	row := len(w.bounder.Rows())
	for shape, list := range w.contacts {
		oldest := 1
		for i := 1; i < len(list); i++ {
			if _, tight := slices.BinarySearchFunc(step.Multipliers, list[i].row, func(m bound.Multiplier, row int) int { return m.Row - row }); tight {
				list[i].used = 2*w.programs + 1
			}
			if list[i].used < list[oldest].used || list[i].used == list[oldest].used && list[i].row < list[oldest].row {
				oldest = i
			}
		}
		from := len(w.points)
		if w.points = w.tape.Contact(w.points, shape, w.linear.Value); !w.bounder.CutsOff(w.points[from:], w.linear.Value) {
			w.points = w.points[:from]
			continue
		}
		if len(list) <= keptTangents {
			oldest, w.contacts[shape] = len(list), append(list, contact{row: -1})
		}
		c := &w.contacts[shape][oldest]
		w.succeeds = append(w.succeeds, c.row)
		*c = contact{append(c.point[:0], w.points[from:]...), 2*w.programs + 1, row}
		row++
	}
}

// refine adds tangents to a solved program and solves it again, while that closes
// a good part of the gap. It returns the last step, and false if that refuted the box.
func (w *worker) refine(ctx context.Context, step bound.Step) (last bound.Step, open bool) {
	if step, open = w.retry(step); !open {
		return step, false
	}
	goal, first, stalls := step.Goal, w.bounder.Lower(), 0
	for round := 0; w.contacts != nil && !w.linear.Plain && step.Goal.Coef != 0; round++ {
		w.separate(step)
		if len(w.points) == 0 || round == maxTangentRounds || stalls > 1 || round == 0 && !w.rounds.due(0.3) {
			if round > 0 {
				w.rounds.note(len(w.points) == 0 || w.gained(first, 0.2))
			}
			break
		}
		before := w.bounder.Lower()
		if w.apply(bound.Step{Kind: bound.Tangent, Multipliers: w.points}); !w.linear.Extend(ctx, w.succeeds) {
			return bound.Step{}, true
		}
		step = w.linear.Minimize(goal)
		if open = w.apply(step); open {
			step, open = w.retry(step)
		}
		if !open {
			w.rounds.note(true)
			return step, false
		}
		// A split on a fraction is due in any case, and its parts inherit the tangents.
		if !w.gained(before, 0.1) {
			if stalls++; w.hasFraction() {
				stalls++
			}
		}
	}
	return step, true
}

// retry follows a step that left the box open. If its program seemed infeasible, it solves a looser one.
func (w *worker) retry(step bound.Step) (last bound.Step, open bool) {
	for share := 1e-8; step.Goal.Coef == 0 && share < 10; share *= 100 {
		w.linear.Loosen(share)
		if step = w.linear.Minimize(bound.Term{Node: w.tape.Problem().Objective, Coef: 1}); !w.apply(step) {
			return step, false
		}
	}
	return step, true
}

// gained reports whether the bound has risen from an earlier one by a share of the gap.
func (w *worker) gained(before, share float64) bool {
	gap := w.cut - before
	if math.IsInf(gap, 0) {
		gap = 0.01 * math.Abs(w.bounder.Lower())
	}
	return w.bounder.Lower()-before > share*gap
}

// hasFraction reports whether the program's solution gives a fraction to a whole variable with few values.
func (w *worker) hasFraction() bool {
	p := w.tape.Problem()
	return slices.ContainsFunc(w.linear.Columns(), func(id expr.ID) bool {
		n := p.Graph.Node(id)
		return n.Op == expr.Var && p.Vars[n.N].Whole && w.bounder.Wanted(id).Width() < 100 &&
			math.Abs(w.linear.Value(id)-math.Round(w.linear.Value(id))) > 1e-6
	})
}
