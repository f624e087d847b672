package oracle

import (
	"slices"

	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/oracle/sweep"
)

// What a truncation drops jumps about from one point to the next, so local search
// has no slope to follow. But the truncations of a routine often depend on
// different inputs, and can be made worst one after another. That is coordinate
// descent, with a sweep for each line through the best point.

// maxLine is the most points on a line: the whole range of a 16-bit word.
const maxLine = 1 << 16

// sweepLines offers a better point, if there is one on the lines through the best one.
func (w *worker) sweepLines() {
	if !w.words.truncates || len(w.best) < 2 || w.ceiling == nil || slices.Equal(w.best, w.lined) ||
		w.treeWork() < millisecond || 2*w.lineWork > w.treeWork() {
		return
	}
	x, cut, domain := slices.Clone(w.best), w.cut, w.tape.Domain()
	before := w.treeWork()
	for v := range x {
		line := make(bound.Box, len(x))
		for i := range x {
			line[i] = interval.Point(x[i])
		}
		start := max(domain[v].Lo, min(x[v]-maxLine/2, domain[v].Hi-maxLine+1))
		line[v] = domain[v].Meet(bound.Interval{Lo: start, Hi: start + maxLine - 1})
		if !sweep.Suits(w.tape, line) || w.treeWork()-before > maxSweep {
			break
		}
		if best := w.bestIn(line, cut); best != nil {
			if value, feasible := w.bounder.Probe(best); feasible && value.Lo <= cut {
				x[v], cut = best[v].Lo, value.Lo
			}
		}
	}
	// Starting again from x could crawl down a slope, half a line at a time.
	if w.lined, w.lineWork = x, w.lineWork+w.treeWork()-before; !slices.Equal(x, w.best) {
		w.submit(x)
	}
}

// bestIn returns the point of a box that seems best, or nil if none is at most the cut.
func (w *worker) bestIn(box bound.Box, cut float64) (best bound.Box) {
	w.withSweeper(func(s *sweep.Sweeper) {
		if s.Load(box, cut) {
			best = s.Best()
		}
	})
	return best
}

// withSweeper counts the work that a function has the sweeper do.
func (w *worker) withSweeper(use func(*sweep.Sweeper)) {
	if w.sweeper == nil {
		w.sweeper = sweep.New(w.tape)
	}
	before := w.sweeper.Work()
	use(w.sweeper)
	w.swept += w.sweeper.Work() - before
}
