package oracle

import (
	"math/big"

	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/oracle/query"
	"github.com/cegio/cegio/internal/problem/rewrite"
)

// The specialists know only whole variables. Where one real variable just stands
// for the objective, they get the problem without it. The tree keeps the original,
// for which it has lemmas.

// view is the problem as the specialists have it.
type view struct {
	tape       *bound.Tape
	projection *rewrite.Projection // nil if the problem has no real variable
}

// wholeView returns a view, which has no tape if the real variable cannot be eliminated.
func (w *worker) wholeView() view {
	if !w.plan.real {
		return view{tape: w.tape}
	}
	projection := rewrite.Project(w.lifetime, w.tape.Problem())
	if projection == nil {
		return view{}
	}
	return view{bound.NewTape(projection.Problem), projection}
}

// locate returns the variables of the view at a point of the problem.
func (v view) locate(x []float64) []float64 {
	if v.projection == nil {
		return x
	}
	values := make([]*big.Rat, len(x))
	for i := range x {
		values[i] = new(big.Rat).SetFloat64(x[i])
	}
	return query.Locate(v.projection.Problem, values)
}

// cover returns a box of the view that holds the points of one of the problem.
func (v view) cover(box bound.Box) bound.Box {
	if v.projection == nil {
		return box
	}
	cover := v.tape.Domain()
	for i, c := range v.projection.Problem.Coords {
		if len(c.Vars) == 1 && c.Offset.Sign() == 0 && !cover[c.Vars[0]].Meet(box[i]).IsEmpty() {
			cover[c.Vars[0]] = cover[c.Vars[0]].Meet(box[i])
		}
	}
	return cover
}

// judgeWhole evaluates a point of the view, and returns nil if it is not feasible or too large to evaluate.
func (w *worker) judgeWhole(v view, point []int64) *query.Point {
	values := make([]*big.Rat, len(point))
	for i, x := range point {
		values[i] = rational.Int(x)
	}
	if v.projection != nil {
		if values = v.projection.Complete(values); values == nil {
			return nil
		}
	}
	coords := w.tape.Problem().Point(values)
	found, _ := w.judge.At(coords)
	if found == nil && w.lands() {
		return w.near.Refine(coords, false)
	}
	return found
}
