package build

import (
	"errors"
	"math/big"
	"slices"

	"github.com/cegio/cegio/internal/num/sorting"

	"github.com/cegio/cegio/internal/problem/expr"
)

// Element returns the entry that index counts to, from 1. There must be an entry.
func (b *Builder) Element(index Term, entries ...Term) Term {
	if b.Varies(index) {
		b.Charge(len(entries))
		return b.apply(expr.Element, append([]Term{index}, entries...)...)
	}
	if k := b.Rational(index); k != nil && k.IsInt() && k.Sign() > 0 && k.Num().Cmp(big.NewInt(int64(len(entries)))) <= 0 {
		return entries[k.Num().Int64()-1]
	}
	return b.Hole()
}

// Entries returns those of a look-up, and nil for any other term.
func (b *Builder) Entries(t Term) []expr.ID {
	if t.id == expr.None || t.factor != nil || b.Problem.Graph.Node(t.id).Op != expr.Element {
		return nil
	}
	return b.Problem.Graph.Node(t.id).Args[1:]
}

// Hole returns an entry for a place that an array lacks. It is defined nowhere.
func (b *Builder) Hole() Term { return b.apply(expr.Element, Int(0), Int(0)) }

// AllDifferent returns the condition that no two of the numbers are equal.
func (b *Builder) AllDifferent(terms ...Term) Term {
	b.Charge(len(terms))
	if !slices.ContainsFunc(terms, func(t Term) bool { return t.Rat() == nil }) {
		return b.Bool(len(distinct(terms)) == len(terms))
	}
	if len(terms) == 1 {
		return b.Compare(expr.LessEq, terms[0], terms[0]) // it must still be defined
	}
	return b.apply(expr.AllDifferent, terms...)
}

// distinct returns the values of rational constants in ascending order, each once.
func distinct(terms []Term) []*big.Rat {
	values := make([]*big.Rat, len(terms))
	for i, t := range terms {
		values[i] = t.Rat()
	}
	sorting.Sort(values, (*big.Rat).Cmp)
	return slices.CompactFunc(values, func(x, y *big.Rat) bool { return x.Cmp(y) == 0 })
}

// Errors in the listed values of a variable.
var (
	ErrNoValues    = errors.New("a variable needs at least one value")
	ErrValueVaries = errors.New("a listed value must be a constant, but this one holds a variable")
	ErrNotDecimal  = errors.New("a listed value must be a decimal number, since points are written exactly")
	ErrNotWhole    = errors.New("an int takes only whole values")
)

// Member returns a term as a value that a variable of some kind may list.
func (b *Builder) Member(kind expr.Kind, t Term) Term {
	v := b.Rational(t)
	switch {
	case b.Varies(t):
		b.Fail(ErrValueVaries)
	case v == nil || !isDecimal(v):
		b.Fail(ErrNotDecimal)
	case kind != expr.Decimal && !v.IsInt():
		b.Fail(ErrNotWhole)
	default:
		return Number(v)
	}
	return Int(0)
}

func isDecimal(v *big.Rat) bool {
	_, decimal := v.FloatPrec()
	return decimal
}

// Set returns the set of some results of Member, in any order.
func (b *Builder) Set(members []Term) *expr.Set {
	const sortCost = 8 // in steps, for each value
	if len(members) == 0 {
		b.Fail(ErrNoValues)
	}
	if b.Charge(sortCost * len(members)); b.err != nil {
		return nil
	}
	return &expr.Set{Values: distinct(members)}
}

// Clamp returns min(max(x, lo), hi).
func (b *Builder) Clamp(x, lo, hi Term) Term {
	if lo.Rat() != nil && hi.Rat() != nil && lo.Rat().Cmp(hi.Rat()) > 0 {
		b.failf("the limits of clamp are the wrong way round: it is clamp(x, lowest, highest)")
	}
	return b.Apply(expr.Min, b.Apply(expr.Max, x, lo), hi)
}

// Wrap returns what a register of so many bits keeps of x: its remainder by
// 2^bits, from 0 on or, if signed, from -2^(bits-1) on.
func (b *Builder) Wrap(x, bits Term, signed bool) Term {
	n := b.Rational(bits)
	if n == nil || !n.IsInt() || n.Sign() <= 0 || n.Cmp(big.NewRat(MaxExponent, 1)) > 0 {
		b.failf("the number of bits must be a whole constant from 1 to %d", MaxExponent)
		return x
	}
	size := b.Pow(Int(2), Number(n))
	if !signed {
		return b.Apply(expr.Mod, x, size)
	}
	half := b.Div(size, Int(2))
	return b.Sum(b.Apply(expr.Mod, b.Sum(x, half), size), b.Neg(half))
}
