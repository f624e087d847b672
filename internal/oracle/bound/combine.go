package bound

import (
	"math"

	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/problem/expr"
)

// Multiplier is the weight of one of the Bounder's Rows or, counting on, of its Lines.
type Multiplier struct {
	Row    int
	Weight float64
}

// combine narrows the box by a weighted sum of rows. It is sound for any
// weights, so a linear program's answer needs no trust (Neumaier and Shcherbina).
//
// The goal, a multiple of a node or nothing, equals the weighted rows plus a
// rest that is linear in the nodes. Enclosing all three in intervals bounds the
// goal, refutes the box if the two sides cannot meet, and narrows each variable
// of the rest.
func (b *Bounder) combine(goal Term, multipliers []Multiplier) bool {
	target := Interval{}
	if goal.Coef != 0 {
		if !b.canAimAt(goal) {
			return true
		}
		target = b.wanted[goal.Node].Scale(goal.Coef)
	}
	b.factors = b.factors[:0]
	for _, m := range multipliers {
		if m.Row < 0 || m.Row >= len(b.rows) && m.Row-len(b.rows) >= len(b.Lines()) || !isNumber(m.Weight) {
			return true
		}
		b.factors = append(b.factors, interval.Point(m.Weight))
	}
	sum := b.weigh(goal, multipliers, nil)
	if sum.Meet(target) == target || math.IsInf(sum.Lo, -1) && goal.Coef != 0 {
		if cancelled := b.cancelFree(goal, multipliers); cancelled != nil {
			sum = b.weigh(goal, multipliers, cancelled)
		}
	}
	return !sum.Meet(target).IsEmpty() && b.takeGoal(goal, sum) && b.takeRest(sum.Lo, target.Hi)
}

// weigh encloses the rows, weighted by b.factors, plus the rest, whose weights
// it leaves in b.weights. Those of the cancelled nodes are known to be exactly 0.
func (b *Bounder) weigh(goal Term, multipliers []Multiplier, cancelled []expr.ID) (sum Interval) {
	if b.Work += 3 * int64(len(b.steps)); len(b.rows) > 0 {
		b.Work += b.cost
	}
	w := zeroed(b.weights, len(b.steps))
	if b.weights = w; goal.Coef != 0 {
		w[goal.Node] = interval.Point(goal.Coef)
	}
	for i, m := range multipliers {
		if m.Row >= len(b.rows) {
			sum = sum.Add(b.weighLine(&b.Lines()[m.Row-len(b.rows)], b.factors[i]))
			continue
		}
		row := &b.rows[m.Row]
		sum = sum.Add(times(b.factors[i], row.Range))
		for _, term := range row.Terms {
			if term.Coef != 0 {
				w[term.Node] = w[term.Node].Sub(b.factors[i].Scale(term.Coef))
			}
		}
	}
	sum = sum.Add(b.expandSums(w))
	for _, id := range cancelled {
		w[id] = Interval{}
	}
	for id, weight := range w {
		if weight != (Interval{}) && b.wanted[id] != (Interval{}) {
			sum = sum.Add(weight.Mul(b.wanted[id]))
		}
	}
	return sum
}

// weighLine takes a multiple of a line from the weights, and encloses it.
func (b *Bounder) weighLine(line *Line, factor Interval) Interval {
	for _, e := range line.Entries {
		w := &b.weights[b.slots[e.Var]]
		*w = w.Sub(times(e.Coef, factor))
	}
	b.Work += 2 * int64(len(line.Entries))
	return times(factor, line.Range)
}

func isNumber(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

func (b *Bounder) canAimAt(goal Term) bool {
	return goal.Node >= 0 && int(goal.Node) < len(b.steps) && b.steps[goal.Node].strict && isNumber(goal.Coef)
}

// expandSums moves the weight of each sum to its arguments, and returns the constants left over.
func (b *Bounder) expandSums(w []Interval) Interval {
	rest := Interval{}
	for i := len(b.relaxed) - 1; i >= 0; i-- {
		id := b.relaxed[i]
		s, weight := &b.steps[id], w[id]
		if s.op != expr.Sum || weight == (Interval{}) {
			continue
		}
		for j, a := range b.argsOf(s) {
			w[a] = w[a].Add(times(b.coefs[int(s.from)+j], weight))
		}
		rest, w[id] = rest.Add(weight.Mul(s.value)), Interval{}
	}
	return rest
}

func (b *Bounder) takeGoal(goal Term, sum Interval) bool {
	if goal.Coef == 0 {
		return true
	}
	x := sum.Div(interval.Point(goal.Coef))
	if s := &b.steps[goal.Node]; s.op == expr.Var && !b.shrink(s.n, x) {
		return false
	}
	return goal.Node != b.problem.Objective || b.raise(x.Lo)
}

// takeRest keeps each variable's term from lifting the sum from its least above the limit.
func (b *Bounder) takeRest(least, limit float64) bool {
	if math.IsInf(least, 0) || math.IsInf(limit, 0) {
		return true
	}
	spare := interval.SubUp(limit, least)
	for v, slot := range b.slots {
		if slot == expr.None || b.weights[slot] == (Interval{}) || b.box[v].IsPoint() {
			continue
		}
		weight, x := b.weights[slot], b.wanted[slot]
		term := weight.Mul(x)
		if room := interval.AddUp(term.Lo, spare); room < term.Hi && !b.shrink(v, interval.MulInverse(x, weight, atMost(room))) {
			return false
		}
	}
	return true
}
