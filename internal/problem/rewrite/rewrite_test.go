package rewrite

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/cegio/cegio/internal/problem/core"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/read"
)

func parse(t testing.TB, text string) *expr.Problem {
	t.Helper()
	p, err := read.Parse(t.Context(), "test.cegio", []byte(text), read.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func show(c *core.Problem, id expr.ID) string {
	var names []string
	for _, v := range c.Vars {
		names = append(names, v.Name)
	}
	return read.Expr(c.Graph, id, names)
}

// showProblem prints the objective and then the constraints.
func showProblem(c *core.Problem) string {
	if c.Empty {
		return "empty"
	}
	parts := []string{show(c, c.Objective)}
	for _, id := range c.Constraints {
		parts = append(parts, show(c, id))
	}
	return strings.Join(parts, "; ")
}

func lower(t *testing.T, text string, opts Options) *core.Problem {
	t.Helper()
	c, err := Lower(t.Context(), parse(t, text), opts)
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return c
}

const declarations = "var x, y, z in [-5, 5]; int n, m in [-9, 9]; bool a, b; "

type example struct{ text, want string }

func checkForms(t *testing.T, opts Options, examples []example) {
	t.Helper()
	for _, e := range examples {
		if got := showProblem(lower(t, declarations+e.text, opts)); got != e.want {
			t.Errorf("%s\n got %s\nwant %s", e.text, got, e.want)
		}
	}
}

func TestRealForms(t *testing.T) {
	checkForms(t, Options{Real: true, Slack: big.NewRat(1, 100)}, []example{
		{"minimize x + y - x + 2*(y + 1)", "3*y + 2"},
		{"minimize x*x*x*x + y*(x*y)*2", "x^4 + 2*x*y^2"},
		{"minimize (0.5*x - 1)*(x - 2)", "2*(0.5*x - 1)^2"},
		{"minimize (x/1e30)^20 + x^20", "(1e-30*x)^20 + x^20"},
		{"minimize abs(x)^2 + sqrt(y + 5)^2 + (z^2)^3", "y + x^2 + z^6 + 5"},
		{"minimize sqrt(x^2) + e^y + 8^(2/3)", "abs(x) + exp(y) + 4"},
		{"minimize pi*x*sqrt(2)*y", "(pi*sqrt(2))*(x*y)"},
		{"minimize pi*x + 2*x", "(pi + 2)*x"},
		{"minimize abs(x + 6) + min(y, 9) + max(z, -x - 20) + if(x < 7, 1, y)", "x + y + z + 7"},
		{"minimize 0.26*(x^2 + y^2) - 0.48*x*y", "(1/26)*y^2 + 0.26*(x - (12/13)*y)^2"},
		{"minimize 7*x^2 - 6*sqrt(3)*x*y + 13*y^2", "(64/13)*x^2 + 13*(y - (3/13)*sqrt(3)*x)^2"},
		{"minimize x^2 + 2*x*y + y^2 + z", "z + (x + y)^2"},
		{"minimize x^2 - 16*x", "(x - 8)^2 - 64"},
		{"minimize x^4 - 16*x^2", "(x^2 - 8)^2 - 64"},
		{"minimize x^4 + 4*x^3 + 4*x^2", "4*(0.5*(x + 1)^2 - 0.5)^2"},
		{"minimize x^4 + 4*x^3 + 3*x^2", "x^2*((x + 2)^2 - 1)"},
		{"minimize x^2 + 3*x*y + y^2", "x^2 + 3*x*y + y^2"},
		{"minimize x^2 + 1e9*x", "1e9*x + x^2"},
		{"minimize (x + 2*y - 7)^2 + (2*x + y - 5)^2", "(x + 2*y - 7)^2 + (2*x + y - 5)^2"},
		{"minimize x^4 + y^4 + 2*x^2*y^2 - 4*x + 3", "y^4 + 2*x^2*y^2 + (-4*x + x^4) + 3"},
		{"minimize x*sin(x) + 0.1*x + y*z + y*exp(z)", "x*(sin(x) + 0.1) + y*(z + exp(z))"},
		{"minimize x; subject to x <= if(pi == 3.14, 4, 1)", "x"}, // no slack in an if, so the range has it all
		{"let t = ((x^8192)^8192)^8; minimize t*t + y", "y + (x^536870912)^2"},
		{"minimize x/x", "1; not x == 0"},
		{"minimize 1/(x^2 + 1) + log(y + 6) + tan(z/4)", "1/(x^2 + 1) + log(y + 6) + tan(0.25*z)"},
		{"minimize sqrt(log(x))", "sqrt(log(x)); not x <= 0; not log(x) < 0"},
		{"minimize x^1.5 + y^-0.5 + tan(z)", "x^1.5 + 1/sqrt(y) + tan(z); not x < 0; not y <= 0; not cos(z) == 0"},
		{"minimize if(x > 0, sqrt(x), 1/(x - 1))", "if(x <= 0, 1/(x - 1), sqrt(x))"},
		{"minimize if(y > 0, sqrt(x), 0)", "if(y <= 0, 0, sqrt(x)); y <= 0 or not x < 0"},
		{"minimize z; subject to x > 0 or 1/y > 1", "z; not x <= 0 or not y == 0; not x <= 0 or not 1/y <= 1"},
		{"let unused = 1/x; minimize y", "y; not x == 0"},
		{"minimize 1/(x - x)", "0; 0 == 1"},
		{"minimize z; subject to x - y <= 3 and 2*y - 2*x < 4", "z; x - y <= 3; not x - y <= -2"},
		{"minimize z; subject to x*y == 1 and x != y", "z; x*y <= 1.01; not x*y < 0.99; not x - y == 0"},
		{"minimize z; subject to x >= 6", "empty"},
		{"minimize z; subject to n == m", "z; n - m == 0"},
		{"let t = sin(x) + y; minimize t^2 - 2*t", "(y + sin(x) - 1)^2 - 1"},
	})
}

// On the grid, the core variable x is ten times the author's.
func TestGridForms(t *testing.T) {
	checkForms(t, Options{Digits: 1}, []example{
		{"minimize x + 2*y", "0.1*x + 0.2*y"},
		{"minimize x^40", "(0.1*x)^40"},
		{"minimize x; subject to x + y == 0.3", "0.1*x; x + y == 3"},
		{"minimize x; subject to x + y == 0.33", "0.1*x; 0 == 1"},
		{"minimize n; subject to 4*n - 6*m < 7", "n; 2*n - 3*m <= 3"},
		{"minimize n; subject to n >= 2 and m < 0 and n + m != 1", "n; not n + m == 1"},
		{"minimize n^2 + n", "(n + 0.5)^2 - 0.25"},
		{"minimize floor(n/1 + m) + ceil(x) + div(n, 3)", "m - floor(-0.1*x) + (n + floor((1/3)*n))"},
		{"minimize round(x) + round(n/3)", "if(x <= -1, -floor(0.5 - 0.1*x), floor(0.1*x + 0.5)) + floor((1/3)*n + 0.5)"},
		{"minimize tan(x)", "tan(0.1*x)"},
		{"minimize bitand(x, 3)", "bitand(floor(0.1*x), 3); x - 10*floor(0.1*x) == 0"},
		{"minimize if(n < m, 1, -1)", "2*if(n - m <= -1, 1, 0) - 1"},
		{"minimize a*a + (2*b - 1)^2 + if(a == 1, 5, 2)", "4*a + 3"},
		{"minimize if(a == b, 1, 0) + 2*if(b != a, 1, 0) + 4*abs(a - b)", "6 - 5*if(a - b == 0, 1, 0)"},
		{"maximize n", "-n"},
	})
}

func TestUnits(t *testing.T) {
	for _, e := range []example{
		{"n^2 + n", "1/1"},
		{"n^2 + n*m + m^2", "1/1"},
		{"6*n*m + 9*abs(m)", "3/1"},
		{"max(2*n, 4*m, 0) + if(x < y, 2*n, 6)", "2/1"},
		{"mod(2*n, 6)", "2/1"},
		{"n^abs(m) + floor(sin(x))", "1/1"},
		{"2^n", "1/512"},
		{"x^2*y", "1/1000"},
		{"x/(y + 6)", "<nil>"},
	} {
		c := lower(t, declarations+"minimize "+e.text, Options{Digits: 1})
		if got := fmt.Sprint(c.Units[c.Objective]); got != e.want {
			t.Errorf("%s has unit %s, want %s", e.text, got, e.want)
		}
	}
}

func TestVariables(t *testing.T) {
	for _, e := range []struct {
		text string
		real bool
		want string
	}{
		{"var x in [-pi, 1/3]", false, "[{x true -314 33}] + 0/1"},
		{"var x in [sqrt(2)^2, 2]", false, "[] + 2/1"},
		{"var x; subject to 0 < x <= 5", false, "[{x true 1 500}] + 0/1"},
		{"int x; subject to -2*x <= 7; subject to not x > pi", true, "[{x true -3 3}] + 0/1"},
		{"int x in [2^60, 2^60 + 9]", false, "[{x true 0 9}] + 1152921504606846976/1"},
		{"int x in [-2^63, 2^63 - 1]", false, "[{x#0 true 0 4.294967295e+09} {x#1 true -2.147483648e+09 2.147483647e+09}] + 0/1"},
		{"var x; subject to x >= 2", true, "[{x false 2 +Inf}] + 0/1"},
	} {
		c := lower(t, e.text+"; minimize x", Options{Digits: 2, Real: e.real})
		if got := fmt.Sprint(c.Vars, " + ", c.Coords[0].Offset); got != e.want {
			t.Errorf("%s gives %s, want %s", e.text, got, e.want)
		}
	}
	if c := lower(t, "var x in [0.21, 0.29]; minimize x", Options{Digits: 1}); !c.Empty {
		t.Error("a range without grid points is not empty")
	}
	coord := lower(t, "var x in [1/3, 0.7]; minimize x", Options{Real: true}).Coords[0]
	if got := coord.Lo.FloatString(23) + " " + coord.Hi.RatString(); got != "0.33333333333333333333400 7/10" {
		t.Errorf("the decimals within [1/3, 0.7] are %s", got)
	}
}

func TestErrors(t *testing.T) {
	for _, e := range []example{
		{"\nvar x; minimize x", "line 2: x has no bounds; add some, such as `in [-100, 100]`, or use --real"},
		{"int n; minimize n; subject to n >= 0", "line 1: n has no upper bound; add one"},
		{"int n in [0, 2^5000]; minimize n", "line 1: n needs 5001 bits and the limit is 4096; narrow its bounds"},
		{"int n in [9, 9]; minimize n^n^n", errConstTooLarge().Error()},
		{"int n in [9, 9]; var x in [0, 1]; minimize x^n^(2*n)", errExponentTooLarge().Error()},
	} {
		if _, err := Lower(t.Context(), parse(t, e.text), Options{}); fmt.Sprint(err) != e.want {
			t.Errorf("%s\n got %v\nwant %s", e.text, err, e.want)
		}
	}
}

func TestRational(t *testing.T) {
	for text, want := range map[string]bool{
		"x/y + x^-3":            true,
		"x^n + sqrt(4)":         true,
		"floor(pi*x)":           true,
		"if(sin(x) > 0, x, y)":  true,
		"x; subject to x < pi":  true,
		"x^y":                   false,
		"x^(n/2)":               false,
		"min(x, pi)":            false,
		"if(x > 0, sqrt(x), 0)": false,
	} {
		if Rational(parse(t, declarations+"minimize "+text)) != want {
			t.Errorf("Rational(%s) is not %v", text, want)
		}
	}
}
