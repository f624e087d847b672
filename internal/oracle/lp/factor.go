package lp

import (
	"cmp"
	"math"
	"slices"

	"github.com/cegio/cegio/internal/num/sorting"
)

// The inverse of the basis is a product of elementary matrices: those of a sparse
// LU factorization, and then one for each pivot since (Dantzig and Orchard-Hays).
// Each basic variable is assigned to its pivot row, so nothing is permuted, and
// a basic slack costs nothing. Most of a basis is triangular; that part is
// peeled off first, and only the nucleus is eliminated (Suhl and Suhl).

const (
	// negligible is the size below which an entry is taken for a rounding error.
	negligible = 1e-14
	// leastPivot is the size below which a column counts as dependent on the others.
	leastPivot = 1e-9
	// pivotThreshold is the share of a column's largest entry that a sparser pivot must have.
	pivotThreshold = 0.1
)

// eta is an elementary matrix: it scales one element, and subtracts multiples of it from others.
type eta struct {
	row, from, to int32
	inner         int32 // the elements from here on are in rows of slacks
	scale         float64
}

type inverse struct {
	etas, upper []eta
	elements    []Entry
	// fresh and freshSize count the etas and elements of the factorization.
	fresh, freshSize int
	// dense has the column of each update in full.
	dense []float64
	// pivotRow is per variable, or done if the factorization found it nonbasic.
	pivotRow []int32

	rowCount, columnCount []int32 // within what is left of the basis, or done
	queue, order          []int32
}

// done marks a row or column that has its pivot, or needs none.
const done = -1

// forward solves B x = b in place.
func (p *Program) forward(x []float64) {
	work := len(p.etas)
	for i := range p.etas {
		e := &p.etas[i]
		t := x[e.row]
		if t == 0 {
			continue
		} else if math.Abs(t) < negligible {
			x[e.row] = 0
			continue
		}
		t *= e.scale
		x[e.row] = t
		for _, c := range p.elements[e.from:e.to] {
			x[c.Index] -= float64(t * c.Value)
		}
		work += int(e.to - e.from)
	}
	p.Work += int64(work)
}

// backward solves y B = c in place.
func (p *Program) backward(y []float64) {
	p.backThrough(p.etas[p.fresh:], y)
	p.backThroughFactors(y)
}

// invertRow leaves a row of the inverse in rho. An update changes one element
// of that, so only a few of its own matter (Hall and McKinnon).
func (p *Program) invertRow(row int) {
	y, nonzero := p.rho, p.queue[:0]
	nonzero = append(nonzero, int32(row))
	clear(y)
	y[row] = 1
	for k := len(p.etas) - p.fresh - 1; k >= 0; k-- {
		e, column := &p.etas[p.fresh+k], p.dense[k*p.m:][:p.m]
		t := y[e.row]
		for _, i := range nonzero {
			t -= float64(y[i] * column[i])
		}
		if y[e.row] == 0 && t != 0 && !slices.Contains(nonzero, e.row) {
			nonzero = append(nonzero, e.row)
		}
		y[e.row], p.Work = t*e.scale, p.Work+int64(len(nonzero))
	}
	p.queue = nonzero
	p.backThroughFactors(y)
}

// backThroughFactors takes the rows of slacks by rows, as few of them count.
func (p *Program) backThroughFactors(y []float64) {
	for i, at := range p.pivotRow[p.n:] {
		if t := y[i]; t != 0 && at != done {
			row := p.rows.at(i)
			for _, e := range row {
				if r := p.pivotRow[e.Index]; r != done {
					y[r] -= float64(t * e.Value)
				}
			}
			p.Work += int64(len(row))
		}
	}
	p.backThrough(p.etas[:p.fresh], y)
}

func (p *Program) backThrough(etas []eta, y []float64) {
	work := len(etas) + p.m/2
	for i := len(etas) - 1; i >= 0; i-- {
		e := &etas[i]
		t := y[e.row]
		for _, c := range p.elements[e.from:e.inner] {
			t -= float64(y[c.Index] * c.Value)
		}
		y[e.row], work = t*e.scale, work+int(e.inner-e.from)
	}
	p.Work += int64(work)
}

// update replaces the basic variable of a row by one whose column, solved for, is given.
func (p *Program) update(row int, column []float64) {
	from := int32(len(p.elements))
	for i, t := range column {
		if math.Abs(t) > negligible && i != row {
			p.elements = append(p.elements, Entry{int32(i), t})
		}
	}
	to := int32(len(p.elements))
	p.dense = append(p.dense[:(len(p.etas)-p.fresh)*p.m], column...)
	p.dense[len(p.dense)-p.m+row] = 0
	p.etas = append(p.etas, eta{int32(row), from, to, to, 1 / column[row]})
}

// worn reports whether the updates have grown dearer than a new factorization.
func (p *Program) worn() bool {
	updates := len(p.etas) - p.fresh
	return updates > 80 || updates > 8 && (len(p.elements)-p.freshSize)*updates > 30*(p.freshSize+p.m+p.n)
}

// factor inverts the basis. It takes any set of basic variables: dependent
// columns leave, and slacks fill the rows that are left over.
func (p *Program) factor() {
	p.etas, p.upper, p.elements = p.etas[:0], p.upper[:0], p.elements[:0]
	p.count()
	p.peelColumns()
	p.peelRows()
	p.eliminate()
	for i, left := range p.rowCount {
		if left != done {
			p.head[i], p.places[p.n+i], p.weights[p.n+i] = int32(p.n+i), basic, 1
		}
	}
	for _, e := range slices.Backward(p.upper) {
		p.etas = append(p.etas, e)
	}
	p.fresh, p.freshSize, p.factored, p.priced = len(p.etas), len(p.elements), true, false
	p.Work += int64(6*len(p.elements) + 2*(p.n+p.m))
}

func (p *Program) count() {
	p.rowCount, p.columnCount = zeroed(p.rowCount, p.m), zeroed(p.columnCount, p.n)
	p.pivotRow = sized(p.pivotRow, p.n+p.m)
	for v := range p.pivotRow {
		p.pivotRow[v] = done
	}
	for i, at := range p.places[p.n:] {
		if at == basic {
			p.rowCount[i], p.head[i], p.pivotRow[p.n+i] = done, int32(p.n+i), int32(i)
		}
	}
	for j, at := range p.places[:p.n] {
		if at != basic {
			p.columnCount[j] = done
			continue
		}
		for _, e := range p.columns.at(j) {
			if p.rowCount[e.Index] != done {
				p.rowCount[e.Index]++
				p.columnCount[j]++
			}
		}
	}
}

// singletons lists the places where a count is 1.
func (p *Program) singletons(counts []int32) {
	p.queue = p.queue[:0]
	for k, count := range counts {
		if count == 1 {
			p.queue = append(p.queue, int32(k))
		}
	}
}

// strike takes a vector out of the counts, and lists the new singletons.
func (p *Program) strike(vector []Entry, counts []int32) {
	for _, e := range vector {
		if counts[e.Index] > 0 {
			if counts[e.Index]--; counts[e.Index] == 1 {
				p.queue = append(p.queue, e.Index)
			}
		}
	}
}

// survivor returns the first entry that is not done, if it is fit for a pivot.
func survivor(vector []Entry, counts []int32) (Entry, bool) {
	for _, e := range vector {
		if counts[e.Index] != done {
			return e, math.Abs(e.Value) > 1e3*leastPivot
		}
	}
	return Entry{}, false
}

// peelColumns pivots on columns with one entry left.
func (p *Program) peelColumns() {
	p.singletons(p.columnCount)
	for k := 0; k < len(p.queue); k++ {
		j := p.queue[k]
		column := p.columns.at(int(j))
		if e, ok := survivor(column, p.rowCount); ok {
			p.settle(e.Index, j, e.Value, column)
			p.strike(p.rows.at(int(e.Index)), p.columnCount)
		}
	}
}

// peelRows pivots on rows with one entry left.
func (p *Program) peelRows() {
	p.singletons(p.rowCount)
	for k := 0; k < len(p.queue); k++ {
		i := p.queue[k]
		if e, ok := survivor(p.rows.at(int(i)), p.columnCount); ok {
			column := p.columns.at(int(e.Index))
			p.settle(i, e.Index, e.Value, column)
			p.strike(column, p.rowCount)
		}
	}
}

// settle pivots on row i of column j, whose entries have been eliminated so far.
// Those in rows that are done go to U, and the others to L.
func (p *Program) settle(i, j int32, pivot float64, column []Entry) {
	from, scale := int32(len(p.elements)), 1/pivot
	slacks := p.pivotRow[p.n:]
	for _, e := range column {
		if p.rowCount[e.Index] == done && slacks[e.Index] == done {
			p.elements = append(p.elements, e)
		}
	}
	inner := int32(len(p.elements))
	for _, e := range column {
		if slacks[e.Index] != done {
			p.elements = append(p.elements, e)
		}
	}
	middle := int32(len(p.elements))
	p.upper = append(p.upper, eta{i, from, middle, inner, scale})
	p.rowCount[i], p.columnCount[j], p.head[i], p.pivotRow[j] = done, done, j, i
	if int(middle-from)+1 == len(column) {
		return
	}
	for _, e := range column {
		if p.rowCount[e.Index] != done {
			p.elements = append(p.elements, Entry{e.Index, e.Value * scale})
		}
	}
	to := int32(len(p.elements))
	p.etas = append(p.etas, eta{i, middle, to, to, 1})
}

// eliminate factors the nucleus a column at a time, the short ones first.
func (p *Program) eliminate() {
	order, first := p.order[:0], len(p.etas)
	for j, count := range p.columnCount {
		if count != done {
			order = append(order, int32(j))
		}
	}
	sorting.Sort(order, func(a, b int32) int { return cmp.Or(int(p.columnCount[a]-p.columnCount[b]), int(a-b)) })
	p.order = order
	clear(p.spare)
	for _, j := range order {
		column := p.reduce(j, p.etas[first:])
		if e, ok := p.choosePivot(column); ok {
			p.settle(e.Index, j, e.Value, column)
		} else {
			p.places[j] = atLower
		}
		p.strike(p.columns.at(int(j)), p.rowCount)
	}
}

// reduce returns column j after some steps of elimination. It leaves p.spare clear, as it finds it.
func (p *Program) reduce(j int32, etas []eta) []Entry {
	x, column, work := p.spare, p.line[:0], len(etas)
	column = append(column, p.columns.at(int(j))...)
	for _, e := range column {
		x[e.Index] = e.Value
	}
	for i := range etas {
		e := &etas[i]
		t := x[e.row]
		if math.Abs(t) <= negligible {
			continue
		}
		for _, c := range p.elements[e.from:e.to] {
			if x[c.Index] == 0 {
				column = append(column, c)
			}
			x[c.Index] -= float64(t * c.Value)
		}
		work += int(e.to - e.from)
	}
	kept := column[:0]
	for _, e := range column {
		if t := x[e.Index]; math.Abs(t) > negligible {
			kept = append(kept, Entry{e.Index, t})
		}
		x[e.Index] = 0
	}
	p.line, p.Work = column, p.Work+int64(work)
	return kept
}

// choosePivot takes the shortest row among those whose entry is large enough.
func (p *Program) choosePivot(column []Entry) (best Entry, ok bool) {
	largest := 0.0
	for _, e := range column {
		if size := math.Abs(e.Value); size > largest && p.rowCount[e.Index] != done {
			largest = size
		}
	}
	shortest := int32(math.MaxInt32)
	for _, e := range column {
		count, size := p.rowCount[e.Index], math.Abs(e.Value)
		if count != done && size >= pivotThreshold*largest && (count < shortest || count == shortest && size > math.Abs(best.Value)) {
			best, shortest = e, count
		}
	}
	return best, largest > leastPivot
}
