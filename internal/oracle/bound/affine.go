package bound

import (
	"math"

	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/problem/expr"
)

// A truncation has no slope, so the mean value form sees nothing of a
// fixed-point routine. Affine arithmetic (Comba and Stolfi) does: each node is a
// centre plus a weighted sum of symbols that range from -1 to 1. There is one
// for each variable, one for what each truncation drops, and one for the error
// of each linearization. The routine and the function that it approximates then
// cancel to first order, and so does an error that a later Newton step corrects.

const (
	// maxSymbols bounds the work on a node. Later errors go into its spread.
	maxSymbols = 48
	// roundoff is four times the relative error of one float64 operation.
	roundoff = 0x1p-51
)

// An affine form says that a node lies in rest + the sum of weights[i] times symbol i.
type affine struct {
	weights []float64
	rest    Interval
	reach   float64 // at least the sum of the weights' sizes
}

type affines struct {
	forms   []affine
	spans   []Interval // each node at the wanted points, where it is defined
	centres []Interval // scratch for the arguments of one node
	symbols int
}

// affine bounds the objective and the constraints by affine arithmetic.
func (b *Bounder) affine() bool {
	if b.forms == nil {
		b.forms, b.spans, b.centres = make([]affine, len(b.steps)), make([]Interval, len(b.steps)), make([]Interval, len(b.steps))
	}
	b.symbols = 0
	b.Work += 4 * b.cost
	for id := range expr.ID(len(b.steps)) {
		s, f, x := &b.steps[id], &b.forms[id], b.wanted[id]
		f.weights, f.rest, f.reach = f.weights[:0], x, 0
		if s.constant {
			b.spans[id] = x
			continue
		}
		if s.op == expr.Var {
			x = x.Meet(b.box[s.n])
		} else {
			b.spans[id] = b.image(s, b.spans)
			x = x.Meet(b.spans[id])
		}
		if s.op != expr.Var && !x.IsEmpty() && b.linearize(id, f) && finite(f.rest) && f.reach <= math.MaxFloat64 {
			x = x.Meet(f.rest.Add(Interval{Lo: -f.reach, Hi: f.reach}))
		} else {
			f.weights, f.rest, f.reach = f.weights[:0], Interval{Lo: math.Inf(-1), Hi: math.Inf(1)}, 0
		}
		if s.whole {
			x = x.Inward()
		}
		if b.spans[id] = x; x.IsEmpty() && s.strict {
			return false
		}
		if !(f.rest.Width() < x.Width()) { // the range alone says more
			f.weights, f.rest, f.reach = f.weights[:0], x, 0
		}
		if s.op != expr.Sum {
			b.nameRest(f)
		}
	}
	return b.raise(b.spans[b.problem.Objective].Lo)
}

// nameRest gives the uncertain part of a form a symbol, so that it can cancel later.
func (b *Bounder) nameRest(f *affine) {
	if b.symbols == maxSymbols || !finite(f.rest) || f.rest.Width() <= 0x1p-40*f.reach {
		return
	}
	centre := interval.Point(f.rest.Mid())
	radius := f.rest.Sub(centre).Mag()
	for len(f.weights) < b.symbols {
		f.weights = append(f.weights, 0)
	}
	f.weights, f.rest, f.reach = append(f.weights, radius), centre, interval.AddUp(f.reach, radius)
	b.symbols++
}

// accumulate adds k times a node to a form.
func (b *Bounder) accumulate(f *affine, k Interval, id expr.ID) {
	g, middle := &b.forms[id], k.Mid()
	for len(f.weights) < len(g.weights) {
		f.weights = append(f.weights, 0)
	}
	for i, w := range g.weights {
		f.weights[i] += float64(middle * w)
	}
	b.Work += int64(len(f.weights)) / 2
	if f.rest = f.rest.Add(times(k, g.rest)); len(g.weights) == 0 {
		return
	}
	rounded := interval.AddUp(f.reach, interval.MulUp(math.Abs(middle), g.reach))
	lost := interval.AddUp(interval.MulUp(roundoff, rounded), interval.MulUp(k.Width(), g.reach))
	lost = interval.AddUp(lost, 0x1p-1000) // for underflow
	f.rest, f.reach = f.rest.Add(Interval{Lo: -lost, Hi: lost}), 0
	for _, w := range f.weights {
		f.reach += math.Abs(w)
	}
	f.reach = interval.MulUp(f.reach, 1+maxSymbols*roundoff)
}

// linearize sets f to a node's form, and reports whether it has one. The node's span is its image.
func (b *Bounder) linearize(id expr.ID, f *affine) bool {
	s, one := &b.steps[id], interval.Point(1)
	args := b.argsOf(s)
	a, last := b.spans[args[0]], b.spans[args[len(args)-1]]
	switch f.rest = (Interval{}); s.op {
	case expr.Sum:
		f.rest = s.value
		for i, arg := range args {
			b.accumulate(f, b.coefs[int(s.from)+i], arg)
		}
	case expr.Floor:
		f.rest.Lo = -interval.SubUp(1, 2*s.margin)
		b.accumulate(f, one, args[0])
	case expr.Shl, expr.Shr:
		if !last.IsPoint() || last.Lo < 0 || last.Lo > 512 {
			return false
		}
		factor := powerOfTwo(last)
		if s.op == expr.Shr {
			factor = one.Div(factor)
			f.rest.Lo = -interval.SubUp(1, factor.Lo)
		}
		b.accumulate(f, factor, args[0])
	case expr.Mod, expr.BitAnd:
		modulus, margin := last, s.margin
		if s.op == expr.BitAnd { // with a mask of the lowest bits, it is a remainder
			modulus = last.Add(one)
			if fraction, _ := math.Frexp(modulus.Lo); fraction != 0.5 || !modulus.IsPoint() {
				return false
			}
		}
		quotient := floor(a.Div(modulus), margin)
		if !quotient.IsPoint() {
			return false
		}
		f.rest = quotient.Mul(modulus).Neg()
		b.accumulate(f, one, args[0])
	case expr.If, expr.Element:
		if s.op == expr.If && a == (Interval{}) {
			a = interval.Point(2)
		}
		if !a.IsPoint() || a.Lo < 1 || a.Lo >= float64(len(args)) {
			return false
		}
		b.accumulate(f, one, args[int(a.Lo)])
	case expr.Mul, expr.Div, expr.PowInt, expr.Pow, expr.Call, expr.Atan2, expr.Abs, expr.Min, expr.Max:
		return b.linearizeBySlopes(id, f)
	default:
		return false
	}
	return true
}

// linearizeBySlopes expands an operation about the middle of its arguments' spans.
func (b *Bounder) linearizeBySlopes(id expr.ID, f *affine) bool {
	s := &b.steps[id]
	args := b.argsOf(s)
	b.terms = append(b.terms[:0], b.coefs[s.from:s.to]...)
	slopes := b.terms
	for _, a := range args {
		if b.centres[a] = b.spans[a]; !finite(b.spans[a]) {
			return false
		} else if !b.steps[a].constant {
			b.centres[a] = interval.Point(b.spans[a].Mid())
		}
	}
	if !b.partials(id, b.spans, slopes) {
		return false
	}
	if s.op == expr.Mul { // x*y - c*d = d*(x - c) + x*(y - d)
		slopes[0] = b.centres[args[1]]
	}
	f.rest = b.image(s, b.centres)
	for i, a := range args {
		if b.steps[a].constant {
			continue
		} else if !finite(slopes[i]) {
			return false
		}
		slope := interval.Point(slopes[i].Mid())
		f.rest = f.rest.Add(slopes[i].Sub(slope).Mul(b.spans[a].Sub(b.centres[a]))).Sub(slope.Mul(b.centres[a]))
		b.accumulate(f, slope, a)
	}
	return true
}
