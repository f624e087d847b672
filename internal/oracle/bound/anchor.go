package bound

import (
	"slices"

	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/problem/expr"
)

// anchor makes the box the scope of the Pool, and strengthens the problem's lines
// within it. The search takes this step only on a cube that holds all the others.
func (b *Bounder) anchor() {
	if !b.pooled {
		b.Pool.lines, b.pooled = slices.Clone(b.linearPart().lines), true
	}
	b.Pool.scope, b.Pool.cut = b.box.Copy(), b.cut
	for i := 1; i < len(b.linearPart().lines); i++ {
		b.strengthen(&b.Pool.lines[i])
	}
	b.Work += 4 * b.cost
}

// strengthen is coefficient tightening (Crowder, Johnson and Padberg). Measure each
// variable from the end where its term is greatest. An inequality then says that
// the weighted distances add up to some excess at least, and no whole variable
// needs a weight above that. This shrinks a "big M" to what the ranges call for.
func (b *Bounder) strengthen(line *Line) {
	var reach Interval
	for _, e := range line.Entries {
		reach = reach.Add(times(e.Coef, b.box[e.Var]))
	}
	sign, limit := 1.0, line.Range.Hi
	if reach.Lo < line.Range.Lo {
		if reach.Hi > limit {
			return
		}
		sign, limit = -1, -line.Range.Lo
	}
	top := func(e Entry) Interval {
		if x := b.box[e.Var]; sign*e.Coef.Lo < 0 {
			return interval.Point(x.Lo)
		}
		return interval.Point(b.box[e.Var].Hi)
	}
	if !isNumber(limit) || !isNumber(reach.Scale(sign).Hi) {
		return
	}
	excess := interval.Point(-limit)
	for _, e := range line.Entries {
		excess = excess.Add(e.Coef.Scale(sign).Mul(top(e)))
	}
	whole := b.linearPart().whole
	capped := func(e Entry) bool { return whole[e.Var] && !b.box[e.Var].IsPoint() && e.Coef.Mig() > 1.001*excess.Lo }
	if excess.Lo <= 1e-9*reach.Scale(sign).Meet(atLeast(0)).Mag() || !isCoefficient(interval.Point(excess.Lo)) || !slices.ContainsFunc(line.Entries, capped) {
		return
	}
	entries, total := []Entry(nil), interval.Point(-excess.Lo)
	for _, e := range line.Entries {
		weight := e.Coef.Mag()
		if b.box[e.Var].IsPoint() {
			continue
		} else if capped(e) {
			weight = excess.Lo
		}
		if sign*e.Coef.Lo < 0 {
			weight = -weight
		}
		entries, total = append(entries, Entry{e.Var, interval.Point(weight)}), total.Add(top(e).Scale(weight))
	}
	*line = b.newLine(entries, atMost(total.Hi), expr.None)
}
