package build

import (
	"math/big"
	"testing"

	"github.com/cegio/cegio/internal/problem/exact"
	"github.com/cegio/cegio/internal/problem/expr"
)

// TestFoldingKeepsValues builds each operation on every mix of constants and
// variables, and holds it to the plain node as package exact evaluates it.
func TestFoldingKeepsValues(t *testing.T) {
	var values []*big.Rat
	for k := range int64(15) {
		values = append(values, big.NewRat(k-7, 2))
	}
	for _, op := range []expr.Op{
		expr.Mul, expr.Div, expr.Pow, expr.Abs, expr.Min, expr.Max, expr.Floor, expr.Ceil, expr.Round, expr.Quot, expr.Mod,
		expr.BitAnd, expr.BitOr, expr.BitXor, expr.Shl, expr.Shr, expr.Popcount, expr.Less, expr.LessEq, expr.Equal, expr.NotEqual,
	} {
		for _, x := range values {
			for _, y := range values {
				checkOperation(t, op, x, y)
			}
		}
	}
}

func checkOperation(t *testing.T, op expr.Op, x, y *big.Rat) {
	b := New()
	g := b.Problem.Graph
	u := b.Declare(expr.Variable{Lo: expr.None, Hi: expr.None})
	v := b.Declare(expr.Variable{Lo: expr.None, Hi: expr.None})
	arity := 2
	if op == expr.Abs || op == expr.Floor || op == expr.Ceil || op == expr.Round || op == expr.Popcount {
		arity = 1
	}
	point := []*big.Rat{new(big.Rat).Neg(x), y}
	want, wantDefined, err := exact.Node(g, b.Node(b.apply(op, []Term{b.Neg(u), v}[:arity]...)), point)
	if err != nil {
		t.Fatal(err)
	}
	for _, args := range [][]Term{{Number(x), Number(y)}, {Number(x), v}, {b.Neg(u), Number(y)}, {b.Neg(u), v}} {
		got, defined, err := exact.Node(g, b.Node(operate(b, op, args[:arity])), point)
		if err != nil || b.Err() != nil || defined != wantDefined || defined && exact.Compare(got, want) != 0 {
			t.Fatalf("%v of %v and %v: got %v (defined %v), want %v (defined %v); errors %v, %v",
				op, x, y, got, defined, want, wantDefined, err, b.Err())
		}
	}
}

func operate(b *Builder, op expr.Op, args []Term) Term {
	switch {
	case op == expr.Mul:
		return b.Product(args...)
	case op == expr.Div:
		return b.Div(args[0], args[1])
	case op == expr.Pow:
		return b.Pow(args[0], args[1])
	case op.IsCondition():
		return b.Compare(op, args[0], args[1])
	}
	return b.Apply(op, args...)
}
