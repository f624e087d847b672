// Package core is the form of a problem that bounds and circuits work on: one
// objective to minimize, few operations, and variables that fit a float64.
//
// A core graph uses only these operations.
//
//	Const, Pi, Var
//	Sum        one or more distinct Args, none a Const, no zero in Coefs
//	Mul        exactly two distinct Args
//	PowInt     N >= 2
//	Pow        b is a constant that is not whole, or holds variables
//	Div, Call, Atan2, Abs, Min, Max, Floor, Mod, If
//	BitAnd, BitOr, BitXor, Shl, Shr, Popcount
//	           Args are whole wherever they are defined
//	Less, LessEq, Equal
//	           b is a Const; Equal is exact, the slack being spelled out
//	Not, And, Or
//	Element    a is whole wherever it is defined; two or more entries
//	AllDifferent
//	           three or more distinct Args, whole wherever they are defined
//
// A condition may stand wherever a number may, as 0 or 1. The Args of Not,
// And and Or, the first of If, and the constraints are conditions.
//
// Whether the author's formula is defined at a point is spelled out in the
// constraints. So a point is feasible exactly when the constraints hold,
// whatever values undefined operations are given; and at a feasible point, the
// objective and the constraints reach no undefined operation when If, Element,
// And and Or are evaluated lazily.
package core

import (
	"math/big"

	"github.com/cegio/cegio/internal/problem/expr"
)

// MaxWhole bounds the size of a whole variable, so that its values, and sums
// and differences of two, are exact in a float64. A wider variable of the
// author's becomes an offset and several variables, like the digits of a number.
const MaxWhole = 1 << 50

// Var is a variable of the search. A grid variable x with 3 digits is the
// whole variable 1000*x.
type Var struct {
	Name   string
	Whole  bool
	Lo, Hi float64 // perhaps infinite; exact if Whole, and else rounded outward
}

// Coord gives one of the author's variables as Offset + the sum of Scales[i]*Vars[i].
type Coord struct {
	Offset *big.Rat
	Vars   []int // least significant first; empty if the variable has one value
	Scales []*big.Rat
	// Set is nil, or the listed values. The sum is then a place among them, from 1.
	Set *expr.Set
	// Lo and Hi are decimals within the author's bounds of a real variable,
	// equal to them or very near. They are nil for no bound and on a grid.
	Lo, Hi *big.Rat
}

// Problem is a problem on one grid, or over the reals.
type Problem struct {
	// Graph holds only nodes that Objective or Constraints depend on.
	Graph       *expr.Graph
	Vars        []Var
	Objective   expr.ID   // to minimize; the negative of one to maximize
	Constraints []expr.ID // none is an And with Args
	Coords      []Coord
	// Units has for each node a positive number of which the node's value is
	// always a whole multiple, or nil if none is known.
	Units []*big.Rat
	// Empty says that the bounds hold no point. Nothing else is then set.
	Empty bool
}

// Point returns the author's coordinates for values of Vars.
func (p *Problem) Point(values []*big.Rat) []*big.Rat {
	point := make([]*big.Rat, len(p.Coords))
	for i, c := range p.Coords {
		x := new(big.Rat).Set(c.Offset)
		for j, v := range c.Vars {
			x.Add(x, new(big.Rat).Mul(c.Scales[j], values[v]))
		}
		if c.Lo != nil && x.Cmp(c.Lo) < 0 {
			x.Set(c.Lo)
		}
		if c.Hi != nil && x.Cmp(c.Hi) > 0 {
			x.Set(c.Hi)
		}
		if c.Set != nil && c.Set.At(x) != nil {
			x.Set(c.Set.At(x))
		}
		point[i] = x
	}
	return point
}

// Sum returns what the sum of Scales[i]*Vars[i] is where the author's variable is x,
// or for a value that is not listed, at the next one.
func (c Coord) Sum(x *big.Rat) *big.Rat {
	if c.Set != nil {
		place, _ := c.Set.Between(x, x)
		x = big.NewRat(int64(place), 1)
	}
	return new(big.Rat).Sub(x, c.Offset)
}
