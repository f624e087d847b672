package compile

import (
	"math"
	"math/big"
	"slices"

	"github.com/cegio/cegio/fixedpoint"
	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/num/polar"
	"github.com/cegio/cegio/internal/num/power"
	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/problem/expr"
)

// maxExtraBits limits how much finer than Options.Precision a part may be.
const maxExtraBits = 256

func (c *Circuit) at(id expr.ID) *expr.Node { return c.problem.Graph.Node(id) }

// unit returns a number of which the node is always a multiple, or nil.
func (c *Circuit) unit(id expr.ID) *big.Rat {
	if int(id) < len(c.problem.Units) {
		return c.problem.Units[id]
	}
	return nil
}

// analyze fills in what is known of each node before anything is built.
func (c *Circuit) analyze() {
	c.nodes = make([]node, c.problem.Graph.Len())
	for id := range c.nodes {
		n, e := &c.nodes[id], c.at(expr.ID(id))
		n.span, n.total, n.frac = c.enclose(e), c.alwaysDefined(e), math.MinInt32
		if c.opts.Ranges != nil {
			n.span = n.span.Meet(c.opts.Ranges[id])
		}
		if n.span.IsEmpty() {
			n.span, n.total = interval.Entire(), false
		}
		for _, a := range e.Args {
			c.nodes[a].uses++
		}
	}
	c.nodes[c.problem.Objective].uses++
	c.nodes[c.problem.Objective].frac = c.opts.Precision
	for id := range slices.Backward(c.nodes) {
		n, e := &c.nodes[id], c.at(expr.ID(id))
		if e.Op.IsCondition() || n.uses == 0 {
			n.frac = c.opts.Precision
		}
		// Gains are slopes, which only hold for errors well below a node's size.
		if _, size := math.Frexp(n.span.Mag()); finite(n.span) {
			n.frac = max(n.frac, c.opts.Precision/2-size)
		}
		for i, a := range e.Args {
			c.nodes[a].frac = max(c.nodes[a].frac, min(c.argumentBits(e, n, i), c.opts.Precision+maxExtraBits))
		}
	}
}

// enclose bounds a node by the spans of its arguments.
func (c *Circuit) enclose(e *expr.Node) interval.Interval {
	arg := func(i int) interval.Interval { return c.nodes[e.Args[i]].span }
	fold := func(op func(a, b interval.Interval) interval.Interval) interval.Interval {
		x := arg(0)
		for i := 1; i < len(e.Args); i++ {
			x = op(x, arg(i))
		}
		return x
	}
	switch e.Op {
	case expr.Const:
		return interval.FromRat(e.Value)
	case expr.Pi:
		return interval.Pi()
	case expr.Var:
		return spanOf(c.vars[e.N].word)
	case expr.Sum:
		x := interval.FromRat(e.Value)
		for i, k := range e.Coefs {
			x = x.Add(interval.FromRat(k).Mul(arg(i)))
		}
		return x
	case expr.Mul:
		return fold(interval.Interval.Mul)
	case expr.Div:
		return fold(interval.Interval.Div)
	case expr.Min:
		return fold(interval.Interval.Min)
	case expr.Max:
		return fold(interval.Interval.Max)
	case expr.Atan2:
		return fold(polar.Angle)
	case expr.Pow:
		return fold(power.Enclose)
	case expr.PowInt:
		return arg(0).PowInt(e.N)
	case expr.Call:
		return e.Func.Enclose(arg(0))
	case expr.Abs:
		return arg(0).Abs()
	case expr.Floor:
		return arg(0).Floor()
	case expr.Mod:
		return arg(1).Hull(interval.Point(0))
	case expr.Element:
		x := interval.Empty()
		for k := 1; k < len(e.Args); k++ {
			x = x.Hull(arg(k))
		}
		return x
	case expr.If:
		return arg(1).Hull(arg(2))
	}
	if e.Op.IsCondition() {
		return interval.Interval{Lo: 0, Hi: 1}
	}
	return interval.Entire() // a bit operation, which its word will bound
}

// alwaysDefined reports whether the spans show a node to be defined throughout the box.
func (c *Circuit) alwaysDefined(e *expr.Node) bool {
	for _, a := range e.Args {
		if !c.nodes[a].total {
			return false
		}
	}
	if len(e.Args) == 0 {
		return true
	}
	first, last := c.nodes[e.Args[0]].span, c.nodes[e.Args[len(e.Args)-1]].span
	switch e.Op {
	case expr.Element:
		return first.Lo >= 1 && first.Hi < float64(len(e.Args))
	case expr.Div, expr.Mod:
		return !last.Contains(0)
	case expr.Pow:
		return first.Lo > 0 || first.Lo == 0 && last.Lo >= 0
	case expr.Shl, expr.Shr:
		return last.Lo >= 0
	case expr.Popcount:
		return last.Lo >= 0 || c.neverNegative(e.Args[0])
	case expr.Call:
		return e.Func.Domain().Covers(first, e.Func.Enclose(first))
	}
	return true
}

// neverNegative sees through a mask, which spans do not.
func (c *Circuit) neverNegative(id expr.ID) bool {
	e := c.at(id)
	return e.Op == expr.BitAnd && max(c.nodes[e.Args[0]].span.Lo, c.nodes[e.Args[1]].span.Lo) >= 0
}

// argumentBits returns the fraction bits for argument i of a node: the node's
// own, and more by as much as it can magnify the argument's error.
func (c *Circuit) argumentBits(e *expr.Node, n *node, i int) int {
	x := c.nodes[e.Args[i]].span
	gain := interval.Point(1)
	switch e.Op {
	case expr.Sum:
		return n.frac + rational.Log2(e.Coefs[i])
	case expr.Mul:
		gain = c.nodes[e.Args[1-i]].span
	case expr.PowInt:
		gain = x.PowInt(e.N - 1).Scale(float64(e.N))
	case expr.Call:
		gain = e.Func.Slope(x, n.span)
	case expr.Div:
		if i == 1 {
			gain = n.span
		}
		gain = gain.Div(c.nodes[e.Args[1]].span)
	case expr.Atan2:
		byY, byX := polar.Slopes(c.nodes[e.Args[0]].span, c.nodes[e.Args[1]].span)
		gain = byY.Hull(byX)
	case expr.Pow:
		gain = interval.Entire()
	case expr.Abs, expr.Min, expr.Max, expr.If:
	default:
		return max(n.frac, c.opts.Precision) // steps are as sharp as comparisons
	}
	if !finite(gain) {
		return n.frac + c.opts.Precision/2
	}
	_, bits := math.Frexp(gain.Mag())
	return n.frac + min(bits, 2*c.opts.Precision+gainAllowance)
}

// gainAllowance caps, with twice the precision, the bits spent on one gain. The
// steepest place in the box is seldom where the optimum is, and if it is, the
// search will ask for more precision.
const gainAllowance = 8

// spanOf encloses the true value of a word that is not wild.
func spanOf(w fixedpoint.Word) interval.Interval {
	lo, hi := w.Range()
	return interval.FromRat(rational.Sub(lo, w.ErrorBound())).Hull(interval.FromRat(rational.Add(hi, w.ErrorBound())))
}
