package oracle

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/cegio/cegio/internal/num/sorting"

	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/oracle/lp"
	"github.com/cegio/cegio/internal/oracle/mip"
)

// A problem that is not linear shares what it can of branch and cut. Its linear
// constraints are probed and strengthened, and give cuts at the first cube's
// relaxation. Its whole variables are chosen by pseudo-costs.

// leastWhole is the number of whole variables from which that is worth its work.
const leastWhole = 8

// listFractions lists in w.candidates the whole variables to which the linear program
// gives a fraction, most to blame first. Among many values under curves, a fraction means little.
func (w *worker) listFractions(box bound.Box) {
	if w.candidates = w.candidates[:0]; !w.solved {
		return
	}
	w.candidates = slices.DeleteFunc(mip.Fractional(w.candidates, w.plan.whole, box, w.lean), func(v int) bool {
		return w.plan.nonlinear && box[v].Hi-box[v].Lo > 2 || !w.tape.CanSplit(box, v, w.lean[v])
	})
	blame := func(v int) float64 {
		return math.Abs(w.lean[v]-math.Round(w.lean[v])) * (w.scores[v]/(box[v].Hi-box[v].Lo) + 1e-9)
	}
	sorting.Stable(w.candidates, func(u, v int) int { return cmp.Compare(blame(v), blame(u)) })
}

// chooseFraction returns the candidate to split.
func (w *worker) chooseFraction(box bound.Box) int {
	if !w.plan.mixed {
		return w.candidates[0]
	}
	w.branch(box, w.lean, w.bounder.Lower(), w.linear.Try)
	w.parent.marks = w.linear.Marks(nil)
	return w.log.Var
}

// improveMixedRoot does what is next due on the first cube, once it is narrowed. It
// reports whether the cube stays open, and whether there was anything to do.
func (w *worker) improveMixedRoot(ctx context.Context, box bound.Box) (open, done bool) {
	r, problem := &w.root, len(w.tape.ProblemLines())
	if problem == 1 || !w.solved || w.settled.Load() {
		return true, false
	}
	if r.version == 0 {
		return w.presolve(ctx, box), true
	}
	w.candidates = mip.Fractional(w.candidates[:0], w.plan.whole, box, w.lean)
	if len(w.candidates) == 0 || !r.nextRound(w.bounder.Lower(), w.cut, maxCutRounds/4) {
		return true, false
	}
	lines := slices.Clone(r.cuts)
	for i := 1; i < problem; i++ {
		lines = append(lines, i)
	}
	steps := w.separator.Cuts(mip.Point{X: w.lean, Units: lp.Units(w.tape, r.frame), Lines: lines}, mostCuts)
	cuts := slices.DeleteFunc(slices.Clone(r.cuts), w.separator.IsSlack)
	if len(steps) == 0 {
		r.stalls = patience
	}
	for _, step := range steps {
		if number, ok := w.addCut(step); ok {
			cuts = append(cuts, number)
		}
	}
	w.publishRoot(cuts)
	w.buildProgram()
	return true, len(steps) > 0
}

// shareLines gives the relaxation the lines that it has no row for: clauses, strengthened lines and cuts.
func (w *worker) shareLines() {
	w.extra = w.extra[:0]
	for i, line := range w.bounder.Lines()[:len(w.tape.ProblemLines())] {
		if i > 0 && line.Derived {
			w.extra = append(w.extra, i)
		}
	}
	w.extra = append(w.extra, w.root.cuts...)
}

// tryChoice searches from the relaxation's solution if that makes all the whole variables whole (Quesada and Grossmann).
func (w *worker) tryChoice(ctx context.Context) {
	if w.plan.real && w.solved && !w.fractions && w.bounder.Lower() <= w.targetCut && !w.settled.Load() {
		w.improve(ctx, w.lean)
	}
}

// findMixedPoint dives in a cube, or in a neighbourhood of the best point. It is no part of the proof.
func (w *worker) findMixedPoint(ctx context.Context, cube bound.Box) {
	before, box := w.treeWork(), cube.Copy()
	w.searches++
	near := w.best != nil && w.searches%4 != 0
	if near {
		if box = w.domain.Copy(); w.root.frame != nil {
			copy(box, w.root.frame)
		}
		w.finder.FixNear(box, w.lean, w.best, w.best)
	}
	exhausted := w.plunge(ctx, box, before+3000*w.tape.Cost()+(w.habits.work+before)/16)
	found := w.settled.Load()
	if near {
		w.finder.Adapt(exhausted, found)
	}
	w.noteSearch(before, found)
}

// plunge searches a box depth first until some work is done, and reports whether it has seen all of it.
func (w *worker) plunge(ctx context.Context, box bound.Box, end int64) bool {
	if w.treeWork() > end || w.settled.Load() || ctx.Err() != nil {
		return false
	}
	if !w.narrow(ctx, box, false) || w.bounder.Lower() > w.targetCut {
		return true
	}
	if w.candidates = mip.Fractional(w.candidates[:0], w.plan.whole, box, w.lean); !w.solved || len(w.candidates) == 0 {
		w.improve(ctx, w.lean)
		return true
	}
	v, rises := w.costs.Choose(w.candidates, box, w.lean, nil)
	at := w.lean[v]
	if !w.tape.CanSplit(box, v, at) {
		return true
	}
	first, second := box, w.tape.Split(box, v, at, nil)
	if mip.Prefer(rises, at) == mip.Up {
		first, second = second, first
	}
	return w.plunge(ctx, first, end) && w.plunge(ctx, second, end)
}
