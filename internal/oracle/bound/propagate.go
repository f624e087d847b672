package bound

import (
	"github.com/cegio/cegio/funcs"
	"github.com/cegio/cegio/internal/num/elementary"
	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/num/power"
	"github.com/cegio/cegio/internal/problem/expr"
)

// Propagation is the HC4 contractor of Benhamou, Goualard, Granvilliers and
// Puget, on a graph. A forward pass encloses every node. The roots are then cut
// down to what is wanted, and a backward pass asks of each node which values of
// its arguments could still give that.

const (
	// maxRounds ends propagation that creeps; a split then does more.
	maxRounds = 12
	// worthRepeating is the share of its width that some variable must lose for another round.
	worthRepeating = 0.1
)

// propagate narrows the box by the constraints and the cut.
func (b *Bounder) propagate() bool {
	b.enclose()
	copy(b.wanted, b.free)
	clear(b.pinned)
	clear(b.moved)
	if !b.narrow(b.problem.Objective, atMost(b.cut)) {
		return false
	}
	for _, c := range b.problem.Constraints {
		if !b.narrow(c, interval.Point(1)) {
			return false
		}
	}
	for range maxRounds {
		if !b.backward() {
			return false
		}
		if !b.takeVariables() {
			break
		}
		if !b.forwardAgain() {
			return false
		}
	}
	objective := b.wanted[b.problem.Objective]
	return !objective.IsEmpty() && b.raise(objective.Lo)
}

// narrow says that a node is defined and lies in x at every wanted point.
func (b *Bounder) narrow(id expr.ID, x Interval) bool {
	old := b.wanted[id]
	if x.Lo <= old.Lo && old.Hi <= x.Hi {
		return !old.IsEmpty()
	}
	s := &b.steps[id]
	if x = x.Meet(old); s.whole {
		x = x.Inward()
	}
	if !s.constant {
		b.wanted[id], b.pinned[id], b.moved[id] = x, true, true
	}
	return !x.IsEmpty()
}

// takeVariables copies the variables' ranges to the box, and reports whether one shrank notably.
func (b *Bounder) takeVariables() (notably bool) {
	for v, slot := range b.slots {
		if slot == expr.None || !b.moved[slot] {
			continue
		}
		x, old := b.wanted[slot], b.box[v]
		notably = notably || x.Hi-x.Lo < (1-worthRepeating)*(old.Hi-old.Lo) ||
			!finite(old) && x != old
		b.box[v] = x
	}
	return notably
}

// forwardAgain evaluates the nodes whose arguments have narrowed.
func (b *Bounder) forwardAgain() bool {
	for _, id := range b.live {
		s := &b.steps[id]
		if !b.anyMoved(s) {
			continue
		}
		image, old := b.rounded(s, b.wanted), b.wanted[id]
		x := image.Meet(old)
		if x.IsEmpty() && (s.strict || b.pinned[id]) {
			return false
		}
		b.wanted[id], b.moved[id] = x, b.moved[id] || x != old
		b.pinned[id] = b.pinned[id] && x != image
	}
	clear(b.moved)
	b.Work += b.cost
	return true
}

func (b *Bounder) anyMoved(s *step) bool {
	for _, a := range b.argsOf(s) {
		if b.moved[a] {
			return true
		}
	}
	return false
}

func (b *Bounder) backward() bool {
	b.Work += b.cost
	for i := len(b.live) - 1; i >= 0; i-- {
		if id := b.live[i]; b.pinned[id] && !b.invert(&b.steps[id], b.wanted[id]) {
			return false
		}
	}
	return true
}

// invert narrows the arguments of a node that is defined and lies in z.
func (b *Bounder) invert(s *step, z Interval) bool {
	args, v := b.argsOf(s), b.wanted
	x := args[0]
	switch s.op {
	case expr.Sum:
		return b.invertSum(s, z)
	case expr.Mul:
		y := args[1]
		return b.narrow(x, interval.MulInverse(v[x], v[y], z)) && b.narrow(y, interval.MulInverse(v[y], v[x], z))
	case expr.Div:
		y := args[1]
		return b.narrow(x, z.Mul(v[y])) && b.narrow(y, interval.MulInverse(v[y], z, v[x]))
	case expr.PowInt:
		return b.narrow(x, interval.PowInverse(v[x], s.n, z))
	case expr.Pow:
		return b.invertPow(x, args[1], z)
	case expr.Call:
		return b.narrow(x, s.fn.Invert(v[x], z))
	case expr.Atan2:
		return b.invertAngle(x, args[1], z)
	case expr.Abs:
		return b.narrow(x, interval.AbsInverse(v[x], z))
	case expr.Min:
		return b.invertExtreme(args, z, atLeast(z.Lo))
	case expr.Max:
		return b.invertExtreme(args, z, atMost(z.Hi))
	case expr.Floor:
		return b.narrow(x, z.Add(Interval{Lo: 0, Hi: interval.SubUp(1, 2*s.margin)}))
	case expr.Mod:
		divisor := v[args[1]]
		return b.narrow(x, z.Add(divisor.Mul(floor(v[x].Div(divisor), s.margin))))
	case expr.Element:
		return b.invertElement(args, z)
	case expr.AllDifferent:
		return mayFail(z) || b.invertDistinct(args)
	case expr.If:
		return b.invertChoice(x, args[1], args[2], z)
	case expr.Less, expr.LessEq, expr.Equal:
		return !z.IsPoint() || b.narrow(x, s.test.backward(v[x], z.Lo == 1))
	case expr.Not:
		return b.narrow(x, truth(mayFail(z), mayHold(z)))
	case expr.And, expr.Or:
		return !z.IsPoint() || b.invertJunction(args, z, (s.op == expr.And) == (z.Lo == 1))
	case expr.Popcount:
		return b.narrow(x, withFewOnes(v[x], z.Hi))
	case expr.Shl:
		return b.narrow(x, z.Div(shiftFactor(v[args[1]])))
	case expr.Shr:
		return b.narrow(x, z.Add(Interval{Lo: 0, Hi: 1}).Mul(shiftFactor(v[args[1]])))
	}
	return true
}

// invertSum leaves each term what the terms before and after it do not use up.
func (b *Bounder) invertSum(s *step, z Interval) bool {
	args, coefs := b.argsOf(s), b.coefs[s.from:s.to]
	b.terms = b.terms[:0]
	before := s.value
	for i, a := range args {
		term := times(coefs[i], b.wanted[a])
		b.terms = append(b.terms, before, term)
		before = before.Add(term)
	}
	for i := len(args) - 1; i >= 0; i-- {
		room, term := z.Sub(b.terms[2*i]), b.terms[2*i+1]
		if room.Lo > term.Lo || room.Hi < term.Hi {
			if !b.narrow(args[i], interval.MulInverse(b.wanted[args[i]], coefs[i], room)) {
				return false
			}
		}
		z = z.Sub(term)
	}
	return true
}

// invertPow uses log z = y*log x, and x = z^(1/y), for a base that is not negative.
func (b *Bounder) invertPow(x, y expr.ID, z Interval) bool {
	base, exponent := b.wanted[x], b.wanted[y]
	if base.Lo < 0 {
		return true
	}
	if !exponent.Contains(0) && !b.narrow(x, power.Enclose(z.Meet(atLeast(0)), interval.Point(1).Div(exponent))) {
		return false
	}
	log := elementary.Of(funcs.Log()).Enclose
	return base.Lo == 0 || b.steps[y].constant || b.narrow(y, interval.MulInverse(exponent, log(base), log(z)))
}

// invertExtreme keeps all arguments on one side, and puts one in z if only one can be there.
func (b *Bounder) invertExtreme(args []expr.ID, z, side Interval) bool {
	able, last := 0, expr.None
	for _, a := range args {
		if !b.narrow(a, side) {
			return false
		}
		if !b.wanted[a].Meet(z).IsEmpty() {
			able, last = able+1, a
		}
	}
	return able > 1 || able == 1 && b.narrow(last, z)
}

func (b *Bounder) invertChoice(test, then, otherwise expr.ID, z Interval) bool {
	fits := func(branch expr.ID) bool { return !b.wanted[branch].Meet(z).IsEmpty() }
	switch {
	case !b.narrow(test, truth(fits(then), fits(otherwise))):
		return false
	case !mayFail(b.wanted[test]):
		return b.narrow(then, z)
	case !mayHold(b.wanted[test]):
		return b.narrow(otherwise, z)
	}
	return true
}

// invertJunction gives the outcome z to all arguments, or to the only one that can have it.
func (b *Bounder) invertJunction(args []expr.ID, z Interval, all bool) bool {
	able, last := 0, expr.None
	for _, a := range args {
		if all && !b.narrow(a, z) {
			return false
		}
		if b.wanted[a].Contains(z.Lo) {
			able, last = able+1, a
		}
	}
	return all || able > 1 || able == 1 && b.narrow(last, z)
}
