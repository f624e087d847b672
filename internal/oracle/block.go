package oracle

import (
	"context"
	"math"

	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/proof/cert"
)

// More bits cure most spurious models, but not those at poles and ties, nor those
// of a word whose error bound is set by a singularity. Each would cost a call of the
// solver. So once they abound, a model is blocked with its rejected neighbours.

const (
	// blockSingly is how many models are blocked alone: more than two rises in precision take.
	// gophersat starts each call afresh, and cannot afford that.
	blockSingly = 4 * firstPatience
	// blockGrowth is how many further points must be blocked for each point that a cell may have.
	blockGrowth = 4
	// maxRefusals is how many variables may fail to grow before a cell is left as it is.
	maxRefusals = 4
	// maxKeptCells limits the cells that a new circuit is told.
	maxKeptCells = 1024
)

// blocked is what spurious models have cost. Oracle.mu guards it.
type blocked struct {
	points int64
	cells  []bound.Box // of several points; none in the auto engine, whose circuits differ in their input bits
}

// block excludes a model's point, which the judge has rejected.
func (w *worker) block(ctx context.Context, point bound.Box) error {
	w.mu.Lock()
	points := w.blocked.points
	w.mu.Unlock()
	if !w.Gophersat {
		points -= blockSingly
	}
	cell := point
	if most := min(points/blockGrowth, cert.MaxEvaluated); most > 1 {
		cell = w.rejectedCell(ctx, point, float64(most))
	}
	size := w.tape.Count(w.prover.formula.Clip(cell))
	w.mu.Lock()
	if w.blocked.points += int64(size); w.frugal() {
		w.blocked.cells = nil
	} else if size > 1 && w.Engine != Auto && len(w.blocked.cells) < maxKeptCells {
		w.blocked.cells = append(w.blocked.cells, cell)
	}
	w.mu.Unlock()
	return w.exclude(cell, &cert.Visit{Outcome: cert.Evaluated}, ByEvaluation)
}

// blockAgain tells a new circuit the cells that were blocked in earlier ones.
func (w *worker) blockAgain() error {
	w.mu.Lock()
	cells := w.blocked.cells
	w.mu.Unlock()
	for _, cell := range cells {
		if _, err := w.deny(cell, &cert.Visit{Outcome: cert.Evaluated}); err != nil {
			return err
		}
	}
	return nil
}

// rejectedCell frees the low bits of a rejected point, a variable at a time,
// while the judge rejects all that this adds and the cell has at most so many points.
func (w *worker) rejectedCell(ctx context.Context, point bound.Box, most float64) bound.Box {
	f := w.prover.formula
	cell, root, refused := point.Copy(), f.Root(), map[int]bool{}
	for grown := true; grown; {
		grown = false
		for v, x := range cell {
			if len(refused) == maxRefusals {
				return cell
			}
			if refused[v] || x == root[v] {
				continue
			}
			cell[v] = sibling(x, root[v])
			added := f.Clip(cell)
			cell[v] = x.Hull(cell[v])
			if added == nil || w.tape.Count(f.Clip(cell)) <= most && w.rejects(ctx, added) {
				grown = true
			} else {
				cell[v], refused[v] = x, true
			}
		}
	}
	return cell
}

// rejects reports whether the judge rejects all points of a box before ctx ends.
func (w *worker) rejects(ctx context.Context, box bound.Box) bool {
	for point := range bound.Points(box) {
		if ctx.Err() != nil {
			return false
		}
		if found, err := w.judge.Scan(w.bounder, point, w.ceiling, w.cut); found != nil || err != nil {
			return false
		}
	}
	return true
}

// sibling returns the range that differs from x in its lowest fixed bit.
func sibling(x, root bound.Interval) bound.Interval {
	step := x.Hi - x.Lo + 1
	if math.Mod(x.Lo-root.Lo, 2*step) != 0 {
		step = -step
	}
	return bound.Interval{Lo: x.Lo + step, Hi: x.Hi + step}
}
