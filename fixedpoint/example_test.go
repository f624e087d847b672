package fixedpoint_test

import (
	"context"
	"fmt"
	"math/big"

	"github.com/cegio/cegio/bitblast"
	"github.com/cegio/cegio/fixedpoint"
)

// A polynomial with decimal coefficients is exact: its scale takes the decimals.
func Example() {
	gates := bitblast.New(context.Background(), new(bitblast.DIMACS))
	b := fixedpoint.New(gates)

	n := b.Input(big.NewInt(0), big.NewInt(200))
	x := n.Times(big.NewRat(1, 100)) // from 0 to 2, with two decimals
	y := b.Sum(fixedpoint.Squared(big.NewRat(3, 10), x), fixedpoint.Linear(big.NewRat(-1, 2), x))
	fmt.Println("scale", y.Scale(), "in", len(y.Bits()), "bits, with error", y.ErrorBound().RatString())

	value := gates.Simulate(bitblast.Spell(n.Bits(), big.NewInt(83))...)
	fmt.Println("at", x.Decode(value).FloatString(2), "it is", y.Decode(value).FloatString(5))
	// Output:
	// scale 1/100000 in 18 bits, with error 0
	// at 0.83 it is -0.20833
}

// Rounding makes a word narrow, and its error bound says at what price.
func ExampleBuilder_RoundedSum() {
	gates := bitblast.New(context.Background(), new(bitblast.DIMACS))
	b := fixedpoint.New(gates)

	n := b.Input(big.NewInt(0), big.NewInt(1000))
	x := n.Times(big.NewRat(1, 1000))
	y := b.RoundedSum(6, fixedpoint.Squared(big.NewRat(1, 1), x))

	value := gates.Simulate(bitblast.Spell(n.Bits(), big.NewInt(700))...)
	fmt.Printf("0.7^2 is %s to within %s, in %d bits\n", y.Decode(value).FloatString(3), y.ErrorBound().FloatString(3), len(y.Bits()))
	// Output: 0.7^2 is 0.484 to within 0.010, in 7 bits
}
