package bound

import (
	"math"

	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/problem/expr"
)

// Plain intervals overestimate in proportion to a box's width. The mean value
// form, f(x) in f(c) + slope*(x - c), errs by the width squared. Slopes also
// show where f is monotone: if no constraint objects, the box then shrinks to
// its better face.

// role says what a node feeds, and which way it must not move if the
// constraints are to keep holding.
type role uint8

const (
	feedsObjective role = 1 << iota
	feedsConstraint
	mustNotRise
	mustNotFall
)

type slopes struct {
	partial []Interval // beside Tape.args
	adjoint []Interval // the slope of the objective by each node
	roles   []role
	blame   []float64
}

func newSlopes(t *Tape) slopes {
	return slopes{
		partial: make([]Interval, len(t.args)),
		adjoint: make([]Interval, len(t.steps)),
		roles:   make([]role, len(t.steps)),
	}
}

// slope narrows the box by monotonicity and the mean value form.
func (b *Bounder) slope() bool {
	b.FindSlopes()
	b.moveToFaces()
	for v, x := range b.box {
		b.point[v] = interval.Point(b.onGrid(v, bestCentre(x, b.gradient(v))))
	}
	value, _ := b.Probe(b.point)
	if value.IsEmpty() {
		return true
	}
	return b.cutByPlane(value, b.gradient)
}

// FindSlopes is the part of a Slope step that Blame needs. It narrows nothing.
func (b *Bounder) FindSlopes() {
	b.enclose()
	b.differentiate(b.free, b.free)
}

// Centre returns the point that the last step, a Slope or a Curve that found the
// objective Convex, ended on, with Probe's verdict on it. Probe overwrites that.
func (b *Bounder) Centre() (point Box, objective Interval, mayBeFeasible bool) {
	objective, mayBeFeasible = b.verdict()
	return b.point, objective, mayBeFeasible
}

func (b *Bounder) gradient(v int) Interval {
	if b.slots[v] == expr.None {
		return Interval{}
	}
	return b.adjoint[b.slots[v]]
}

// differentiate finds adjoints and roles in one backward pass. Whatever feeds a
// node that may be undefined gets an unbounded slope and may not move at all.
// The nodes' values are in v, but those that say which side of a kink holds are in sides.
func (b *Bounder) differentiate(v, sides []Interval) {
	b.Work += b.cost
	clear(b.adjoint)
	clear(b.roles)
	b.adjoint[b.problem.Objective], b.roles[b.problem.Objective] = interval.Point(1), feedsObjective
	for _, c := range b.problem.Constraints {
		b.roles[c] |= feedsConstraint | mustNotFall
	}
	for i := len(b.live) - 1; i >= 0; i-- {
		id := b.live[i]
		s, r := &b.steps[id], b.roles[id]
		d := b.partial[s.from:s.to]
		if r == 0 {
			clear(d)
			continue
		}
		adjoint, values := b.adjoint[id], v
		if s.hasKink() {
			values = sides
		}
		if !b.partials(id, values, d) {
			adjoint, r = interval.Entire(), r|mustNotRise|mustNotFall
		}
		for j, a := range b.argsOf(s) {
			if (s.op == expr.If || s.op == expr.Element) && j > 0 && d[j].Hi == 0 {
				continue
			}
			b.roles[a] |= r.through(d[j])
			if r&feedsObjective != 0 {
				b.adjoint[a] = b.adjoint[a].Add(times(adjoint, d[j]))
			}
		}
	}
}

// through returns the role of an argument on which a node of role r has the given slope.
func (r role) through(slope Interval) role {
	const locks = mustNotRise | mustNotFall
	passed := r &^ locks
	if slope.Hi > 0 {
		passed |= r & locks
	}
	if slope.Lo < 0 {
		passed |= (r&mustNotRise)<<1 | (r&mustNotFall)>>1
	}
	return passed
}

func (b *Bounder) moveToFaces() {
	for v, x := range b.box {
		r, g := role(0), b.gradient(v)
		if b.slots[v] != expr.None {
			r = b.roles[b.slots[v]]
		}
		down, up := g.Lo >= 0 && r&mustNotFall == 0, g.Hi <= 0 && r&mustNotRise == 0
		switch {
		case g.IsEmpty():
		case down && up:
			b.box[v] = interval.Point(max(x.Lo, min(x.Hi, 0)))
		case down && !math.IsInf(x.Lo, 0):
			b.box[v].Hi = x.Lo
		case up && !math.IsInf(x.Hi, 0):
			b.box[v].Lo = x.Hi
		}
	}
}

// bestCentre returns the centre that gives the mean value form its greatest
// lower end (Baumann). It leans downhill, so it is also a good guess.
func bestCentre(x, g Interval) float64 {
	switch {
	case !finite(x):
		return max(x.Lo, min(x.Hi, 0))
	case !finite(g) || g == (Interval{}):
		return x.Mid()
	case g.Lo >= 0:
		return x.Lo
	case g.Hi <= 0:
		return x.Hi
	}
	share := g.Lo / (g.Lo - g.Hi)
	return float64(x.Lo*(1-share)) + float64(x.Hi*share)
}

// onGrid returns the value nearest to c that variable v can take in the box.
func (b *Bounder) onGrid(v int, c float64) float64 {
	if b.problem.Vars[v].Whole {
		c = math.Round(c)
	}
	return max(b.box[v].Lo, min(b.box[v].Hi, c))
}

// cutByPlane narrows the box, given that the objective is at least value + the
// sum of slope(v)*(x[v] - point[v]) for some slopes within those given.
func (b *Bounder) cutByPlane(value Interval, slope func(v int) Interval) bool {
	lower := value.Lo
	b.terms = b.terms[:0]
	for v, x := range b.box {
		term := slope(v).Mul(x.Sub(b.point[v]))
		if term.IsEmpty() {
			return true
		}
		b.terms = append(b.terms, term)
		lower = interval.AddDown(lower, term.Lo)
	}
	if !b.raise(lower) {
		return false
	}
	if math.IsInf(lower, 0) || math.IsInf(b.cut, 0) {
		return true
	}
	spare := interval.SubUp(b.cut, lower)
	for v, term := range b.terms {
		if room := interval.AddUp(term.Lo, spare); room < term.Hi {
			offset := interval.MulInverse(b.box[v].Sub(b.point[v]), slope(v), atMost(room))
			if !b.shrink(v, offset.Add(b.point[v])) {
				return false
			}
		}
	}
	return true
}
