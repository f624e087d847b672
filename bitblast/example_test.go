package bitblast_test

import (
	"context"
	"fmt"
	"log"
	"math/big"
	"os"
	"slices"

	"github.com/cegio/cegio/bitblast"
)

// Only the gates that an assertion needs become clauses, and only in the
// direction that it needs them.
func Example() {
	var cnf bitblast.DIMACS
	b := bitblast.New(context.Background(), &cnf)
	x, y, z := b.Input(), b.Input(), b.Input() // 2, 3 and 4, as 1 is True
	both := b.And(x, y)                        // 5
	b.Xor(x, z)                                // 6, which nothing needs
	b.Assert(both, z)
	if _, err := cnf.WriteTo(os.Stdout); err != nil {
		log.Fatal(err)
	}
	// Output:
	// p cnf 5 4
	// 1 0
	// 4 5 0
	// -5 2 0
	// -5 3 0
}

// A sum of products goes through one compressor.
func ExampleColumns() {
	b := bitblast.New(context.Background(), new(bitblast.DIMACS))
	x, y := b.Inputs(4), b.Inputs(4)

	var sum bitblast.Columns // x*y - 3*x + 50
	for _, row := range b.ProductRows(x, y) {
		sum.Add(big.NewInt(1), row...)
	}
	sum.Add(big.NewInt(-3), x...)
	sum.AddConst(big.NewInt(50))
	result := b.Compress(&sum, 8)

	inputs := slices.Concat(bitblast.Spell(x, big.NewInt(7)), bitblast.Spell(y, big.NewInt(9)))
	fmt.Println(bitblast.Decode(result, b.Simulate(inputs...)))
	// Output: 92
}
