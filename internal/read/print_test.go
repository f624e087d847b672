package read

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/cegio/cegio/internal/problem/exact"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/read/native"
)

// checkRoundTrip prints a problem, reads it back, and compares the two at some points.
func checkRoundTrip(t *testing.T, p *expr.Problem) {
	t.Helper()
	text := Print(p)
	q := mustParse(t, "", text)
	if len(q.Vars) != len(p.Vars) || len(q.Objectives) != len(p.Objectives) || len(q.Constraints) != len(p.Constraints) {
		t.Fatalf("the parts differ in number:\n%s", text)
	}
	random := rand.New(rand.NewPCG(3, 4))
	for range 4 {
		point := make([]*big.Rat, len(p.Vars))
		for i := range point {
			point[i] = big.NewRat(random.Int64N(9)-3, 1+random.Int64N(2))
		}
		want, errWant := exact.New(p, nil).Explain(point)
		got, errGot := exact.New(q, nil).Explain(point)
		if errWant == nil && errGot == nil && !sameExplanation(got, want) {
			t.Fatalf("at %v:\ngot  %+v\nwant %+v\n%s", point, got, want, text)
		}
	}
}

func sameExplanation(a, b exact.Explanation) bool {
	same := a.Feasible == b.Feasible && strings.Join(a.Faults, ",") == strings.Join(b.Faults, ",")
	for i, x := range a.Objectives {
		y := b.Objectives[i]
		same = same && (x.Undefined == "") == (y.Undefined == "") && (x.Undefined != "" || exact.Compare(x.Value, y.Value) == 0)
	}
	for i, x := range a.Constraints {
		y := b.Constraints[i]
		same = same && x.Holds == y.Holds && (x.Undefined == "") == (y.Undefined == "")
	}
	return same
}

func TestSuitesRoundTrip(t *testing.T) {
	files, _ := filepath.Glob("../../testdata/*/*.cegio")
	if len(files) == 0 {
		t.Fatal("no problems found")
	}
	for _, file := range files {
		src, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		checkRoundTrip(t, mustParse(t, file, string(src)))
	}
}

// randomText expands a grammar in which N is a number and C a condition.
func randomText(random *rand.Rand, text string, depth int) string {
	leaves := strings.Fields("x y x y b 0 1 2 0.5 3 pi 1e-9")
	numbers := []string{
		"N + N", "N - N", "N*N", "N/N", "-N", "(N)", "(N)", "(N)^2", "(N)^-1", "abs(N)^(x)", "2^(y)", "(N)^0.5", "log(N)", "sin(N)",
		"min(N, N)", "floor(N)", "mod(N, N)", "bitxor(N, N)", "if(C, N, N)", "sum(i in 1..2, i*x)",
	}
	conds := []string{"N < N", "N >= N", "N == N", "N != N", "N <= N < N", "b", "not C", "C and C", "C or C", "(C)", "if(C, N < N, C)"}
	var s strings.Builder
	for _, r := range text {
		switch {
		case r == 'N' && depth <= 0:
			s.WriteString(leaves[random.IntN(len(leaves))])
		case r == 'N':
			s.WriteString(randomText(random, numbers[random.IntN(len(numbers))], depth-1-random.IntN(2)))
		case r == 'C':
			s.WriteString(randomText(random, conds[random.IntN(len(conds))], depth-1))
		default:
			s.WriteRune(r)
		}
	}
	return s.String()
}

func TestRandomRoundTrip(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 1000 {
		checkRoundTrip(t, mustParse(t, "", randomText(random, "var x, y in [-3, 5]; bool b; let a = N; min N + a; st C", 4)))
	}
}

func TestPrintIsLinearAndKeepsGuards(t *testing.T) {
	p := mustParse(t, "", `var x in [-3, 5]
		alias a[0] = log(x)
		alias a[i in 1..3000] = if(i < 200, max(a[i-1], -a[i-1]), abs(a[i-1]))
		minimize if(x > 0, a[3000], 7)`)
	if text := Print(p); len(text) > 20*p.Graph.Len() {
		t.Errorf("%d bytes for %d nodes", len(text), p.Graph.Len())
	}
	checkRoundTrip(t, p)
	if text := Expr(p.Graph, p.Objectives[0].Expr, nil); len(text) != native.ExprReach+len("...") {
		t.Errorf("Expr gave %d bytes", len(text))
	}
}

func TestPrintAvoidsHiddenConstants(t *testing.T) {
	p := mustParse(t, "", "var pi, inf in [-oo, 1]; minimize pi + PI*inf")
	wantPrint(t, p, "var pi, inf in [-∞, 1]\nminimize pi + π*inf\n")
}

func TestExprWritesConditionsAsNumbers(t *testing.T) {
	var g expr.Graph
	less := g.Apply(expr.Less, g.Var(0), g.Int(-1))
	if got := Expr(&g, g.Apply(expr.Mul, less, g.Var(1)), []string{"x"}); got != "if(x < -1, 1, 0)*v1" {
		t.Errorf("got %s", got)
	}
}

func fuzzFormat(f *testing.F, format Format, seeds ...string) {
	const maxNodes = 5000 // larger problems only slow the search
	for _, seed := range seeds {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, src []byte) {
		p, err := Parse(t.Context(), "", src, Options{Format: format, Files: fstest.MapFS{"a.csv": {Data: []byte("t;v\n1;0,5\n2;9\n")}}})
		if _, placed := errors.AsType[*Error](err); err != nil && (!placed || strings.ContainsAny(err.Error(), "\x1b\r\a")) {
			t.Fatalf("bad error %q", err)
		}
		if err == nil && p.Graph.Len() < maxNodes {
			checkRoundTrip(t, p)
		}
	})
}

func FuzzCegio(f *testing.F) {
	fuzzFormat(f, Cegio,
		"# t\n"+declarations+"minimize sum(i in 1..2, j in i..2, i != j, w[i, j]*v[i]^2) - x²/y\ns.t. b or 0 <= x < 1e-3",
		"int n in [-inf, 0xff]; let s[0] = n; alias t[i in 1..2] = shl(s[0], i); max if(!(n = 1), popcount(t[2]), π)",
		"int i, r[1..2] in {1, 2, 4..5}; let t = [[1, 2], [3]]; let f(a, v) = clamp(a, 0b1, len(v)); st alldifferent(r, t[i, f(i, t)]); show i, t",
		`var x in [0, 1]; let s[k in 1..2] = y[k] + x; let y[k in 1..2] = signed(csv("a.csv", "v")[k], 4); min sum(s)`)
}

func FuzzMinibex(f *testing.F) {
	fuzzFormat(f, Minibex, "Constants c[2]=(1;2); Variables x[2] in [0,oo], y; /* c */ Minimize sum(i=1:2, c(i)*x(i))^2^y "+
		"Constraints for i=1:2; ln(x(i))=1.e2; end integer(y); y in [0,1] end",
		"Constants m[1][2]=(1,#4000000000000000); function f(v[2]) s=v(1); return s^v(2); end Variables x[2]; Constraints f(x) in m(1)(2); end")
}

func FuzzOptCE(f *testing.F) {
	fuzzFormat(f, OptCE, "fobj = sin2(x1)*X2;\n#\nA = [-1 2; -PI 1];", "fobj = x1/x2\n#\n(x1 >= -1) && (x1 < PI)\nx2 == 1 || !(x2 > 3)")
}
