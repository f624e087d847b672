package funcs_test

import (
	"context"
	"fmt"
	"math/big"

	"github.com/cegio/cegio/bitblast"
	"github.com/cegio/cegio/fixedpoint"
	"github.com/cegio/cegio/funcs"
)

// Three functions of one word, each by two methods.
func Example() {
	gates := bitblast.New(context.Background(), new(bitblast.DIMACS))
	b := fixedpoint.New(gates)

	n := b.Input(big.NewInt(0), big.NewInt(4000))
	x := n.Times(big.NewRat(1, 1000)) // from 0 to 4, with three decimals

	for _, f := range []funcs.Func{funcs.Sin(), funcs.Cos(), funcs.Sqrt()} {
		for _, method := range []funcs.Method{funcs.CORDIC, funcs.Polynomial} {
			forced, err := f.By(method)
			if err != nil {
				fmt.Println(err)
				return
			}
			y, used := forced.Circuit(b, x, 16)
			value := gates.Simulate(bitblast.Spell(n.Bits(), big.NewInt(2000))...)
			fmt.Printf("%s(2) is %s to within %s, by %s\n",
				f.Name(), y.Decode(value).FloatString(5), y.ErrorBound().FloatString(5), used)
		}
	}
	// Output:
	// sin(2) is 0.90930 to within 0.00002, by range reduction and CORDIC
	// sin(2) is 0.90930 to within 0.00001, by polynomial
	// cos(2) is -0.41615 to within 0.00002, by range reduction and CORDIC
	// cos(2) is -0.41615 to within 0.00001, by polynomial
	// sqrt(2) is 1.41421 to within 0.00002, by range reduction and CORDIC
	// sqrt(2) is 1.41421 to within 0.00003, by range reduction and polynomial
}

func ExampleFunc_By() {
	_, err := funcs.Tanh().By(funcs.CORDIC)
	fmt.Println(err)
	// Output: tanh has no method "CORDIC": it has [polynomial table]
}
