package local

import (
	"math"
	"math/bits"

	"github.com/cegio/cegio/funcs"
	"github.com/cegio/cegio/internal/num/elementary"
	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/num/polar"
	"github.com/cegio/cegio/internal/num/power"
	"github.com/cegio/cegio/internal/problem/expr"
)

// number returns a node's value, and leaves its slopes in d.
func (m *model) number(n *node, d []float64) float64 {
	switch n.Op {
	case expr.Const:
		return n.constant
	case expr.Pi:
		return math.Pi
	case expr.Sum:
		sum := n.constant
		for i, a := range n.Args {
			sum, d[i] = sum+float64(n.coefs[i]*m.value[a]), n.coefs[i]
		}
		return sum
	case expr.Min, expr.Max:
		return m.value[n.Args[pick(n.Args, m.value, n.Op == expr.Max, d)]]
	case expr.Element:
		return m.element(n.Args, d)
	case expr.If:
		branch := 2 - int(m.value[n.Args[0]])
		clear(d)
		d[branch] = 1
		return m.value[n.Args[branch]]
	}
	if a := m.value[n.Args[0]]; len(n.Args) == 1 {
		z, slope := unary(n, a)
		d[0] = slope
		return z
	}
	return binary(n.Op, m.value[n.Args[0]], m.value[n.Args[1]], d)
}

// pick returns the place of the greatest or least of the arguments, and gives it the whole slope.
func pick(args []expr.ID, values []float64, greatest bool, d []float64) int {
	best := 0
	for i, a := range args {
		if x, y := values[a], values[args[best]]; greatest && x > y || !greatest && x < y {
			best = i
		}
	}
	clear(d)
	d[best] = 1
	return best
}

func unary(n *node, a float64) (z, slope float64) {
	switch n.Op {
	case expr.PowInt:
		lower := 1.0
		for k, square := n.N-1, a; k > 0; k, square = k/2, square*square {
			if k%2 == 1 {
				lower *= square
			}
		}
		return lower * a, lower * float64(n.N)
	case expr.Call:
		return n.Func.Approx(a)
	case expr.Abs:
		return math.Abs(a), math.Copysign(1, a)
	case expr.Floor:
		return math.Floor(a), 0
	}
	return float64(bits.OnesCount64(uint64(toInt(a)))), 0
}

// toInt converts alike on all processors, also where a is out of range.
func toInt(a float64) int64 {
	if math.Abs(a) < 1<<62 {
		return int64(a)
	}
	return 0
}

func binary(op expr.Op, a, b float64, d []float64) float64 {
	d[0], d[1] = 0, 0
	switch op {
	case expr.Mul:
		d[0], d[1] = b, a
		return a * b
	case expr.Div:
		d[0], d[1] = 1/b, -a/(b*b)
		return a / b
	case expr.Pow:
		enclosure := power.Enclose(point(a), point(b))
		if enclosure.IsEmpty() {
			return math.NaN()
		}
		z := enclosure.Mid()
		if a > 0 {
			d[0], d[1] = z*b/a, z*logarithm(a)
		}
		return z
	case expr.Atan2:
		z, byA, byB := polar.Approx(a, b)
		d[0], d[1] = byA, byB
		return z
	case expr.Mod:
		d[0], d[1] = 1, -math.Floor(a/b)
		return a + float64(b*d[1])
	case expr.Shl:
		return math.Ldexp(a, int(min(toInt(b), 2000)))
	case expr.Shr:
		return math.Floor(math.Ldexp(a, -int(min(toInt(b), 1000))))
	case expr.BitAnd:
		return float64(toInt(a) & toInt(b))
	case expr.BitOr:
		return float64(toInt(a) | toInt(b))
	}
	return float64(toInt(a) ^ toInt(b))
}

// logarithm is the same on every processor.
func logarithm(x float64) float64 {
	log, _ := elementary.Of(funcs.Log()).Approx(x)
	return log
}

func point(x float64) interval.Interval {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return interval.Empty()
	}
	return interval.Point(x)
}

// condition returns a truth value and an excess, and leaves the slopes of the
// excess in d. Where values move in steps, the excess changes sign between two of them.
func (m *model) condition(n *node, d []float64) (value, excess float64) {
	switch {
	case len(n.Args) == 0 && n.Op == expr.And:
		excess = -1
	case len(n.Args) == 0:
		excess = 1
	case n.Op == expr.And, n.Op == expr.Or:
		excess = m.excess[n.Args[pick(n.Args, m.excess, n.Op == expr.And, d)]]
	case n.Op == expr.AllDifferent:
		excess = m.clashes(n.Args) - 0.5
	case n.Op == expr.Not:
		d[0] = -1
		return 1 - m.value[n.Args[0]], -m.excess[n.Args[0]]
	default:
		excess, d[0] = m.value[n.Args[0]]-m.value[n.Args[1]], 1
		if n.Op == expr.Equal {
			excess, d[0] = math.Abs(excess), math.Copysign(1, excess)
			if n.tight && excess <= noise*m.size[n.Args[0]] {
				excess = 0
			}
		}
		excess -= float64(n.spacing / 2)
	}
	if excess < 0 || excess == 0 && n.Op != expr.Less {
		return 1, excess
	}
	return 0, excess
}
