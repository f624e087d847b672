package unary

import (
	"slices"

	"github.com/cegio/cegio/bitblast"
)

// Sum is a sum of numbers that can be compared with constants. Its terms are
// gathered into two halves, whose own sum is never listed: a comparison takes
// a clause for each value of the smaller half.
type Sum struct {
	gates *bitblast.Builder
	terms []*Number
	x, y  *Number
	made  []Bound
}

// AtLeast returns a literal for s >= k. Each call may make a new one.
func (s *Sum) AtLeast(k int64) bitblast.Lit {
	l := s.atLeast(k)
	s.made = append(s.made, Bound{l, k})
	return l
}

func (s *Sum) atLeast(k int64) bitblast.Lit {
	lo, hi := s.x.least()+s.y.least(), s.x.greatest()+s.y.greatest()
	switch {
	case k <= lo:
		return bitblast.True
	case k > hi:
		return bitblast.False
	}
	// The bound is a mere clause if any term's first step up meets it, and a
	// conjunction if any term's first step down breaks it.
	var above, top []bitblast.Lit
	clause, conjunction := true, true
	for _, t := range s.terms {
		if n := len(t.values); n > 1 {
			clause = clause && lo+t.values[1]-t.values[0] >= k
			conjunction = conjunction && hi-t.values[n-1]+t.values[n-2] < k
		}
	}
	for _, t := range s.terms {
		if clause {
			above = append(above, t.AtLeast(t.least()+1))
		} else if conjunction {
			top = append(top, t.AtLeast(t.greatest()))
		}
	}
	switch {
	case clause:
		return s.gates.Or(above...)
	case conjunction:
		return s.gates.And(top...)
	}
	return sumAtLeast(s.gates, s.x, s.y, k)
}

// Equal returns a literal for s == k. Each call may make a new one.
func (s *Sum) Equal(k int64) bitblast.Lit {
	b, x, y := s.gates, s.x, s.y
	if len(x.values) > len(y.values) {
		x, y = y, x
	}
	if len(x.values) <= 2 {
		return b.Choose(x.AtLeast(x.greatest()), equal(b, y, k-x.greatest()), equal(b, y, k-x.least()))
	}
	return b.Deferred(func(l bitblast.Lit) {
		if l > 0 {
			b.Assert(-l, s.AtLeast(k))
			b.Assert(-l, -s.AtLeast(k+1))
			return
		}
		for _, v := range x.values {
			if y.has(k - v) {
				b.Assert(-l, -equal(b, x, v), -equal(b, y, k-v))
			}
		}
	})
}

func equal(b *bitblast.Builder, x *Number, v int64) bitblast.Lit {
	return b.And(x.AtLeast(v), -x.AtLeast(v+1))
}

// sumAtLeast returns a literal for x + y >= k. For each value v of x,
//
//	x + y >= k  implies  x > v or y >= k - v
//	x + y <  k  implies  x < v or y <  k - v
func sumAtLeast(b *bitblast.Builder, x, y *Number, k int64) bitblast.Lit {
	if len(x.values) > len(y.values) {
		x, y = y, x
	}
	return b.Deferred(func(l bitblast.Lit) {
		// Before first, y cannot reach k - v; from last on, it always does. Of
		// the clauses for such v, the one next to the others says it all.
		first, _ := slices.BinarySearch(x.values, k-y.greatest())
		last, _ := slices.BinarySearch(x.values, k-y.least())
		if l > 0 {
			for _, v := range x.values[max(first-1, 0):last] {
				b.Assert(-l, x.AtLeast(v+1), y.AtLeast(k-v))
			}
			return
		}
		for _, v := range x.values[first:min(last+1, len(x.values))] {
			b.Assert(-l, -x.AtLeast(v), -y.AtLeast(k-v))
		}
	})
}

// add returns x + y.
func add(b *bitblast.Builder, x, y *Number) *Number {
	z := New(sums(x.values, y.values), func(v int64) bitblast.Lit { return sumAtLeast(b, x, y, v) })
	z.parts = []Term{{1, x}, {1, y}}
	return z
}

// sums lists the sums of a value from each list, ascending and without repeats.
func sums(xs, ys []int64) []int64 {
	var all []int64
	lo, hi := xs[0]+ys[0], xs[len(xs)-1]+ys[len(ys)-1]
	if hi-lo >= int64(len(xs))*int64(len(ys)) {
		for _, x := range xs {
			for _, y := range ys {
				all = append(all, x+y)
			}
		}
		slices.Sort(all)
		return slices.Compact(all)
	}
	seen := make([]bool, hi-lo+1)
	for _, x := range xs {
		for _, y := range ys {
			seen[x+y-lo] = true
		}
	}
	for i, found := range seen {
		if found {
			all = append(all, lo+int64(i))
		}
	}
	return all
}
