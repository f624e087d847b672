package oracle

import (
	"math"
	"slices"

	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/problem/expr"
)

// takeOptimum keeps the linear program's solution for the choice of a split.
// A node is suspect as far as the solution departs from its true value, times
// what its rows cost the objective.
func (w *worker) takeOptimum(step bound.Step) {
	p := w.tape.Problem()
	for _, id := range w.linear.Columns() {
		if node := p.Graph.Node(id); node.Op == expr.Var {
			w.lean[node.N] = w.linear.Value(id)
		}
	}
	w.suspects = w.suspects[:0]
	total, rows := 0.0, w.bounder.Rows()
	for _, m := range step.Multipliers {
		if m.Row >= len(rows) {
			break // only lines follow
		}
		own := rows[m.Row].Terms[0]
		if weight := float64(math.Abs(m.Weight*own.Coef) * w.bounder.Departure(own.Node, w.linear.Value)); weight > 0 && weight < math.Inf(1) {
			w.suspects, total = append(w.suspects, bound.Suspect{Node: own.Node, Weight: weight}), total+weight
		}
	}
	for i := range w.suspects {
		w.suspects[i].Weight /= total
	}
}

// leaning returns the value of variable v that looked best in the last box.
func (w *worker) leaning(v int) float64 { return w.lean[v] }

// score fills w.scores with how much a split of each variable promises.
func (w *worker) score(box bound.Box) {
	if w.scores == nil {
		w.scores = make([]float64, len(box))
	}
	if !w.sloped && (!w.solved || !w.fractions) {
		w.bounder.FindSlopes()
	}
	weight := 1.0
	if !w.solved {
		w.suspects = w.suspects[:0]
	} else if len(w.suspects) > 0 {
		weight = 0.1
	}
	first := len(w.suspects)
	w.suspects = w.bounder.Undecided(w.suspects, 1)
	w.suspects = append(w.suspects, bound.Suspect{Node: w.tape.Problem().Objective, Weight: 1})
	for i := first; i < len(w.suspects); i++ {
		w.suspects[i].Weight *= weight / float64(len(w.suspects)-first)
	}
	w.bounder.Blame(w.suspects, w.scores)
}

// chooseSplit returns a variable and where to cut it, or -1 if no cut can help.
func (w *worker) chooseSplit(box bound.Box) (best int, at float64) {
	w.score(box)
	if w.listFractions(box); len(w.candidates) > 0 {
		v := w.chooseFraction(box)
		return v, w.lean[v]
	}
	w.weighScores()
	best, top, vars := -1, 0.0, w.tape.Problem().Vars
	for v, x := range box {
		cut := w.cutPoint(v, x)
		if x.IsPoint() || !vars[v].Whole && w.follows(box, v) {
			continue
		}
		if top = max(top, w.scores[v]); !w.tape.CanSplit(box, v, cut) {
			continue
		}
		if best < 0 || w.scores[v] > w.scores[best] || w.scores[v] == w.scores[best] && x.Hi-x.Lo > box[best].Hi-box[best].Lo {
			best, at = v, cut
		}
	}
	// If what matters is already as narrow as a float64 gets, splitting the rest is endless.
	if best >= 0 && !vars[best].Whole && w.scores[best] < 1e-6*top {
		return -1, 0
	}
	if w.solved {
		w.origin = origin{int32(best + 1), float32(w.cut - w.bounder.Lower())}
	}
	return best, at
}

// follows reports whether v is the only real variable, and a plain term whose range will follow from splits of the others.
func (w *worker) follows(box bound.Box, v int) bool {
	return len(w.plan.whole) == len(box)-1 && !w.isCurved(w.tape.Slot(v)) &&
		slices.ContainsFunc(w.plan.whole, func(u int) bool { return w.tape.CanSplit(box, u, splitPoint(box[u])) })
}

// splitPoint returns the middle of a range, by orders of magnitude if it spans many.
func splitPoint(x bound.Interval) float64 {
	const vast = 1e12
	lo, hi := max(x.Lo, -math.MaxFloat64), min(x.Hi, math.MaxFloat64)
	switch {
	case hi > vast && lo < -vast, lo < -vast && hi > 1, hi > vast && lo < -1:
		return 0
	case hi > vast && hi > 1e3*lo:
		return math.Sqrt(max(lo, 1)) * math.Sqrt(min(hi, max(lo, 1e3)*max(lo, 1e3)))
	case lo < -vast && lo < 1e3*hi:
		return -splitPoint(x.Neg())
	}
	return float64(lo/2) + float64(hi/2)
}
