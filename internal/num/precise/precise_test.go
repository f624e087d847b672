package precise

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

const allBits = 1 << 13 // more than any number in these tests has after the point

// randomInterval returns a number and an interval, sometimes wide, that holds it.
func randomInterval(r *rand.Rand) (*big.Rat, Interval) {
	x := big.NewRat(r.Int64N(2001)-1000, 1+r.Int64N(40))
	if r.IntN(10) == 0 {
		x.SetInt64(0)
	}
	a := FromRat(x, 8+r.IntN(120))
	if r.IntN(4) == 0 {
		a = a.Add(Int(r.Int64N(50)).PlusMinus())
	}
	shift := r.IntN(3) * (r.IntN(200) - 100)
	return x.Mul(x, new(big.Rat).SetFrac(new(big.Int).Lsh(big.NewInt(1), uint(shift+200)), new(big.Int).Lsh(big.NewInt(1), 200))), a.Shift(int64(shift))
}

func holds(a Interval, x *big.Rat) bool {
	if !a.Known() {
		return false
	}
	lo, hi := a.Rats(allBits)
	return lo.Cmp(x) <= 0 && x.Cmp(hi) <= 0
}

func TestOperationsHoldTheTrueValue(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 5000 {
		x, a := randomInterval(r)
		y, b := randomInterval(r)
		check := func(name string, got Interval, want *big.Rat) {
			if !holds(got, want) {
				t.Fatalf("%s of %v and %v is %v, which misses %v", name, a, b, got, want)
			}
		}
		least, most, square := x, y, new(big.Rat).Mul(x, x)
		if x.Cmp(y) > 0 {
			least, most = y, x
		}
		check("Add", a.Add(b), new(big.Rat).Add(x, y))
		check("Sub", a.Sub(b), new(big.Rat).Sub(x, y))
		check("Mul", a.Mul(b), new(big.Rat).Mul(x, y))
		check("Min", a.Min(b), least)
		check("Max", a.Max(b), most)
		check("Abs", a.Abs(), new(big.Rat).Abs(x))
		check("Pow", a.Pow(big.NewInt(3)), new(big.Rat).Mul(x, square))
		check("Sqrt", a.Pow(big.NewInt(2)).Sqrt(), new(big.Rat).Abs(x))
		if b.Sign() != 0 {
			check("Div", a.Div(b), new(big.Rat).Quo(x, y))
		} else if a.Div(b).Known() {
			t.Fatalf("division by %v has a result", b)
		}
		if f, _ := x.Float64(); !a.Float64().Contains(f) {
			t.Fatalf("%v as floats is %v", a, a.Float64())
		}
	}
}

func TestGeometricSeries(t *testing.T) {
	for n := int64(-74); n <= 74; n++ {
		sum := Series(FromRat(big.NewRat(n, 100), 80), func(int64) (p, q int64) { return 1, 1 })
		if !holds(sum, big.NewRat(100, 100-n)) || sum.WidthExp() > -72 {
			t.Errorf("with the ratio %d/100 the sum is %v", n, sum)
		}
	}
	if Series(FromRat(big.NewRat(4, 5), 80), oddRatio).Known() {
		t.Error("a series was summed beyond its limit")
	}
}

func TestExtremeExponents(t *testing.T) {
	small := Pi(96).Shift(-1e15)
	if small.Sign() != 1 || small.Add(Int(1)).Sub(Int(1)).MagExp() > -90 || !holds(small.Div(small), big.NewRat(1, 1)) {
		t.Errorf("%v lost its digits", small)
	}
	n := big.NewInt(1 << 40)
	if under := small.Pow(n); !under.Known() || under.Sign() != 0 || under.MagExp() > 1-MaxExp {
		t.Errorf("underflow gives %v", under)
	}
	if over := Int(1).Div(small).Pow(n); over.Known() {
		t.Errorf("overflow gives %v", over)
	}
}
