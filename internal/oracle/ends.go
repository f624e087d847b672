package oracle

import (
	"math"

	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/problem/expr"
)

// Optimization-based bound tightening: the linear program minimizes and maximizes
// each variable. In a larger problem that costs as much as many cubes. So there it
// is kept to the variables whose ranges the relaxation depends on, and its share
// of the work follows how often it has raised the bound (Gleixner, Berthold,
// Müller and Weltge).

// fewVariables is the size up to which a problem has all its variables probed, whatever the work.
const fewVariables = 16

// tightener is a worker's account of that.
type tightener struct {
	ends      gauge
	curved    []bool // per node
	probed    int64  // the work so far
	unsettled bool   // the last probing has yet to show what it gained
	from      float64
}

func (w *worker) isLarge() bool {
	return len(w.domain) > fewVariables || w.plan.real && w.linear != nil && len(w.linear.Columns()) > 2*fewVariables
}

// probingDue reports whether to probe now.
func (w *worker) probingDue() bool {
	if !w.plan.probing || !w.isLarge() {
		return w.plan.probing && w.ends.due(0.5)
	}
	rate := 1 - w.ends.misses
	share := 0.05 + float64(4*rate*rate)
	if w.fractions {
		share /= 8
	}
	return float64(w.probed) <= share*float64(w.treeWork()-w.probed) || w.burst.visits <= 1 && w.ends.misses < 0.1
}

// settleProbing notes whether the last probing paid, now that the box has been bounded again.
func (w *worker) settleProbing(open bool) {
	if w.unsettled {
		w.ends.note(!open || w.gained(w.from, 0.1))
		w.unsettled = false
	}
}

// probeVariables minimizes and maximizes variables under the linear rows.
// An end that some solution has touched cannot move, and is skipped.
func (w *worker) probeVariables(box bound.Box) bool {
	if !w.probingDue() {
		return true
	}
	w.mark = append(w.mark[:0], box...)
	before := w.treeWork()
	defer func() { w.probed += w.treeWork() - before }()
	columns := w.linear.Columns()
	touched := make([][2]bool, len(columns))
	for j, id := range columns {
		if !w.worthProbing(id, box) {
			continue
		}
		for side, coef := range [...]float64{1, -1} {
			if w.linear.MarkEnds(touched); !touched[j][side] && !w.apply(w.linear.Minimize(bound.Term{Node: id, Coef: coef})) {
				w.ends.note(true)
				return false
			}
		}
	}
	if w.isLarge() && shrunk(w.mark, box, 0.9) {
		w.unsettled, w.from = true, w.bounder.Lower()
	} else {
		w.ends.note(shrunk(w.mark, box, 0.5))
	}
	return true
}

func (w *worker) worthProbing(id expr.ID, box bound.Box) bool {
	g := w.tape.Problem().Graph
	if g.Node(id).Op != expr.Var || !w.isLarge() {
		return g.Node(id).Op == expr.Var
	}
	v := g.Node(id).N
	width := box[v].Hi - box[v].Lo
	return w.isCurved(id) && (width > 1 || !w.tape.Problem().Vars[v].Whole) || math.IsInf(width, 0) && w.burst.visits <= 1
}

// isCurved reports whether anything but sums and plain constraints depends on a node.
func (w *worker) isCurved(id expr.ID) bool {
	g := w.tape.Problem().Graph
	if w.curved == nil {
		w.curved = make([]bool, g.Len())
		for id := expr.ID(g.Len() - 1); id >= 0; id-- {
			n := g.Node(id)
			for _, a := range n.Args {
				w.curved[a] = w.curved[a] || w.curved[id] || n.Op != expr.Sum && !isPlainCondition(n.Op)
			}
		}
	}
	return id != expr.None && w.curved[id]
}

func isPlainCondition(op expr.Op) bool {
	return op == expr.Less || op == expr.LessEq || op == expr.Equal || op == expr.Not
}
