package lemma

import (
	"math/big"
	"slices"

	"github.com/cegio/cegio/funcs"
	"github.com/cegio/cegio/internal/num/elementary"
	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/problem/expr"
)

// A monomial is a product of powers of nodes that are not negative. It is concave
// if the exponents are positive and add up to 1 at most. It is convex if none is
// positive, or just one is and they add up to 1 at least (Maranas and Floudas).
// With positive nodes it is also the exponential of a sum of logarithms, as in
// geometric programming, and that relaxes far better than a chain of products.

// findMonomials visits the largest monomials.
func (f *finder) findMonomials() {
	outermost := make([]bool, f.Graph.Len())
	outermost[f.problem.Objective] = true
	for id := expr.ID(len(outermost) - 1); id >= 0 && f.room > 0; id-- {
		if int(id) < len(f.Defined) && !f.Defined[id] {
			continue
		}
		if f.powers(id) == nil {
			for _, a := range f.node(id).Args {
				outermost[a] = true
			}
			continue
		}
		if !outermost[id] || f.shaped[id] || f.expanded[id] != nil {
			continue
		}
		const maxSteps = 256
		exponents, open := &sum{}, []term{{f.one, id}}
		for steps := 0; len(open) > 0; steps++ {
			t := open[0]
			factors := f.powers(t.node)
			if open = open[1:]; factors == nil || steps >= maxSteps || rational.Size(t.coef) > 256 {
				exponents.add(t.coef, t.node)
				continue
			}
			for _, factor := range factors {
				open = append(open, term{rational.Mul(t.coef, factor.coef), factor.node})
			}
		}
		if len(exponents.list) > 1 {
			f.addMonomial(id, exponents.list)
		}
	}
}

// powers writes a node as a product of powers of its arguments, if those are not negative. The coefs are the exponents.
func (f *finder) powers(id expr.ID) (factors []term) {
	switch n, one := f.node(id), f.one; {
	case n.Op == expr.Mul:
		factors = []term{{one, n.Args[0]}, {one, n.Args[1]}}
	case n.Op == expr.Div && f.node(n.Args[0]).Op == expr.Const && f.node(n.Args[0]).Value.Cmp(one) == 0:
		factors = []term{{rational.Int(-1), n.Args[1]}}
	case n.Op == expr.Div:
		factors = []term{{one, n.Args[0]}, {rational.Int(-1), n.Args[1]}}
	case n.Op == expr.PowInt:
		factors = []term{{rational.Int(int64(n.N)), n.Args[0]}}
	case n.Op == expr.Pow && f.isCurve(n):
		factors = []term{{f.node(n.Args[1]).Value, n.Args[0]}}
	case isRoot(n):
		factors = []term{{big.NewRat(1, 2), n.Args[0]}}
	}
	if slices.ContainsFunc(factors, func(t term) bool { return !(f.rangeOf(t.node).Lo >= 0) }) {
		return nil
	}
	return factors
}

func (f *finder) addMonomial(id expr.ID, factors []term) {
	s, degree, one := Shape{Node: id}, new(big.Rat), f.one
	rising, plain, positive := 0, 0, true
	for _, t := range factors {
		if t.coef.Sign() == 0 {
			return
		} else if t.coef.Sign() > 0 {
			rising++
		}
		if t.coef.Cmp(one) == 0 {
			plain++
		}
		s.Args, s.Numbers = append(s.Args, t.node), append(s.Numbers, interval.FromRat(t.coef))
		degree, positive = degree.Add(degree, t.coef), positive && f.rangeOf(t.node).Lo > 0
	}
	switch {
	case rising == len(factors) && degree.Cmp(one) <= 0:
		s.Kind = ConcaveMonomial
		f.addShape(s)
	case rising == 0 && !positive, rising == 1 && degree.Cmp(one) >= 0:
		s.Kind = ConvexMonomial
		f.addShape(s)
	}
	// McCormick's planes are already the best for x*y, and for x/y nearly so.
	if positive && (len(factors) > 2 || plain == 0 || plain == 1 && degree.Sign() != 0) {
		logs, value := &sum{}, &sum{}
		for _, t := range factors {
			logs.add(t.coef, f.Graph.Call(elementary.Of(funcs.Log()), t.node))
		}
		value.add(one, f.Graph.Call(elementary.Of(funcs.Exp()), f.nodeOf(logs)))
		f.equate(id, value)
		f.room -= 2 * len(factors)
	}
}
