// Package lp solves linear programs in floating point, by a sparse dual simplex
// method that restarts from any basis. Its answers only suggest multipliers to
// package bound, which checks them, so it needs to be quick and not exact.
package lp

import (
	"math"
	"slices"
)

// Entry is a coefficient of a sparse row or column.
type Entry struct {
	Index int32
	Value float64
}

// sparse is a list of sparse vectors.
type sparse struct {
	ends    []int32 // vector i is entries[ends[i]:ends[i+1]]
	entries []Entry
}

func (s *sparse) reset()           { s.ends, s.entries = append(s.ends[:0], 0), s.entries[:0] }
func (s *sparse) close()           { s.ends = append(s.ends, int32(len(s.entries))) }
func (s *sparse) at(i int) []Entry { return s.entries[s.ends[i]:s.ends[i+1]] }

// place says where a variable stands in a basis.
type place uint8

const (
	basic place = iota
	atLower
	atUpper
	atZero // for a variable with no bound and no cost
)

// Program minimizes a cost over columns and rows with bounds, which may be
// infinite. Its numbers should be scaled to about 1. Whatever is changed, the
// next Solve starts from the last basis.
//
// The variables are the columns, and then a slack for each row: its negative.
type Program struct {
	// Work counts multiplications, and Pivots changes of basis.
	Work, Pivots int64

	n, m          int
	rows, columns sparse
	lo, hi, cost  []float64
	places        []place
	weights       []float64 // of a basic variable: the squared length of its row of the inverse

	transposed, factored, priced bool // columns, inverse and reduced are up to date

	inverse
	head      []int32   // the basic variable of each row
	x         []float64 // per variable
	reduced   []float64 // per variable
	duals     []float64 // per row
	objective float64
	iteration
	saved snapshot
}

// Reset empties the program and gives it n columns between 0 and 1, at no cost.
func (p *Program) Reset(n int) {
	p.n, p.m, p.transposed, p.factored = n, 0, false, false
	p.lo, p.hi, p.cost, p.places, p.weights = p.lo[:0], p.hi[:0], p.cost[:0], p.places[:0], p.weights[:0]
	p.rows.reset()
	p.tolerance = primalTolerance
	for range n {
		p.addVariable(0, 1, atLower)
	}
}

func (p *Program) addVariable(lo, hi float64, at place) {
	p.lo, p.hi, p.cost = append(p.lo, lo), append(p.hi, hi), append(p.cost, 0)
	p.places, p.weights = append(p.places, at), append(p.weights, 1)
}

// AddRow requires lo <= the sum of the entries <= hi. No column may come twice.
func (p *Program) AddRow(entries []Entry, lo, hi float64) {
	p.rows.entries = append(p.rows.entries, entries...)
	p.rows.close()
	p.addVariable(-hi, -lo, basic)
	p.m, p.transposed, p.factored = p.m+1, false, false
}

// DropRows removes some rows. The others keep their order.
func (p *Program) DropRows(drop func(i int) bool) {
	kept, size, from := 0, int32(0), int32(0)
	for i := range p.m {
		row := p.rows.entries[from:p.rows.ends[i+1]]
		if from = p.rows.ends[i+1]; drop(i) {
			continue
		}
		size += int32(copy(p.rows.entries[size:], row))
		old, v := p.n+i, p.n+kept
		p.lo[v], p.hi[v], p.places[v], p.weights[v] = p.lo[old], p.hi[old], p.places[old], p.weights[old]
		kept++
		p.rows.ends[kept] = size
	}
	total := p.n + kept
	p.rows.ends, p.rows.entries = p.rows.ends[:kept+1], p.rows.entries[:size]
	p.lo, p.hi, p.cost, p.places, p.weights = p.lo[:total], p.hi[:total], p.cost[:total], p.places[:total], p.weights[:total]
	p.m, p.transposed, p.factored = kept, false, false
}

// SetBounds changes the range of column j.
func (p *Program) SetBounds(j int, lo, hi float64) { p.lo[j], p.hi[j] = lo, hi }

// SetCost changes the cost of column j.
func (p *Program) SetCost(j int, cost float64) {
	p.priced = p.priced && p.cost[j] == cost
	p.cost[j] = cost
}

// Value returns column j of the last solution.
func (p *Program) Value(j int) float64 { return max(p.lo[j], min(p.hi[j], p.x[j])) }

// Duals returns a multiplier per row, valid until the next change. After
// Infeasible, the multiplied rows contradict the columns' bounds. Otherwise the
// cost, less the multiplied rows, gives the best lower bound found.
func (p *Program) Duals() []float64 { return p.duals }

// Basis is a point to restart from, at two bits for each variable.
type Basis []byte

// Basis returns the present basis.
func (p *Program) Basis() Basis {
	b := make(Basis, (len(p.places)+3)/4)
	for v, at := range p.places {
		b[v/4] |= byte(at) << (v % 4 * 2)
	}
	return b
}

// Restart goes back to a basis. One from before the rows changed is only a worse start.
func (p *Program) Restart(b Basis) {
	for v, old := range p.places {
		at := basic
		if v/4 < len(b) {
			at = place(b[v/4] >> (v % 4 * 2) & 3)
		}
		if p.places[v] = at; (at == basic) != (old == basic) {
			p.factored, p.weights[v] = false, 1
		}
	}
}

// transpose makes the columns from the rows, and sizes the working vectors.
func (p *Program) transpose() {
	ends := zeroed(p.columns.ends, p.n+2)
	for _, e := range p.rows.entries {
		ends[e.Index+2]++
	}
	for j := range p.n {
		ends[j+2] += ends[j+1]
	}
	entries := sized(p.columns.entries, len(p.rows.entries))
	for i := range p.m {
		for _, e := range p.rows.at(i) {
			entries[ends[e.Index+1]] = Entry{int32(i), e.Value}
			ends[e.Index+1]++
		}
	}
	p.columns, p.transposed = sparse{ends[:p.n+1], entries}, true
	p.x, p.reduced, p.sums = sized(p.x, p.n+p.m), sized(p.reduced, p.n+p.m), zeroed(p.sums, p.n)
	p.head, p.duals = sized(p.head, p.m), sized(p.duals, p.m)
	p.rho, p.column, p.spare = sized(p.rho, p.m), sized(p.column, p.m), sized(p.spare, p.m)
	p.Work += 2 * int64(len(entries))
}

// addColumn adds a multiple of variable v's column to a dense vector.
func (p *Program) addColumn(to []float64, v int, times float64) {
	if v >= p.n {
		to[v-p.n] += times
		return
	}
	column := p.columns.at(v)
	for _, e := range column {
		to[e.Index] += float64(times * e.Value)
	}
	p.Work += int64(len(column))
}

func sized[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

func zeroed[T any](s []T, n int) []T {
	s = sized(s, n)
	clear(s)
	return s
}

func isOpen(end float64) bool { return math.Abs(end) > math.MaxFloat64 }
