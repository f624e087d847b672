// Package lemma finds facts about a problem that make its linear relaxation tighter.
//
// A relaxation sees one operation at a time. It cannot tell that a sum of
// products is convex, or that two products add up to a third. So the same
// quantities are written a second way, in new nodes, and lemmas tie the two
// together. A lemma holds at every feasible point, where all its nodes are
// defined. It is found the same way on every processor.
package lemma

import (
	"math/big"
	"slices"

	"github.com/cegio/cegio/funcs"
	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/problem/core"
	"github.com/cegio/cegio/internal/problem/expr"
)

// Set is the lemmas of a problem.
type Set struct {
	// Graph is the problem's, and then the new nodes.
	Graph    *expr.Graph
	Ranges   []Range
	Products []Product
	Shapes   []Shape
}

// Range says that a node lies Within an interval, give or take the sum of Errors[i]*Of[i]^2.
type Range struct {
	Node   expr.ID
	Within interval.Interval
	Errors []float64
	Of     []expr.ID
}

// Product says that a node, which is a sum, equals X*Y.
type Product struct{ Node, X, Y expr.ID }

// Shape says that a node is a function of Args that lies on one side of its tangents.
type Shape struct {
	Kind    Kind
	Node    expr.ID
	Args    []expr.ID
	Numbers []interval.Interval
}

// Kind names a function of the Args a, with the Numbers c.
type Kind uint8

// The kinds of Shape.
const (
	Curve           Kind = iota // f(a[0]), where it is convex or concave
	Norm                        // sqrt(c[n] + the sum of c[i]*a[i]^2), with c >= 0
	LogSumExp                   // log(c[n] + the sum of c[i]*exp(a[i])), with c >= 0
	ConvexMonomial              // the product of a[i]^c[i], with a >= 0
	ConcaveMonomial             // likewise
	SquareOver                  // a[0]^2/a[1], with a[1] > 0
	Perspective                 // a[1]*a[2], with a[1] >= 0, a[2] = f(u) for a node u, and a[0] = a[1]*u
)

// Facts is what is known of a problem's nodes at the feasible points.
type Facts struct {
	Defined []bool
	Ranges  []interval.Interval
}

type finder struct {
	Set
	Facts
	problem  *core.Problem
	one      *big.Rat
	room     int // for new nodes and their arguments
	products map[[2]expr.ID]expr.ID
	partners map[expr.ID][]expr.ID
	covered  map[expr.ID]bool // products that a convex form or a perspective accounts for
	shaped   map[expr.ID]bool
	expanded map[expr.ID][]term // the products that have been multiplied out
}

// Applies reports whether a problem has an operation that a lemma may be about.
func Applies(p *core.Problem) bool {
	for id := range expr.ID(p.Graph.Len()) {
		if n := p.Graph.Node(id); n.Op == expr.Mul || n.Op == expr.Div || n.Op == expr.PowInt || isCall(n, funcs.Log()) {
			return true
		}
	}
	return false
}

// Find returns the lemmas of a problem.
func Find(p *core.Problem, facts Facts) Set {
	const maxRoom = 20_000
	f := &finder{
		Set: Set{Graph: p.Graph.Clone()}, Facts: facts, problem: p, one: rational.Int(1), room: min(maxRoom, 400+8*p.Graph.Len()),
		products: map[[2]expr.ID]expr.ID{}, partners: map[expr.ID][]expr.ID{}, covered: map[expr.ID]bool{}, shaped: map[expr.ID]bool{},
		expanded: map[expr.ID][]term{},
	}
	f.each(f.noteProduct)
	f.findForms()
	f.each(func(id expr.ID, n *expr.Node) {
		f.findNorm(id, n)
		f.findPerspective(id, n)
		f.distribute(id, n)
	})
	f.findMonomials()
	for _, c := range f.comparisons() {
		f.findCone(c)
		f.multiplyRow(c)
	}
	return f.Set
}

// each visits the problem's nodes that are defined, while there is room.
func (f *finder) each(visit func(expr.ID, *expr.Node)) {
	for id, defined := range f.Defined {
		if defined && f.room > 0 {
			visit(expr.ID(id), f.node(expr.ID(id)))
		}
	}
}

func (f *finder) node(id expr.ID) *expr.Node { return f.Graph.Node(id) }

// rangeOf encloses a node. Of new ones nothing is known.
func (f *finder) rangeOf(id expr.ID) interval.Interval {
	if int(id) < len(f.Facts.Ranges) {
		return f.Facts.Ranges[id]
	}
	return interval.Entire()
}

// comparison says that a node is at most hi and at least lo, where those are not nil.
type comparison struct {
	side   expr.ID
	lo, hi *big.Rat
}

// comparisons lists the constraints that compare, with one entry for each side.
func (f *finder) comparisons() (list []comparison) {
	place := map[expr.ID]int{}
	for _, c := range f.problem.Constraints {
		n, holds := f.node(c), true
		if n.Op == expr.Not {
			n, holds = f.node(n.Args[0]), false
		}
		if n.Op != expr.Less && n.Op != expr.LessEq && (n.Op != expr.Equal || !holds) {
			continue
		}
		i, ok := place[n.Args[0]]
		if !ok {
			i, place[n.Args[0]], list = len(list), len(list), append(list, comparison{side: n.Args[0]})
		}
		if holds {
			list[i].hi = f.node(n.Args[1]).Value
		}
		if !holds || n.Op == expr.Equal {
			list[i].lo = f.node(n.Args[1]).Value
		}
	}
	return list
}

func (f *finder) addShape(s Shape) {
	if !f.shaped[s.Node] {
		f.shaped[s.Node], f.Shapes = true, append(f.Shapes, s)
	}
}

// equate adds the lemma that a node equals a sum, which it uses up.
func (f *finder) equate(id expr.ID, s *sum) {
	if s.add(rational.Int(-1), id); len(s.terms()) > 0 {
		f.Set.Ranges = append(f.Set.Ranges, Range{Node: f.nodeOf(s)})
	}
}

// sum is a constant plus multiples of nodes.
type sum struct {
	constant big.Rat
	list     []term
	place    map[expr.ID]int
}

type term struct {
	coef *big.Rat
	node expr.ID
}

// add adds a multiple of a node, or of 1 for None.
func (s *sum) add(coef *big.Rat, id expr.ID) {
	if id == expr.None {
		s.constant.Add(&s.constant, coef)
	} else if i := s.find(id); i >= 0 {
		s.list[i].coef = rational.Add(s.list[i].coef, coef)
	} else {
		s.list = append(s.list, term{coef, id})
	}
}

// find returns a node's place in the list, or -1. Only a long list is worth an index.
func (s *sum) find(id expr.ID) int {
	const short = 16
	if len(s.list) <= short {
		return slices.IndexFunc(s.list, func(t term) bool { return t.node == id })
	} else if s.place == nil {
		s.place = map[expr.ID]int{}
	}
	for i := len(s.place); i < len(s.list); i++ {
		s.place[s.list[i].node] = i
	}
	if i, ok := s.place[id]; ok {
		return i
	}
	return -1
}

// terms lists the nodes that have not cancelled.
func (s *sum) terms() []term {
	return slices.DeleteFunc(slices.Clone(s.list), func(t term) bool { return t.coef.Sign() == 0 })
}

// all is terms with the constant, as a multiple of None.
func (s *sum) all() []term {
	if s.constant.Sign() == 0 {
		return s.terms()
	}
	return append(s.terms(), term{&s.constant, expr.None})
}

// flat writes a node as a sum of others. It opens sums within sums only so deep, since they may share theirs.
func (f *finder) flat(id expr.ID) *sum {
	const maxDepth, maxOpened = 3, 2000
	s, opened := &sum{}, 0
	times := func(x, y *big.Rat) *big.Rat {
		if x == f.one {
			return y
		}
		return rational.Mul(x, y)
	}
	var open func(coef *big.Rat, id expr.ID, depth int)
	open = func(coef *big.Rat, id expr.ID, depth int) {
		n := f.node(id)
		if n.Op != expr.Const && (n.Op != expr.Sum || depth == maxDepth || opened == maxOpened) {
			s.add(coef, id)
			return
		}
		if n.Op == expr.Sum {
			opened++
		}
		if n.Value.Sign() != 0 {
			s.add(times(coef, n.Value), expr.None)
		}
		for i, a := range n.Args {
			open(times(coef, n.Coefs[i]), a, depth+1)
		}
	}
	open(f.one, id, 0)
	return s
}

func (f *finder) nodeOf(s *sum) expr.ID {
	terms, constant := s.terms(), new(big.Rat).Set(&s.constant)
	if len(terms) == 0 {
		return f.Graph.Const(constant)
	} else if len(terms) == 1 && constant.Sign() == 0 && terms[0].coef.Cmp(f.one) == 0 {
		return terms[0].node
	}
	coefs, args := make([]*big.Rat, len(terms)), make([]expr.ID, len(terms))
	for i, t := range terms {
		coefs[i], args[i] = t.coef, t.node
	}
	f.room -= 1 + len(terms)/4
	return f.Graph.Sum(constant, coefs, args)
}
