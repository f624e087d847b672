package rewrite

import (
	"math"
	"slices"

	"github.com/cegio/cegio/internal/num/sorting"

	"github.com/cegio/cegio/internal/problem/expr"
)

// In a linear least squares problem each square can be 0, but not all at once,
// and intervals miss that. The normal equations, factorized exactly, leave a
// square for each unknown and the true minimum as a constant. The squares are
// triangular, so propagation also finds bounds for variables that have none.

// reduceSquares rewrites the squares of sums in f, if there are more of them than
// of the nodes that they add up. That makes long coefficients, which circuits
// pay for, so on a grid it is done only where a node has no bound.
func (b *builder) reduceSquares(f form) form {
	var rows []term
	var nodes []*node
	rest, open := accumulator{constant: f.constant}, false
	for _, t := range f.terms {
		if t.node.op != expr.PowInt || t.node.n != 2 || t.node.args[0].op != expr.Sum || len(rows) > 0 && t.coef.sign() != rows[0].coef.sign() {
			rest.terms = append(rest.terms, t)
			continue
		}
		rows = append(rows, term{t.coef, t.node.args[0]})
		for _, inner := range t.node.args[0].sum.terms {
			if !slices.Contains(nodes, inner.node) {
				nodes, open = append(nodes, inner.node), open || math.IsInf(inner.node.span.Mag(), 0)
			}
			if len(nodes) > maxRoots {
				return f
			}
		}
	}
	n := len(nodes)
	if worth := b.continuous && len(rows) > n || open && len(rows) >= max(n, 2); !worth || !b.spend(len(rows)*n) {
		return f
	}
	sorting.Sort(nodes, byID)
	matrix := normalMatrix(rows, nodes)
	for i := range n {
		pivot := matrix[i][i]
		if pivot.bits() > maxCoefBits || b.stopped() {
			return f
		} else if pivot.isZero() {
			continue // the matrix is semidefinite, so the whole row is 0
		}
		base := form{constant: matrix[i][n].div(pivot)}
		for j := i; j <= n; j++ {
			ratio := matrix[i][j].div(pivot)
			if j < n && !ratio.isZero() {
				base.terms = append(base.terms, term{ratio, nodes[j]})
			}
			for k := j; k <= n && j > i; k++ {
				matrix[j][k] = matrix[j][k].sub(ratio.mul(matrix[i][k]))
			}
		}
		rest.add(pivot, b.power(base, 2))
	}
	return rest.form().plus(matrix[n][n])
}

// normalMatrix returns the upper triangle of the quadratic form of the weighted
// squares, in the nodes and then the number 1.
func normalMatrix(rows []term, nodes []*node) [][]num {
	n := len(nodes)
	matrix, row := make([][]num, n+1), make([]num, n+1)
	for i := range matrix {
		matrix[i] = make([]num, n+1)
	}
	for _, r := range rows {
		clear(row)
		row[n] = r.node.sum.constant
		for _, t := range r.node.sum.terms {
			row[slices.Index(nodes, t.node)] = t.coef
		}
		for i, a := range row {
			weighted := a.mul(r.coef)
			for j := i; j <= n && !a.isZero(); j++ {
				matrix[i][j] = matrix[i][j].add(weighted.mul(row[j]))
			}
		}
	}
	return matrix
}
