package compile_test

import (
	"context"
	"errors"
	"math/big"
	"math/bits"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/cegio/cegio/bitblast"
	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/oracle/compile"
	"github.com/cegio/cegio/internal/problem/core"
	"github.com/cegio/cegio/internal/sat"
)

func TestEncodings(t *testing.T) {
	for _, test := range []struct {
		method string
		exact  bool
		text   string
	}{
		{"unary sum", true, "bool a, b, c, d, f; minimize 3*a - 5*b + 3*c + 7*d - f; subject to 2*a + 4*b + 3*c + 2*d + f <= 6"},
		{"totalizer", true, "bool a, b, c, d; minimize a + b + c + d; subject to a + b >= 1; subject to c + d + a >= 2"},
		{"totalizer", true, "int x in [0, 63]; minimize popcount(x); subject to x >= 11"},
		{"unary sum", true, "int x, y in [-4, 4]; minimize (x - y + 1)^2 + 2*abs(x + y) + y^3"},
		{"input bits and order literals", true, "int s, t in [0, 9]; minimize max(s + 3, t + 4); subject to s + 3 <= t or t + 4 <= s"},
		{"input bits and order literals", true, "int a, b, c, d in [1, 4]; minimize d; subject to b - a != d - c and b - a != c - b and a != d - b"},
		{"input bits and order literals", true, "int a, b, c in [-2, 2]; minimize a; subject to (a + 2*b - c == 1) or b + c == 3"},
		{"partial products of a sum", true, "int x, y in [9997, 10003]; minimize 0.3*x*y - 0.1*x^3 + 7*y^2"},
		{"compared through its arguments", true, "int x, y in [-4, 4]; minimize x; subject to max(abs(x*y - 1), min(x, y)^3, 2 - y^2) < 8"},
		{"bit by bit", true, "int x in [-9, 9]; int y in [-3, 2]; minimize bitxor(bitand(x, y), bitor(x, -6))"},
		{"bit by bit", true, "int x in [0, 63]; minimize x; subject to bitand(bitxor(x, shr(x, 1)), 13) == 9 and mod(popcount(x), 2) == 1"},
		{"shifter", true, "int x in [-5, 5]; int s in [-1, 9]; minimize shl(x, s) - shr(37*x, s)"},
		{"shifter", false, "int s in [0, 1]; minimize shl(3, 5000*s)"},
		{"remainder", true, "int x in [-7, 7]; int y in [-3, 3]; minimize mod(x, y) + 0.1*div(x, y)"},
		{"remainder", false, "int x in [-9, 9]; minimize mod(x, pi)"},
		{"cross-multiplication", true, "int x in [-7, 7]; int y in [-3, 3]; minimize x; subject to x/y <= 1.5 and x/y != -2"},
		{"long division", false, "int x in [-20, 20]; minimize pi/sin(x/3)"},
		{"floor", false, "int x in [0, 40]; minimize x - 5*floor(sqrt(x))"},
		{"choice", false, "int x in [-9, 9]; minimize if(x > 0, log(x), 1/(x - 1))"},
		{"table", true, "int n in [-4, 9]; minimize 1.5^n - n"},
		{"square and multiply", true, "int x in [-3, 3]; int n in [0, 5]; minimize x^n"},
		{"square and multiply", false, "int x in [-3, 3]; int n in [-3, 3]; minimize x^n"},
		{"power of a root", false, "int x in [0, 30]; minimize x^0.75 - x/2"},
		{"exp of a multiple of log", false, "int x in [-3, 4]; int y in [-3, 5]; minimize (x/2)^(y/2)"},
		{"constant", false, "int x in [-20, 20]; minimize abs(x*sqrt(2) - exp(pi/2)/log(3))"},
	} {
		t.Run(test.text, func(t *testing.T) {
			c := judge(t, lower(t, test.text, 0), compile.Options{Precision: 6})
			var methods []string
			for _, r := range c.Report() {
				methods = append(methods, r.Method)
			}
			if c.Exact() != test.exact || !slices.Contains(methods, test.method) {
				t.Errorf("exact is %t, with the methods %q", c.Exact(), methods)
			}
		})
	}
}

func TestAbsurdPowersAreRounded(t *testing.T) {
	c := judge(t, lower(t, "int x in [2^40, 2^40 + 2]; minimize x^14 - x", 0), compile.Options{Precision: 2})
	if c.Exact() {
		t.Error("a word of 560 bits was built exactly")
	}
}

func TestPrecisionShrinksTheError(t *testing.T) {
	p := lower(t, "var x, y in [-5, 5]; minimize 30*(y - pi*x)^2 + 100*cos(x)*sin(y) + x/(y^2 + 1)", 3)
	for _, precision := range []int{6, 12, 20} {
		if c, _ := build(t, p, compile.Options{Precision: precision}); c.Error().Cmp(rational.Pow2(4-precision)) > 0 {
			t.Errorf("the error at %d bits is %s", precision, c.Error().FloatString(9))
		}
	}
}

func TestBits(t *testing.T) {
	p := lower(t, "int a in [-5, 6]; int b in [1000, 1005]; int c in [3, 9]; minimize a*b; subject to b - c <= 1000", 0)
	c, s := build(t, p, compile.Options{})
	for _, point := range points(wholeBox(p)) {
		if !evaluate(t, p, point).feasible {
			continue
		}
		if !s.admits(t, c.Assignment(point)...) {
			t.Fatalf("the feasible point %v is not admitted", point)
		}
		for v, x := range point {
			if lits, base := c.Bits(v); base+float64(bitblast.Decode(lits, s.value).Int64()) != x {
				t.Fatalf("Bits is wrong for variable %d at %v", v, point)
			}
		}
	}
}

func TestTerms(t *testing.T) {
	p := lower(t, "bool a, b; int m in [0, 7]; int s in [-1, 1]; maximize 1.5*a - 4*if(a != b, 1, 0) + 3*popcount(m) + s + 7", 0)
	c, s := build(t, p, compile.Options{})
	linear := c.Terms()
	for _, point := range points(wholeBox(p)) {
		var sum int64
		s.admits(t, c.Assignment(point)...)
		for _, term := range linear.Terms {
			if term.Weight <= 0 {
				t.Fatalf("the weight %d is not positive", term.Weight)
			}
			if s.value(term.Lit) {
				sum += term.Weight
			}
		}
		got := rational.Add(linear.Constant, rational.Mul(linear.Unit, rational.Int(sum)))
		if want := evaluate(t, p, point).value.Lo; got.Cmp(want) != 0 {
			t.Fatalf("at %v the terms give %v, want %v", point, got, want)
		}
	}
	if c, _ := build(t, lower(t, "int x, y in [0, 900]; minimize x*y + x", 0), compile.Options{}); c.Terms() != nil {
		t.Error("a product has terms")
	}
}

func TestCounter(t *testing.T) {
	c, s := build(t, lower(t, "int x in [0, 127]; minimize x", 0), compile.Options{})
	lits, _ := c.Bits(0)
	counter := c.Counter(lits)
	for k := -1; k <= len(lits); k++ {
		for x := range uint(128) {
			if got := s.admits(t, append(c.Assignment([]float64{float64(x)}), counter.AtMost(k))...); got != (bits.OnesCount(x) <= k) {
				t.Fatalf("at most %d ones in %b: %t", k, x, got)
			}
		}
	}
}

func load(t testing.TB, name string) *core.Problem {
	t.Helper()
	text, err := os.ReadFile("../../../testdata/" + name + ".cegio")
	if err != nil {
		t.Fatal(err)
	}
	return lower(t, string(text), 3)
}

// Each of these proofs takes vastly more conflicts without the encoding named.
func TestProofsAreShort(t *testing.T) {
	for _, test := range []struct {
		encoding, name string
		optimum, limit int64
	}{
		{"elimination", "discrete/xorshift-seed", 237110439, 100},
		{"order literals", "discrete/job-shop", 230, 1000},
		{"implied bounds", "paper/03-chung-reynolds", 0, 10},
	} {
		c, s := build(t, load(t, test.name), compile.Options{})
		const ticks = 1e8
		status := s.Solve(t.Context(), ticks, sat.Lit(c.Below(rational.Int(test.optimum))))
		if conflicts := s.Stats().Conflicts; status != sat.Unsatisfiable || conflicts > test.limit {
			t.Errorf("%s: %v after %d conflicts", test.encoding, status, conflicts)
		}
	}
}

func TestSameCallsGiveSameClauses(t *testing.T) {
	for _, name := range []string{"discrete/hw-sw-partition", "discrete/parity-decode", "paper/14-branin"} {
		var texts [2]strings.Builder
		for i := range texts {
			var cnf bitblast.DIMACS
			c, err := compile.New(t.Context(), load(t, name), &cnf, compile.Options{Precision: 10})
			if err != nil {
				t.Fatal(err)
			}
			c.Below(rational.Add(c.Floor(), big.NewRat(50, 3)))
			c.Terms()
			if _, err := cnf.WriteTo(&texts[i]); err != nil {
				t.Fatal(err)
			}
		}
		if texts[0].String() != texts[1].String() {
			t.Errorf("%s: the clauses differ", name)
		}
	}
}

func TestFailures(t *testing.T) {
	p := load(t, "paper/10-price4")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := compile.New(ctx, p, new(bitblast.DIMACS), compile.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
	wide := lower(t, "int x in [0, 2^2000]; int s in [0, 900]; minimize popcount(shl(x, s))", 0)
	if _, err := compile.New(t.Context(), wide, new(bitblast.DIMACS), compile.Options{}); !errors.Is(err, compile.ErrTooLarge) {
		t.Errorf("too wide: %v", err)
	}
	p.Vars[0].Whole = false
	if _, err := compile.New(t.Context(), p, new(bitblast.DIMACS), compile.Options{}); err == nil {
		t.Error("a real variable was compiled")
	}
}

type discard struct{}

func (discard) AddClause(...compile.Lit) {}

func BenchmarkCompile(b *testing.B) {
	for _, name := range []string{"discrete/job-shop", "discrete/knapsack", "paper/10-price4", "paper/14-branin"} {
		b.Run(name, func(b *testing.B) {
			p := load(b, name)
			b.ReportAllocs()
			for b.Loop() {
				c, err := compile.New(b.Context(), p, discard{}, compile.Options{Precision: 10})
				if err != nil {
					b.Fatal(err)
				}
				c.Below(rational.Add(c.Floor(), rational.Int(300)))
			}
		})
	}
}
