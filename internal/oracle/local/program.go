package local

import (
	"math"
	"slices"

	"github.com/cegio/cegio/internal/num/ldl"
	"github.com/cegio/cegio/internal/problem/expr"
)

// The limits on a program: its variables and rows together, its slopes and
// second derivatives, and the multiplications of one factorization.
const (
	maxOrder      = 8000
	maxEntries    = 1 << 20
	maxFactorWork = 50_000_000
)

// row says that scale*(node - target) is at most 0, or is 0.
type row struct {
	node          expr.ID
	target, scale float64
	equality      bool
	room          float64 // by how much an equality may be missed
}

// program is a problem as a sparse nonlinear program in the variables that are
// not held. Each of those is measured in a unit of its own, and each row is
// scaled, so that the largest slopes are 1.
type program struct {
	*model
	vars   []int
	units  []float64 // beside vars
	weight float64   // of the objective
	rows   []row

	// Each node has a sparse gradient.
	columns   [][]int32
	gradients [][]float64
	varying   []expr.ID // the nodes with arguments and a gradient
	dense     []float64

	// The matrix of a Newton step has the diagonal, the rows' slopes, and then second derivatives.
	matrix *ldl.Matrix
	values []float64
}

// rowsOf returns the rows for constraints, and fails if one is no comparison.
// Two inequalities with next to nothing between them become an equality.
func (m *model) rowsOf(constraints []expr.ID) (rows []row, ok bool) {
	first := map[expr.ID]int{}
	for _, c := range constraints {
		sign := 1.0
		for ; m.nodes[c].Op == expr.Not; c = m.nodes[c].Args[0] {
			sign = -sign
		}
		n := &m.nodes[c]
		if n.Op != expr.Less && n.Op != expr.LessEq && n.Op != expr.Equal {
			return nil, false
		} else if n.Op == expr.Equal && sign < 0 {
			continue
		}
		r := row{node: n.Args[0], target: m.nodes[n.Args[1]].constant, scale: sign, equality: n.Op == expr.Equal}
		if sign < 0 && n.Op == expr.LessEq {
			r.target += n.spacing
		}
		if i, ok := first[r.node]; ok && rows[i].scale != sign && !r.equality && !rows[i].equality {
			if width := math.Abs(r.target - rows[i].target); width <= 2e-8*max(1, math.Abs(r.target)) && n.tight {
				rows[i].target, rows[i].equality, rows[i].room = float64(r.target/2)+float64(rows[i].target/2), true, width/2
				continue
			}
		}
		first[r.node], rows = len(rows), append(rows, r)
	}
	return rows, true
}

// newProgram lays out the rows in the variables with lo < hi, or returns nil if that is too much.
func newProgram(m *model, rows []row, lo, hi []float64) *program {
	p := &program{model: m, columns: make([][]int32, len(m.nodes)), gradients: make([][]float64, len(m.nodes))}
	if !p.findColumns(rows, lo, hi) {
		return nil
	}
	p.rows = slices.DeleteFunc(rows, func(r row) bool { return p.columns[r.node] == nil })
	n, order := len(p.vars), len(p.vars)+len(p.rows)
	p.units, p.dense = make([]float64, n), make([]float64, n)
	var entries []ldl.Entry
	for i := range int32(order) {
		entries = append(entries, ldl.Entry{Row: i, Column: i})
	}
	for i, r := range p.rows {
		for _, j := range p.columns[r.node] {
			entries = append(entries, ldl.Entry{Row: int32(n + i), Column: j})
		}
	}
	for _, id := range p.varying {
		for _, b := range p.bends(id) {
			for _, i := range p.columns[b.x] {
				for _, j := range p.columns[b.y] {
					if (b.x != b.y || j <= i) && len(entries) < maxEntries {
						entries = append(entries, ldl.Entry{Row: i, Column: j})
					}
				}
			}
		}
	}
	if m.work += 4*m.cost + int64(len(entries)); len(entries) >= maxEntries || order > maxOrder {
		return nil
	}
	if p.matrix = ldl.New(order, entries, maxFactorWork); p.matrix == nil {
		return nil
	}
	p.values = make([]float64, len(entries))
	return p
}

func (p *program) findColumns(rows []row, lo, hi []float64) bool {
	roots := []expr.ID{p.problem.Objective}
	for _, r := range rows {
		roots = append(roots, r.node)
	}
	needed, total := p.problem.Graph.Reachable(roots...), 0
	for id := range p.nodes {
		var columns []int32
		switch n := &p.nodes[id]; {
		case !needed[id] || n.Op.IsCondition():
		case n.Op == expr.Var && lo[n.N] < hi[n.N]:
			columns, p.vars = []int32{int32(len(p.vars))}, append(p.vars, n.N)
		default:
			for _, a := range n.Args {
				columns = append(columns, p.columns[a]...)
			}
			if total += len(columns); total > maxEntries {
				return false
			} else if columns != nil {
				slices.Sort(columns)
				columns, p.varying = slices.Compact(columns), append(p.varying, expr.ID(id))
			}
		}
		p.columns[id], p.gradients[id] = columns, make([]float64, len(columns))
		if p.nodes[id].Op == expr.Var && columns != nil {
			p.gradients[id][0] = 1
		}
	}
	return true
}

// differentiate finds the gradients at the point last evaluated. A slope that is not finite counts as 0.
func (p *program) differentiate() {
	for _, id := range p.varying {
		n := &p.nodes[id]
		for i, a := range n.Args {
			if slope := p.slope[n.from+i]; math.Abs(slope) < 1e150 {
				p.addGradient(p.dense, slope, a)
			}
		}
		for k, j := range p.columns[id] {
			p.gradients[id][k], p.dense[j] = p.dense[j], 0
		}
	}
}

// addGradient adds k times a node's gradient to a dense vector.
func (p *program) addGradient(dense []float64, k float64, id expr.ID) {
	for i, j := range p.columns[id] {
		dense[j] += float64(k * p.gradients[id][i])
	}
	p.work += 1 + int64(len(p.columns[id]))/2
}

// steepest returns the largest slope of a node, in the variables' units.
func (p *program) steepest(id expr.ID) (most float64) {
	for k, j := range p.columns[id] {
		most = max(most, math.Abs(p.gradients[id][k]*p.units[j]))
	}
	return most
}

// equilibrate sets the scales at x, which was last evaluated. A variable that
// is faint in all its rows, such as one that stands for a total, gets a larger unit.
func (p *program) equilibrate(x, lo, hi []float64) {
	p.differentiate()
	for j, v := range p.vars {
		if width := hi[v] - lo[v]; width < 1e12 {
			p.units[j] = min(width, max(math.Abs(x[v]), min(width/10, 100)))
		} else {
			p.units[j] = max(math.Abs(x[v]), 1)
		}
	}
	shares := make([]float64, len(p.vars))
	for _, r := range p.rows {
		most := p.steepest(r.node)
		for k, j := range p.columns[r.node] {
			if most > 0 {
				shares[j] = max(shares[j], math.Abs(p.gradients[r.node][k]*p.units[j])/most)
			}
		}
	}
	for _, j := range p.columns[p.problem.Objective] {
		if v := p.vars[j]; shares[j] > 0 && len(p.columns[p.problem.Objective]) == 1 {
			p.units[j] = min(hi[v]-lo[v], p.units[j]/shares[j])
		}
	}
	inverse := func(id expr.ID) float64 {
		if most := p.steepest(id); most > 1e-100 {
			return 1 / most
		}
		return 1
	}
	p.weight = inverse(p.problem.Objective)
	for i := range p.rows {
		p.rows[i].scale = math.Copysign(inverse(p.rows[i].node), p.rows[i].scale)
	}
}

// residual returns the value of a row at the point last evaluated.
func (p *program) residual(r *row) float64 { return float64(r.scale * (p.value[r.node] - r.target)) }

// fillSlopes puts the rows' slopes into the matrix, and returns the rest of its values.
func (p *program) fillSlopes() (rest []float64) {
	rest = p.values[len(p.vars)+len(p.rows):]
	for _, r := range p.rows {
		for k, j := range p.columns[r.node] {
			rest[k] = r.scale * p.gradients[r.node][k] * p.units[j]
		}
		rest = rest[len(p.columns[r.node]):]
	}
	return rest
}

// fill puts the slopes and the Hessian of the Lagrangian into the matrix. Each
// node adds its adjoint, times its own second derivatives, times its arguments' gradients.
func (p *program) fill(multiplier func(row int) float64) {
	values := p.fillSlopes()[:0]
	p.adjoint[p.problem.Objective] = p.weight
	for i, r := range p.rows {
		p.adjoint[r.node] += float64(r.scale * multiplier(i))
	}
	for _, id := range slices.Backward(p.varying) {
		n := &p.nodes[id]
		for i, a := range n.Args {
			p.adjoint[a] += float64(p.adjoint[id] * p.slope[n.from+i])
		}
	}
	for _, id := range p.varying {
		for _, b := range p.bends(id) {
			size := p.adjoint[id] * b.size
			if !(math.Abs(size) < 1e150) {
				size = 0
			}
			values = p.appendOuter(values, size, b.x, b.y)
		}
	}
	clear(p.adjoint)
	p.work += p.cost + int64(len(values))
}

func (p *program) appendOuter(values []float64, size float64, x, y expr.ID) []float64 {
	for k, i := range p.columns[x] {
		left := size * p.gradients[x][k] * p.units[i]
		for l, j := range p.columns[y] {
			if x == y && j > i {
				break
			}
			value := float64(left * p.gradients[y][l] * p.units[j])
			if x != y && i == j {
				value *= 2
			}
			values = append(values, value)
		}
	}
	return values
}

// bend is a second derivative of a node by two of its arguments.
type bend struct {
	x, y expr.ID
	size float64
}

// bends returns a node's second derivatives at the point last evaluated, until the next call.
func (m *model) bends(id expr.ID) []bend {
	n, z := &m.nodes[id], m.value[id]
	x, y := n.Args[0], n.Args[len(n.Args)-1]
	a, b, list := m.value[x], m.value[y], m.bent[:0]
	switch n.Op {
	case expr.Mul:
		return append(list, bend{x, y, 1})
	case expr.Div:
		return append(list, bend{x, y, -1 / (b * b)}, bend{y, y, 2 * z / (b * b)})
	case expr.PowInt:
		lower := 1.0
		if n.N > 2 {
			lower = m.slope[n.from] / a / float64(n.N)
		}
		return append(list, bend{x, x, lower * float64(n.N) * float64(n.N-1)})
	case expr.Pow:
		byBase, byExponent := m.slope[n.from], m.slope[n.from+1]
		return append(list, bend{x, x, byBase * (b - 1) / a}, bend{x, y, z/a + byBase*byExponent/z}, bend{y, y, byExponent * byExponent / z})
	case expr.Abs, expr.Min, expr.Max:
		m.bent = m.kinkBends(id, list)
		return m.bent
	case expr.Call:
		size := 0.0
		if n.kink > 0 {
			size = -0.25 / (z * z * z)
		} else if at, value := point(a), point(z); !at.IsEmpty() && !value.IsEmpty() {
			size = n.Func.Bend(at, value).Mid()
		}
		return append(list, bend{x, x, size})
	}
	return nil
}

// factor factors the matrix, and reports whether it has as many negative eigenvalues as rows.
func (p *program) factor() bool {
	negatives := p.matrix.Factor(p.values)
	p.work, p.matrix.Work = p.work+p.matrix.Work/2, 0
	return negatives == len(p.rows)
}
