package explain

import (
	"math/big"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/cegio/cegio/bitblast"
	"github.com/cegio/cegio/internal/oracle/compile"
	"github.com/cegio/cegio/internal/problem/exact"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/problem/randprob"
	"github.com/cegio/cegio/internal/sat"
	"github.com/cegio/cegio/internal/show/export"
)

// unexplained matches a meaning that only names other gates, or has nothing to say.
var unexplained = regexp.MustCompile(`^(~?g\d+|and|just one of|if|then|else|[ ,])*$|assertions define`)

// TestRandomProblems checks that a lesson fits the page, explains each gate and
// each clause, and never has a spurious model for a formula that it calls exact.
func TestRandomProblems(t *testing.T) {
	for seed := range uint64(100) {
		c := randprob.Generate(seed, randprob.Options{MaxPoints: 100})
		p, err := c.Parse()
		if err != nil {
			t.Fatal(err)
		}
		question, err := export.Ask(t.Context(), p, c.Digits)
		if err != nil {
			t.Fatal(err)
		}
		question.Precision = 4
		if choices := compile.Choices(); seed%2 == 1 {
			choice := choices[int(seed/2)%len(choices)]
			question.Encoding = compile.Encoding{choice.Key: choice.Ways[int(seed/16)%len(choice.Ways)]}
		}
		text, err := Text(t.Context(), question, Options{Clauses: true})
		if err != nil {
			t.Fatal(err)
		}
		for line := range strings.SplitSeq(text, "\n") {
			if columns(line) > pageWidth {
				t.Errorf("%s\nthis line is too long:\n%s", c, line)
			}
		}
		if strings.Contains(text, "The formula is exact") && strings.Contains(text, "spurious") {
			t.Errorf("an exact formula has a spurious model:\n%s", text)
		}
		if question.Empty() || seed >= 50 {
			continue
		}
		e, q, err := Explain(t.Context(), WithThreshold(t.Context(), question))
		if err != nil {
			t.Fatal(err)
		}
		listed := make([]int, len(q.Clauses))
		for _, g := range e.Groups {
			if g.Statement == "" || strings.HasPrefix(g.Statement, "an assertion") {
				t.Errorf("%s\n%v has no statement", c, g)
			}
			for _, clause := range g.Clauses {
				listed[clause.Index]++
			}
		}
		if slices.Min(listed) != 1 || slices.Max(listed) != 1 {
			t.Errorf("%s\nnot every clause is in one group", c)
		}
		if total := " and " + export.Count(len(listed), "clause") + "."; !strings.Contains(strings.Join(strings.Fields(text), " "), total) {
			t.Errorf("%s\n%d clauses are listed, which is not the total given", c, len(listed))
		}
		for _, g := range e.Gates {
			if g.Meaning == "" || unexplained.MatchString(g.Meaning) {
				t.Errorf("%s\n%s = %s has no meaning: %q", c, g.Name, g.Definition, g.Meaning)
			}
		}
	}
}

func TestRoundBetween(t *testing.T) {
	for _, c := range [][3]string{
		{"13", "47", "40"}, {"-3", "0.5", "0"}, {"-0.0031", "-0.0027", "-0.003"}, {"99", "100", "100"}, {"100", "100.5", "100.5"},
	} {
		lo, _ := new(big.Rat).SetString(c[0])
		hi, _ := new(big.Rat).SetString(c[1])
		if got := export.Number(roundBetween(lo, hi)); got != c[2] {
			t.Errorf("between %s and %s: got %s, want %s", c[0], c[1], got, c[2])
		}
	}
}

func parse(t *testing.T, text string) *expr.Problem {
	t.Helper()
	p, err := randprob.Case{Text: text}.Parse()
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return p
}

func ask(t *testing.T, text, encoding string) export.Question {
	t.Helper()
	question, err := export.Ask(t.Context(), parse(t, text), 1)
	if err == nil && encoding != "" {
		question.Encoding, err = question.Encoding.With(encoding)
	}
	if err != nil {
		t.Fatal(err)
	}
	question.Precision = 3
	return WithThreshold(t.Context(), question)
}

// TestMeaningsAreTrue reads each meaning that is a comparison back as a constraint.
// Wherever a model has the gate's literal, the exact evaluator must agree with it.
func TestMeaningsAreTrue(t *testing.T) {
	for _, c := range []struct{ variables, rest, encoding string }{
		{"int x, y in [0, 3]", "minimize 0; subject to x + y == 4", ""},
		{"int x, y, z in [-2, 2]", "maximize 3*x - 2*y + z; subject to y - x != z - y or x > 0", ""},
		{"var x in [0.3, 0.9]; int n in [5, 8]", "minimize 5*x - n; subject to x < 0.5 or n == 6 or n >= 8", "numbers=unary"},
		{"bool a, b, c, d, f", "minimize a + b - c + d - f; subject to a or not b", "cardinality=sequential"},
		{"int p in {2, 5, 11}; int n in [0, 3]", "minimize p + 2*n; subject to p + n >= 6", ""},
		{"int x, y in [-3, 3]", "minimize x^2 + 2*abs(y - 1) - max(x, y)", ""},
	} {
		e, q, err := Explain(t.Context(), ask(t, c.variables+"; "+c.rest, c.encoding))
		if err != nil {
			t.Fatal(err)
		}
		_, solver := q.Solve(t.Context(), 0)
		checked := 0
		for _, g := range e.Gates {
			claim, _, _ := strings.Cut(g.Meaning, "; ")
			if !strings.ContainsAny(claim, "<>=") || strings.Contains(claim, "bit") || strings.Contains(claim, "p'") {
				continue
			}
			judge := exact.New(parse(t, c.variables+"; minimize 0; subject to "+claim), nil)
			for _, l := range []bitblast.Lit{g.Lit, -g.Lit} {
				// Only a direction that has clauses, or an order literal, is bound to be right.
				defines := func(l bitblast.Lit) bool {
					return slices.ContainsFunc(e.Groups, func(group Group) bool { return group.If == l })
				}
				if !defines(l) && defines(-l) {
					continue
				}
				for _, point := range models(t, e, q, solver, l) {
					if got, err := judge.At(point); err != nil || got.Feasible != (l > 0) {
						t.Fatalf("%s: %s means %q, but is %t at %v (%v)", c.rest, g.Name, claim, l > 0, point, err)
					}
					checked++
				}
			}
		}
		if checked == 0 {
			t.Errorf("%s: nothing was checked", c.rest)
		}
	}
}

// models returns the points at which the clauses have a model with l.
func models(t *testing.T, e *Explanation, q *export.Query, solver sat.Solver, l bitblast.Lit) (points [][]*big.Rat) {
	var bits []bitblast.Lit
	for _, v := range e.Variables {
		for _, b := range v.Bits {
			bits = append(bits, b.Lit)
		}
	}
	for n := range int64(1) << len(bits) {
		assumed := []sat.Lit{sat.Lit(l)}
		for _, b := range bitblast.Spell(bits, big.NewInt(n)) {
			assumed = append(assumed, sat.Lit(b))
		}
		if solver.Solve(t.Context(), 0, assumed...) == sat.Satisfiable {
			points = append(points, q.Point(func(b bitblast.Lit) bool { return solver.Value(sat.Lit(b)) }))
		}
	}
	return points
}

func TestEveryKeyChangesTheCircuitAndNotTheAnswer(t *testing.T) {
	problems := map[string]string{
		compile.Numbers:      "int x, y in [0, 5]; minimize x*y; subject to x + y >= 4 and x != 2",
		compile.Sums:         "int x, y in [0, 5]; minimize 2*x + 3*y; subject to x + y == 5",
		compile.Cardinality:  "bool b[1..7]; minimize sum(b); subject to b[1] or b[2]",
		compile.Lookups:      "let cost = [7, 3, 9, 4, 8]; int i in [1, 5]; minimize cost[i]*i",
		compile.AllDifferent: "int s[1..5] in [1, 6]; minimize s[1]*s[2]; subject to alldifferent(s)",
		compile.Comparisons:  "int x, y in [0, 5]; minimize max(x*y, 7 - x)",
		compile.XOR:          "bool a, b, c; minimize a + c; subject to bitxor(a, b) == 1 and bitxor(bitxor(a, b), c) == 0",
		compile.Functions:    "var x in [0, 3]; minimize cos(x)",
	}
	for _, choice := range compile.Choices() {
		question := ask(t, problems[choice.Key], "")
		question.Precision = 6
		trials, err := Compare(t.Context(), question, choice.Key)
		if err != nil {
			t.Fatal(err)
		}
		sizes := map[int]bool{}
		for _, trial := range trials[1:] {
			if sizes[trial.Clauses] = true; trial.Status != trials[0].Status || trial.Status == sat.Unknown {
				t.Errorf("%s: %+v, but by default %+v", choice.Key, trial, trials[0])
			}
		}
		if len(sizes) != len(choice.Ways) {
			t.Errorf("%s: some ways give the same circuit: %+v", choice.Key, trials)
		}
	}
}
