package native

import (
	"context"
	"math/big"

	"github.com/cegio/cegio/internal/read/scan"
	"github.com/cegio/cegio/internal/read/unroll"
)

// ParseConstant reads a constant expression with a rational value, such as -1/3 or 2^10.
func ParseConstant(text string) (v *big.Rat, err error) {
	defer scan.Catch(&err)
	r := unroll.New(context.Background(), scan.Decode("", []byte(text)), scan.Cegio, unroll.Options{})
	n := r.WholeText()
	v = r.Rational(r.Number(n))
	if v == nil {
		r.FailOn(n, "this is undefined or not a rational number", "write a decimal or a fraction, such as 0.25 or 1/3")
	}
	return new(big.Rat).Set(v), nil
}
