package read

import (
	"fmt"
	"strings"
	"testing"

	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/read/scan"
	"github.com/cegio/cegio/internal/read/syntax"
)

func TestLimits(t *testing.T) {
	const x = "var x in [0, 1]; "
	for _, c := range []struct{ text, want string }{
		{strings.Repeat(" ", MaxFileSize+1), "file is too large"},
		{"min " + strings.Repeat("1+", scan.MaxTokens), "file is too long"},
		{"min max(" + strings.Repeat("1, ", scan.MaxItems) + "1)", "too many items"},
		{"min " + strings.Repeat("(", 1_000_000), "nest too deeply"},
		{"min " + strings.Repeat("-", 1_000_000) + "1", "nests too deeply"},
		{"min " + strings.Repeat("1^", 100_000) + "1", "nests too deeply"},
		{"st " + strings.Repeat("not ", 100_000), "nests too deeply"},
		{"min " + strings.Repeat("1", 1_000_000), "number is too long"},
		{"min " + strings.Repeat("a", 1000), "name is too long"},
		{"min 1e999999999", "exponent is too large"},
		{"min 1e-99999999999999999999999", "exponent is too large"},
		{"min 9^9^9", "constant is too long"},
		{"min prod(i in 1..100000, i)", "the limit"},
		{"let a[0] = 3; let a[i in 1..99] = a[i-1]*a[i-1]", "constant is too long"},
		{"min shl(1, 10^12)", "shift is too large"},
		{x + "min x^1e9", "exponent is too large"},
		{x + "min sum(i in 1..10^12, x)", "problem is too large"},
		{x + "min sum(i in 1..1000, j in 1..1000, k in 1..1000, x*i*j*k)", "problem is too large"},
		{x + "min sum(i in 1..10^30, x)", "index is too large"},
		{"var x[1..10^9] in [0, 1]", "problem is too large"},
		{"bool b[1..300000]", "too many variables"},
		{x + "let a[0] = x; let a[i in 1..110000] = sin(a[i-1])", "too deep"},
	} {
		wantError(t, "", c.text, Options{}, c.want)
	}
	wantError(t, "a.bch", "Variables x[1e9][1e9];", Options{}, "problem is too large")
	wantError(t, "a.bch", "Variables x; Minimize x; Constraints "+strings.Repeat("for i=1:2;", 2000), Options{}, "nests too deeply")
}

// Long chains and lists drop their trees, and must still mean what their loops do.
func TestLongChainsMatchLoops(t *testing.T) {
	const n, x = 3 * syntax.LongChain, "var x in [0, 1]; "
	for _, c := range []struct{ written, looped, item, between string }{
		{"min %s", "min sum(%s)", "sin(x + #)/2", " + "},
		{"min %s", "min prod(%s)", "-(x - #)^2", "*"},
		{"min max(%s)", "min max(%s)", "x/# - 1", ", "},
		{"min x; st %s", "min x; st all(%s)", "not x > #", " and "},
		{"min x; st %s", "min x; st any(%s)", "x < # and x != 1/#", " or "},
	} {
		items := make([]string, n)
		for i := range items {
			items[i] = strings.ReplaceAll(c.item, "#", fmt.Sprint(i+1))
		}
		got := mustParse(t, "", x+fmt.Sprintf(c.written, strings.Join(items, c.between))).Graph
		want := mustParse(t, "", x+fmt.Sprintf(c.looped, fmt.Sprintf("i in 1..%d, %s", n, strings.ReplaceAll(c.item, "#", "i")))).Graph
		size := want.Len()
		for id := range expr.ID(got.Len()) {
			if got.Len() != size || want.Add(*got.Node(id)) != id {
				t.Fatalf("%s: node %d differs from the loop's", c.item, id)
			}
		}
	}
	p := mustParse(t, "", "min 0"+strings.Repeat(" + 5 - 2*2", n))
	if got := p.Graph.Node(p.Objectives[0].Expr).Value.RatString(); got != fmt.Sprint(n) {
		t.Errorf("the alternating sum is %s, want %d", got, n)
	}
}

// largeProblems returns problems of n terms, by the way that they are written.
func largeProblems(n int) [][2]string {
	var names, terms, constraints []string
	for i := range n {
		names = append(names, fmt.Sprint("x", i))
		terms = append(terms, fmt.Sprintf("0.5*(x%d - %[1]d)^2", i))
		constraints = append(constraints, fmt.Sprintf("subject to x%d <= x%d\n", i, i/2))
	}
	vars := "var " + strings.Join(names, ", ") + " in [-5, 5]\n"
	return [][2]string{
		{"indexed", fmt.Sprintf("var x[1..%d] in [-5, 5]\nminimize sum(i in 1..%[1]d, x[i]^2 - 10*cos(2*pi*x[i]))", n)},
		{"written", vars + "minimize " + strings.Join(terms, " + ")},
		{"constraints", vars + "minimize 0\n" + strings.Join(constraints, "")},
	}
}

func TestAllocationsAreLinear(t *testing.T) {
	small, large := largeProblems(2*syntax.LongChain), largeProblems(20*syntax.LongChain)
	for i := range small {
		few := testing.AllocsPerRun(1, func() { mustParse(t, "", small[i][1]) })
		many := testing.AllocsPerRun(1, func() { mustParse(t, "", large[i][1]) })
		if many > 12*few {
			t.Errorf("%s: %v allocations for few terms and %v for ten times as many", small[i][0], few, many)
		}
	}
}

func BenchmarkParse(b *testing.B) {
	for _, n := range []int{10_000, 100_000} {
		for _, c := range largeProblems(n) {
			b.Run(fmt.Sprint(c[0], "/", n), func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					mustParse(b, "", c[1])
				}
			})
		}
	}
}
