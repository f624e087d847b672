package interval

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

// randomFloat favours the places where rounding goes wrong.
func randomFloat(r *rand.Rand) float64 {
	sign := float64(1 - 2*r.IntN(2))
	switch r.IntN(6) {
	case 0:
		return sign * float64(r.IntN(4))
	case 1:
		return sign * math.Float64frombits(r.Uint64N(infBits))
	case 2:
		return sign * math.Ldexp(float64(r.IntN(64)), r.IntN(2090)-1074)
	case 3:
		edges := []float64{math.MaxFloat64, math.SmallestNonzeroFloat64, tiny, 0x1p-1022, 0x1p-537, 0x1p512}
		return sign * edges[r.IntN(len(edges))] * []float64{1, r.Float64()}[r.IntN(2)]
	}
	return r.NormFloat64() * 3
}

// randomInterval returns an interval and a point of it.
func randomInterval(r *rand.Rand) (Interval, float64) {
	x := randomFloat(r)
	a := Point(x)
	for range r.IntN(3) {
		a = a.Hull(Point(randomFloat(r)))
	}
	if r.IntN(10) == 0 {
		a.Lo = math.Inf(-1)
	}
	if r.IntN(10) == 0 {
		a.Hi = math.Inf(1)
	}
	return a, x
}

func rat(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }

func holds(a Interval, v *big.Rat) bool {
	return a.Lo <= a.Hi && !math.IsInf(a.Lo, 1) && !math.IsInf(a.Hi, -1) &&
		(math.IsInf(a.Lo, -1) || rat(a.Lo).Cmp(v) <= 0) && (math.IsInf(a.Hi, 1) || rat(a.Hi).Cmp(v) >= 0)
}

// narrowest reports whether no smaller interval than a holds v.
func narrowest(a Interval, v *big.Rat) bool {
	return holds(a, v) && !holds(Interval{Next(a.Lo), a.Hi}, v) && !holds(Interval{a.Lo, Prev(a.Hi)}, v)
}

func power(x float64, n int) *big.Rat {
	p := big.NewRat(1, 1)
	for range n {
		p.Mul(p, rat(x))
	}
	return p
}

func TestScalarsRoundCorrectly(t *testing.T) {
	ops := []struct {
		name     string
		down, up func(a, b float64) float64
		exact    func(z, a, b *big.Rat) *big.Rat
	}{
		{"+", AddDown, AddUp, (*big.Rat).Add},
		{"-", SubDown, SubUp, (*big.Rat).Sub},
		{"*", MulDown, MulUp, (*big.Rat).Mul},
		{"/", DivDown, DivUp, (*big.Rat).Quo},
	}
	r := rand.New(rand.NewPCG(1, 1))
	for range 10000 {
		a, b := randomFloat(r), randomFloat(r)
		for _, op := range ops {
			if op.name == "/" && b == 0 {
				continue
			}
			got, want := Interval{op.down(a, b), op.up(a, b)}, op.exact(new(big.Rat), rat(a), rat(b))
			if !narrowest(got, want) || FromRat(want) != got {
				t.Fatalf("%x %s %x = %x, FromRat gives %x", a, op.name, b, got, FromRat(want))
			}
		}
		if Next(a) != math.Nextafter(a, inf()) || Prev(a) != math.Nextafter(a, -inf()) {
			t.Fatalf("neighbours of %x: %x, %x", a, Prev(a), Next(a))
		}
		s, square := Point(math.Abs(a)).Sqrt(), rat(math.Abs(a))
		if lo, hi := power(s.Lo, 2).Cmp(square), power(s.Hi, 2).Cmp(square); lo != -hi || lo > 0 || s.Hi > Next(s.Lo) {
			t.Fatalf("sqrt %x = %x", a, s)
		}
	}
}

func TestOperationsAndInversesKeepEveryPoint(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for range 10000 {
		a, x := randomInterval(r)
		b, y := randomInterval(r)
		check := func(name string, got Interval, want *big.Rat) {
			if !holds(got, want) {
				t.Fatalf("%s of %v and %v = %v misses the value at %v, %v", name, a, b, got, x, y)
			}
		}
		n := []int{0, 1, 2, 3, 4, 5, 6, 7, 17}[r.IntN(9)]
		product, xn := new(big.Rat).Mul(rat(x), rat(y)), power(x, n)
		check("Add", a.Add(b), new(big.Rat).Add(rat(x), rat(y)))
		check("Sub", a.Sub(b), new(big.Rat).Sub(rat(x), rat(y)))
		check("Mul", a.Mul(b), product)
		check("Scale", a.Scale(y), product)
		if y != 0 {
			check("Div", a.Div(b), new(big.Rat).Quo(rat(x), rat(y)))
		}
		check("PowInt", a.PowInt(n), xn)
		check("Abs", a.Abs(), rat(math.Abs(x)))
		check("Min", a.Min(b), rat(min(x, y)))
		check("Max", a.Max(b), rat(max(x, y)))
		check("Floor", a.Floor(), rat(math.Floor(x)))
		check("Mid", a, rat(a.Mid()))
		check("MulInverse", MulInverse(a, b, FromRat(product)), rat(x))
		check("PowInverse", PowInverse(a, n, FromRat(xn)), rat(x))
		check("AbsInverse", AbsInverse(a, Point(math.Abs(x))), rat(x))
	}
}

func TestEdges(t *testing.T) {
	type iv = Interval
	for i, c := range []struct{ got, want Interval }{
		{Entire().Mul(Point(0)), Point(0)},
		{iv{-2, 3}.Mul(iv{-5, 4}), iv{-15, 12}},
		{iv{1, 2}.Div(iv{0, 4}), iv{0.25, inf()}},
		{iv{1, 2}.Div(iv{-4, 0}), iv{-inf(), -0.25}},
		{iv{0, 2}.Div(iv{0, inf()}), iv{0, inf()}},
		{iv{1, 2}.Div(Point(0)), Empty()},
		{Empty().Add(Entire()), Empty()},
		{Empty().Sub(Point(1)), Empty()},
		{Empty().Scale(0), Empty()},
		{Empty().Abs(), Empty()},
		{Empty().Sqrt(), Empty()},
		{Empty().PowInt(0), Empty()},
		{iv{-4, 9}.Sqrt(), iv{0, 3}},
		{iv{0.2, 0.9}.Inward(), Empty()},
		{iv{-1.5, 2.5}.Inward(), iv{-1, 2}},
		{MulInverse(iv{0, 9}, iv{-1, 2}, iv{4, 6}), iv{2, 9}},
		{MulInverse(iv{-3, 1}, iv{-1, 2}, iv{4, 6}), Empty()},
		{PowInverse(iv{-1, 9}, 2, iv{4, 9}), iv{2, 3}},
		{PowInverse(Entire(), 3, iv{-8, 27}), iv{-2, 3}},
		{PowInverse(Entire(), 17, iv{1, 1 << 17}), iv{1, 2}},
		{PowInverse(Entire(), 4, iv{-2, -1}), Empty()},
		{Pi(), iv{math.Pi, Next(math.Pi)}},
	} {
		if c.got != c.want {
			t.Errorf("case %d: got %v, want %v", i, c.got, c.want)
		}
	}
}

func BenchmarkMulAdd(b *testing.B) {
	x, y := Interval{0.1, 0.3}, Interval{-0.7, 0.2}
	for b.Loop() {
		y = y.Mul(x).Add(x)
	}
}
