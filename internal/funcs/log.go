package funcs

import (
	"math"
	"math/big"

	"github.com/cegio/cegio/internal/interval"
	"github.com/cegio/cegio/internal/precise"
)

// Log is the natural logarithm.
type Log struct{}

// Name implements Func.
func (Log) Name() string { return "log" }

// Domain implements Func.
func (Log) Domain() Domain { return Positive }

// Enclose implements Func.
func (Log) Enclose(x Interval) Interval {
	if x.Hi <= 0 {
		return interval.Empty()
	}
	return increasing(x, logAt)
}

// Slope is 1/x.
func (Log) Slope(x, _ Interval) Interval {
	if x.Lo <= 0 {
		return interval.Entire()
	}
	return one().Div(x)
}

// Bend is -1/x^2.
func (Log) Bend(x, _ Interval) Interval {
	if x.Lo <= 0 {
		return interval.Entire()
	}
	return one().Div(x).Sqr().Neg()
}

// Invert implements Func.
func (Log) Invert(x, y Interval) Interval {
	if x = x.Meet(Exp{}.Enclose(y)); x.Hi <= 0 {
		return interval.Empty()
	}
	return x
}

// Approx implements Func.
func (Log) Approx(x float64) (f, slope float64) {
	switch {
	case math.IsInf(x, 1):
		return x, 0
	case x > 0:
		return logKernel(x), 1 / x
	}
	return math.NaN(), math.NaN()
}

// Exact implements Func.
func (Log) Exact(x *big.Rat) *big.Rat { return onlyAt(x, 1, 0) }

// Precise uses log(m * 2^k) = k log 2 + 2 atanh((m - 1)/(m + 1)), with m from
// 2/3 to 4/3.
func (Log) Precise(x precise.Interval) precise.Interval {
	if x.Sign() <= 0 || x.MagExp() > precise.MaxExp/2 || x.MigExp() < -precise.MaxExp/2 {
		return precise.Unknown()
	}
	k := x.Mul(precise.Int(3)).MagExp() - 2
	m, unit := x.Shift(-k), precise.Int(1)
	return precise.SmallAtanh(m.Sub(unit).Div(m.Add(unit))).Shift(1).Add(precise.Log2(x.Bits()).Mul(precise.Int(k)))
}

// logKernel returns log x within 6u, for a finite x > 0, by the identity of
// Precise with m from 0.707 to 1.415.
//
// As m - 1 is exact, s is within 2u. The series is cut off at under u/100, and
// all but its first term make up a hundredth of it, so log m is within 3.2u.
// It is no larger than the result, and adding k log 2 rounds twice more.
func logKernel(x float64) float64 {
	m, k := math.Frexp(x)
	if m < math.Sqrt2/2 {
		m, k = float64(2*m), k-1
	}
	s := (m - 1) / (m + 1)
	z := s * s
	q := horner(z, 2.0/21, 2.0/19, 2.0/17, 2.0/15, 2.0/13, 2.0/11, 2.0/9, 2.0/7, 2.0/5, 2.0/3)
	return math.FMA(float64(k), log2Hi, math.FMA(float64(k), log2Lo, math.FMA(s*z, q, 2*s)))
}

func logAt(x float64) Interval {
	switch {
	case x == 1:
		return Interval{}
	case x <= 0 || x > math.MaxFloat64:
		return interval.Entire()
	}
	return around(logKernel(x), 6)
}
