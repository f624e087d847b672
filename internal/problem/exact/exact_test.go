package exact_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/cegio/cegio/internal/problem/exact"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/read"
)

func parse(t testing.TB, text string) *expr.Problem {
	t.Helper()
	p, err := read.Parse(context.Background(), "test.cegio", []byte(text), read.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func rats(texts ...string) (point []*big.Rat) {
	for _, text := range texts {
		r, _ := new(big.Rat).SetString(text)
		point = append(point, r)
	}
	return point
}

// Each formula is evaluated at x = 1, and has x where the parser would fold a
// constant. "~" marks a value that is not exact. Irrational ones are from bc.
func TestValues(t *testing.T) {
	const tooLarge = "too large"
	for _, c := range [][2]string{
		{"0.1*x + 0.2", "0.3"},
		{"x/3", "0.33333333333333333"},
		{"sqrt(2.25*x) + (4*x)^0.5 + (x/8)^(-2/3)", "7.5"},
		{"sin(x - 1) + cos(x - 1) + log(x) + (x - 1)*pi + x^pi", "2"},
		{"(x - 1)^0 + (x - 1)^(x - 1) + (x - 1)^pi", "2"},
		{"(-2*x)^(sqrt(2*x)^2 + 1)", "-8"},
		{"max(pi*x, 4) + min(pi*x, 3)", "7"},
		{"round(-2.5*x) + 10*round(0.5*x) + 100*ceil(-1.5*x) + 1000*floor(-0.1*x)", "-1093"},
		{"10*div(-7*x, 2) + mod(-7*x, 2) + mod(0.75*x, -0.5)", "-39.25"},
		{"bitand(-x, 12) + bitor(x, -8) + bitxor(5*x, -1) + popcount(2^70*x - 1)", "69"},
		{"shl(-3*x, 70) + shr(-5*x, 1) + shr(-x, 1e30*x) + shl(x - 1, 1e30*x)", "-3541774862152233910276"},
		{"if(x > 0 or 1/(x - 1) > 0, 5, log(-x))", "5"},
		{"if(x < 0 and 1/(x - 1) > 0, log(-x), 6)", "6"},

		{"sin(x)", "~0.84147098480789651"},
		{"sin(1e22*x)", "~-0.8522008497671888"},
		{"(2*x)^0.5", "~1.414213562373095"},
		{"exp(100*x)", "~26881171418161354000000000000000000000000000"},
		{"exp(200*x) + pi - exp(200*x)", "~3.1415926535897932"},
		{"log(1 + 1e-60*x)*1e60", "~1"},
		{"log(exp(-1e8*x))", "~-100000000"},
		{"exp(-1e8*x)", "~0"},
		{"cos(exp(-1e30*x))", "~1"},
		{"sin(pi*x)", "~0"},
		{"(1 + 1e-9*x)^(1e9*x)", "~2.7182818270999043"},
		{"(-1 - 1e-30*x)^(1e30 + x)", "~-2.7182818284590452"},
		{"(-x)^(1e30 + x)", "-1"},

		{"floor(sqrt(2*x)^2) + ceil(exp(log(3*x))) + round(sin(pi*x/6))", "6"},
		{"floor(sqrt(2*x)^2 - 1e-70)", "1"},
		{"mod(3*pi*x, pi) + sqrt(sin(pi*x)) + shr(sqrt(8*x)^2, 1)", "4"},
		{"if(sin(pi*x) == 0 and sin(pi*x) <= 0 and not sin(pi*x) < 0, 1, 0)", "1"},
		{"if(exp(-1e8*x) > 0 and exp(-1001*x) < exp(-1000*x), 1, 0)", "1"},
		{"if(exp(-1000*x)*(pi - 3.14159265358979323846264338327950288) > 0, 1, 0)", "1"},
		{"if(exp(1000*x) + 1 > exp(1000*x), 1, 0)", "1"},
		{"if(exp(1000*x) + 1e-60 - exp(1000*x) == 0, 1, 0)", "0"},
		{"if(1e-200*x + 1 > 1, 1, 0)", "1"},
		{"if(shl(x, 1e12*x) > 5, 1, 0)", "1"},
		{"floor(1 + (0.3*x)^(1000000*x))", "1"},

		{"1/(x - 1)", "division by zero"},
		{"1/sin(pi*x)", "division by zero"},
		{"mod(1, x - 1)", "division by zero"},
		{"0*sqrt(-x)", "sqrt of a negative number"},
		{"log(sin(pi*x))", "log of zero"},
		{"tan(pi*x/2)", "tan at a pole"},
		{"(x - 1)^-2", "zero to a negative power"},
		{"(x - 1)^-0.5", "zero to a negative power"},
		{"(-8*x)^(1/3)", "a negative number to a power that is not whole"},
		{"shl(1, -x)", "a shift by a negative count"},
		{"popcount(-x)", "popcount of a negative number"},
		{"bitand(x/2, 1)", "a bit operation on a number that is not whole"},

		{"shl(x, 1e12*x)", tooLarge},
		{"exp(1e30*x)", tooLarge},
		{"if((1.1*x)^(1000000*x) + 1 > (1.1*x)^(1000000*x), 1, 0)", tooLarge},
	} {
		x, err := exact.New(parse(t, "int x in [0, 2]; minimize "+c[0]), nil).Explain(rats("1"))
		got := tooLarge
		if err == nil {
			got = describe(x.Objectives[0])
		} else if !errors.Is(err, exact.ErrTooLarge) {
			got = err.Error()
		}
		if got != c[1] {
			t.Errorf("%s = %s, want %s", c[0], got, c[1])
		}
	}
}

func describe(o exact.Outcome) string {
	switch {
	case o.Undefined != "":
		return o.Undefined
	case o.Value.IsExact():
		return o.Value.String()
	}
	return "~" + o.Value.String()
}

func TestFeasibility(t *testing.T) {
	e := exact.New(parse(t, `var x in [-pi, pi]; int n in [0, 5]
		let unused = 1/(n - 3)
		maximize x + n
		subject to 0 <= x + n <= 7`), nil)
	for _, c := range [][3]string{
		{"3.141", "1", "4.141"}, {"3.142", "1"}, {"-3.142", "5"}, {"1", "1.5"}, {"1", "3"}, {"3", "5"}, {"-2", "2", "0"},
	} {
		result, err := e.At(rats(c[0], c[1]))
		x, _ := e.Explain(rats(c[0], c[1]))
		if err != nil || result.Feasible != (c[2] != "") || x.Feasible != result.Feasible ||
			result.Feasible && result.Values[0].String() != c[2] {
			t.Errorf("at %v: %v, %v, %v", c, result, x, err)
		}
	}
	x, _ := e.Explain(rats("4.5", "3"))
	v := x.Constraints[0]
	got := slices.Concat(x.Faults, []string{describe(x.Lets[0]), fmt.Sprint(v.Holds, v.Left, v.Op, v.Right)})
	if want := []string{"above its upper bound", "", "division by zero", "false 7.5 <= 7"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	if _, err := e.At(nil); err == nil {
		t.Error("a point with no values was accepted")
	}
}

func TestSlack(t *testing.T) {
	e := exact.New(parse(t, "var x, y in [0, 2]; minimize x; subject to x == 1; subject to y != 1; subject to sqrt(y) == 1"), rats("0.01")[0])
	for _, c := range [][3]string{{"1.01", "1.001", "0.01"}, {"1.011", "1.001"}, {"1", "1"}, {"1", "1.01", "0.004987562112089027"}, {"1", "1.03"}} {
		result, err := e.At(rats(c[0], c[1]))
		if err != nil || result.Feasible != (c[2] != "") || result.Feasible && exact.Format(result.Violation) != c[2] {
			t.Errorf("at %v: %v, %v", c, result, err)
		}
	}
}

func TestGridRange(t *testing.T) {
	p := parse(t, "var x in [-pi, sqrt(2)^2]; minimize x")
	first, last, err := exact.GridRange(p.Graph, p.Vars[0].Lo, p.Vars[0].Hi, 30)
	if got := fmt.Sprint(first, last, err); got != "-3141592653589793238462643383279 2"+strings.Repeat("0", 30)+" <nil>" {
		t.Error(got)
	}
	if first, last, err = exact.GridRange(p.Graph, expr.None, expr.None, 3); first != nil || last != nil || err != nil {
		t.Error(first, last, err)
	}
	if _, err := exact.Constant(p.Graph, p.Objectives[0].Expr); err == nil {
		t.Error("a variable passed for a constant")
	}
}

func TestSumsMatchPlainArithmetic(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	random := func() *big.Rat { return big.NewRat(r.Int64N(41)-20, 1+r.Int64N(12)) }
	for range 500 {
		var g expr.Graph
		var coefs, point []*big.Rat
		var args []expr.ID
		constant := random()
		want := new(big.Rat).Set(constant)
		for i := range r.IntN(6) {
			coefs, point, args = append(coefs, random()), append(point, random()), append(args, g.Var(i))
			want.Add(want, new(big.Rat).Mul(coefs[i], point[i]))
		}
		got, defined, err := exact.Node(&g, g.Sum(constant, coefs, args), point)
		if err != nil || !defined || !got.IsExact() || exact.Compare(got, exact.Value{Lo: want, Hi: want}) != 0 {
			t.Fatalf("%v + %v . %v = %v, %v", constant, coefs, point, got, err)
		}
	}
}

func TestSharedNodesAreEvaluatedOnce(t *testing.T) {
	var g expr.Graph
	id := g.Var(0)
	for range 20000 {
		id = g.Apply(expr.Max, id, g.Apply(expr.Abs, id))
	}
	if v, _, err := exact.Node(&g, id, rats("-2")); err != nil || v.String() != "2" {
		t.Error(v, err)
	}
}

func TestFormat(t *testing.T) {
	for _, c := range [][4]string{ // the number; to nearest, down and up
		{"0", "0", "0", "0"},
		{"-1e-25", "-0.0000000000000000000000001", "-0.0000000000000000000000001", "-0.0000000000000000000000001"},
		{"2/3", "0.66666666666666667", "0.66666666666666666", "0.66666666666666667"},
		{"-200/3", "-66.666666666666667", "-66.666666666666667", "-66.666666666666666"},
		{"0." + strings.Repeat("9", 41), "1", "0.99999999999999999", "1"},
		{"100000000000000000000/3", "33333333333333333000", "33333333333333333000", "33333333333333334000"},
		{"123456789012345678901234.5", "123456789012345678901234.5", "123456789012345678901234.5", "123456789012345678901234.5"},
	} {
		r := rats(c[0])[0]
		if got := [4]string{c[0], exact.Format(r), exact.FormatDown(r), exact.FormatUp(r)}; got != c {
			t.Errorf("got %v, want %v", got, c)
		}
	}
}

func BenchmarkAt(b *testing.B) {
	e := exact.New(parse(b, "var x, y in [-5, 5]; minimize x^2 + y^2 + 25*(sin(x)^2 + sin(y)^2)"), nil)
	point := rats("1.234", "-0.567")
	b.ReportAllocs()
	for b.Loop() {
		if _, err := e.At(point); err != nil {
			b.Fatal(err)
		}
	}
}

func TestBoundsHaveNoSlack(t *testing.T) {
	p := parse(t, "var x in [0, if(pi == 3.14, 1, 5)]; minimize x")
	if result, err := exact.New(p, big.NewRat(1, 100)).At(rats("5")); err != nil || !result.Feasible {
		t.Errorf("the upper bound gives %v, %v", result, err)
	}
}
