package bound

import (
	"slices"

	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/problem/expr"
)

// A look-up is the element constraint of Van Hentenryck and Carillon. Its value
// lies among the entries that the index can reach, and the index loses the ends
// whose entries cannot give a wanted value.

// reach returns the places in args of the first and the last entry that the index, args[0], may count to.
func reach(args []expr.ID, v []Interval) (first, last int) {
	index := v[args[0]].Meet(Interval{Lo: 1, Hi: float64(len(args) - 1)}).Inward()
	if index.IsEmpty() {
		return 1, 0
	}
	return int(index.Lo), int(index.Hi)
}

func element(args []expr.ID, v []Interval) Interval {
	x := interval.Empty()
	first, last := reach(args, v)
	for k := first; k <= last; k++ {
		x = x.Hull(v[args[k]])
	}
	return x
}

func (b *Bounder) invertElement(args []expr.ID, z Interval) bool {
	fits := func(k int) bool { return !b.wanted[args[k]].Meet(z).IsEmpty() }
	first, last := reach(args, b.wanted)
	for first <= last && !fits(first) {
		first++
	}
	for first < last && !fits(last) {
		last--
	}
	return first <= last && b.narrow(args[0], Interval{Lo: float64(first), Hi: float64(last)}) && (first < last || b.narrow(args[first], z))
}

// elementPartials gives each entry in reach a slope of at most 1. Between whole
// indices, a table of constants has the slopes of its neighbours' differences.
func (t *Tape) elementPartials(args []expr.ID, v, d []Interval) (defined bool) {
	first, last := reach(args, v)
	if index := v[args[0]]; index.Lo < 1 || index.Hi > float64(len(args)-1) || first > last || anyEmpty(args[first:last+1], v) {
		return false
	}
	clear(d)
	if first == last {
		d[first] = interval.Point(1)
		return true
	}
	fill(d[first:last+1], Interval{Lo: 0, Hi: 1})
	if d[0] = interval.Entire(); !slices.ContainsFunc(args[first:last+1], func(a expr.ID) bool { return !t.steps[a].constant }) {
		d[0] = interval.Empty()
		for k := first; k < last; k++ {
			d[0] = d[0].Hull(v[args[k+1]].Sub(v[args[k]]))
		}
	}
	return true
}

// relaxElement ties z to its only entry, or else to a band along the line from its first to its last.
func (b *Bounder) relaxElement(z expr.ID, args []expr.ID) {
	first, last := reach(args, b.wanted)
	if first == last {
		b.addRow(Interval{}, Term{z, 1}, Term{args[first], -1})
	}
	if first >= last || !finite(b.wanted[args[first]]) || !finite(b.wanted[args[last]]) {
		return
	}
	slope := (b.wanted[args[last]].Lo - b.wanted[args[first]].Lo) / float64(last-first)
	if !isNumber(slope) {
		return
	}
	band := interval.Empty()
	for k := first; k <= last; k++ {
		band = band.Hull(b.wanted[args[k]].Sub(interval.Point(float64(k)).Scale(slope)))
	}
	b.addRow(band, Term{z, 1}, Term{args[0], -slope})
}
