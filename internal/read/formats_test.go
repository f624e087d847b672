package read

import "testing"

func TestMinibex(t *testing.T) {
	p := mustParse(t, "a.mbx", `/* Shelves */
CONSTANTS
  n = 2; half in [0.5, 0.5];
  c[2] = (3; 4);
  M[2][2] = ((1, 2); (3, 4));
  T[2][2] = ((1; 2), (3; 4));
  row[1][2] = (7, 8);
  pi = 3;
variables
  x[n] in ([0, 1]; [-oo, 1.e8]), and in [0, +oo];
  e; // free
minimize
  -x(1)^2^3 + sqr(and)*ln(e) + M(1,2)*T(1,2)*row(2)*pi + sum(i=1:n, c(i)*x(i))
Constraints
  for i=1:n; x(i) > half; end
  integer(and);
  e in [1, 2];
  x(1)^-1 = e
END`)
	wantPrint(t, p, `# Shelves
var x[1..1] in [0, 1]
var x[2..2] in [-inf, 1e8]
int and_ in [0, inf]
var e
minimize 144 - (x[1]^2)^3 + and_^2*log(e) + (3*x[1] + 4*x[2])
subject to x[1] >= 0.5
subject to x[2] >= 0.5
subject to e >= 1 and e <= 2
subject to x[1]^-1 == e
# The original ranges over the reals: solve this with --real.
`)
	if c := p.Constraints[1]; !p.Real || c.Line != 15 || c.Text != "x(i) > half, i = 2" {
		t.Errorf("real %v, constraint %+v", p.Real, c)
	}
}

func TestMinibexErrors(t *testing.T) {
	const start = "Variables x; v[2];\n"
	for text, want := range map[string]string{
		start + "Minimize chi(x, x, x)":                          "2:10: the function chi is not supported",
		start + "Minimize inf(x)":                                "inf is not supported",
		start + "Minimize x + [0, 1]":                            "intervals in expressions",
		start + "Minimize v":                                     "whole vectors is not supported",
		start + "Minimize v[0]":                                  "square brackets",
		start + "Minimize v(0)":                                  "between v(1) and v(2)",
		start + "Minimize v'*v":                                  "transposition",
		start + "Minimize x^-2*x":                                "how far this sign reaches",
		start + "Minimize 1/-x*x":                                "how far this sign reaches",
		start + "Minimize 0,5*x":                                 "decimal comma",
		start + "Minimize (0,5*x)":                               "decimal comma",
		start + "Minimize 2x":                                    "2*x",
		start + "Maximize x":                                     "minimize the negative",
		start + "Minimize x; Constraints x = 1;":                 "no end",
		start + "Minimize x; Constraints x = 1 v(1) = 2; end":    "expected ;",
		start + "Minimize x; Constraints x = 1; end x = 2":       "the end of the problem",
		start + "Minimize x; Constraints integer(2*x); end":      "only on one variable",
		start + "Minimize x /* open":                             "never closed",
		"Constants c in [0, 1];" + start + "Minimize x":          "interval constants",
		"Constants c = 0,5;" + start + "Minimize x":              "decimal comma",
		"Constants c[3] = (1; 2);" + start + "Minimize x":        "3 rows and 1 column",
		"Constants c[2] = (1,5; 2,5);" + start + "Minimize c(1)": "decimal comma",
	} {
		wantError(t, "", text, Options{Format: Minibex}, want)
	}
}

func TestOptCE(t *testing.T) {
	wantPrint(t, mustParse(t, "a.func", "fobj = sin2(X2)*abs2(x2)\n -floor2(x1)/PI\n#\nA = [-3 -2; 0, 2*PI\n-1 +1;];"), `var x1 in [-3, -2]
var X2 in [0, 2*pi]
var x3 in [-1, 1]
minimize sin(X2)*abs(X2) - floor(x1)/pi
`)
	wantPrint(t, mustParse(t, "a.func", `fobj = x1 + x2 + x4;
#
(x1 >= -PI) && (x1 < 4) && (x1 <= 3)
x2 >= 2 && x2 <= 1;
x4 > 0 || x4 == -1`), `var x1 in [-pi, 3]
var x2 in [2, 2]
var x4
minimize x1 + x2 + x4
subject to -pi <= x1 and x1 < 4 and x1 <= 3
subject to x2 >= 2 and x2 <= 1
subject to x4 > 0 or x4 == -1
`)
}

func TestOptCEErrors(t *testing.T) {
	for text, want := range map[string]string{
		"f = x1;":                         "expected fobj",
		"fobj = x1;\nA = [0 1];":          "a line with #",
		"fobj = x2;\n#\nA = [0 1];":       "x2 has no bounds",
		"fobj = y;\n#\nA = [0 1];":        "x1, x2 and so on",
		"fobj = x1;\n#\nA = [1 0];":       "lower bound first",
		"fobj = x1;\n#\nA = [0 1 2];":     "after the two bounds",
		"fobj = x1;\n#\nA = [-3 - 2];":    "expected the upper bound",
		"fobj = x1;\n#\nA = [-3-2];":      "expected the upper bound",
		"fobj = x1;\n#\nA = [0,5 1];":     "decimal comma",
		"fobj = x1;\n#\nA = [0 1,5];":     "decimal comma",
		"fobj = x1;\n#\nA = [0 1":         "expected",
		"fobj = x1;\n#\nx1 > 0\n- x1 < 3": "move the - to the end",
	} {
		wantError(t, "a.func", text, Options{}, want)
	}
}
