package existence

import (
	"iter"
	"math"
	"math/big"
	"slices"

	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/problem/exact"
	"github.com/cegio/cegio/internal/problem/expr"
)

// maxEntries bounds the matrix of a Newton step, at 32 MB.
const maxEntries = 1 << 22

// basis gives equations a variable each to solve for. Equations that depend on
// the others are left out. The other variables stay where they are.
type basis struct {
	equations []equation
	vars      []int
	inverse   [][]float64 // about that of the slopes of the equations by the vars
}

// factor chooses a basis at x by Gauss-Jordan elimination. It prefers variables
// that have room to move and, among those, ones whose values will be decimals.
func (s *System) factor(list []equation, x []float64) *basis {
	n, m := len(x), len(list)
	b := &basis{}
	if int64(m)*int64(n+m) > maxEntries {
		return b
	}
	s.around(x, func(int) float64 { return 0 })
	room := make([]float64, n)
	for v, variable := range s.problem.Vars {
		if gap := min(x[v]-variable.Lo, variable.Hi-x[v]); !variable.Whole && gap > hair*math.Abs(x[v]) {
			room[v] = min(gap, max(math.Abs(x[v]), 1e-6*s.unit(v)))
		}
	}
	rows := make([][]float64, m)
	for i, e := range list {
		rows[i] = make([]float64, n+m)
		rows[i][n+i] = 1
		s.enclosure.Gradient(e.side, s.gradient)
		for v, slope := range s.gradient {
			if room[v] > 0 && slope.Mag() < math.Inf(1) && !slope.Contains(0) {
				rows[i][v] = slope.Mid()
			}
		}
	}
	var chosen []int
	for i, row := range rows {
		if v := pivot(row[:n], room); v >= 0 {
			s.eliminate(rows, i, v)
			chosen, b.vars, b.equations = append(chosen, i), append(b.vars, v), append(b.equations, list[i])
		}
	}
	for _, i := range chosen {
		row := make([]float64, len(chosen))
		for k, j := range chosen {
			row[k] = rows[i][n+j]
		}
		b.inverse = append(b.inverse, row)
	}
	return b
}

func pivot(row, room []float64) int {
	best, most := -1, 0.0
	for v, slope := range row {
		score := math.Abs(slope) * room[v]
		if math.Abs(slope) == 1 {
			score *= 100
		}
		if score > most {
			best, most = v, score
		}
	}
	return best
}

// eliminate takes variable v out of all rows but row i. An entry that cancels becomes exactly 0, whatever its scale.
func (s *System) eliminate(rows [][]float64, i, v int) {
	own, inverse := rows[i], 1/rows[i][v]
	var nonzero []int
	for k, c := range own {
		if c != 0 {
			own[k], nonzero = c*inverse, append(nonzero, k)
		}
	}
	own[v] = 1
	for j, row := range rows {
		if factor := row[v]; j != i && factor != 0 {
			for _, k := range nonzero {
				old := row[k]
				if row[k] -= float64(factor * own[k]); math.Abs(row[k]) <= 1e-11*math.Abs(old) {
					row[k] = 0
				}
			}
			s.work += int64(len(nonzero)) / 2
		}
	}
	s.work += int64(len(own)+len(rows)) / 2
}

// step returns the Newton step of basic variable i for some residuals.
func (b *basis) step(i int, residuals []float64) (step float64) {
	for k, c := range b.inverse[i] {
		step -= float64(c * residuals[k])
	}
	return step
}

// newton moves the basic variables towards a solution, and reports whether they kept within their bounds.
func (s *System) newton(b *basis, x []float64) bool {
	residuals := make([]float64, len(b.vars))
	for range 5 {
		s.around(x, func(int) float64 { return 0 })
		for k, e := range b.equations {
			residuals[k] = s.enclosure.Value(e.side).Mid() - interval.FromRat(e.target).Mid()
		}
		settled, within := true, true
		for i, v := range b.vars {
			to, variable := x[v]+b.step(i, residuals), s.problem.Vars[v]
			if !(math.Abs(to) < math.MaxFloat64) {
				return false
			}
			settled, within = settled && math.Abs(to-x[v]) <= hair*math.Abs(to), within && variable.Lo <= to && to <= variable.Hi
			x[v] = max(variable.Lo, min(variable.Hi, to))
		}
		if s.work += int64(len(b.vars)*len(b.vars)) / 2; settled || !within {
			return within
		}
	}
	return true
}

// Land moves a point that nearly meets the equalities onto them, and reports whether it is then Near.
func (s *System) Land(x []float64) bool {
	s.around(x, func(v int) float64 { return float64(1e-9*math.Abs(x[v])) + float64(1e-12*s.unit(v)) })
	if !s.mayHold() {
		return false
	}
	list := equations(s.needs())
	// What is all but at a bound or at 0 is most often meant to be there.
	snapped := slices.Clone(x)
	for v, variable := range s.problem.Vars {
		for _, end := range [...]float64{0, variable.Lo, variable.Hi} {
			if math.Abs(x[v]-end) <= 1e-12*max(s.unit(v), math.Abs(x[v])) && variable.Lo <= end && end <= variable.Hi {
				snapped[v] = end
			}
		}
	}
	if !slices.Equal(snapped, x) && s.settle(list, snapped) {
		copy(x, snapped)
		return true
	}
	return s.settle(list, x)
}

func (s *System) settle(list []equation, x []float64) bool {
	for range 3 {
		if near := s.Near(x); near || len(list) == 0 {
			return near
		}
		s.newton(s.factor(list, x), x)
	}
	return s.Near(x)
}

// Shorter yields points like x, which is Near, with ever more digits. In each,
// the basic variables are solved for, in the hope that decimals will do exactly.
func (s *System) Shorter(x []float64) iter.Seq[[]float64] {
	return func(yield func([]float64) bool) {
		s.around(x, func(v int) float64 { return hair * math.Abs(x[v]) })
		b, y := s.factor(equations(s.needs()), x), make([]float64, len(x))
		round := func(from []float64, digits int) {
			for v, variable := range s.problem.Vars {
				if y[v] = from[v]; !variable.Whole && variable.Lo < y[v] && y[v] < variable.Hi {
					y[v] = max(variable.Lo, min(variable.Hi, Significant(y[v], digits)))
				}
			}
		}
		for digits := 1; digits <= shortDigits; digits++ {
			if round(x, digits); !s.newton(b, y) {
				continue
			}
			if round(y, shortDigits+2); s.Near(y) && !yield(y) {
				return
			}
		}
	}
}

// residual encloses by how much a point misses an equation.
func (s *System) residual(e equation, values []*big.Rat) (exact.Value, bool) {
	if s.graph == nil {
		s.graph = s.problem.Graph.Clone()
	}
	s.work += exactCost
	r, defined, err := exact.Node(s.graph, s.graph.Sum(rational.Neg(e.target), []*big.Rat{rational.Int(1)}, []expr.ID{e.side}), values)
	return r, defined && err == nil
}

// Refined yields a point with ever more digits than a float64 has, by iterative
// refinement with exact residuals. That is for formulas in such large units that
// 16 digits leave them far off. With zeros, it also solves for the objective's
// squares and absolute values to vanish.
func (s *System) Refined(values []*big.Rat, zeros bool) iter.Seq[[]*big.Rat] {
	return func(yield func([]*big.Rat) bool) {
		x := floats(values)
		s.around(x, func(v int) float64 { return hair * math.Abs(x[v]) })
		list := equations(s.needs())
		if zeros {
			list = s.zeros(list, s.problem.Objective)
		}
		b := s.factor(list, x)
		residuals := make([]float64, len(b.vars))
		for digits := 24; digits <= 84 && len(b.vars) > 0; digits += 12 {
			for k, e := range b.equations {
				r, ok := s.residual(e, values)
				if !ok {
					return
				}
				residuals[k] = interval.FromRat(r.Lo).Mid()
			}
			values = slices.Clone(values)
			for i, v := range b.vars {
				step := new(big.Rat).SetFloat64(b.step(i, residuals))
				if step == nil {
					return
				}
				values[v] = rational.Significant(step.Add(step, values[v]), digits)
			}
			if !yield(values) {
				return
			}
		}
	}
}

// zeros adds the equations that make the squares and absolute values in a node vanish.
func (s *System) zeros(list []equation, id expr.ID) []equation {
	switch n := s.problem.Graph.Node(id); {
	case n.Op == expr.Abs, n.Op == expr.PowInt && n.N%2 == 0:
		return with(list, equation{n.Args[0], new(big.Rat)})
	case n.Op == expr.Sum, n.Op == expr.Max:
		for _, a := range n.Args {
			list = s.zeros(list, a)
		}
	}
	return list
}
