package bound

import (
	"math"
	"math/big"
	"slices"

	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/problem/lemma"
)

// lemmas are the nodes and facts that only the relaxation uses. The other steps
// pass them over, and take the nodes to be unbounded.
type lemmas struct {
	set       lemma.Set
	extra     []expr.ID // like Tape.live
	relaxed   []expr.ID // both together
	extraCost int64
}

// addLemmas lengthens the tape and its problem's graph. A problem that a circuit may have to cover gets none.
func (t *Tape) addLemmas() {
	if t.AllWhole() || t.isLongFit() || !lemma.Applies(t.problem) {
		return
	}
	b := NewBounder(t)
	if b.Load(t.Domain(), math.Inf(1)); !b.propagate() {
		return
	}
	size, live, cost := len(t.steps), len(t.live), t.cost
	defined := make([]bool, size)
	for id, s := range t.steps {
		defined[id] = s.strict
	}
	t.set = lemma.Find(t.problem, lemma.Facts{Defined: defined, Ranges: b.wanted})
	longer, more := *t.problem, t.set.Graph.Len()-size
	longer.Graph, longer.Units = t.set.Graph, slices.Concat(longer.Units, make([]*big.Rat, more))
	t.problem, t.steps = &longer, append(t.steps, make([]step, more)...)
	t.constants = append(t.constants, slices.Repeat([]Interval{interval.Entire()}, more)...)
	for id := size; id < len(t.steps); id++ {
		t.add(expr.ID(id))
		t.steps[id].strict = true
	}
	t.relaxed, t.live, t.extra = t.live, t.live[:live], t.live[live:]
	t.cost, t.extraCost = cost, t.cost-cost
}

// encloseLemmas encloses the extra nodes, and propagates the lemmas back through them. That may close an open range.
func (b *Bounder) encloseLemmas() bool {
	b.Work += 6 * b.extraCost
	for _, id := range b.extra {
		if b.wanted[id], b.pinned[id] = b.image(&b.steps[id], b.wanted), false; b.wanted[id].IsEmpty() {
			return false
		}
	}
	for _, r := range b.set.Ranges {
		var doubt Interval
		for i, size := range r.Errors {
			if size > 0 {
				doubt = doubt.Add(b.wanted[r.Of[i]].Sqr().Scale(size))
			}
		}
		if !b.narrow(r.Node, r.Within.Add(Interval{Lo: -doubt.Hi, Hi: doubt.Hi})) {
			return false
		}
	}
	for _, id := range slices.Backward(b.extra) {
		if b.pinned[id] && !b.invert(&b.steps[id], b.wanted[id]) {
			return false
		}
	}
	for v, slot := range b.slots {
		if slot != expr.None && !finite(b.box[v]) && len(b.set.Ranges) > 0 && !b.shrink(v, b.wanted[slot]) {
			return false
		}
	}
	return true
}

// blameLemmas hands the blame of the extra nodes down to the problem's own.
func (b *Bounder) blameLemmas() {
	for _, id := range slices.Backward(b.extra) {
		if s := &b.steps[id]; b.blame[id] > 0 {
			b.partials(id, b.wanted, b.partial[s.from:s.to])
			b.handDown(id, b.wanted)
		}
	}
}
