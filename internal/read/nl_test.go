package read

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/cegio/cegio/internal/problem/exact"
	"github.com/cegio/cegio/internal/problem/expr"
)

// sampleNL has every kind of segment, and a variable of each place in the order. A bar ends a line.
const sampleNL = "g3 1 1 0 # problem sample|9 4 1 1 1 1|1 1|0 0|4 6 2|0 0 0 1|1 1 1 1 1|6 2|0 0|1 0 0 0 0|" +
	"S0 1 priority|7 3|S5 1 scale|0 0.5|V9 1 0|6 2|o41|v0|" +
	"C0 #first|o54|3|o2|v9|v1|o16|o0|v2|s2|o5|v3|l2|C1|n0|C2|n0|C3|n0|L0|o20|o23|v7|n0|o28|v8|n2|" +
	"O0 1|o1|o2|v4|v5|o1|v9|n1.5|d1|0 1|x2|0 0.25|8 7|r|0 -1 0.30000000000000004|4 0.10000000000000001|3|2 1|" +
	"b|0 -1 1|0 0 3|1 4|0 -2 2|2 0.5|4 2|3|3|0 0 9|k8|1|1|1|1|1|1|4|5|" +
	"J0 2|0 0|6 -1|J1 2|6 1|7 1e-3|J2 1|6 1|J3 1|8 3|G0 2|4 0|7 5|"

func nlText(bars string) string { return strings.ReplaceAll(bars, "|", "\n") }

// nlBinary writes a text file in binary, as Gay's paper describes it.
func nlBinary(text string, order binary.AppendByteOrder) string {
	lines := strings.SplitAfter(text, "\n")
	if lines[0] = "b" + lines[0][1:]; order == binary.BigEndian {
		lines[5] = "0 0 2 1\n"
	}
	out := []byte(strings.Join(lines[:10], ""))
	follow := "" // the fields of the lines that start with no letter: int, double, short, character or name
	for _, line := range lines[10 : len(lines)-1] {
		line, _, _ = strings.Cut(line, "#")
		kinds := follow
		if letter := line[0]; letter >= 'A' {
			out, line = append(out, letter), line[1:]
			kinds = map[byte]string{'n': "d", 's': "s", 'S': "iin"}[letter] + "iii"
			if follow = map[byte]string{'r': "cdd", 'b': "cdd"}[letter] + "id"; letter == 'S' && line[0] < '4' {
				follow = "ii"
			}
		}
		for i, field := range strings.Fields(line) {
			switch x, _ := strconv.ParseFloat(field, 64); kinds[i] {
			case 'i':
				out = order.AppendUint32(out, uint32(int32(x)))
			case 's':
				out = order.AppendUint16(out, uint16(int16(x)))
			case 'd':
				out = order.AppendUint64(out, math.Float64bits(x))
			case 'n':
				out = append(order.AppendUint32(out, uint32(len(field))), field...)
			default:
				out = append(out, field...)
			}
		}
	}
	return string(out)
}

func TestNL(t *testing.T) {
	text := nlText(sampleNL)
	for _, file := range []string{text, strings.ReplaceAll(text, "\n", "\r\n"), nlBinary(text, binary.LittleEndian), nlBinary(text, binary.BigEndian)} {
		p := mustParse(t, "a.nl", file)
		wantPrint(t, p, `# sample
var x[1..1] in [-1, 1]
int x[2..2] in [0, 3]
var x[3..3] in [-inf, 4]
int x[4..4] in [-2, 2]
var x[5..5] in [0.5, inf]
int x[6..6] in [2, 2]
var x[7..7]
bool x[8..8]
int x[9..9] in [0, 9]
maximize x[5]*x[6] - (2*x[7] + sin(x[1])) + 5*x[8] + 1.5
subject to (2*x[7] + sin(x[1]))*x[2] - x[3] + x[4]^2 - x[7] - 2 >= -1 and (2*x[7] + sin(x[1]))*x[2] -
  x[3] + x[4]^2 - x[7] - 2 <= 0.30000000000000004
subject to x[7] + 0.001*x[8] == 0.1
subject to 0 == 0
subject to 3*x[9] >= 1
subject to x[8] <= 0 or x[9] >= 2
# The original ranges over the reals: solve this with --real.
`)
		if hints := fmt.Sprint(p.Vars[0].Hint, p.Vars[1].Hint, p.Vars[8].Hint); hints != "1/4 <nil> 7/1" || !p.Rounded {
			t.Errorf("the hints are %s, and Rounded is %t", hints, p.Rounded)
		}
	}
}

func TestNLNames(t *testing.T) {
	text := nlText(sampleNL)
	files := fstest.MapFS{
		"a.col": {Data: []byte("a\r\nb['x y']\r\nc\r\nd\r\ne\r\nf\r\ng\r\nh\r\ni")},
		"a.row": {Data: []byte("first\nsecond\nthird\nfourth\neither\ngain\n")},
	}
	p, err := Parse(t.Context(), "folder/a.nl.gz", []byte(gzipped(text)), Options{Files: files})
	if err != nil {
		t.Fatal(err)
	}
	c := p.Constraints[0]
	if got := fmt.Sprint(p.Vars[1].Name, c.Text, c.Line, p.Constraints[4].Text, p.Objectives[0].Text); got != "b['x y']first19eithergain" {
		t.Errorf("got %s", got)
	}
	for names, want := range map[string]string{
		"a\nb\n": "a.col: a.nl needs 9 names", "a\na\n": `a.col:2:1: the name "a" is given twice`, "a\x1b[0m\n": "control character",
	} {
		wantError(t, "a.nl", text, Options{Files: fstest.MapFS{"a.col": {Data: []byte(names)}}}, want)
	}
}

// objectiveNL is a file that minimizes a formula in two free variables.
func objectiveNL(formula string) string {
	return nlText("g3 1 1 0|2 0 1|0 1|0 0|0 2 0|0 0|0 0 0 0 0|0 0|0 0|0 0 0 0 0|O0 0|" + strings.ReplaceAll(formula, " ", "|") + "|b|3|3|")
}

func TestNLOperatorsAgreeWithC(t *testing.T) {
	truth := func(b bool) float64 { return map[bool]float64{true: 1}[b] }
	const count = " o59 3 o22 v0 n0 o22 v1 n0 o22 v0 v1"
	for _, point := range [][2]float64{{0.75, 2}, {-7.25, 2}, {7.25, -2}, {-0.5, -0.5}, {0, 1.25}, {2, 0}} {
		x, y := point[0], point[1]
		n := truth(x < 0) + truth(y < 0) + truth(x < y)
		for formula, want := range map[string]float64{
			"o1 v0 o1 v1 o16 v0": x - (y + x), "o3 v0 v1": x / y, "o4 v0 v1": math.Mod(x, y), "o5 v0 v1": math.Pow(x, y),
			"o6 v0 v1": max(x-y, 0), "o11 3 v0 v1 n1": min(x, y, 1), "o12 2 v0 v1": max(x, y),
			"o13 v0": math.Floor(x), "o14 v0": math.Ceil(x), "o15 v0": math.Abs(x), "o55 v0 v1": math.Trunc(x / y),
			"o57 v0 n1": math.Round(10*x) / 10, "o58 v0 n1": math.Trunc(10*x) / 10, "o77 v0": x * x, "o78 n2 v0": math.Exp2(x),
			"o37 v0": math.Tanh(x), "o38 v0": math.Tan(x), "o39 v0": math.Sqrt(x), "o41 v0": math.Sin(x), "o42 v0": math.Log10(x),
			"o43 v0": math.Log(x), "o44 v0": math.Exp(x), "o46 v0": math.Cos(x), "o49 v0": math.Atan(x),
			"o40 v0": math.Sinh(x), "o45 v0": math.Cosh(x), "o47 v0": math.Atanh(x), "o50 v0": math.Asinh(x),
			"o51 v0": math.Asin(x), "o52 v0": math.Acosh(x), "o53 v0": math.Acos(x), "o48 v0 v1": math.Atan2(x, y),
			"o22 v0 v1": truth(x < y), "o23 v0 v1": truth(x <= y), "o24 v0 v1": truth(x == y),
			"o28 v0 v1": truth(x >= y), "o29 v0 v1": truth(x > y), "o30 v0 v1": truth(x != y),
			"o20 v0 v1": truth(x != 0 || y != 0), "o21 v0 v1": truth(x != 0 && y != 0), "o34 v0": truth(x == 0),
			"o70 3 v0 v1 n1": truth(x != 0 && y != 0), "o71 3 n0 o22 v0 n0 o22 v1 n0": truth(x < 0 || y < 0),
			"o72 o22 v0 n0 o22 v1 n0 n1": truth(x >= 0 || y < 0), "o73 o22 v0 n0 o22 v1 n0": truth(x < 0 == (y < 0)),
			"o35 o29 v0 n0 o43 v0 v1": map[bool]float64{true: math.Log(x), false: y}[x > 0],
			count[1:]:                 n, "o60 3 v0 v1 n2": truth(x == y) + truth(x == 2),
			"o62 n2" + count: truth(n >= 2), "o63 n1" + count: truth(n <= 1), "o66 n2" + count: truth(n == 2),
			"o67 n2" + count: truth(n < 2), "o68 n1" + count: truth(n > 1), "o69 n2" + count: truth(n != 2),
			"o74 3 v0 v1 n2": truth(x != y && x != 2 && y != 2), "o75 2 v0 v1": truth(x == y),
			"o64 3 n3 n-1 n4 n1 n-5 v0": 3*min(x+1, 0) + 4*max(-1, min(x, 1)) - 5*max(x-1, 0),
		} {
			e, err := exact.New(mustParse(t, "a.nl", objectiveNL(formula)), nil).Explain([]*big.Rat{new(big.Rat).SetFloat64(x), new(big.Rat).SetFloat64(y)})
			if err != nil {
				t.Fatal(err)
			}
			got := math.NaN()
			if e.Objectives[0].Undefined == "" {
				got, _ = e.Objectives[0].Value.Lo.Float64()
			}
			if defined := math.Abs(want) < math.Inf(1); defined == math.IsNaN(got) || math.Abs(got-want) > 1e-12 {
				t.Errorf("%s at %v is %v, want %v", formula, point, got, want)
			}
		}
	}
}

func TestNLSumsStayFlat(t *testing.T) {
	const n = 30_000 // more than any formula may nest
	p := mustParse(t, "a.nl", objectiveNL(strings.Repeat("o0 ", n)+"v0"+strings.Repeat(" v1", n)))
	if sum := p.Graph.Node(p.Objectives[0].Expr); sum.Op != expr.Sum || len(sum.Args) != n+1 {
		t.Errorf("got a %v of %d terms", sum.Op, len(sum.Args))
	}
}

func TestNLRefusals(t *testing.T) {
	for _, c := range [][3]string{
		{"g3", "x3", "1:1: this is not an .nl file"},
		{"priority", "sosno", "special ordered sets (the suffix sosno) are not supported"},
		{"S0 1 priority|7 3", "F0 1 -1 steam", `the imported function "steam" is not supported`},
		{"|3|2 1|", "|5 1 2|2 1|", "complementarity constraints are not supported"},
		{"o41", "o99", "the operator o99 is not supported"},
		{"o41", "o56", "precision is not supported"},
		{"o41|v0", "h3:abc", "strings are not supported"},
		{"o41|v0", "o57|v0|v1", "constant, whole number of decimals"},
		{"o41|v0", "o64|3|n1|n2|n1|n1|n1|v0", "breakpoints must not fall"},
		{"o41|v0", "v9", "used before its definition"},
		{"o41|v0", "v10", "there is no variable number 10"},
		{"o41|", strings.Repeat("o41|", 10_001), "nests too deeply"},
		{"|v4|", "|v6|", "not clear which variables are whole"},
		{"4 6 2", "4 4 2", "do not fit together"},
		{"9 4 1", "2000000000 4 1", "too many variables"},
		{"9 4 1", "9 2000000000 1", "too many constraints"},
		{"|1 0 0 0 0|", "|2000000000 2000000000 0 0 0|", "too many defined variables"},
		{"C2|", "C1|", "this constraint is given twice"},
		{"J2 ", "J1 ", "linear part of this constraint is given twice"},
		{"d1|0 1", "x1|0 1", "a second x segment"},
		{"n1.5", "n1,5", `expected a number, not "1,5"`},
		{"n1.5", "n1.5 7", "expected the end of the line"},
		{"n1.5", "nnan", "expected a number"},
		{"n1.5", "n1e999", "must be finite"},
	} {
		wantError(t, "a.nl", nlText(strings.Replace(sampleNL, c[0], c[1], 1)), Options{}, c[2])
	}
}

// A file that ends early must not pass for a smaller model.
func TestCutOffFilesAreRefused(t *testing.T) {
	text := nlText(sampleNL)
	for name, file := range map[string]string{
		"text.nl": text, "binary.nl": nlBinary(text, binary.LittleEndian), "a.mps": sampleMPS,
		"a.wcnf": sampleWCNF, "a.opb": sampleOPB, "a.opb.gz": gzipped(sampleOPB),
	} {
		for n := range len(strings.TrimSuffix(file, "\n")) {
			if _, err := Parse(t.Context(), name, []byte(file[:n]), Options{}); err == nil {
				t.Errorf("%s is read from its first %d bytes", name, n)
			}
		}
	}
}

func FuzzNL(f *testing.F) {
	fuzzFormat(f, NL, nlText(sampleNL), nlBinary(nlText(sampleNL), binary.LittleEndian),
		objectiveNL("o35 o74 2 v0 v1 o64 2 n1 n0 n2 v0 o4 o57 v0 n1 o60 2 v0 o73 v0 v1"))
}
