package read

import (
	"context"
	"errors"
	"math/big"
	"strings"
	"testing"

	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/read/scan"
)

func mustParse(t testing.TB, name, text string) *expr.Problem {
	t.Helper()
	p, err := Parse(context.Background(), name, []byte(text), Options{})
	if err != nil {
		t.Fatalf("%v\nin:\n%s", err, scan.Clip(text, 2000))
	}
	return p
}

// wantError checks that reading fails with an *Error whose text holds want.
func wantError(t *testing.T, name, text string, opts Options, want string) {
	t.Helper()
	_, err := Parse(t.Context(), name, []byte(text), opts)
	if _, ok := errors.AsType[*Error](err); !ok || !strings.Contains(err.Error(), want) {
		t.Errorf("%q:\ngot  %v\nwant %s", scan.Clip(text, 100), err, want)
	}
}

func wantPrint(t *testing.T, p *expr.Problem, want string) {
	t.Helper()
	if got := Print(p); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

const declarations = "var x, y in [-2, 2]; bool b; var v[1..3] in [0, 1]; let w = [[1, 2], [3, 4]]\n"

func variableNames(p *expr.Problem) []string {
	var names []string
	for _, v := range p.Vars {
		names = append(names, v.Name)
	}
	return names
}

func TestExpressions(t *testing.T) {
	for text, want := range map[string]string{
		"-x^2 + 2^3^2":             "512 - x^2",
		"x^-1 * x**1.5":            "x^-1*x^1.5",
		"2*x*3*y/4":                "1.5*x*y",
		"x/y/x*y":                  "((x/y)/x)*y",
		"x/3 - 2/y":                "(1/3)*x - 2/y",
		"x - x + 0*log(y)":         "x - x + 0*log(y)",
		"x/x + x^0":                "x/x + x^0",
		"if(x > 0, 1/0, 0^-1)":     "if(x > 0, 1/0, 0^-1)",
		"0.1 + 0.2 + 0xff + 1.e1":  "265.3",
		"1e40*x + .5e-20":          "1e40*x + 5e-21",
		"round(-2.5) + mod(-7, 5)": "0",
		"bitand(-2, 7) + shr(-5, 1) + popcount(255) + div(7, -2)": "7",
		"shl(1, -1) + bitor(0.5, 1) + popcount(-1) + mod(1, 0)":   "shl(1, -1) + bitor(0.5, 1) + popcount(-1) + mod(1, 0)",
		"(-1)^(10^100 + 1) + 0^0 + 0^(10^100)":                    "0",
		"−x² × π ÷ 2 · y⁻¹":                                       "-0.5*(x^2*pi)*y^-1",
		"2^x² + 1e−6·10^3":                                        "2^(x^2) + 0.001",
		"LN(e) + √(PI)":                                           "log(exp(1)) + sqrt(pi)",
		"if(b, x, y)":                                             "if(b != 0, x, y)",
		"if(not x < 1 || y ≥ 0 && !b, 1, 0)":                      "if(not x < 1 or y >= 0 and not b != 0, 1, 0)",
		"if(0 <= x < y = 1, 1,0)":                                 "if(x >= 0 and x < y and y == 1, 1, 0)",
		"if(log(x) > 0 and 1 > 2 and v[9] > 0, 1, 0)":             "if(log(x) > 0 and (0 == 1), 1, 0)",
		"sum(i in 1..2, j in 1..2, i != j, w[i, j]*v[i + j - 1])": "2*v[2] + 3*v[2]",
		"sum(i in 1..3, j in i+1..3, v[i]*v[j])":                  "v[1]*v[2] + v[1]*v[3] + v[2]*v[3]",
		"sum(i in 1..3, if(i > 1, v[i-1], 0))":                    "v[1] + v[2]",
		"sum(i in 1..0, v[i]) + prod(i in 5..1, v[i])":            "1",
		"prod(i in 1..3, i*v[i]) + w[2][1]":                       "6*v[1]*v[2]*v[3] + 3",
		"max(i in 1..floor(sqrt(10)), sqrt(i) < 1.5, v[i])":       "max(v[1], v[2])",
		"if(any(i in 1..3, i == 1 or v[i-1] > 0), x, y)":          "x",
		"min(1,5) + max(x,\n y, # comment\n 2) +\n x":             "max(x, y, 2) + x + 1",
	} {
		p := mustParse(t, "", declarations+"minimize "+text)
		if got := Expr(p.Graph, p.Objectives[0].Expr, variableNames(p)); got != want {
			t.Errorf("%s:\ngot  %s\nwant %s", text, got, want)
		}
	}
}

func TestStatements(t *testing.T) {
	p := mustParse(t, "", `# A title
# in two lines.

# Not the title.
LET top = pi/2
Var a In [-top, top], c in [0, inf]
int n; var 温度, скорость in [-∞, 1]
var t[i in 1..2, j in 1..2, i <= j] in [0, i]
let s[0] = a
let s[i in 1..2] = s[i-1]^2
let list = [1, log(c)]
let small = c < 1
alias root = sqrt(a)
let e = 2
max (a - e)^2 # comment
Minimise:
  list[2] +
  s[2]
s.t. small or root > 1
Subject To t[1, 2] <= n
`)
	wantPrint(t, p, `# A title in two lines.
let top = 0.5*pi
var a in [-top, top]
var c in [0, inf]
int n
var 温度, скорость in [-inf, 1]
var t[1,1..2] in [0, 1]
var t[2,2..2] in [0, 2]
let s[0] = a
let s[1] = a^2
let s[2] = s[1]^2
let list[2] = log(c)
let small = c < 1
maximize (a - 2)^2
minimize list[2] + s[2]
subject to small or sqrt(a) > 1
subject to t[1,2] <= n
`)
	if c := p.Constraints[1]; c.Line != 20 || c.Text != "t[1, 2] <= n" || p.Vars[2].Line != 7 {
		t.Errorf("constraint %+v, variable %+v", c, p.Vars[2])
	}
	if got := p.Objectives[1].Text; got != "list[2] + s[2]" {
		t.Errorf("objective text %q", got)
	}
}

func TestErrors(t *testing.T) {
	for text, want := range map[string]string{
		"minimize 2x":                          "2*x",
		"minimize 2(x + 1)":                    "2*(",
		"minimize x(y + 1)":                    "x*(...)",
		"minimize xy":                          "x*y",
		"minimize v1":                          "v[1]",
		"minimize v(1)":                        "square brackets",
		"minimize sine(x)":                     "did you mean sin?",
		"minimize sin x":                       "sin(x)",
		"minimize erfc(x)":                     "1 - erf(x)",
		"minimize X":                           "did you mean x?",
		"minimize z":                           "var z in",
		"minimize x % 2":                       "mod(a, b)",
		"minimize x // 2":                      "div(a, b)",
		"minimize x²^3":                        "which power",
		"minimize 2·5":                         "raised dot",
		"minimize 1 000":                       "without spaces",
		"minimize (x\nsubject to y > 0":        "2:10: this bracket is never closed",
		"minimize x\n - y":                     "move the - to the end",
		"minimize x +":                         "the end of the text",
		"minimize x > 1":                       "if(x > 1, 1, 0)",
		"minimize x subject to y > 0":          "new line",
		"minimize 1,5*x":                       "decimal comma",
		"minimize (1,5*x)":                     "decimal comma",
		"minimize sqrt(1,5)":                   "decimal comma",
		"minimize max(x, 1,5)":                 "decimal comma",
		"minimize max(0,5*x,y)":                "decimal comma",
		"minimize sum(i in 1..3, 0,5*v[i])":    "decimal comma",
		"minimize min(x)":                      "two or more",
		"minimize min(i in 1..0, x)":           "empty range",
		"minimize sum(x, y)":                   "sum(i in 1..n, ...)",
		"minimize sum(x in 1..3, x)":           "already in use",
		"minimize sum(i in 1..3, v[i] > 0, i)": "filter must compare constants",
		"minimize v[4]":                        "between v[1] and v[3]",
		"minimize v[1/2]":                      "whole number",
		"minimize sum(i in 1..b, x)":           "holds a variable",
		"minimize v":                           "several elements",
		"minimize [x + 1]":                     "list cannot stand here",
		"minimize inf":                         "only be a variable's bound",
		"minimise x; minimze y":                "did you mean minimize?",
		"max(x, y)":                            "cannot start with the function max",
		"x + y <= 1":                           "subject to",
		"z = x":                                "let z =",
		"subject to x":                         "condition is needed",
		"subject to x in [0, 1]":               "chain",
		"subject to x != y != 1":               "chain",
		"subject to !x == 1":                   "condition is needed",
		"subject to x => 1":                    ">=",
		"var z in [1, 0]":                      "lower bound first",
		"var z in [pi, 3.14]":                  "lower bound first",
		"var z in [0, z]":                      "must be a constant",
		"var z in [0, x]":                      "must be a constant",
		"var z in [0, log(0)]":                 "has no value",
		"var z in [inf, 0]":                    "wrong sign",
		"var z in [0,5, 1,5]":                  "decimal comma",
		"var z in [0,5; 1,5]":                  "decimal comma",
		"var z in [0,05]":                      "decimal comma",
		"var z in (0, 1)":                      "square brackets",
		"var z >= 0":                           "var x in [0, 10]",
		"var z[3] in [0, 1]":                   "z[1..3]",
		"var x in [0, 1]":                      "already declared on line 1",
		"var v[3..4] in [0, 1]":                "v[3] is already declared",
		"bool c in [0, 1]":                     "takes no bounds",
		"let u = [1,5, 2,5]":                   "decimal comma",
		"let u = [1, [2]]":                     "same number of indices",
		"let u = u":                            "unknown name u",
		"let u = e; var e in [0, 1]":           "used here before line 2",
	} {
		wantError(t, "", declarations+text, Options{}, want)
	}
}

func TestErrorLayout(t *testing.T) {
	_, err := Parse(t.Context(), "a.cegio", []byte("var 温 in [0, 1]\n\tminimize 温 + 2温 # \x1b[2J"), Options{})
	want := `a.cegio:2:16: expected the end of the statement, found "温"
     minimize 温 + 2温 # ` + "\ufffd" + `[2J
                    ^
  hint: a product needs its sign: 2*温`
	if err == nil || err.Error() != want {
		t.Errorf("got\n%v\nwant\n%s", err, want)
	}
	long := strings.Repeat("1 + ", 1000)
	if _, err = Parse(t.Context(), "", []byte("min "+long+"z + "+long+"1"), Options{}); err == nil || len(err.Error()) > 400 {
		t.Errorf("a long line is not clipped: %v", err)
	}
}

func TestSet(t *testing.T) {
	const text = "let n = 1; let w = [1]; var x[1..n] in [0, 1]; let d[i in 1..n] = i\nlet s = sum(i in 1..n, w[i]*x[i]); min s"
	p, err := Parse(t.Context(), "", []byte(text), Options{Set: map[string]string{"n": "1+1", "w": "[3, 1/2]"}})
	if err != nil {
		t.Fatal(err)
	}
	wantPrint(t, p, "var x[1..2] in [0, 1]\nlet s = 3*x[1] + 0.5*x[2]\nminimize s\n")
	for setting, want := range map[string]string{
		"N=2": "did you mean n?", "x=1": "it is a variable", "s=1": "not a constant", "d=1": "element by element",
		"n=[1]": "a list replaces a list", "n=1,5": "decimal comma", "n=": "--set n", "n=1<2": "a number is needed",
	} {
		name, value, _ := strings.Cut(setting, "=")
		wantError(t, "", text, Options{Set: map[string]string{name: value}}, want)
	}
}

func TestParseConstant(t *testing.T) {
	for text, want := range map[string]*big.Rat{
		"1/3": big.NewRat(1, 3), " −2^-2 ": big.NewRat(-1, 4), "010": big.NewRat(10, 1), "sqrt(4)": big.NewRat(2, 1),
		"pi": nil, "1/0": nil, "x": nil, "": nil, "1 < 2": nil, "1;2": nil, "1,5": nil, "9^9^9": nil,
	} {
		if got, err := ParseConstant(text); (err != nil) != (want == nil) || err == nil && got.Cmp(want) != 0 {
			t.Errorf("%q: got %v, %v; want %v", text, got, err, want)
		}
	}
}

func TestCancel(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Parse(ctx, "", []byte("min sum(i in 1..100000, i)"), Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
