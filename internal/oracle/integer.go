package oracle

import (
	"context"
	"math"

	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/oracle/lp"
	"github.com/cegio/cegio/internal/oracle/mip"
	"github.com/cegio/cegio/internal/proof/cert"
)

// A linear problem is solved by branch and cut, in the same tree. A visit
// propagates the lines, solves their program from the parent's basis, and applies
// the multipliers, which also fixes variables by reduced cost. A cube that this
// can neither close nor split gets the general steps.

const (
	// leastLinear is the number of variables from which branch and cut is worth its setting up.
	leastLinear = 4
	// trialPivots bounds a trial of strong branching.
	trialPivots = 30
	// multiplications is how many of them make a unit of work.
	multiplications = 2
)

// brancher is a worker's state for whole variables.
type brancher struct {
	costs      *mip.Costs
	program    *lp.Linear
	finder     *mip.Finder
	separator  *mip.Separator
	version    int   // of the root that the program was made from
	extra      []int // the lines that a relaxation gets beside its rows
	candidates []int
	parent     *parent  // of the parts of the cube that is being split
	first      mip.Side // the part to visit first

	dropped  int64 // the multiplications of earlier programs
	tried    int64 // the work of trials
	sought   int64 // the work of looking for points, less what has paid
	searches int
}

// parent is what the parts of a cube keep of its linear program.
type parent struct {
	basis         lp.Basis  // of a linear problem
	marks         []lp.Mark // of any other
	v             int
	at, objective float64
}

func (b *brancher) branchWork() int64 {
	work := b.dropped
	if b.program != nil {
		work += b.program.Work
	}
	if b.finder != nil {
		work += b.finder.Work
	}
	if b.separator != nil {
		work += b.separator.Work
	}
	return work / multiplications
}

// examineLinear is examine for a linear problem.
func (w *worker) examineLinear(ctx context.Context, c *cube) {
	w.log.Outcome = cert.Refuted
	w.adoptRoot()
	w.bounder.Load(c.box, w.cut)
	w.overhead += visitOverhead + int64(len(c.box))
	if !w.apply(bound.Step{Kind: bound.Tighten}) || c.depth == 0 && !w.presolve(ctx, c.box) {
		w.noteRise(c, math.Inf(1))
		return
	}
	status, open := w.solveLinear(ctx, c)
	if !open {
		w.noteRise(c, math.Inf(1))
		return
	}
	w.log.Outcome, c.lower = cert.Kept, max(c.lower, w.bounder.Lower())
	if status != lp.Optimal {
		c.general = ctx.Err() == nil
		return
	}
	if w.noteRise(c, w.program.Objective()); c.lower > w.targetCut {
		return
	}
	x := w.program.X
	if w.candidates = mip.Fractional(w.candidates[:0], w.plan.whole, c.box, x); len(w.candidates) == 0 {
		c.general = !w.submitLinear(ctx, x) && ctx.Err() == nil
		return
	}
	if c.depth == 0 && w.improveRoot(ctx, c.box) {
		return
	}
	w.branch(c.box, x, w.program.Objective(), w.program.Try)
	w.parent.basis = w.program.Basis()
	if c.depth > 0 && w.pointsDue() {
		w.findPoint(ctx, c.box)
	}
}

// solveLinear bounds a cube by its program, and reports whether it stays open.
func (w *worker) solveLinear(ctx context.Context, c *cube) (status lp.Status, open bool) {
	if c.parent != nil && c.parent.basis != nil {
		w.program.Restart(c.parent.basis)
	}
	status = w.program.Minimize(ctx, c.box, w.cut)
	if open = w.apply(w.program.Step()); open && status != lp.Optimal {
		status = w.program.Retry(ctx, c.box)
		open = w.apply(w.program.Step())
	}
	return status, open
}

// noteRise learns from the objective of a cube's first program what its split has gained.
func (w *worker) noteRise(c *cube, objective float64) {
	if p := c.parent; p != nil && w.costs != nil {
		side := mip.Down
		if c.box[p.v].Lo > p.at {
			side = mip.Up
		}
		w.costs.Note(p.v, side, p.at, objective-p.objective)
	}
	c.parent = nil
}

// branch chooses among the candidates, and notes the split in w.log. Trials get up to a third of the work.
func (w *worker) branch(box bound.Box, x []float64, objective float64, try func(int, bound.Interval, float64, int) float64) {
	v, rises := w.costs.Choose(w.candidates, box, x, func(v int, part bound.Interval) (float64, bool) {
		before := w.treeWork()
		if 3*w.tried > before+3000*w.tape.Cost() {
			return 0, false
		}
		rise := try(v, part, w.cut, trialPivots)
		w.tried += w.treeWork() - before
		return rise, true
	})
	w.log.Outcome, w.log.Var, w.log.At = cert.Split, v, x[v]
	w.parent, w.first = &parent{v: v, at: x[v], objective: objective}, mip.Prefer(rises, x[v])
	for side, rise := range rises {
		if math.IsInf(rise, 1) {
			w.first = mip.Side(side) // it closes at once, and the other part follows
		}
	}
}

// pointsDue reports whether the search for points is behind its share of the work.
func (w *worker) pointsDue() bool {
	if w.ceiling == nil {
		return 2*w.sought < w.treeWork()
	}
	return 8*w.sought < w.treeWork()
}

// findPoint looks for a counterexample near the program's solution.
func (w *worker) findPoint(ctx context.Context, box bound.Box) bool {
	before := w.treeWork()
	effort := 2000*w.tape.Cost() + (w.habits.work+before)/8
	x := w.finder.Find(ctx, mip.Task{Program: w.program, Box: box, Best: w.best, Cut: w.targetCut, Effort: effort})
	found := x != nil && w.submitLinear(ctx, x)
	w.noteSearch(before, found)
	return found
}

// noteSearch charges a search for points, at a discount if it has found one.
func (w *worker) noteSearch(before int64, found bool) {
	spent := w.treeWork() - before + visitOverhead
	if found {
		spent /= 4
	}
	w.sought += spent
}

// submitLinear offers a solution of the program in which the whole variables are whole.
func (w *worker) submitLinear(ctx context.Context, x []float64) bool {
	// A vertex need not be made of decimals, nor meet a strict inequality.
	for _, inset := range [...]float64{0, 1e-8} {
		if y := w.finder.Complete(ctx, x, inset); y != nil && w.submit(y) {
			return true
		} else if y == nil || !w.plan.real {
			break
		}
	}
	return false
}
