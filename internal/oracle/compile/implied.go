package compile

import (
	"math"
	"math/big"
	"slices"

	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/num/polar"
	"github.com/cegio/cegio/internal/problem/expr"
)

// implied returns bounds on the objective's parts that hold wherever it is
// below t. They add nothing in logic, but a solver would take long to learn
// them through adders: a small sum of squares has small terms, whose bases are
// small and so have idle high bits.
func (c *Circuit) implied(t *big.Rat) []Lit {
	spans := make([]interval.Interval, len(c.nodes))
	for id, n := range c.nodes {
		spans[id] = n.span
	}
	known, top := slices.Clone(spans), c.problem.Objective
	spans[top] = spans[top].Meet(interval.Interval{Lo: math.Inf(-1), Hi: interval.FromRat(t).Hi})
	var lits []Lit
	for id := top; id >= 0; id-- {
		span := spans[id]
		if span.IsEmpty() {
			return []Lit{truth(false)}
		}
		if span == known[id] {
			continue // nothing narrowed it, so it may not even be defined
		}
		e := c.at(id)
		contract(e, span, spans)
		if id == top || pushable(e) || c.nodes[id].word == nil {
			continue
		}
		if span.Hi < known[id].Hi {
			lits = append(lits, c.compare(id, new(big.Rat).SetFloat64(span.Hi), false))
		}
		if span.Lo > known[id].Lo {
			lits = append(lits, -c.compare(id, new(big.Rat).SetFloat64(span.Lo), true))
		}
	}
	return lits
}

// contract narrows the spans of a node's arguments, given that the node is
// defined and lies in y. It leaves alone arguments that may then be undefined.
func contract(e *expr.Node, y interval.Interval, spans []interval.Interval) {
	arg := func(i int) *interval.Interval { return &spans[e.Args[i]] }
	meet := func(x *interval.Interval, lo, hi float64) { *x = x.Meet(interval.Interval{Lo: lo, Hi: hi}) }
	switch e.Op {
	case expr.Sum:
		contractSum(e, y, spans)
	case expr.Mul:
		*arg(0) = interval.MulInverse(*arg(0), *arg(1), y)
		*arg(1) = interval.MulInverse(*arg(1), *arg(0), y)
	case expr.Div:
		*arg(0) = arg(0).Meet(y.Mul(*arg(1)))
		*arg(1) = interval.MulInverse(*arg(1), y, *arg(0))
	case expr.PowInt:
		*arg(0) = interval.PowInverse(*arg(0), e.N, y)
	case expr.Abs:
		*arg(0) = interval.AbsInverse(*arg(0), y)
	case expr.Call:
		*arg(0) = e.Func.Invert(*arg(0), y)
	case expr.Atan2:
		*arg(0), *arg(1) = polar.Invert(*arg(0), *arg(1), y)
	case expr.Floor:
		meet(arg(0), math.Ceil(y.Lo), interval.AddUp(math.Floor(y.Hi), 1))
	case expr.Max:
		for i := range e.Args {
			meet(arg(i), math.Inf(-1), y.Hi)
		}
	case expr.Min:
		for i := range e.Args {
			meet(arg(i), y.Lo, math.Inf(1))
		}
	}
}

// contractSum bounds each term by y less the terms before it and after it.
func contractSum(e *expr.Node, y interval.Interval, spans []interval.Interval) {
	coefs := make([]interval.Interval, len(e.Args))
	before := make([]interval.Interval, len(e.Args)+1)
	before[0] = interval.FromRat(e.Value)
	for i, a := range e.Args {
		coefs[i] = interval.FromRat(e.Coefs[i])
		before[i+1] = before[i].Add(coefs[i].Mul(spans[a]))
	}
	for i, a := range slices.Backward(e.Args) {
		term := coefs[i].Mul(spans[a])
		spans[a] = interval.MulInverse(spans[a], coefs[i], y.Sub(before[i]))
		y = y.Sub(term)
	}
}
