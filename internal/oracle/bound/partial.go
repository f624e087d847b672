package bound

import (
	"github.com/cegio/cegio/funcs"
	"github.com/cegio/cegio/internal/num/elementary"
	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/num/polar"
	"github.com/cegio/cegio/internal/num/power"
	"github.com/cegio/cegio/internal/problem/expr"
)

// partials fills d with one slope per argument of a node: between any two
// points that v encloses, the node changes by the sum of slope times change of
// argument. A jump has an infinite slope. The result is false, and the slopes
// are unbounded, if the node may be undefined.
func (t *Tape) partials(id expr.ID, v, d []Interval) (defined bool) {
	s, z := &t.steps[id], v[id]
	if !z.IsEmpty() && t.definedPartials(s, z, v, d) {
		return true
	}
	fill(d, interval.Entire())
	return false
}

func (t *Tape) definedPartials(s *step, z Interval, v, d []Interval) bool {
	args := t.argsOf(s)
	a := v[args[0]]
	switch s.op {
	case expr.Sum:
		copy(d, t.coefs[s.from:s.to])
	case expr.Mul:
		d[0], d[1] = v[args[1]], a
	case expr.Div:
		divisor := v[args[1]]
		d[0], d[1] = interval.Point(1).Div(divisor), z.Div(divisor).Neg()
		return !divisor.Contains(0)
	case expr.PowInt:
		d[0] = a.PowInt(s.n - 1).Scale(float64(s.n))
	case expr.Pow:
		return powPartials(a, v[args[1]], t.steps[args[1]].constant, d)
	case expr.Call:
		d[0] = s.fn.Slope(a, z)
		return d[0] != interval.Entire() && !d[0].IsEmpty() && s.fn.Domain().Covers(a, z)
	case expr.Atan2:
		d[0], d[1] = polar.Slopes(a, v[args[1]])
	case expr.Abs:
		d[0] = sign(a)
	case expr.Min, expr.Max:
		extremePartials(s.op, args, z, v, d)
	case expr.Element:
		return t.elementPartials(args, v, d)
	case expr.If:
		test := Interval{Lo: 0, Hi: 1}.Meet(a)
		d[0], d[1], d[2] = jump(test, interval.Entire()), test, interval.Point(1).Sub(test)
	case expr.Floor, expr.And, expr.Or:
		fill(d, jump(z, atLeast(0)))
		return s.op == expr.Floor || !anyEmpty(args, v)
	case expr.Not:
		d[0] = interval.Point(-1)
	case expr.Less, expr.LessEq:
		d[0], d[1] = jump(z, atMost(0)), Interval{}
	case expr.Mod:
		divisor := v[args[1]]
		fill(d, interval.Entire())
		if quotient := floor(a.Div(divisor), s.margin); quotient.IsPoint() {
			d[0], d[1] = interval.Point(1), quotient.Neg()
		}
		return !divisor.Contains(0)
	case expr.Shl, expr.Shr, expr.Popcount:
		fill(d, jump(z, interval.Entire()))
		return v[args[len(args)-1]].Lo >= 0
	default:
		fill(d, jump(z, interval.Entire()))
	}
	return true
}

func powPartials(base, exponent Interval, fixedExponent bool, d []Interval) bool {
	if base.Lo < 0 || base.Lo == 0 && (!fixedExponent || exponent.Lo <= 0 || base.Hi == 0) {
		return false
	}
	d[0], d[1] = exponent.Mul(power.Enclose(base, exponent.Sub(interval.Point(1)))), Interval{}
	if !fixedExponent {
		d[1] = power.Enclose(base, exponent).Mul(elementary.Of(funcs.Log()).Enclose(base))
	}
	return true
}

// extremePartials gives no slope to an argument that is never the extreme one.
func extremePartials(op expr.Op, args []expr.ID, z Interval, v, d []Interval) {
	able, last := 0, 0
	for i, a := range args {
		d[i] = Interval{}
		if op == expr.Min && v[a].Lo <= z.Hi || op == expr.Max && v[a].Hi >= z.Lo {
			d[i].Hi, able, last = 1, able+1, i
		}
	}
	if able == 1 {
		d[last].Lo = 1
	}
}

// sign encloses the slope of abs.
func sign(a Interval) Interval {
	switch {
	case a.Lo >= 0:
		return interval.Point(1)
	case a.Hi <= 0:
		return interval.Point(-1)
	}
	return Interval{Lo: -1, Hi: 1}
}

// jump returns the slope of a step function with the values z: none if it is constant.
func jump(z, slope Interval) Interval {
	if z.IsPoint() {
		return Interval{}
	}
	return slope
}

func fill(d []Interval, x Interval) {
	for i := range d {
		d[i] = x
	}
}

func anyEmpty(args []expr.ID, v []Interval) bool {
	for _, a := range args {
		if v[a].IsEmpty() {
			return true
		}
	}
	return false
}
