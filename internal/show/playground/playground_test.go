package playground

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/cegio/cegio/bitblast"
	"github.com/cegio/cegio/internal/sat"
)

func do(t *testing.T, s *Session, r Request) Reply {
	t.Helper()
	reply := s.Do(t.Context(), r, func(Progress) {})
	if _, err := json.Marshal(reply); err != nil || reply.Fault != nil {
		t.Fatalf("%+v: %v, %+v", r, err, reply.Fault)
	}
	return reply
}

// queries are exact, have the variables x and y, and come with a judge of their models.
var queries = []struct {
	Settings
	model func(x, y int) bool
}{
	{Settings{Problem: "int x, y in [0, 3]; subject to x + y == 5"}, func(x, y int) bool { return x+y == 5 }},
	{Settings{Problem: "int x, y in [0, 3]; subject to x + y == 5", Encoding: "sums=adders"}, func(x, y int) bool { return x+y == 5 }},
	{
		Settings{Problem: "int x, y in [2, 6]; maximize x*y; subject to x != y", BetterThan: "18", Encoding: "numbers=unary"},
		func(x, y int) bool { return min(x, y) >= 2 && max(x, y) <= 6 && x != y && x*y > 18 },
	},
	{
		Settings{Problem: "int x in [0, 15]; int y in [1, 7]; minimize mod(x, y); subject to div(x, y) == 2", BetterThan: "2"},
		func(x, y int) bool { return y > 0 && x/y == 2 && x%y < 2 },
	},
	{Settings{Problem: "int x, y in [2, 15]; subject to x*y == 127"}, func(int, int) bool { return false }},
}

func numbers(c *Circuit, ones []int) (x, y int) {
	number := func(v Variable) int {
		return int(v.Base) + int(bitblast.Decode(v.Bits, func(l bitblast.Lit) bool { return slices.Contains(ones, l.Var()) }).Int64())
	}
	return number(c.Variables[0]), number(c.Variables[1])
}

// For all input bits, the clauses hold just where the problem says, and an order literal is true just where its meaning is.
func TestProbeAgainstEnumeration(t *testing.T) {
	orderLiterals := 0
	for _, q := range queries {
		var s Session
		c := do(t, &s, Request{Job: "explain", Settings: q.Settings}).Circuit
		bits := slices.Concat(c.Variables[0].Bits, c.Variables[1].Bits)
		for pattern := range 1 << len(bits) {
			var ones []int
			for i, l := range bits {
				if pattern>>i&1 == 1 {
					ones = append(ones, l.Var())
				}
			}
			p := do(t, &s, Request{Job: "probe", Settings: q.Settings, Ones: ones}).Probe
			value := func(l bitblast.Lit) bool { return (p.Values[l.Var()] == '1') == (l > 0) }
			holds := !slices.ContainsFunc(c.Clauses, func(lits []bitblast.Lit) bool { return !slices.ContainsFunc(lits, value) })
			x, y := numbers(c, ones)
			rejected := strings.Contains(p.Verdict, " not ") || strings.Contains(p.Verdict, "outside")
			if holds != q.model(x, y) || holds == rejected {
				t.Fatalf("%s at %d, %d: the clauses are %t. %s", q.Problem, x, y, holds, p.Verdict)
			}
			for _, g := range c.Gates {
				for name, n := range map[string]int{"x": x, "y": y, "x + y": x + y} {
					limit, err := strconv.Atoi(strings.TrimPrefix(g.Meaning, name+" >= "))
					if err != nil || strings.Contains(p.Verdict, "outside") {
						continue
					}
					if orderLiterals++; value(g.Lit) != (n >= limit) {
						t.Fatalf("%s at %d, %d: %s is %t", q.Problem, x, y, g.Meaning, value(g.Lit))
					}
				}
			}
		}
	}
	if orderLiterals == 0 {
		t.Error("no query had an order literal")
	}
}

func TestWordValues(t *testing.T) {
	var s Session
	settings := Settings{Problem: "var x, y in [0, 1.5]; minimize x*y", Digits: "1", BetterThan: "1"}
	c := do(t, &s, Request{Job: "explain", Settings: settings}).Circuit
	x, y := c.Variables[0].Bits, c.Variables[1].Bits
	p := do(t, &s, Request{Job: "probe", Settings: settings, Ones: []int{x[0].Var(), x[1].Var(), y[2].Var()}}).Probe
	if len(p.Words) != len(c.Words) || !slices.Contains(p.Words, "0.12") || !strings.Contains(p.Verdict, "x = 0.3, y = 0.4 is feasible") {
		t.Errorf("%+v", p)
	}
}

// The trace speaks of the circuit's clauses, and each step follows from those before.
func TestSearchReplays(t *testing.T) {
	for _, q := range queries {
		var s Session
		c := do(t, &s, Request{Job: "explain", Settings: q.Settings}).Circuit
		search := do(t, &s, Request{Job: "trace", Settings: q.Settings}).Search
		if fmt.Sprint(search.Clauses[:len(c.Clauses)]) != fmt.Sprint(c.Clauses) {
			t.Fatalf("%s: the trace has other clauses", q.Problem)
		}
		var trail []sat.Step
		isTrue := func(l sat.Lit) bool { return slices.ContainsFunc(trail, func(s sat.Step) bool { return s.Lit == l }) }
		for _, step := range search.Steps {
			trail = slices.DeleteFunc(trail, func(s sat.Step) bool { return s.Level > step.Level })
			if step.Kind == sat.Propagate || step.Kind == sat.Conflict {
				open := slices.ContainsFunc(search.Clauses[step.Clause-1], func(l sat.Lit) bool { return l != step.Lit && !isTrue(-l) })
				if open || slices.ContainsFunc(step.Graph, func(n sat.Node) bool { return !isTrue(n.Lit) }) {
					t.Fatalf("%s: %+v does not follow", q.Problem, step)
				}
			}
			trail = append(trail, step)
		}
		if search.Answer != "SAT" != strings.Contains(q.Problem, "127") || search.Answer == "SAT" && !q.model(numbers(c, search.Ones)) {
			t.Errorf("%s: %s with the bits %v", q.Problem, search.Answer, search.Ones)
		}
	}
}

func TestStopKeepsTheBestPoint(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	r := Request{Job: "solve", Settings: Settings{Problem: "var x in [-2, 2]; minimize x^4 - 3*x^2 + x", Algorithm: "general", Engine: "plain"}}
	a := new(Session).Do(ctx, r, func(p Progress) {
		if p.Counterexamples > 0 {
			stop()
		}
	}).Answer
	if a == nil || a.Status != "feasible" || len(a.Point) != 1 || !strings.Contains(a.Notes[0], "stopped on request") || a.Report == "" {
		t.Errorf("%+v", a)
	}
}

func TestFaults(t *testing.T) {
	const fine = "var x in [0, 1]; minimize x"
	for want, r := range map[string]Request{
		"2:10 unknown function":     {Job: "check", Settings: Settings{Problem: "var x in [0, 1]\nminimize sine(x)"}},
		"cannot read files":         {Job: "solve", Settings: Settings{Problem: `let t = csv("a.csv", 1); ` + fine}},
		`no engine "steam"`:         {Job: "solve", Settings: Settings{Problem: fine, Engine: "steam"}},
		"digits must be":            {Job: "solve", Settings: Settings{Problem: fine, Digits: "-1"}},
		"precision must be":         {Job: "explain", Settings: Settings{Problem: fine, Precision: "0"}},
		"threshold must be":         {Job: "explain", Settings: Settings{Problem: fine, BetterThan: "low"}},
		"one objective":             {Job: "trace", Settings: Settings{Problem: fine + "; maximize x"}},
		"no grid point":             {Job: "probe", Settings: Settings{Problem: "var x in [0.1, 0.2]; minimize x", Digits: "0"}},
		"the playground shows up":   {Job: "explain", Settings: Settings{Problem: "int x[1..9] in [0, 2^40]; minimize sum(i in 1..8, x[i]*x[i+1])"}},
		`no encoding has the key "`: {Job: "compare", Settings: Settings{Problem: fine}},
	} {
		f := new(Session).Do(t.Context(), r, nil).Fault
		if f == nil || !strings.Contains(fmt.Sprintf("%d:%d %s", f.Line, f.Column, f.Message), want) {
			t.Errorf("want %q, got %+v", want, f)
		}
	}
}
