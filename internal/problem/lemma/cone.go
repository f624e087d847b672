package lemma

import (
	"math"
	"math/big"
	"slices"

	"github.com/cegio/cegio/funcs"
	"github.com/cegio/cegio/internal/num/elementary"
	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/problem/expr"
)

// Some functions are convex although the operations in them are not: a norm is a
// concave root of convex squares, and the perspective t*f(x/t) of a convex f is a
// product and a quotient (Boyd and Vandenberghe). Convex hulls of disjunctions are made of the latter.

func (f *finder) isSquare(id expr.ID) bool { return f.node(id).Op == expr.PowInt && f.node(id).N == 2 }

func isCall(n *expr.Node, f funcs.Func) bool { return n.Op == expr.Call && n.Func == elementary.Of(f) }

func isRoot(n *expr.Node) bool { return isCall(n, funcs.Sqrt()) }

// findNorm finds the root of a sum of squares, and the logarithm of a sum of exponentials.
func (f *finder) findNorm(id expr.ID, n *expr.Node) {
	s, fits := Shape{Kind: Norm, Node: id}, f.isSquare
	if isCall(n, funcs.Log()) {
		s.Kind, fits = LogSumExp, func(a expr.ID) bool { return isCall(f.node(a), funcs.Exp()) }
	} else if !isRoot(n) {
		return
	}
	under := f.flat(n.Args[0])
	for _, t := range under.terms() {
		if t.coef.Sign() < 0 || !fits(t.node) {
			return
		}
		s.Args, s.Numbers = append(s.Args, f.node(t.node).Args[0]), append(s.Numbers, interval.FromRat(t.coef))
	}
	if s.Numbers = append(s.Numbers, interval.FromRat(&under.constant)); under.constant.Sign() >= 0 && len(s.Args) > 0 {
		f.addShape(s)
	}
}

// findCone takes the root of both sides where a sum of squares is at most z^2 or y*z, with y, z >= 0.
func (f *finder) findCone(c comparison) {
	row := f.flat(c.side)
	for i, limit := range [...]*big.Rat{c.hi, c.lo} {
		sign := 1 - 2*i
		opposed := slices.DeleteFunc(row.terms(), func(t term) bool { return t.coef.Sign() == sign && f.isSquare(t.node) })
		if limit == nil || len(opposed) != 1 || len(row.terms()) < 2 || opposed[0].coef.Sign() == sign || f.room <= 0 {
			continue
		}
		n, squares, scale := f.node(opposed[0].node), &sum{}, rational.Neg(opposed[0].coef)
		if squares.add(rational.Quo(rational.Sub(&row.constant, limit), scale), expr.None); squares.constant.Sign() < 0 ||
			n.Op != expr.Mul && !f.isSquare(opposed[0].node) || slices.ContainsFunc(n.Args, func(a expr.ID) bool { return f.rangeOf(a).Lo < 0 }) {
			continue
		}
		for _, t := range row.terms() {
			if t.node != opposed[0].node {
				squares.add(rational.Quo(t.coef, scale), t.node)
			}
		}
		root := elementary.Of(funcs.Sqrt())
		norm, top := f.Graph.Call(root, f.nodeOf(squares)), n.Args[0]
		if f.findNorm(norm, f.node(norm)); n.Op == expr.Mul {
			top = f.Graph.Call(root, opposed[0].node)
			f.addShape(Shape{ConcaveMonomial, top, n.Args, []interval.Interval{interval.Point(0.5), interval.Point(0.5)}})
		}
		gap := &sum{}
		gap.add(f.one, top)
		gap.add(rational.Int(-1), norm)
		f.Set.Ranges = append(f.Set.Ranges, Range{Node: f.nodeOf(gap), Within: interval.Interval{Hi: math.Inf(1)}})
	}
}

// findPerspective cancels t in t*(x/t + ...), and splits (x^2 + y^2)/t, for t >= 0.
func (f *finder) findPerspective(id expr.ID, n *expr.Node) {
	switch n.Op {
	case expr.Div:
		if t := n.Args[1]; f.rangeOf(t).Lo >= 0 && slices.ContainsFunc(f.flat(n.Args[0]).terms(), func(a term) bool { return f.isCurve(f.node(a.node)) || f.node(a.node).Op == expr.Mul }) {
			s := &sum{}
			f.addQuotient(s, f.one, n.Args[0], t)
			f.equate(id, s)
		}
	case expr.Mul:
		for i, t := range n.Args {
			if f.rangeOf(t).Lo >= 0 && !f.covered[id] && f.divides(t, n.Args[1-i], 2) {
				s := f.scaled(t, n.Args[1-i])
				f.covered[id], f.expanded[id] = true, s.all()
				f.equate(id, s)
			}
		}
	}
}

// isCurve reports whether a node is a function of its first argument alone.
func (f *finder) isCurve(n *expr.Node) bool {
	return n.Op == expr.Call || n.Op == expr.PowInt || n.Op == expr.Pow && f.node(n.Args[1]).Op == expr.Const
}

// powerOf returns k if a node is a quotient by t^k, for k = 1 or 2, and else 0.
func (f *finder) powerOf(t expr.ID, n *expr.Node) int {
	switch {
	case n.Op != expr.Div:
	case n.Args[1] == t:
		return 1
	case f.isSquare(n.Args[1]) && f.node(n.Args[1]).Args[0] == t:
		return 2
	}
	return 0
}

// divides reports whether a quotient by t is in a sum, or in a sum under fewer curves than the depth.
func (f *finder) divides(t, id expr.ID, depth int) bool {
	return depth > 0 && slices.ContainsFunc(f.flat(id).terms(), func(a term) bool {
		n := f.node(a.node)
		return f.powerOf(t, n) > 0 || f.isCurve(n) && f.divides(t, n.Args[0], depth-1)
	})
}

// scaled returns t times a node.
func (f *finder) scaled(t, id expr.ID) *sum {
	s := &sum{}
	for _, a := range f.expand(id).all() {
		if a.node == expr.None {
			s.add(a.coef, t)
			continue
		}
		switch n := f.node(a.node); {
		case f.powerOf(t, n) == 1:
			for _, b := range f.flat(n.Args[0]).all() {
				s.add(rational.Mul(a.coef, b.coef), b.node)
			}
		case f.powerOf(t, n) == 2:
			f.addQuotient(s, a.coef, n.Args[0], t)
		case f.isCurve(n) && f.room > 0 && f.divides(t, n.Args[0], 1):
			product := f.times(t, a.node)
			s.add(a.coef, product)
			f.addShape(Shape{Kind: Perspective, Node: product, Args: []expr.ID{f.nodeOf(f.scaled(t, n.Args[0])), t, a.node}})
		default:
			f.addProduct(s, a.coef, t, a.node)
		}
	}
	return s
}

// addQuotient adds a multiple of a node over t, which is positive, term by term.
func (f *finder) addQuotient(s *sum, coef *big.Rat, id, t expr.ID) {
	for _, a := range f.flat(id).all() {
		if a.node == expr.None {
			a.node = f.Graph.Int(1)
		}
		quotient := f.Graph.Apply(expr.Div, a.node, t)
		if s.add(rational.Mul(coef, a.coef), quotient); f.isSquare(a.node) {
			f.addShape(Shape{Kind: SquareOver, Node: quotient, Args: []expr.ID{f.node(a.node).Args[0], t}})
		}
		f.room -= 4
	}
}
