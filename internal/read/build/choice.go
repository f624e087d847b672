package build

import (
	"errors"
	"math/big"
	"slices"

	"github.com/cegio/cegio/internal/problem/expr"
)

// distinct returns the values of rational constants in ascending order, each once.
func distinct(terms []Term) []*big.Rat {
	values := make([]*big.Rat, len(terms))
	for i, t := range terms {
		values[i] = t.Rat()
	}
	slices.SortFunc(values, (*big.Rat).Cmp)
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

// Satisfy gives a problem without an objective the constant 0, for which every feasible point is optimal.
func (b *Builder) Satisfy() {
	b.Problem.Objectives, b.Problem.Satisfy = []expr.Objective{{Expr: b.Node(Int(0)), Text: "0"}}, true
}
