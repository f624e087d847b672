// Package ldl solves sparse symmetric systems in floating point, as L.D.L'.
//
// The pivots are chosen once, by least degree (Tinney and Walker), and for
// sparsity alone. That suits quasi-definite matrices, which have such factors in
// any order (Vanderbei). Iterative refinement wins back the digits that it loses.
package ldl

import (
	"math"
	"math/bits"
	"slices"
)

// Entry is a place in a matrix, and stands for its mirror image too.
type Entry struct{ Row, Column int32 }

// Matrix has a fixed pattern and changing values.
type Matrix struct {
	// Work counts multiplications.
	Work int64

	order    []int32 // the rows, as they are eliminated; the rest is numbered by place in it
	start    []int32 // column k is start[k]:start[k+1], with the diagonal first
	rows     []int32
	left     [][]source // per row, its entries left of the diagonal
	slots    []int32    // per Entry
	original []float64  // beside rows
	factors  []float64  // beside rows: D on the diagonal, and L below it
	x, b, r  []float64
}

type source struct{ column, slot int32 }

// New prepares for matrices of n rows with the given entries, which may repeat.
// It returns nil if one factorization would take more than maxWork.
func New(n int, entries []Entry, maxWork int64) *Matrix {
	m := &Matrix{x: make([]float64, n), b: make([]float64, n), r: make([]float64, n)}
	if !m.eliminate(n, entries, maxWork) {
		return nil
	}
	place := make([]int32, n)
	for k, row := range m.order {
		place[row] = int32(k)
	}
	for i, row := range m.rows {
		m.rows[i] = place[row]
	}
	m.left = make([][]source, n)
	for k := range int32(n) {
		slices.Sort(m.rows[m.start[k]:m.start[k+1]])
		for slot := m.start[k] + 1; slot < m.start[k+1]; slot++ {
			m.left[m.rows[slot]] = append(m.left[m.rows[slot]], source{k, slot})
		}
	}
	m.slots = make([]int32, len(entries))
	for i, e := range entries {
		column, row := min(place[e.Row], place[e.Column]), max(place[e.Row], place[e.Column])
		offset, _ := slices.BinarySearch(m.rows[m.start[column]:m.start[column+1]], row)
		m.slots[i] = m.start[column] + int32(offset)
	}
	m.original, m.factors = make([]float64, len(m.rows)), make([]float64, len(m.rows))
	m.Work += 10 * int64(len(entries)+len(m.rows))
	return m
}

// eliminate finds the order and the pattern of L. Eliminating a row joins all its neighbours.
func (m *Matrix) eliminate(n int, entries []Entry, maxWork int64) bool {
	words := (n + 63) / 64
	graph, degrees := make([]uint64, n*words), make([]int, n)
	neighbours := func(i int32) []uint64 { return graph[int(i)*words:][:words] }
	for _, e := range entries {
		if e.Row != e.Column && neighbours(e.Row)[e.Column/64]>>(e.Column%64)&1 == 0 {
			neighbours(e.Row)[e.Column/64] |= 1 << (e.Column % 64)
			neighbours(e.Column)[e.Row/64] |= 1 << (e.Row % 64)
			degrees[e.Row]++
			degrees[e.Column]++
		}
	}
	m.start = []int32{0}
	for range n {
		pivot := int32(slices.Index(degrees, slices.Min(degrees)))
		degree, own := int64(degrees[pivot]), neighbours(pivot)
		if maxWork -= degree * degree / 2; maxWork < 0 {
			return false
		}
		m.order, m.rows, degrees[pivot] = append(m.order, pivot), append(m.rows, pivot), math.MaxInt
		for w, word := range own {
			for ; word != 0; word &= word - 1 {
				i := int32(64*w + bits.TrailingZeros64(word))
				other := neighbours(i)
				m.rows, degrees[i] = append(m.rows, i), -2
				for k := range other {
					other[k] |= own[k]
					degrees[i] += bits.OnesCount64(other[k])
				}
				other[i/64] &^= 1 << (i % 64)
				other[pivot/64] &^= 1 << (pivot % 64)
			}
		}
		m.start = append(m.start, int32(len(m.rows)))
		m.Work += int64(n) + degree*int64(words)
	}
	return true
}

// Factor takes a value for each entry, and returns the number of negative
// eigenvalues, or -1 if a pivot is 0 or no number.
func (m *Matrix) Factor(values []float64) (negatives int) {
	clear(m.original)
	for i, slot := range m.slots {
		m.original[slot] += values[i]
	}
	m.Work += int64(len(values) + 4*len(m.rows))
	column := m.x
	for k := range m.order {
		from, to := m.start[k], m.start[k+1]
		for slot := from; slot < to; slot++ {
			column[m.rows[slot]] = m.original[slot]
		}
		for _, s := range m.left[k] {
			scale, rows := m.factors[s.slot]*m.factors[m.start[s.column]], m.rows[s.slot:m.start[s.column+1]]
			for i, l := range m.factors[s.slot:][:len(rows)] {
				column[rows[i]] -= float64(scale * l)
			}
			m.Work += int64(len(rows))
		}
		pivot := column[k]
		if pivot == 0 || !(math.Abs(pivot) <= math.MaxFloat64) {
			return -1
		} else if pivot < 0 {
			negatives++
		}
		m.factors[from] = pivot
		for slot := from + 1; slot < to; slot++ {
			m.factors[slot] = column[m.rows[slot]] / pivot
		}
	}
	return negatives
}

// Solve replaces b by the solution for the matrix last factored.
func (m *Matrix) Solve(b []float64) {
	for k, row := range m.order {
		m.b[k] = b[row]
	}
	copy(m.x, m.b)
	m.substitute(m.x)
	const maxRefinements = 3
	for range maxRefinements {
		m.residual()
		m.substitute(m.r)
		change, size := 0.0, 0.0
		for k, d := range m.r {
			m.x[k] += d
			change, size = change+math.Abs(d), size+math.Abs(m.x[k])
		}
		if !(change > 1e-6*size) {
			break
		}
	}
	for k, row := range m.order {
		b[row] = m.x[k]
	}
}

func (m *Matrix) residual() {
	copy(m.r, m.b)
	for k, x := range m.x {
		m.r[k] -= float64(m.original[m.start[k]] * x)
		for slot := m.start[k] + 1; slot < m.start[k+1]; slot++ {
			a, row := m.original[slot], m.rows[slot]
			m.r[row] -= float64(a * x)
			m.r[k] -= float64(a * m.x[row])
		}
	}
	m.Work += 2 * int64(len(m.rows))
}

func (m *Matrix) substitute(x []float64) {
	for k := range x {
		for slot := m.start[k] + 1; slot < m.start[k+1]; slot++ {
			x[m.rows[slot]] -= float64(m.factors[slot] * x[k])
		}
	}
	for k := len(x) - 1; k >= 0; k-- {
		x[k] /= m.factors[m.start[k]]
		for slot := m.start[k] + 1; slot < m.start[k+1]; slot++ {
			x[k] -= float64(m.factors[slot] * x[m.rows[slot]])
		}
	}
	m.Work += 3 * int64(len(m.rows))
}
