package rewrite

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/num/rational"
)

func TestNumAgainstBig(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	part := func() int64 { return random.Int64() >> []int{0, 1, 2, 10, 31, 32, 58, 62}[random.IntN(8)] }
	draw := func() *big.Rat { return big.NewRat(part()*(1-2*random.Int64N(2)), max(part(), 1)) }
	for range 20000 {
		x, y := draw(), draw()
		a, b := fromRat(x), fromRat(y)
		check := func(name string, got num, want *big.Rat) {
			if got.rat().Cmp(want) != 0 || string(got.appendKey(nil)) != string(fromRat(want).appendKey(nil)) {
				t.Fatalf("%s of %v and %v is %v, want %v", name, x, y, got.rat(), want)
			}
		}
		check("sum", a.add(b), rational.Add(x, y))
		check("difference", a.sub(b), rational.Sub(x, y))
		check("product", a.mul(b), rational.Mul(x, y))
		check("gcd", a.gcd(b), rational.GCD(x, y))
		check("floor", a.floor(), rational.Of(rational.Floor(x)))
		check("cube", a.pow(3), rational.Pow(x, 3))
		if y.Sign() != 0 {
			check("quotient", a.div(b), rational.Quo(x, y))
		}
		if a.cmp(b) != x.Cmp(y) {
			t.Fatalf("%v and %v compare as %d", x, y, a.cmp(b))
		}
		if got, want := a.enclose(), interval.FromRat(x); got != want {
			t.Fatalf("%v is enclosed by %v, want %v", x, got, want)
		}
	}
}
