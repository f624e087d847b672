package power

import (
	"math"
	"math/big"

	"github.com/cegio/cegio/funcs"
	"github.com/cegio/cegio/internal/num/elementary"
	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/num/precise"
)

// SelfLog is x*log(x), the logarithm of x^x, with its limit of 0 at 0. It falls
// to -1/e at 1/e, and then rises. It has no circuit.
type SelfLog struct{}

func log() elementary.Func { return elementary.Of(funcs.Log()) }

// Name implements elementary.Func.
func (SelfLog) Name() string { return "xlogx" }

// Domain implements elementary.Func.
func (SelfLog) Domain() elementary.Domain { return elementary.NonNegative }

// Enclose implements elementary.Func.
func (SelfLog) Enclose(x interval.Interval) interval.Interval {
	if x = x.Meet(nonNegative()); x.IsEmpty() {
		return x
	}
	y := selfLogAt(x.Lo).Hull(selfLogAt(x.Hi))
	if turn := (interval.Interval{Lo: 0.36787944117144228, Hi: 0.36787944117144239}); !x.Meet(turn).IsEmpty() {
		y.Lo = -turn.Hi
	}
	return y
}

func selfLogAt(x float64) interval.Interval {
	switch {
	case x == 0:
		return interval.Point(0)
	case math.IsInf(x, 1):
		return interval.Interval{Lo: math.MaxFloat64, Hi: x}
	}
	return log().Enclose(interval.Point(x)).Scale(x)
}

// Slope is log(x) + 1.
func (SelfLog) Slope(x, _ interval.Interval) interval.Interval {
	if x.Lo < 0 || x.Hi == 0 {
		return interval.Entire()
	}
	return log().Enclose(x).Add(interval.Point(1))
}

// Bend is 1/x.
func (SelfLog) Bend(x, _ interval.Interval) interval.Interval {
	if x.Lo < 0 || x.Hi == 0 {
		return interval.Entire()
	}
	return interval.Point(1).Div(x)
}

// Invert uses x = y/log(x), and that the function exceeds x beyond 3.
func (SelfLog) Invert(x, y interval.Interval) interval.Interval {
	if x = x.Meet(interval.Interval{Lo: 0, Hi: max(3, y.Hi)}); y.IsEmpty() {
		return y
	}
	if x.Lo == 0 && y.Contains(0) {
		return x
	}
	return interval.MulInverse(x, log().Enclose(x), y)
}

// Approx implements elementary.Func. At 0 it gives the slope at the least float64.
func (SelfLog) Approx(x float64) (f, slope float64) {
	if x == 0 {
		return 0, -744
	}
	l, _ := log().Approx(x)
	return x * l, l + 1
}

// Exact implements elementary.Func.
func (SelfLog) Exact(x *big.Rat) *big.Rat {
	if x.Sign() == 0 {
		return x
	}
	return log().Exact(x)
}

// Precise implements elementary.Func.
func (SelfLog) Precise(x precise.Interval) precise.Interval { return x.Mul(log().Precise(x)) }
