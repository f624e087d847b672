package bound

import (
	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/num/polar"
	"github.com/cegio/cegio/internal/num/power"
	"github.com/cegio/cegio/internal/problem/expr"
)

// forward fills v with an enclosure of each node at those points of the box
// where the node is defined. The constant slots must be filled already.
func (t *Tape) forward(v []Interval, box Box) {
	t.load(v, box)
	for _, id := range t.live {
		v[id] = t.rounded(&t.steps[id], v)
	}
}

func (t *Tape) load(v []Interval, box Box) {
	for i, slot := range t.slots {
		if slot != expr.None {
			v[slot] = box[i]
		}
	}
}

// rounded is image, less the fractions that a whole node cannot take.
func (t *Tape) rounded(s *step, v []Interval) Interval {
	x := t.image(s, v)
	if s.whole && s.op < expr.Less {
		return x.Inward()
	}
	return x
}

// image encloses a node, given enclosures of its arguments.
func (t *Tape) image(s *step, v []Interval) Interval {
	args := t.argsOf(s)
	switch s.op {
	case expr.Const, expr.Pi:
		return s.value
	case expr.Sum:
		sum := s.value
		for i, c := range t.coefs[s.from:s.to] {
			sum = sum.Add(times(c, v[args[i]]))
		}
		return sum
	case expr.Mul:
		return v[args[0]].Mul(v[args[1]])
	case expr.Div:
		return v[args[0]].Div(v[args[1]])
	case expr.PowInt:
		return v[args[0]].PowInt(s.n)
	case expr.Pow:
		return power.Enclose(v[args[0]], v[args[1]])
	case expr.Call:
		return s.fn.Enclose(v[args[0]])
	case expr.Atan2:
		return polar.Angle(v[args[0]], v[args[1]])
	case expr.Abs:
		return v[args[0]].Abs()
	case expr.Min, expr.Max:
		return extreme(s.op, args, v)
	case expr.Floor:
		return floor(v[args[0]], s.margin)
	case expr.Mod:
		return remainder(v[args[0]], v[args[1]], s.margin)
	case expr.Element:
		return element(args, v)
	case expr.AllDifferent:
		return allDifferent(args, v)
	case expr.If:
		return choice(v[args[0]], v[args[1]], v[args[2]])
	case expr.Less, expr.LessEq, expr.Equal:
		return s.test.forward(v[args[0]])
	case expr.Not:
		return truth(mayFail(v[args[0]]), mayHold(v[args[0]]))
	case expr.And, expr.Or:
		return junction(s.op, args, v)
	case expr.Popcount:
		return popcount(v[args[0]])
	case expr.Shl, expr.Shr:
		return shift(s.op, v[args[0]], v[args[1]])
	}
	return bitwise(s.op, v[args[0]], v[args[1]])
}

// times multiplies by a coefficient, which is most often 1 or -1.
func times(coef, x Interval) Interval {
	switch {
	case coef.Lo != coef.Hi:
		return x.Mul(coef)
	case coef.Lo == 1:
		return x
	case coef.Lo == -1:
		return x.Neg()
	}
	return x.Scale(coef.Lo)
}

func extreme(op expr.Op, args []expr.ID, v []Interval) Interval {
	x := v[args[0]]
	for _, a := range args[1:] {
		if op == expr.Min {
			x = x.Min(v[a])
		} else {
			x = x.Max(v[a])
		}
	}
	return x
}

func floor(a Interval, margin float64) Interval {
	return a.Add(interval.Point(margin)).Floor()
}

// remainder encloses a - b*floor(a/b), which lies between 0 and b.
func remainder(a, b Interval, margin float64) Interval {
	return a.Sub(b.Mul(floor(a.Div(b), margin))).Meet(b.Hull(Interval{}))
}

func choice(test, then, otherwise Interval) Interval {
	x := interval.Empty()
	if mayHold(test) {
		x = then
	}
	if mayFail(test) {
		x = x.Hull(otherwise)
	}
	return x
}

// junction encloses And or Or. One argument can settle it, even if a later one
// is undefined; the other outcome needs them all.
func junction(op expr.Op, args []expr.ID, v []Interval) Interval {
	settled, all := false, true
	for _, a := range args {
		settles, passes := mayFail(v[a]), mayHold(v[a])
		if op == expr.Or {
			settles, passes = passes, settles
		}
		settled, all = settled || settles, all && passes
	}
	if op == expr.Or {
		return truth(settled, all)
	}
	return truth(all, settled)
}
