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
				f.findSquares(side, group, &effort)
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
func (f *finder) findSquares(side expr.ID, group []quadratic, effort *int) {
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
	if slices.ContainsFunc(q.roots, func(x expr.ID) bool { return math.IsInf(f.rangeOf(x).Mag(), 0) }) {
		if c := margin(group); c != nil {
			f.confine(side, total, q.roots, c)
		}
		*effort -= 3 * len(q.roots) * len(q.roots) * len(q.roots)
	}
	for _, s := range squares {
		base := &sum{}
		for i, c := range s.coefs {
			if c != 0 {
				base.add(new(big.Rat).SetFloat64(c), q.roots[i])
			}
		}
		total.add(new(big.Rat).SetFloat64(-s.weight), f.Graph.Power(f.nodeOf(base), 2))
	}
	f.Set.Ranges, f.room = append(f.Set.Ranges, Range{Node: f.nodeOf(total), Errors: q.errors(sizes), Of: q.roots}), room
}

// errors bounds the form by the sum of errors[i]*roots[i]^2, in magnitude. An entry
// r changes it by at most |r|*(k*x^2 + y^2/k)/2, for any k > 0.
func (q *form) errors(sizes []float64) (errors []float64) {
	for i, row := range q.matrix {
		var share interval.Interval
		for j, rest := range row {
			share = share.Add(interval.Point(rest.Mag()).Div(interval.Point(math.Sqrt(math.Abs(sizes[j])))))
		}
		errors = append(errors, share.Scale(math.Sqrt(math.Abs(sizes[i]))).Hi)
	}
	return errors
}

// margin returns c so that the form of some products lies beyond the sum of c[i]*roots[i]^2, or nil if it is all but singular.
func margin(group []quadratic) []float64 {
	for share := 1e-2; share > 1e-9; share /= 1000 {
		q, c := formOf(group), []float64(nil)
		for i, row := range q.matrix {
			c = append(c, share*row[i].Mid())
			row[i] = row[i].Sub(interval.Point(c[i]).Scale(2))
		}
		if _, sizes, ok := q.factor(); ok && sizes[0]/c[0] > 0 && slices.EqualFunc(q.errors(sizes), c, func(e, c float64) bool { return e <= math.Abs(c) }) {
			return c
		}
	}
	return nil
}

// confine adds a lemma by which a limit on a side bounds the roots of a definite
// form in it. With the side's linear terms, the margin gives a square for each root.
func (f *finder) confine(side expr.ID, form *sum, roots []expr.ID, margin []float64) {
	rest, total := f.flat(side), &sum{}
	for _, t := range form.all() {
		rest.add(rational.Neg(t.coef), t.node)
	}
	total.add(f.one, side)
	for i, x := range roots {
		rest.add(new(big.Rat), x)
		c, slope, base := new(big.Rat).SetFloat64(margin[i]), rest.list[rest.find(x)].coef, &sum{}
		shift := rational.Quo(slope, rational.Add(c, c))
		base.add(f.one, x)
		base.add(shift, expr.None)
		rest.add(rational.Neg(slope), x)
		total.add(rational.Neg(c), f.Graph.Power(f.nodeOf(base), 2))
		total.add(rational.Mul(c, rational.Mul(shift, shift)), expr.None)
	}
	for _, t := range rest.all() {
		total.add(rational.Neg(t.coef), t.node)
	}
	f.Set.Ranges = append(f.Set.Ranges, Range{Node: f.nodeOf(total), Within: interval.Interval{Hi: math.Inf(1)}.Scale(margin[0])})
}

// subtractRest takes the terms of a product that are not in the form off a sum.
func (f *finder) subtractRest(total *sum, p quadratic) {
	for _, t := range slices.Concat(f.multiplyOut(p.xRest, slices.Concat(p.ys, p.yRest)).all(), f.multiplyOut(p.xs, p.yRest).all()) {
		total.add(rational.Neg(rational.Mul(p.coef, t.coef)), t.node)
	}
}
