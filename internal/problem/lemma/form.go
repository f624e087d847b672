package lemma

import (
	"math"
	"math/big"
	"slices"

	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/problem/expr"
)

// A semidefinite quadratic form is a sum of squares of linear forms, and each
// square lies above its tangents. Cholesky's factorization suggests the squares
// in floating point. Interval arithmetic then bounds what they leave over, so
// the lemma holds however good the factors are, and needs no margin of definiteness.

// maxRoots bounds the size of a form, as the work is cubic.
const maxRoots = 400

// quadratic is a multiple of a node that is the product of two sums. Each has variables, and a rest.
type quadratic struct {
	term
	xs, ys, xRest, yRest []term
}

func (f *finder) variablesOf(id expr.ID) (variables, rest []term) {
	for _, t := range f.flat(id).all() {
		if t.node != expr.None && f.node(t.node).Op == expr.Var {
			variables = append(variables, t)
		} else {
			rest = append(rest, t)
		}
	}
	return variables, rest
}

func isConstant(terms []term) bool { return len(terms) == 0 || terms[0].node == expr.None }

// findForms looks for forms in the objective and in each comparison. Products that share no node are separate forms.
func (f *finder) findForms() {
	sides := []expr.ID{f.problem.Objective}
	for _, c := range f.comparisons() {
		sides = append(sides, c.side)
	}
	effort := 1 << 26
	for _, side := range sides {
		for _, group := range linked(f.quadratics(side, &effort)) {
			if effort > 0 && slices.ContainsFunc(group, func(q quadratic) bool { return f.node(q.node).Op == expr.Mul }) {
				f.findSquares(group, &effort)
			}
		}
	}
}

func (f *finder) quadratics(side expr.ID, effort *int) (list []quadratic) {
	for _, t := range f.flat(side).terms() {
		if n := f.node(t.node); *effort > 0 && (n.Op == expr.Mul || n.Op == expr.PowInt && n.N == 2) {
			q := quadratic{term: t}
			q.xs, q.xRest = f.variablesOf(n.Args[0])
			q.ys, q.yRest = f.variablesOf(n.Args[len(n.Args)-1])
			*effort -= 100*(len(q.xs)+len(q.ys)) + len(q.xs)*len(q.ys)
			if len(q.xs) > 0 && len(q.ys) > 0 && (n.Op == expr.Mul || isConstant(q.xRest)) {
				list = append(list, q)
			}
		}
	}
	return list
}

// linked groups the products that are linked by common nodes.
func linked(list []quadratic) (groups [][]quadratic) {
	parent := map[expr.ID]expr.ID{}
	root := func(id expr.ID) expr.ID {
		for up, ok := parent[id]; ok; up, ok = parent[id] {
			if above, ok := parent[up]; ok {
				parent[id] = above
			}
			id = up
		}
		return id
	}
	for _, q := range list {
		for _, t := range slices.Concat(q.xs, q.ys) {
			if a, b := root(q.node), root(t.node); a != b {
				parent[a] = b
			}
		}
	}
	place := map[expr.ID]int{}
	for _, q := range list {
		i, ok := place[root(q.node)]
		if !ok {
			i, place[root(q.node)], groups = len(groups), len(groups), append(groups, nil)
		}
		groups[i] = append(groups[i], q)
	}
	return groups
}

// form is the sum of matrix[i][j]*roots[i]*roots[j] over all i and j.
type form struct {
	roots  []expr.ID
	matrix [][]interval.Interval
}

// formOf returns the part of the products that multiplies two variables, or nil if that is too large.
func formOf(group []quadratic) *form {
	q, place := &form{}, map[expr.ID]int{}
	for _, p := range group {
		for _, t := range slices.Concat(p.xs, p.ys) {
			if _, ok := place[t.node]; !ok {
				place[t.node], q.roots = len(q.roots), append(q.roots, t.node)
			}
		}
	}
	if len(q.roots) > maxRoots {
		return nil
	}
	for range q.roots {
		q.matrix = append(q.matrix, make([]interval.Interval, len(q.roots)))
	}
	for _, p := range group {
		halves := make([]interval.Interval, len(p.ys))
		for k, y := range p.ys {
			halves[k] = interval.FromRat(y.coef).Mul(interval.FromRat(p.coef)).Scale(0.5)
		}
		for _, x := range p.xs {
			coef := interval.FromRat(x.coef)
			for k, y := range p.ys {
				i, j, half := place[x.node], place[y.node], coef.Mul(halves[k])
				q.matrix[i][j] = q.matrix[i][j].Add(half)
				q.matrix[j][i] = q.matrix[j][i].Add(half)
			}
		}
	}
	return q
}

// square is weight times the square of the sum of coefs[i]*roots[i].
type square struct {
	weight float64
	coefs  []float64
}

// factor takes squares of one sign off the form, the relatively largest first,
// and fails unless next to nothing is left. Sizes are the diagonal before.
func (q *form) factor() (squares []square, sizes []float64, ok bool) {
	const negligible = 1e-11
	for i := range q.roots {
		if sizes = append(sizes, q.matrix[i][i].Mid()); !(sizes[i]/sizes[0] > 0 && math.Abs(sizes[i]) < 1e100 && math.Abs(sizes[i]) > 1e-100) {
			return nil, nil, false
		}
	}
	for range q.roots {
		p, most := -1, negligible
		for i, size := range sizes {
			if share := q.matrix[i][i].Mid() / size; share < -negligible {
				return nil, nil, false
			} else if share > most {
				p, most = i, share
			}
		}
		if p < 0 {
			break
		}
		s := square{weight: q.matrix[p][p].Mid(), coefs: make([]float64, len(sizes))}
		for i, entry := range q.matrix[p] {
			if x := entry.Mid(); math.Abs(x) > 1e-14*math.Sqrt(sizes[i]*sizes[p]) {
				s.coefs[i] = x / s.weight
			}
			if !(math.Abs(s.coefs[i]) < 1e100) {
				return nil, nil, false
			}
		}
		q.subtract(s)
		squares = append(squares, s)
	}
	for i, row := range q.matrix {
		for j, rest := range row {
			if !(rest.Mag() <= 10*negligible*math.Sqrt(sizes[i]*sizes[j])) {
				return nil, nil, false
			}
		}
	}
	return squares, sizes, true
}

func (q *form) subtract(s square) {
	for i, a := range s.coefs {
		scaled := interval.Point(a).Scale(s.weight)
		for j := 0; j <= i && a != 0; j++ {
			if s.coefs[j] != 0 {
				q.matrix[i][j] = q.matrix[i][j].Sub(scaled.Scale(s.coefs[j]))
				q.matrix[j][i] = q.matrix[i][j]
			}
		}
	}
}

// findSquares adds the lemma that some products, less their rests, are a sum of squares.
func (f *finder) findSquares(group []quadratic, effort *int) {
	q := formOf(group)
	if q == nil {
		return
	}
	squares, sizes, ok := q.factor()
	if *effort -= len(q.roots) * len(q.roots) * (1 + len(squares)); !ok {
		return
	}
	total := &sum{}
	for _, p := range group {
		total.add(p.coef, p.node)
		f.subtractRest(total, p)
		f.covered[p.node] = isConstant(p.xRest) && isConstant(p.yRest)
	}
	room := f.room // a form is worth its nodes
	for _, s := range squares {
		base := &sum{}
		for i, c := range s.coefs {
			if c != 0 {
				base.add(new(big.Rat).SetFloat64(c), q.roots[i])
			}
		}
		total.add(new(big.Rat).SetFloat64(-s.weight), f.Graph.Power(f.nodeOf(base), 2))
	}
	// An entry r changes the form by at most |r|*(k*x^2 + y^2/k)/2, for any k > 0.
	lemma := Range{Node: f.nodeOf(total), Of: q.roots}
	for i, row := range q.matrix {
		var share interval.Interval
		for j, rest := range row {
			share = share.Add(interval.Point(rest.Mag()).Div(interval.Point(math.Sqrt(math.Abs(sizes[j])))))
		}
		lemma.Errors = append(lemma.Errors, share.Scale(math.Sqrt(math.Abs(sizes[i]))).Hi)
	}
	f.Set.Ranges, f.room = append(f.Set.Ranges, lemma), room
}

// subtractRest takes the terms of a product that are not in the form off a sum.
func (f *finder) subtractRest(total *sum, p quadratic) {
	for _, t := range slices.Concat(f.multiplyOut(p.xRest, slices.Concat(p.ys, p.yRest)).all(), f.multiplyOut(p.xs, p.yRest).all()) {
		total.add(rational.Neg(rational.Mul(p.coef, t.coef)), t.node)
	}
}
