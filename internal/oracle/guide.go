package oracle

import (
	"context"
	"math"

	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/oracle/query"
	"github.com/cegio/cegio/internal/proof/cert"
	"github.com/cegio/cegio/internal/sat"
)

// The sat engine tells the solver what bounds know. A guide splits the domain
// by the input bits, from the top, best bound first. A cell that bounds refute
// becomes a clause; a small cell that they cannot refute goes to the solver as
// assumptions. When no cell is left, the last call only has to put the clauses together.

const (
	// leafPoints is the size of a cell that goes to the solver.
	leafPoints = 8
	// guideHeadStart is the work that a guide does before the solver tries the whole box.
	guideHeadStart = 30 * millisecond
)

type guide struct {
	cells queue
	spent int64
}

func newGuide(f *query.Formula) *guide {
	return &guide{cells: queue{{box: f.Root(), lower: math.Inf(-1)}}}
}

// due reports whether it is the guide's turn. On arithmetic it does nearly all
// the work. On logic its long clauses soon only weigh the solver down.
func (g *guide) due(others int64, logical bool) bool {
	share := 4.0
	if logical {
		share = 1.0 / 16
	}
	return len(g.cells) > 0 && float64(g.spent) <= guideHeadStart+float64(share*float64(others))
}

// followGuide works on one cell.
func (w *worker) followGuide(ctx context.Context, ticks int64) (more bool, err error) {
	g := w.prover.guide
	c := g.cells.pop()
	box := w.prover.formula.Clip(c.box)
	w.log.Steps, w.log.Outcome = w.log.Steps[:0], cert.Refuted
	if box == nil || !w.narrow(ctx, box, false) {
		return len(g.cells) > 0, w.exclude(c.box, &w.log, ByBounds)
	}
	c.lower = max(c.lower, w.bounder.Lower())
	if v := w.chooseBit(c.box, box); v >= 0 {
		w.splitCell(c, v, box[v])
	} else if err = w.solveCell(ctx, c, ticks); err != nil {
		return false, err
	}
	w.noteGuide()
	return len(g.cells) > 0, nil
}

// chooseBit returns the variable whose top free bit to fix, or -1 for a leaf.
// A bit that narrowing has already decided comes first.
func (w *worker) chooseBit(cell, narrowed bound.Box) int {
	points := 1.0
	for v, x := range cell {
		if w.tape.Uses(v) {
			points *= x.Hi - x.Lo + 1
		}
	}
	if points <= leafPoints {
		return -1
	}
	w.score(narrowed)
	best := -1
	for v, x := range cell {
		middle := float64(x.Lo/2) + float64(x.Hi/2)
		switch {
		case x.IsPoint() || !w.tape.Uses(v):
		case !narrowed[v].Contains(middle):
			return v
		case best < 0 || w.scores[v] > w.scores[best]:
			best = v
		}
	}
	return best
}

// splitCell queues both halves of a cell, the more promising one first among equals.
func (w *worker) splitCell(c cube, v int, narrowed bound.Interval) {
	middle := float64(c.box[v].Lo/2) + float64(c.box[v].Hi/2)
	c.depth++
	first, second := c, cube{box: w.tape.Split(c.box, v, middle, nil), lower: c.lower, depth: c.depth}
	if max(narrowed.Lo, min(narrowed.Hi, w.leaning(v))) > middle {
		first, second = second, first
	}
	g := w.prover.guide
	g.cells.push(first)
	g.cells.push(second)
}

// solveCell makes one call of the solver about a cell.
func (w *worker) solveCell(ctx context.Context, c cube, ticks int64) error {
	p := w.prover
	fixed, err := p.formula.Fixed(c.box)
	if err != nil {
		return err
	}
	status, err := w.solve(ctx, ticks, fixed...)
	if status == sat.Unsatisfiable {
		return w.exclude(c.box, &cert.Visit{Outcome: cert.Solved}, BySAT)
	}
	p.guide.cells.push(c)
	if status == sat.Satisfiable {
		_, err = w.takeModel(ctx, false)
	}
	return err
}

// noteGuide takes the least bound of the open cells as a hint.
func (w *worker) noteGuide() {
	if g := w.prover.guide; len(g.cells) > 0 && w.stats.Closed[ByBounds]%64 == 0 {
		w.mu.Lock()
		defer w.mu.Unlock()
		w.hint = greater(w.hint, w.lift(g.cells[0].lower))
	}
}
