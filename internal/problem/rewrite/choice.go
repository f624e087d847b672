package rewrite

import (
	"fmt"
	"slices"

	"github.com/cegio/cegio/internal/num/sorting"

	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/problem/core"
	"github.com/cegio/cegio/internal/problem/expr"
)

// maxPairwise limits an alldifferent that must be written pair by pair.
const maxPairwise = 500

// listed makes the core variable that counts through a variable's listed values.
func (d *declaration) listed(name string, set *expr.Set, r varRange) {
	first, last := set.Between(r.lo.outer.rat(), r.hi.outer.rat())
	if first == last {
		d.value.constant = whole(int64(first))
	} else {
		d.add(core.Var{Name: name, Whole: true, Lo: float64(first), Hi: float64(last)}, whole(1))
	}
	coord := &d.out.Coords[d.index]
	coord.Set, coord.Offset = set, d.value.constant.rat()
	entries := make([]form, len(set.Values))
	for i, v := range set.Values {
		entries[i] = constant(fromRat(v))
	}
	d.value = d.element(d.value, entries)
}

// excludes reports whether the range holds none of a variable's listed values.
func (r varRange) excludes(set *expr.Set) bool {
	if set == nil {
		return false
	}
	first, last := set.Between(r.lo.outer.rat(), r.hi.outer.rat())
	return first > last
}

// reach returns the first and the last of n entries that an index may count to.
func reach(index form, n int) (first, last int) {
	span := index.span().Meet(interval.Interval{Lo: 1, Hi: float64(n)}).Inward()
	if span.IsEmpty() {
		return 1, 0
	}
	return int(span.Lo), int(span.Hi)
}

// element returns the entry that index counts to. It keeps only those within the
// index's reach, and evenly spaced constants need no look-up.
func (b *builder) element(index form, entries []form) form {
	index = b.floor(index) // as for the bit operations
	first, last := reach(index, len(entries))
	if first > last {
		return form{}
	}
	index, entries = index.plus(whole(int64(1-first))), entries[first-1:last]
	if step, ok := spacing(entries); ok {
		return entries[0].addTimes(step, index.plus(whole(-1)))
	}
	args := []*node{b.sealWhole(index)}
	for _, e := range entries {
		args = append(args, b.seal(e))
	}
	return b.open(b.apply(expr.Element, args...))
}

// spacing returns the constant by which each form exceeds the one before, if there is one.
func spacing(forms []form) (step num, ok bool) {
	for i := 1; i < len(forms); i++ {
		gap := forms[i].sub(forms[i-1])
		if !gap.isConstant() || i > 1 && gap.constant.cmp(step) != 0 {
			return step, false
		}
		step = gap.constant
	}
	return step, true
}

// elementDefined returns the condition that the index counts to an entry, and that this entry is defined.
func (t *translator) elementDefined(n *expr.Node) *node {
	index, entries := t.value(n.Args[0]), mapIDs(n.Args[1:], t.definedAt)
	parts := []*node{
		t.definedAt(n.Args[0]), t.wholeAt(index),
		t.nonNegative(index.plus(whole(-1))), t.compare(expr.LessEq, index.plus(whole(-int64(len(entries))))),
	}
	first, last := reach(index, len(entries))
	if first <= last && !slices.ContainsFunc(entries[first:last], func(d *node) bool { return d != entries[first-1] }) {
		return t.and(append(parts, entries[first-1])...) // as for the rows of a table
	}
	for k := first; k <= last; k++ {
		if defined := entries[k-1]; defined != t.yes {
			parts = append(parts, t.or(t.nonZero(index.plus(whole(-int64(k)))), defined))
		}
	}
	return t.and(parts...)
}

// allDifferent returns the condition that no two forms are equal. It counts them
// in their common unit. Forms that have none are compared in pairs.
func (b *builder) allDifferent(forms []form) *node {
	var unit num
	for _, f := range forms {
		own := f.unit()
		if unit = unit.gcd(own); own.isZero() || unit.bits() > maxCoefBits || len(forms) == 2 {
			return b.pairwise(forms)
		}
	}
	args := make([]*node, len(forms))
	for i, f := range forms {
		args[i] = b.sealWhole(f.times(unit.inv()))
	}
	if places := sharedTable(forms); places != nil {
		args = places
	}
	if sorting.Sort(args, byID); len(slices.Compact(args)) < len(forms) {
		return b.no
	}
	return b.apply(expr.AllDifferent, args...)
}

// sharedTable returns the indices, if all forms look up one table of ascending
// constants, as variables with the same listed values do. Such forms are equal
// exactly where their indices are.
func sharedTable(forms []form) (indices []*node) {
	var table []*node
	for _, f := range forms {
		n := f.single()
		if n == nil || n.op != expr.Element || !f.terms[0].coef.isOne() || table != nil && !slices.Equal(table, n.args[1:]) {
			return nil
		}
		table, indices = n.args[1:], append(indices, n.args[0])
	}
	for i, e := range table {
		if e.op != expr.Const || i > 0 && e.sum.constant.cmp(table[i-1].sum.constant) <= 0 {
			return nil
		}
	}
	return indices
}

func (b *builder) pairwise(forms []form) *node {
	if len(forms) > maxPairwise {
		b.fail(fmt.Errorf("alldifferent takes at most %d values that are neither whole nor on a grid", maxPairwise))
		return b.no
	}
	var pairs []*node
	for i, f := range forms {
		for _, g := range forms[:i] {
			pairs = append(pairs, b.nonZero(g.sub(f)))
		}
	}
	return b.and(pairs...)
}

func elementSpan(entries []*node) interval.Interval {
	span := interval.Empty()
	for _, e := range entries {
		span = span.Hull(e.span)
	}
	return span
}
