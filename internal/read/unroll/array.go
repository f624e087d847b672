package unroll

import (
	"cmp"
	"fmt"
	"slices"
	"sort"
	"strings"

	"github.com/cegio/cegio/internal/num/sorting"

	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/read/build"
	"github.com/cegio/cegio/internal/read/scan"
	"github.com/cegio/cegio/internal/read/syntax"
)

// elementCost is the steps that a stored value costs, for the memory that it keeps.
const elementCost = 20

// array is elements by their indices. It may have holes.
type array struct {
	cells   []*cell // in the order of their indices, if sorted
	sorted  bool
	byIndex map[string]*cell // by the indices as they are printed: "[1,2]"
	lo, hi  []int64          // the extent of each index
	viewed  *syntax.Node     // the first use of it as a whole, after which it may not grow
}

// cell is an element, which has no Term while it waits.
type cell struct {
	Entry
	waits *postponed
}

func (r *Reader) addCell(n *syntax.Node, a *array, at []int64) *cell {
	r.Charge(elementCost)
	r.Check(n)
	name, key := r.Name(n), Subscript(at)
	if len(a.cells) == 0 {
		a.byIndex, a.lo, a.hi = make(map[string]*cell), slices.Clone(at), slices.Clone(at)
	}
	switch {
	case a.byIndex[key] != nil:
		r.FailOn(n, name+key+" is already declared", "")
	case len(at) != len(a.lo):
		r.FailOn(n, fmt.Sprintf("the elements of %s do not all have the same number of indices", name), "")
	case a.viewed != nil:
		r.FailOn(a.viewed, fmt.Sprintf("this uses %s as a whole, before line %d adds %[1]s%[3]s to it", name, r.Line(int(n.First)), key),
			"declare all of its elements first")
	}
	for d, i := range at {
		a.lo[d], a.hi[d] = min(a.lo[d], i), max(a.hi[d], i)
	}
	c := &cell{Entry: Entry{At: slices.Clone(at)}}
	a.cells, a.byIndex[key], a.sorted = append(a.cells, c), c, false
	return c
}

// arrayOf makes an array without a name.
func (r *Reader) arrayOf(n *syntax.Node, entries []Entry) *array {
	a := new(array)
	for _, e := range entries {
		if len(e.At) != len(entries[0].At) {
			r.FailOn(n, "the elements of this list do not all have the same number of indices", "")
		}
		r.addCell(n, a, e.At).Term = e.Term
	}
	return a
}

// view returns all of an array's cells in order, for the use n.
func (a *array) view(n *syntax.Node) []*cell {
	if a.viewed = cmp.Or(a.viewed, n); !a.sorted {
		sorting.Sort(a.cells, func(x, y *cell) int { return slices.Compare(x.At, y.At) })
		a.sorted = true
	}
	return a.cells
}

// section returns the cells whose index number d is i. They must agree in the indices before that.
func section(cells []*cell, d int, i int64) []*cell {
	from := sort.Search(len(cells), func(k int) bool { return cells[k].At[d] >= i })
	to := sort.Search(len(cells), func(k int) bool { return cells[k].At[d] > i })
	return cells[from:to]
}

// indexed returns the array that n picks from, and the indices. The array is
// nil if n is no array and picks from none.
func (r *Reader) indexed(n *syntax.Node) (a *array, indices []*syntax.Node) {
	s := r.symbol(r.Name(n))
	switch {
	case n.Kind == syntax.Pick:
		if a, indices = r.indexed(n.Args[0]); a == nil && r.Dialect == scan.Minibex {
			r.FailOn(n, "only a vector or a matrix takes an index", "a product needs its sign: (...)*(...)")
		} else if a == nil {
			r.FailOn(n, "only a list takes an index", "")
		}
		return a, slices.Concat(indices, n.Args[1:])
	case n.Kind == syntax.List && r.Dialect == scan.Cegio:
		return r.arrayOf(n, r.Values(n)), nil
	case r.isColumn(n):
		return r.arrayOf(n, r.column(n)), nil
	case s == nil:
		return nil, nil
	case n.Kind == syntax.Name, n.Kind == syntax.Index, n.Kind == syntax.Call && r.Dialect == scan.Minibex:
		return s.array, n.Args
	}
	return nil, nil
}

// part returns the cells of an array, or of a row of it, with the number of
// indices that they agree in. It reports false if n is one value.
func (r *Reader) part(n *syntax.Node, a *array, indices []*syntax.Node) (cells []*cell, depth int, ok bool) {
	if a == nil || len(indices) > 0 && (len(indices) >= len(a.lo) || r.Dialect != scan.Cegio) {
		return nil, 0, false
	}
	cells = a.view(n)
	for d, index := range indices {
		t := r.Number(index)
		if r.Varies(t) {
			r.FailOn(index, "a whole row cannot be chosen by a variable", "give every index, as in sum(j in 1..n, t[k, j])")
		}
		if cells = section(cells, d, r.asWhole(index, t)); len(cells) == 0 {
			r.FailOn(n, "there is no row "+r.Quote(n), r.describe(r.arrayName(n), a))
		}
	}
	return cells, len(indices), true
}

// length counts the elements of a list, or the rows of a table.
func (r *Reader) length(n *syntax.Node) int64 {
	a, indices := r.indexed(n)
	cells, d, ok := r.part(n, a, indices)
	if !ok {
		r.Term(n)
		r.FailOn(n, "len takes a list or an array, but this is one value", "")
	}
	if len(a.lo) == d+1 {
		return int64(len(cells))
	}
	var rows int64
	for ; len(cells) > 0; rows++ {
		cells = cells[len(section(cells, d, cells[0].At[d])):]
	}
	r.Charge(int(rows))
	return rows
}

// element unrolls x[i, j], and Minibex's x(i, j).
func (r *Reader) element(n *syntax.Node) build.Term {
	a, indices := r.indexed(n)
	return r.pick(n, a, indices)
}

func (r *Reader) pick(n *syntax.Node, a *array, indices []*syntax.Node) build.Term {
	name := r.arrayName(n)
	switch s := r.symbol(name); {
	case a == nil && s == nil:
		r.postponeIfTrying()
		r.unknownName(n)
	case a == nil && s.function != nil:
		r.FailOn(n, name+" is a function", "write "+name+"(...)")
	case a == nil:
		r.FailOn(n, name+" is one value and takes no index", "a product needs its sign: "+name+"*(...)")
	case r.Dialect == scan.Minibex && n.Kind == syntax.Index:
		r.FailOn(n, "indices in square brackets are not supported", "write "+name+"(i), counting from 1")
	}
	terms, at, varies := r.numbers(indices), make([]int64, len(indices)), false
	for d, t := range terms {
		if r.Varies(t) {
			varies = true
		} else {
			at[d] = r.asWhole(indices[d], t)
		}
	}
	if varies {
		return r.lookUp(n, a, terms, at)
	}
	if r.Dialect == scan.Minibex {
		at = a.squeeze(at)
	}
	c := a.byIndex[Subscript(at)]
	if c == nil {
		if s := r.symbol(name); s != nil && !s.Variable {
			r.postponeIfTrying()
		}
		r.FailOn(n, fmt.Sprintf("there is no element %s%s", name, scan.Clip(Subscript(at), scan.QuoteReach)), r.describe(name, a))
	}
	return r.valueOf(n, c)
}

// arrayName returns what messages call the array that n picks from.
func (r *Reader) arrayName(n *syntax.Node) string {
	if n.Kind == syntax.List || n.Kind == syntax.Pick && r.Dialect == scan.Cegio {
		return "[...]"
	}
	return r.Name(n)
}

// lookUp unrolls an element whose indices hold variables, as one Element for
// each such index: a table is a list of rows. The constant indices are in at.
func (r *Reader) lookUp(n *syntax.Node, a *array, indices []build.Term, at []int64) build.Term {
	if len(indices) != len(a.lo) {
		r.FailOn(n, fmt.Sprintf("%s takes %s, not %d", r.arrayName(n), scan.Plural(len(a.lo), "index", "indices"), len(indices)), r.describe(r.arrayName(n), a))
	}
	var numbers, conditions int
	var choose func(cells []*cell, d int) build.Term
	choose = func(cells []*cell, d int) build.Term {
		switch {
		case len(cells) == 0:
			return r.Hole()
		case d == len(indices):
			t := r.valueOf(n, cells[0])
			if r.IsCondition(t) {
				conditions++
				return r.If(t, build.Int(1), build.Int(0))
			}
			numbers++
			return t
		case !r.Varies(indices[d]):
			return choose(section(cells, d, at[d]), d+1)
		}
		first, last := cells[0].At[d], cells[len(cells)-1].At[d]
		if last-first >= scan.MaxItems {
			r.FailOn(n, fmt.Sprintf("this index chooses among too many places: the limit is %d", scan.MaxItems), "")
		}
		entries := make([]build.Term, last-first+1)
		for i := range entries {
			entries[i] = choose(section(cells, d, first+int64(i)), d+1)
		}
		t := r.Element(r.Sum(indices[d], build.Int(1-first)), entries...)
		r.Check(n)
		return t
	}
	t := choose(a.view(n), 0)
	switch {
	case numbers+conditions == 0:
		r.FailOn(n, "there is no element "+r.Quote(n), r.describe(r.arrayName(n), a))
	case numbers > 0 && conditions > 0:
		r.FailOn(n, "a variable index cannot choose among both numbers and conditions", "")
	case conditions > 0:
		return r.Compare(expr.NotEqual, t, build.Int(0))
	}
	return t
}

// squeeze completes the single index of a matrix with one row or one column.
func (a *array) squeeze(at []int64) []int64 {
	switch {
	case len(at) != 1 || len(a.hi) != 2:
		return at
	case a.hi[0] == 1:
		return []int64{1, at[0]}
	case a.hi[1] == 1:
		return []int64{at[0], 1}
	}
	return at
}

// describe says which elements an array has.
func (r *Reader) describe(name string, a *array) string {
	if len(a.cells) == 0 {
		return name + " is empty"
	}
	text := fmt.Sprintf("the elements lie between %s%s and %[1]s%[3]s", name, Subscript(a.lo), Subscript(a.hi))
	if r.Dialect == scan.Minibex {
		return strings.NewReplacer("[", "(", "]", ")").Replace(text)
	}
	return text
}
