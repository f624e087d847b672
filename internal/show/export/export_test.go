package export

import (
	"bytes"
	"errors"
	"fmt"
	"math/big"
	"os"
	"os/exec"
	"testing"

	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/oracle/query"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/problem/randprob"
	"github.com/cegio/cegio/internal/sat"
)

// A peer writes a query, and returns that text and a solver's answer to it.
type peer func(t *testing.T, q *Query) (encoded []byte, answer string)

// builtin answers as a competition solver does, from the text alone.
func builtin(t *testing.T, q *Query) ([]byte, string) {
	var text bytes.Buffer
	must(t, q.WriteDIMACS(&text))
	e, err := ReadEncoding(text.Bytes(), q.Problem)
	must(t, err)
	solver := sat.New(sat.Options{})
	for clause := range e.cnf.Clauses() {
		var lits []sat.Lit
		for _, l := range clause {
			lits = append(lits, sat.Lit(l))
		}
		solver.AddClause(lits...)
	}
	if solver.Solve(t.Context(), 0) == sat.Unsatisfiable {
		return text.Bytes(), "s UNSATISFIABLE\n"
	}
	answer := []byte("s SATISFIABLE\nv")
	for v := 1; v <= e.cnf.Vars; v++ {
		if solver.Value(sat.Lit(v)) {
			answer = fmt.Appendf(answer, " %d", v)
		}
	}
	return text.Bytes(), string(answer) + " 0\n"
}

func z3(t *testing.T, q *Query) ([]byte, string) {
	var text bytes.Buffer
	must(t, q.WriteSMT(&text))
	cmd := exec.CommandContext(t.Context(), "z3", "-in")
	cmd.Stdin = bytes.NewReader(text.Bytes())
	answer, err := cmd.Output()
	if !bytes.HasPrefix(answer, []byte("unsat")) { // after which get-value is an error
		must(t, err)
	}
	return text.Bytes(), string(answer)
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// check asks at thresholds round the optimum, and holds the answers against enumeration.
func check(t *testing.T, c randprob.Case, solve peer, mustBeExact bool) {
	t.Helper()
	p, err := c.Parse()
	must(t, err)
	table, err := randprob.Judge(p, c.Digits)
	must(t, err)
	question, err := Ask(t.Context(), p, c.Digits)
	must(t, err)
	question.Precision = 10
	optimum, feasible := table.Optimum()
	ask := func(ceiling *big.Rat, exists bool) {
		question.BetterThan = question.Minimized(ceiling)
		q, err := question.CompileExactly(t.Context())
		must(t, err)
		status, genuine := roundTrip(t, q, p, solve)
		exact := q.Circuit.Exact()
		if mustBeExact && !exact || exists && status != sat.Satisfiable || exact && status == sat.Satisfiable && !genuine {
			t.Errorf("%s\n%s Enumeration says %t; got %s, exact %t, genuine %t", c, question, exists, status, exact, genuine)
		}
	}
	if ask(nil, feasible); !feasible {
		ask(rational.Int(1000), false)
		return
	}
	best := query.Minimized(optimum, p.Objectives[0].Maximize)
	ask(best.Lo, false)
	ask(rational.Add(best.Hi, big.NewRat(1, 1e15)), true)
	ask(rational.Add(best.Hi, big.NewRat(7, 3)), true)
}

func roundTrip(t *testing.T, q *Query, p *expr.Problem, solve peer) (status sat.Status, genuine bool) {
	t.Helper()
	encoded, answer := solve(t, q)
	e, err := ReadEncoding(encoded, p)
	must(t, err)
	status, point, err := e.Decode(answer)
	if must(t, err); status != sat.Satisfiable {
		return status, false
	}
	verdict, err := Judge(p, point, e.BetterThan)
	must(t, err)
	return status, verdict.Genuine
}

func TestRandomRationalProblemsAreExact(t *testing.T) {
	for seed := range uint64(200) {
		check(t, randprob.Generate(seed, randprob.Options{Rational: true, MaxPoints: 200}), builtin, true)
	}
}

func TestNoBetterPointIsLost(t *testing.T) {
	for seed := range uint64(60) {
		check(t, randprob.Generate(seed, randprob.Options{MaxPoints: 50}), builtin, false)
	}
}

func TestQuotientsAreExact(t *testing.T) {
	for _, formula := range []string{
		"x/y",
		"1/x + 1/y + x/(y - 0.3)",
		"x^-3 - y^-2",
		"x/x + y/y",
		"1/(1 + 1/(x + 1/y))",
		"mod(1/x, 1/y)",
		"mod(x, y) + div(1/x, y)",
		"floor(1/x + 1/y) + ceil(x/y/3) - round(y/x)",
		"abs(1/x - 1/y - 0.7)",
		"min(1/x, y/3, x/y) + max(1/y, x)",
		"if(y == 0, 7, x/y) + if(x > 0, 1/x, 1/(x - 2))",
		"x^n + (1/y)^n",
		"2^n*x - (x/y)^floor(1/x/4)",
		"bitxor(1/x, n) + shl(3, abs(n)) + popcount(2/y)",
		"x*y; subject to 1/x + 1/y == 3",
		"x; subject to y == 0 or x/y > 2.5 and 1/x != 1/y",
		"x + y; let unused = 1/(x + y + 2)",
	} {
		for _, goal := range []string{"minimize ", "maximize "} {
			text := "var x in [-0.5, 0.6]; var y in [-0.4, 1]; int n in [-2, 2]; " + goal + formula
			check(t, randprob.Case{Text: text, Digits: 1}, builtin, true)
		}
	}
}

func TestWideWordsAreExactOrRefused(t *testing.T) {
	for _, text := range []string{
		"var x in [0.998, 1.001]; minimize x^60 - x",
		"int n in [1500, 1503]; minimize shl(1, n) - n",
		"int n in [1500, 1503]; minimize (-1)^n",
	} {
		check(t, randprob.Case{Text: text, Digits: 3}, builtin, true)
	}
	p, err := randprob.Case{Text: "var x in [0.998, 1.001]; minimize x^300 - x"}.Parse()
	must(t, err)
	question, err := Ask(t.Context(), p, 3)
	must(t, err)
	question.BetterThan = new(big.Rat)
	if _, err := question.CompileExactly(t.Context()); !errors.Is(err, ErrTooLargeForExact) {
		t.Errorf("error %v, want ErrTooLargeForExact", err)
	}
}

func TestCoordinates(t *testing.T) {
	for _, text := range []string{
		"int n in [2^70, 2^70 + 9]; maximize mod(n, 7)",
		"var x in [2, 2]; var y in [-1, 1]; minimize x*y",
		"var x in [0.01, 0.02]; minimize x",
		"bool unused, b; int k in [0, 3]; minimize 5",
		"var x in [1, 1]; minimize 1/x; subject to x > 1",
	} {
		check(t, randprob.Case{Text: text, Digits: 1}, builtin, true)
	}
}

func TestZ3AgreesWithEnumeration(t *testing.T) {
	if _, err := exec.LookPath("z3"); err != nil && os.Getenv("CI") == "" {
		t.Skip(err)
	}
	for seed := range uint64(5) {
		check(t, randprob.Generate(seed, randprob.Options{Rational: true, MaxPoints: 100}), z3, true)
	}
}

func TestRoughlyAbove(t *testing.T) {
	for x, want := range map[string]string{"0": "0", "1/2": "0.5", "0.1201": "0.13", "1/3000000": "3.4e-07", "991": "1e+03"} {
		if r, _ := new(big.Rat).SetString(x); RoughlyAbove(r) != want {
			t.Errorf("RoughlyAbove(%s) = %s, want %s", x, RoughlyAbove(r), want)
		}
	}
}

func TestLabelsStayText(t *testing.T) {
	if got, want := label(`a"b\N`, "&lt;"), `"a\"b\\N\n&amp;lt;"`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
