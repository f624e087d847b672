package lemma

import (
	"math/big"
	"slices"

	"github.com/cegio/cegio/funcs"
	"github.com/cegio/cegio/internal/num/power"
	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/problem/expr"
)

// Intervals like x*(y + z), but a relaxation does better with x*y + x*z, where
// each product has planes of its own and may be known from elsewhere. A linear
// constraint times a variable then ties such products together. That is the
// reformulation-linearization technique of Sherali and Adams.

// maxTerms is the most products that one is multiplied out into.
const maxTerms = 48

func pairOf(x, y expr.ID) [2]expr.ID { return [2]expr.ID{min(x, y), max(x, y)} }

func (f *finder) noteProduct(id expr.ID, n *expr.Node) {
	if n.Op != expr.Mul && (n.Op != expr.PowInt || n.N != 2) {
		return
	}
	x, y := n.Args[0], n.Args[len(n.Args)-1]
	if _, known := f.products[pairOf(x, y)]; known {
		return
	}
	if f.products[pairOf(x, y)], f.partners[x] = id, append(f.partners[x], y); x != y {
		f.partners[y] = append(f.partners[y], x)
	}
}

// times returns the node for a product. None stands for 1.
func (f *finder) times(x, y expr.ID) expr.ID {
	pair := pairOf(x, y)
	id, known := f.products[pair]
	switch later := f.node(max(0, pair[1])); {
	case known:
		return id
	case x == expr.None:
		return y
	case y == expr.None:
		return x
	case x == y:
		id = f.Graph.Power(x, 2)
	case isCall(later, funcs.Log()) && later.Args[0] == pair[0]:
		id = f.Graph.Call(power.SelfLog{}, pair[0])
	case later.Op == expr.Div && later.Args[1] == pair[0] && f.node(later.Args[0]).Op != expr.Const:
		return later.Args[0]
	default:
		id = f.Graph.Apply(expr.Mul, pair[0], pair[1])
	}
	f.room -= 4
	f.noteProduct(id, f.node(id))
	return id
}

func (f *finder) multiplyOut(xs, ys []term) *sum {
	s := &sum{}
	for _, x := range xs {
		for _, y := range ys {
			f.addProduct(s, rational.Mul(x.coef, y.coef), x.node, y.node)
		}
	}
	return s
}

// addProduct adds a multiple of x*y to a sum.
func (f *finder) addProduct(s *sum, coef *big.Rat, x, y expr.ID) {
	if pair := pairOf(x, y); pair[0] != expr.None {
		if n := f.node(pair[1]); n.Op == expr.Div && f.node(n.Args[0]).Op == expr.Const &&
			f.divideOut(s, rational.Mul(coef, f.node(n.Args[0]).Value), pair[0], n.Args[1]) {
			return
		}
	}
	s.add(coef, f.times(x, y))
}

// divideOut adds a multiple of x/y as a constant and a reciprocal, if both are lines in the same node.
func (f *finder) divideOut(s *sum, coef *big.Rat, x, y expr.ID) bool {
	above, below := f.flat(x), f.flat(y)
	xs, ys := above.terms(), below.terms()
	if len(xs) != 1 || len(ys) != 1 || xs[0].node != ys[0].node {
		return false
	}
	ratio := rational.Quo(xs[0].coef, ys[0].coef)
	s.add(rational.Mul(coef, ratio), expr.None)
	s.add(rational.Mul(coef, rational.Sub(&above.constant, rational.Mul(ratio, &below.constant))), f.Graph.Apply(expr.Div, f.Graph.Int(1), y))
	return true
}

// expand is flat, with the products in the sum multiplied out where that has been done.
func (f *finder) expand(id expr.ID) *sum {
	s := &sum{}
	for _, t := range f.flat(id).all() {
		if f.expanded[t.node] == nil {
			s.add(t.coef, t.node)
		}
		for _, part := range f.expanded[t.node] {
			s.add(rational.Mul(t.coef, part.coef), part.node)
		}
	}
	return s
}

// distribute multiplies out a product of sums, and divides out a quotient.
func (f *finder) distribute(id expr.ID, n *expr.Node) {
	if n.Op != expr.Mul && n.Op != expr.Div || f.covered[id] || f.node(n.Args[0]).Op != expr.Sum && f.node(n.Args[1]).Op != expr.Sum {
		return
	}
	s := &sum{}
	if n.Op == expr.Div {
		if f.divideOut(s, f.one, n.Args[0], n.Args[1]) {
			f.equate(id, s)
		}
		return
	}
	if xs, ys := f.expand(n.Args[0]).all(), f.expand(n.Args[1]).all(); len(xs)*len(ys) <= maxTerms {
		s = f.multiplyOut(xs, ys)
		f.expanded[id] = s.all()
		f.equate(id, s)
	}
}

// multiplyRow multiplies a constraint by each node whose products with its terms
// are there already. For an equality, half of them are enough.
func (f *finder) multiplyRow(c comparison) {
	row := f.flat(c.side)
	terms := row.terms()
	if len(terms) < 2 || len(terms) > maxTerms {
		return
	}
	var factors []expr.ID
	for _, t := range terms {
		factors = append(factors, f.partners[t.node]...)
	}
	slices.Sort(factors)
	for len(factors) > 0 && f.room > 0 {
		x := factors[0]
		known, _ := slices.BinarySearch(factors, x+1)
		// Where y is a line in x, x*y is a parabola.
		square := len(terms) == 2 && (x == terms[0].node || x == terms[1].node)
		if factors = factors[known:]; known == len(terms) || c.lo != nil && c.hi != nil && (known >= 2 || square) && 2*known >= len(terms) {
			product := f.nodeOf(f.multiplyOut([]term{{f.one, x}}, row.all()))
			f.Products = append(f.Products, Product{product, x, c.side})
		}
	}
}
