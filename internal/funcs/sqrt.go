package funcs

import (
	"math"
	"math/big"

	"github.com/cegio/cegio/internal/interval"
	"github.com/cegio/cegio/internal/precise"
)

// Sqrt is the square root.
type Sqrt struct{}

// Name implements Func.
func (Sqrt) Name() string { return "sqrt" }

// Domain implements Func.
func (Sqrt) Domain() Domain { return NonNegative }

// Enclose implements Func.
func (Sqrt) Enclose(x Interval) Interval { return x.Sqrt() }

// Slope is 1/(2y).
func (Sqrt) Slope(x, y Interval) Interval {
	if x.Lo < 0 || x.Hi == 0 {
		return interval.Entire()
	}
	return interval.Point(0.5).Div(y.Meet(nonNegative()))
}

// Bend is -1/(4y^3).
func (s Sqrt) Bend(x, y Interval) Interval { return s.Slope(x, y).PowInt(3).Scale(-2) }

// Invert implements Func.
func (Sqrt) Invert(x, y Interval) Interval { return x.Meet(y.Meet(nonNegative()).Sqr()) }

// Approx implements Func.
func (Sqrt) Approx(x float64) (f, slope float64) {
	f = math.Sqrt(x)
	return f, 0.5 / math.Abs(f)
}

// Exact implements Func.
func (Sqrt) Exact(x *big.Rat) *big.Rat { return ExactRoot(x, 2) }

// Precise implements Func.
func (Sqrt) Precise(x precise.Interval) precise.Interval { return x.Sqrt() }
