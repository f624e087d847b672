package oracle

import (
	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/oracle/query"
)

// worker is what one thread owns.
type worker struct {
	*Oracle
	index   int
	bounder *bound.Bounder
	judge   *query.Judge
	stats   Stats

	narrower
	brancher
	wordWorker
	scout
	fitter
	burst burst
	// recording says that the visit is to the first cube, and that its steps are kept.
	recording bool
	prover    *prover
	// specialists is used by the first worker alone.
	specialists specialists
	// retired is the part of satWork that the present prover does not account for.
	retired int64
}

func (o *Oracle) newWorker(index int) *worker {
	w := &worker{Oracle: o, index: index, bounder: bound.NewBounder(o.tape), judge: query.NewJudge(o.source, o.Slack)}
	w.ruler = query.RulerOf(w.bounder)
	w.takeHabits()
	return w
}

// treeWork returns the effort that the worker has spent outside its SAT solver.
func (w *worker) treeWork() int64 {
	work := w.bounder.Work + w.overhead + w.swept + w.branchWork()
	if w.linear != nil {
		work += w.linear.Work()
	}
	return work + w.scoutWork()
}

// closed counts a cube that holds no point below the ceiling.
func (w *worker) closed(box bound.Box, by Closer) {
	if w.stats.Closed[by]++; by == ByBounds {
		w.bounding.note(true)
	}
	if w.Observer != nil {
		w.mu.Lock()
		defer w.mu.Unlock()
		w.Observer.Closed(w.tape.Problem(), box, by)
	}
}
