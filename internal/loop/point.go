package loop

import (
	"math/big"
	"slices"

	"github.com/cegio/cegio/internal/problem/exact"
	"github.com/cegio/cegio/internal/problem/expr"
)

// Coordinate is the value of one variable, as decimal text.
type Coordinate struct{ Name, Value string }

// Point gives values to variables, in the order of their declaration.
type Point []Coordinate

func namedPoint(p *expr.Problem, coords []*big.Rat) Point {
	point := make(Point, len(coords))
	for i, x := range coords {
		point[i] = Coordinate{p.Vars[i].Name, coordinateNumber(x)}
	}
	return point
}

// coordinateNumber writes a decimal exactly, and any other number to 17 digits.
func coordinateNumber(x *big.Rat) string {
	if digits, decimal := x.FloatPrec(); decimal {
		return x.FloatString(digits)
	}
	return exact.Format(x)
}

// allDecimal reports whether a point can be written. Bounds can pin a real variable to a number like 1/3.
func allDecimal(coords []*big.Rat) bool {
	return !slices.ContainsFunc(coords, func(x *big.Rat) bool {
		_, decimal := x.FloatPrec()
		return !decimal
	})
}

// decimals returns how many digits a decimal has after the point.
func decimals(x *big.Rat) int {
	n, _ := x.FloatPrec()
	return n
}

// parsed returns the value of a number that this package wrote.
func parsed(text string) *big.Rat {
	x, _ := new(big.Rat).SetString(text)
	return x
}
