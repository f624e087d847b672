package rewrite

import (
	"math"

	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/num/polar"
	"github.com/cegio/cegio/internal/num/power"
	"github.com/cegio/cegio/internal/problem/expr"
)

// span encloses the values of f within the bounds.
func (f form) span() interval.Interval {
	span := f.constant.enclose()
	for _, t := range f.terms {
		span = span.Add(t.coef.enclose().Mul(t.node.span))
	}
	return span
}

func (f form) neverNegative() bool {
	if f.isConstant() {
		return f.constant.sign() >= 0
	}
	span := f.span()
	return span.Lo >= 0 || span.Hi > 0 && span.Lo > -f.unit().enclose().Lo
}

// certainSign returns the sign that f always has, or 0.
func (f form) certainSign() int {
	if f.isConstant() {
		return f.constant.sign()
	}
	switch span := f.span(); {
	case span.Lo > 0:
		return 1
	case span.Hi < 0:
		return -1
	}
	return 0
}

// snapSpan narrows the span by the unit, which undoes outward rounding at 0.
func (n *node) snapSpan() {
	if n.isWhole() {
		n.span = n.span.Inward()
	} else if unit := n.unit.enclose().Lo; n.span.Lo < 0 && n.span.Lo > -unit {
		n.span.Lo = 0
	} else if n.span.Hi > 0 && n.span.Hi < unit {
		n.span.Hi = 0
	}
	if n.span.IsEmpty() {
		n.span = interval.Entire() // defined nowhere, which the guards will say
	}
}

// spanOf derives the span of a node from its arguments.
func spanOf(n *node) interval.Interval {
	switch {
	case n.op.IsCondition():
		return interval.Interval{Lo: 0, Hi: 1}
	case n.op == expr.Const || n.op == expr.Sum:
		return n.sum.span()
	case n.op == expr.Pi:
		return interval.Pi()
	}
	x := n.args[0].span
	switch n.op {
	case expr.PowInt:
		return x.PowInt(n.n)
	case expr.Call:
		return n.fn.Enclose(x)
	case expr.Abs:
		return x.Abs()
	case expr.Floor:
		return x.Floor()
	case expr.Popcount:
		return interval.Interval{Lo: 0, Hi: bitLength(x.Hi)}
	case expr.Element:
		return elementSpan(n.args[1:])
	case expr.If:
		return n.args[1].span.Hull(n.args[2].span)
	case expr.Mod:
		return modSpan(x, n.args[1].span, n.unit.enclose().Lo)
	}
	for _, a := range n.args[1:] {
		x = binarySpan(n.op, x, a.span)
	}
	return x
}

func binarySpan(op expr.Op, x, y interval.Interval) interval.Interval {
	switch op {
	case expr.Mul:
		return x.Mul(y)
	case expr.Div:
		return x.Div(y)
	case expr.Min:
		return x.Min(y)
	case expr.Max:
		return x.Max(y)
	case expr.Atan2:
		return polar.Angle(x, y)
	case expr.Pow:
		return power.Enclose(x, y)
	case expr.Shl:
		return x.Mul(twoToThe(y))
	case expr.Shr:
		return x.Div(twoToThe(y)).Floor()
	}
	return bitwiseSpan(op, x, y)
}

// modSpan encloses a remainder, which stays at least unit short of the divisor.
func modSpan(x, y interval.Interval, unit float64) interval.Interval {
	span := interval.Interval{Lo: min(0, interval.AddDown(y.Lo, unit)), Hi: max(0, interval.SubUp(y.Hi, unit))}
	if x.Lo >= 0 && y.Lo >= 0 {
		span.Hi = min(span.Hi, x.Hi)
	}
	return span
}

// twoToThe encloses 2^n for the whole numbers n >= 0 in x.
func twoToThe(x interval.Interval) interval.Interval {
	const maxFinite = 1023
	return interval.Interval{
		Lo: math.Ldexp(1, int(min(max(x.Lo, 0), maxFinite))),
		Hi: math.Ldexp(1, int(min(max(x.Hi, 0), maxFinite+1))),
	}
}

// bitLength bounds the number of bits of the whole numbers from 0 to x.
func bitLength(x float64) float64 {
	if math.IsInf(x, 1) {
		return x
	}
	_, exp := math.Frexp(max(x, 0))
	return float64(exp)
}

func bitwiseSpan(op expr.Op, x, y interval.Interval) interval.Interval {
	limit := twoToThe(interval.Interval{Hi: bitLength(max(x.Mag(), y.Mag()))}).Hi
	span := interval.Interval{Lo: -limit, Hi: interval.SubUp(limit, 1)}
	if op == expr.BitAnd {
		for _, a := range []interval.Interval{x, y} {
			if a.Lo >= 0 {
				span = span.Meet(interval.Interval{Lo: 0, Hi: a.Hi})
			}
		}
	} else if x.Lo >= 0 && y.Lo >= 0 {
		span.Lo = 0
	}
	return span
}
