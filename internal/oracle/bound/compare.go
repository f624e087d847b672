package bound

import (
	"math"
	"math/big"

	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/problem/expr"
)

// edge is a rational end of a set of values, between its float64 neighbours.
type edge struct {
	at   Interval
	open bool // the end itself is outside the set
}

// reachedFromBelow reports whether a value up to hi can lie at or above the edge.
func (e edge) reachedFromBelow(hi float64) bool {
	if e.open {
		return hi > e.at.Lo
	}
	return hi >= e.at.Hi
}

// reachedFromAbove reports whether a value down to lo can lie at or below the edge.
func (e edge) reachedFromAbove(lo float64) bool {
	if e.open {
		return lo < e.at.Hi
	}
	return lo <= e.at.Lo
}

// comparison tests a value against a constant. It holds up to top, and fails
// from above on. An equality also holds only from top on, and fails up to below.
//
// Where the value moves in steps, a gap lies between holding and failing, and
// so a rounding error cannot leave a single grid point undecided.
type comparison struct {
	equality          bool
	top, above, below edge
}

func newComparison(op expr.Op, c, unit *big.Rat) *comparison {
	at := interval.FromRat(c)
	test := &comparison{
		equality: op == expr.Equal,
		top:      edge{at, op == expr.Less},
		above:    edge{at, op != expr.Less},
		below:    edge{at, true},
	}
	if unit == nil {
		return test
	}
	before := multipleBelow(c, unit)
	next := new(big.Rat).Add(before, unit)
	if op != expr.Less && next.Cmp(c) == 0 {
		next.Add(next, unit)
	} else if !test.equality {
		test.top = edge{at: interval.FromRat(before)}
	}
	test.above, test.below = edge{at: interval.FromRat(next)}, edge{at: interval.FromRat(before)}
	return test
}

// multipleBelow returns the greatest multiple of unit that is less than x.
func multipleBelow(x, unit *big.Rat) *big.Rat {
	k := new(big.Int).Mul(x.Num(), unit.Denom())
	k.Sub(k, big.NewInt(1)).Div(k, new(big.Int).Mul(x.Denom(), unit.Num()))
	return new(big.Rat).SetFrac(k.Mul(k, unit.Num()), unit.Denom())
}

func (c *comparison) failsBelow(a Interval) bool {
	return c.equality && c.below.reachedFromAbove(a.Lo)
}

func (c *comparison) forward(a Interval) Interval {
	if a.IsEmpty() {
		return a
	}
	holds := c.top.reachedFromAbove(a.Lo) && (!c.equality || c.top.reachedFromBelow(a.Hi))
	return truth(holds, c.above.reachedFromBelow(a.Hi) || c.failsBelow(a))
}

// backward returns the part of a that gives the outcome.
func (c *comparison) backward(a Interval, holds bool) Interval {
	if holds {
		if c.equality {
			return a.Meet(c.top.at)
		}
		return a.Meet(atMost(c.top.at.Hi))
	}
	part := interval.Empty()
	if c.above.reachedFromBelow(a.Hi) {
		part = a.Meet(atLeast(c.above.at.Lo))
	}
	if c.failsBelow(a) {
		part = part.Hull(a.Meet(atMost(c.below.at.Hi)))
	}
	return part
}

// truth returns the range of a condition.
func truth(mayHold, mayFail bool) Interval {
	switch {
	case mayHold && mayFail:
		return Interval{Lo: 0, Hi: 1}
	case mayHold:
		return Interval{Lo: 1, Hi: 1}
	case mayFail:
		return Interval{}
	}
	return interval.Empty()
}

func mayHold(c Interval) bool { return c.Hi > 0 }
func mayFail(c Interval) bool { return c.Lo < 1 }

func atMost(x float64) Interval  { return Interval{Lo: math.Inf(-1), Hi: x} }
func atLeast(x float64) Interval { return Interval{Lo: x, Hi: math.Inf(1)} }

func finite(x Interval) bool {
	return x.Lo >= -math.MaxFloat64 && x.Hi <= math.MaxFloat64 && x.Lo <= x.Hi
}
