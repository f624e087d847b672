package read

import (
	"fmt"
	"math/big"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/cegio/cegio/internal/problem/exact"
	"github.com/cegio/cegio/internal/problem/expr"
)

// valueAt returns the first objective at a point of whole numbers, or "none" if that is not feasible.
func valueAt(t *testing.T, p *expr.Problem, coords ...int64) string {
	t.Helper()
	var point []*big.Rat
	for _, x := range coords {
		point = append(point, big.NewRat(x, 1))
	}
	result, err := exact.New(p, nil).At(point)
	if err != nil {
		t.Fatal(err)
	}
	if !result.Feasible {
		return "none"
	}
	return result.Values[0].String()
}

// Each problem is evaluated for i from -1 to 4, before and after printing.
func TestWordsMean(t *testing.T) {
	const start = "int i in [-9, 9]; let w = [4, 2, 7]; let t = [[1, 2, 3], [4, 5]]\n"
	for text, want := range map[string]string{
		"min w[i]":                         "none none 4 2 7 none",
		"min w[i/2]":                       "none none none 4 none 2",
		"min [5, 1/(i - 1), 1/(i - 3)][i]": "none none 5 1 none none",
		"min t[i, i]":                      "none none 1 5 none none",
		"min t[i][3]":                      "none none 3 none none none",
		"min t[2, w[i] - 1]":               "none none none 4 none none",
		"let a[-1] = 8; let a[k in 1..2] = k; min a[i]":                                    "8 none 1 2 none none",
		"min if(1 <= i <= 3, w[i], 0)":                                                     "0 0 4 2 7 0",
		"let ok = [i > 1, i > 1]; min 1; st ok[i]":                                         "none none none 1 none none",
		"min len(w) + 10*len(t) + 100*len(t[2])":                                           "223 223 223 223 223 223",
		"min sum(t) + prod(w) + i*min(w) + max(t[1])":                                      "72 74 76 78 80 82",
		"let v = w; let u = [v, [i]]; min sum(u)":                                          "12 13 14 15 16 17",
		"min 1; st alldifferent(w, i)":                                                     "1 1 1 none 1 none",
		"min 1; st alldifferent(k in 1..3, k*i)":                                           "1 none 1 1 1 1",
		"min 1; st alldifferent([1/i])":                                                    "1 none 1 1 1 1",
		"min 1; st any([i == 0, 1/i < 0])":                                                 "1 1 none none none none",
		"min clamp(2*i, 0, 5)":                                                             "0 0 2 4 5 5",
		"min unsigned(i, 0b10)":                                                            "3 0 1 2 3 0",
		"min signed(i, 2)":                                                                 "-1 0 1 -2 -1 0",
		"let f(i, w) = i - w; let g(a) = f(a, 1)^2; min g(i + 1)":                          "1 0 1 4 9 16",
		"let f(c, a) = if(c, a, 0); min f(i != 0, 12/i)":                                   "-12 0 12 6 4 3",
		"let f(v) = sum(k in 1..len(v), k*v[k]); min sum(k in 1..2, f(t[k])) + f([i])":     "27 28 29 30 31 32",
		"let g(a) = abs(a); let abs(a) = 10; min g(i) + abs(i)":                            "11 10 11 12 13 14",
		"let g(a) = a; let f(a) = sum(k in 1..2, g(k)*a); let k = [7, 8]; min f(i)":        "-3 0 3 6 9 12",
		"let len = 2; let show = 3; let clamp = 4; min len*show*clamp + len(w)":            "27 27 27 27 27 27",
		"let s[0] = i; let s[k in 1..3] = y[k-1] + 1; let y[k in 0..3] = 2*s[k]; min y[3]": "-2 14 30 46 62 78",
		"let v[k in 1..3] = v[k+1] + k; let v[4] = i; min v[1]":                            "5 6 7 8 9 10",
		"let a[1] = 1/b[1]; let b[1] = i; min 1":                                           "1 none 1 1 1 1",
		"st i*i == 4":                                                                      "none none none 0 none none",
	} {
		p := mustParse(t, "", start+text)
		for _, p := range []*expr.Problem{p, mustParse(t, "", Print(p))} {
			var got []string
			for i := range int64(6) {
				got = append(got, valueAt(t, p, i-1))
			}
			if strings.Join(got, " ") != want {
				t.Errorf("%s: got %v, want %s", text, got, want)
			}
		}
	}
}

func TestSetsAndShow(t *testing.T) {
	const printed = `int p, r[1..2] in {2, 4, 5, 6}
var c in {1e-9, 0.5}
bool b[1..2]
let f = 3*p
subject to [b[1], b[2]][p] != 0
show f
alias k[1] = 7
show k[1]
show p
`
	p := mustParse(t, "", "let stock = [6, 2, 4, 5, 2]; int p in {2, 4..6}, r[1..2] in stock; var c in {1/2, 1e-9}; bool b[1..2]\n"+
		"let f = 3*p; let k = [7]; st b[p]; show f, k, p, f")
	wantPrint(t, p, printed)
	wantPrint(t, mustParse(t, "", printed), printed)
}

func TestWordErrors(t *testing.T) {
	for text, want := range map[string]string{
		"int n in {}":                            "at least one value",
		"int n in {1, 2.5}":                      "declare the variable with var",
		"var c in {1/3, 1}":                      "must be a decimal",
		"var c in {x, 1}":                        "holds a variable",
		"var c in {1,5, 2}":                      "decimal comma",
		"var c in x":                             "bounds, a set or a list",
		"var c in [1, 2, 3]":                     "to list the values",
		"min {x}":                                "a set cannot stand here",
		"min w[b]":                               "takes 2 indices, not 1",
		"min w[b, 3]":                            "there is no element",
		"min sum(w[b])":                          "whole row",
		"min sum(x)":                             "or an array",
		"min max(v, 0)":                          "one array, or several numbers",
		"min len(x)":                             "one value",
		"min sin(x)[1]":                          "only a list",
		"let m = [x, x > 1]; min m[b]":           "both numbers and conditions",
		"let a[1] = x; min sum(a); let a[2] = y": "before line 2 adds a[2]",
		"let f(a) = f(a - 1); min f(x)":          "cannot call itself",
		"let f(a) = g(a); let g(a) = f(a); min g(x)":           "before line 2 declares it",
		"let f(a) = a*e; let e = 2; min f(x)":                  "before line 2 declares it",
		"let f(a) = a*k; min sum(k in 1..2, f(x))":             "unknown name k",
		"let f(a, a) = a":                                      "two parameters",
		"let f(1) = 2":                                         "must be a name",
		"let f(a) = a; min f(x, y)":                            "takes 1 argument, not 2",
		"let f(a) = a; min f":                                  "f is a function",
		"let s[k in 1..2] = u[k]; let u[k in 1..2] = s[3 - k]": "depends on itself",
		"let s[k in 1..2] = s[k - 1]; min x":                   "there is no element s[0]",
		"let s[k in 1..2] = z[k]; min x":                       "unknown name z",
		"min clamp(x, 2, 1)":                                   "wrong way round",
		"min signed(x, y)":                                     "number of bits",
		"min unsigned(x, 0)":                                   "number of bits",
		"min 0b12":                                             "not a number",
		"show x + y":                                           "show takes names",
		"show z":                                               "unknown name z",
		`let d = csv("a.csv", 1)`:                              "no files to read",
		`let d = csv("a.csv, 1)`:                               "never closed",
		`let d = csv(a, 1)`:                                    "name in quotes",
		`min "x"`:                                              "text cannot stand here",
		"st x xor y":                                           "bitxor(a, b)",
		"min x mod 2":                                          "write mod(a, b)",
		"st x > 0 implies y > 0":                               "not a or b",
		"min x if b else y":                                    "if(condition, a, b)",
		"min 5 volts":                                          "takes no unit",
		"min 4.7k":                                             "4.7e3",
		"min total cost":                                       "a name has no spaces",
		"min x y":                                              "a product needs its sign: x*y",
		"min sum(k in v, k)":                                   "1..len(w)",
		"st x in {1, 2}":                                       "where the variable is declared",
	} {
		wantError(t, "", declarations+text, Options{}, want)
	}
}

func TestWordLimits(t *testing.T) {
	doubling := "var x in [0, 1]; let f0(a) = a + 1\n"
	for i := range 60 {
		doubling += fmt.Sprintf("let f%d(a) = f%d(a) + f%[2]d(a + 1)\n", i+1, i)
	}
	for text, want := range map[string]string{
		doubling + "min f60(x)": "too large",
		"var x; let v[k in 1..60000] = v[k+1] + x; let v[60001] = 0": "too deep",
		"int i; let a[1] = 1; let a[10^9] = 2; min a[i]":             "too many places",
		"int n in {1..300000}":                                       "too many values",
	} {
		wantError(t, "", text, Options{}, want)
	}
}

func TestDataIsPartOfTheProblem(t *testing.T) {
	files := fstest.MapFS{"data/a.csv": {Data: []byte("t;\"5\"\" pipe\"\n1;0,1\n2;0,25\n")}, "data/dir/b": {}}
	p, err := Parse(t.Context(), "", []byte(`let y = csv("./data\a.csv", "5"" pipe"); var x; min sum(y)*x + csv(“data/a.csv”, 1)[2]`), Options{Files: files})
	if err != nil {
		t.Fatal(err)
	}
	wantPrint(t, p, "var x\nminimize 0.35*x + 2\n")
	for path, want := range map[string]string{"b.csv": "does not exist", "../a.csv": "cannot read ../a.csv", "data/dir": "not a plain file"} {
		wantError(t, "", `let y = csv("`+path+`", 1)`, Options{Files: files}, want)
	}
}

func TestMinibexAsIbexReadsIt(t *testing.T) {
	p := mustParse(t, "a.bch", `Constants m[2][2] = ((1, 2); (3, 4)); h = #3fe0000000000000;
function norm(v[2], k) s = v(1)^2; return k*s + v(2); end
Variables x[2] in [0, 2], y in [1, 2], z in 3;
function twice(y) return 2*y; end
Minimize x(1)^y + y^y + 2^y + m(2)(1)*twice(z) + norm(x, h);
Constraints x(2) in 1; end`)
	wantPrint(t, p, `var x[1..2] in [0, 2]
var y in [1, 2]
var z in [3, 3]
minimize exp(y*log(x[1])) + y^y + 2^y + 6*z + (0.5*x[1]^2 + x[2])
subject to x[2] == 1
# The original ranges over the reals: solve this with --real.
`)
	if got := valueAt(t, p, 0, 1, 1, 3) + " " + valueAt(t, p.Misread, 0, 1, 1, 3); got != "none 22" {
		t.Errorf("with a base of 0, today's and the first release's values are %s", got)
	}
	if p := mustParse(t, "a.bch", "Variables x, y; Constraints (1 + x^2)^y = 2; end"); p.Misread != nil || !p.Satisfy {
		t.Error("a base that is always positive needs no other reading, and a system no objective")
	}
	for text, want := range map[string]string{
		"Minimize #7ff0000000000000":                      "finite double",
		"Minimize #bff0000000000000":                      "without a sign",
		"Minimize max(x, 1)(2)":                           "only a vector or a matrix",
		"Constraints x in x; end":                         "an interval or a constant",
		"function f(v[2]) return v(1); end Minimize f(x)": "dimensions of v[2]",
		"function f(a) a + 1; end":                        "or return",
	} {
		wantError(t, "a.bch", "Variables x; "+text, Options{}, want)
	}
}
