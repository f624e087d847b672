// Package unary is the order encoding: a number with few values has a literal
// "at least v" for each value v. It takes more clauses than binary, but unit
// propagation on its sums does all that reasoning on bounds can do.
//
// Literals and clauses are made only when they are needed. So one kind of sum
// serves as the incremental totalizer of Martins, Joshi, Manquinho and Lynce,
// as a decision diagram for a weighted sum, and as the difference constraint of
// Tamura, Taga, Kitagawa and Banbara.
package unary

import (
	"math/big"
	"slices"

	"github.com/cegio/cegio/bitblast"
)

// Number is a whole number that takes one of a list of values.
type Number struct {
	values []int64        // ascending
	lits   []bitblast.Lit // for "at least values[i]"; 0 until it is made
	make   func(v int64) bitblast.Lit
	parts  []Term // that it is the sum of; nil if it is no sum or multiple
}

// New returns a number with the given ascending values. It calls atLeast at
// most once for each but the first.
func New(values []int64, atLeast func(v int64) bitblast.Lit) *Number {
	return &Number{values: values, make: atLeast}
}

// Bit returns the number that is 1 where l is true, and else 0.
func Bit(l bitblast.Lit) *Number {
	return New([]int64{0, 1}, func(int64) bitblast.Lit { return l })
}

// FromBits returns the unsigned number in bits, which must be from lo to hi in
// every model. When a literal is first asked for, it ties them all to the bits.
// The name is for the statements of those clauses.
func FromBits(b *bitblast.Builder, name string, bits []bitblast.Lit, lo, hi int64) *Number {
	x := New(Span(lo, hi), nil)
	x.make = func(v int64) bitblast.Lit {
		if hi == lo+1 {
			return -b.AtMost(bits, big.NewInt(lo))
		}
		copy(x.lits, channel(b, name, bits, lo, hi))
		return x.lits[v-lo]
	}
	return x
}

// channel returns literals for "at least lo" to "at least hi+1". Each implies
// the one before, and each aligned block of 2^i values fixes bit i.
func channel(b *bitblast.Builder, name string, bits []bitblast.Lit, lo, hi int64) []bitblast.Lit {
	ladder := slices.Concat([]bitblast.Lit{bitblast.True}, b.Inputs(int(hi-lo)), []bitblast.Lit{bitblast.False})
	ordered, tied := "each lower bound on "+name+" implies the one before", "the bounds on "+name+" fix its bits"
	for i := 1; i < len(ladder); i++ {
		b.AssertThat(ordered, -ladder[i], ladder[i-1])
	}
	for i, l := range bits {
		for block := lo >> i; block <= hi>>i; block++ {
			from, to := ladder[max(block<<i, lo)-lo], ladder[min((block+1)<<i, hi+1)-lo]
			if block&1 == 1 {
				b.AssertThat(tied, -from, to, l)
			} else {
				b.AssertThat(tied, -from, to, -l)
			}
		}
	}
	return ladder
}

// Span lists the whole numbers from lo to hi.
func Span(lo, hi int64) []int64 {
	values := make([]int64, hi-lo+1)
	for i := range values {
		values[i] = lo + int64(i)
	}
	return values
}

// AtLeast returns a literal for x >= k.
func (x *Number) AtLeast(k int64) bitblast.Lit {
	switch {
	case k <= x.least():
		return bitblast.True
	case k > x.greatest():
		return bitblast.False
	}
	i := int(min(k-x.least(), int64(len(x.values)-1))) // right if no value is skipped
	if x.values[i] != k {
		i, _ = slices.BinarySearch(x.values, k)
	}
	if x.lits == nil {
		x.lits = make([]bitblast.Lit, len(x.values))
	}
	if x.lits[i] == 0 {
		x.lits[i] = x.make(x.values[i])
	}
	return x.lits[i]
}

// Len returns how many values x has.
func (x *Number) Len() int { return len(x.values) }

// Magnitude returns the greatest absolute value of x.
func (x *Number) Magnitude() int64 { return max(-x.least(), x.greatest()) }

func (x *Number) least() int64    { return x.values[0] }
func (x *Number) greatest() int64 { return x.values[len(x.values)-1] }

func (x *Number) has(v int64) bool {
	_, found := slices.BinarySearch(x.values, v)
	return found
}

// times returns w*x, for w not zero. It shares x's literals.
func (x *Number) times(w int64) *Number {
	if w == 1 {
		return x
	}
	values := make([]int64, len(x.values))
	for i, v := range x.values {
		values[i] = w * v
	}
	atLeast := func(v int64) bitblast.Lit { return x.AtLeast(v / w) }
	if w < 0 {
		slices.Reverse(values)
		atLeast = func(v int64) bitblast.Lit { return -x.AtLeast(v/w + 1) }
	}
	return &Number{values: values, make: atLeast, parts: []Term{{w, x}}}
}
