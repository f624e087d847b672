package oracle

import (
	"math"

	"github.com/cegio/cegio/internal/oracle/bound"
)

// Blame says which variables keep a relaxation from the truth, but not whether a
// split will raise the bound. So each variable also has a pseudo-cost: the share
// of the gap that its splits have closed so far (Belotti, Lee, Liberti, Margot and
// Wächter).

// origin is the split on a variable without a fraction that made a cube.
type origin struct {
	v   int32 // counted from 1; 0 for none
	gap float32
}

// yield is how much of the gap the splits of a variable have closed.
type yield struct{ sum, count float64 }

func (y *yield) add(share float64) {
	const memory = 32
	keep := 1 - 1.0/memory
	y.sum, y.count = float64(keep*y.sum)+share, float64(keep*y.count)+1
}

// spatial is a worker's pseudo-costs for such splits.
type spatial struct {
	yields []yield // per variable, and then for all
	origin origin  // of the parts of the cube that is being split
}

// noteYield learns from a cube's bound, which was c.lower before it was narrowed.
func (w *worker) noteYield(c *cube, lower float64) {
	if o := c.origin; o.v > 0 {
		if share := max(0, min(1, (lower-c.lower)/float64(o.gap))); !math.IsNaN(share) {
			if w.yields == nil {
				w.yields = make([]yield, len(c.box)+1)
			}
			w.yields[o.v-1].add(share)
			w.yields[len(c.box)].add(share)
		}
	}
	c.origin = origin{}
}

// weighScores joins blame with pseudo-costs. A variable that is untried gets the benefit
// of the doubt, and one that the relaxation has exactly gets next to nothing.
func (w *worker) weighScores() {
	if w.yields == nil || !w.solved || !w.plan.real {
		return
	}
	all := w.yields[len(w.scores)]
	usual := all.sum/all.count + 1e-6
	for v, y := range w.yields[:len(w.scores)] {
		w.scores[v] = math.Sqrt(w.scores[v]) * (y.sum + float64(2*usual)) / (y.count + 1)
		if !w.isCurved(w.tape.Slot(v)) {
			w.scores[v] /= 1000
		}
	}
}

// cutPoint returns where to split a variable: by orders of magnitude, if the relaxation's solution is among the small ones.
func (w *worker) cutPoint(v int, x bound.Interval) float64 {
	if w.solved && w.plan.real && x.Lo > 0 && x.Hi < 1e100 && x.Hi > 100*x.Lo && x.Hi > 10*w.lean[v] {
		return max(math.Sqrt(x.Lo*x.Hi), min(w.lean[v], x.Hi/10), x.Hi/100)
	}
	return splitPoint(x)
}
