package main

import (
	"fmt"
	"math/big"
	"strings"
	"testing"
)

func TestJudge(t *testing.T) {
	in := parse(t, newTestBench(t), "var x in [0, 2]; maximize 3 - x; subject to x >= 0.95", "2", "--digits", "1")
	for _, c := range []struct{ x, value, bound, fault string }{
		{"1", "2", "2", "<nil>"},
		{"1", "2", "2.000000001", "<nil>"},
		{"0.95", "2.05", "2.05", "off the grid"},
		{"0.9", "2.1", "2.1", "infeasible"},
		{"1.1", "2", "2", "the objective at the point"},
		{"1.1", "1.9", "1.9", "the value is"},
		{"1", "2", "1.999999999", "cuts off"},
		{"1", "2", "2.1", "gap"},
	} {
		err := in.judge(claim{point: []*big.Rat{rat(c.x)}, value: rat(c.value), bound: rat(c.bound)})
		if !strings.Contains(fmt.Sprint(err), c.fault) {
			t.Errorf("%v: got %v", c, err)
		}
	}
	if in.judge(claim{}) == nil {
		t.Error("a false claim of infeasibility passed")
	}
}

func TestCheckModel(t *testing.T) {
	for output, good := range map[string]bool{
		"s SATISFIABLE\nv -1\nv 2 0\n": true,
		"v 1 2 0\n":                    false,
		"v 1 -1 2 0\n":                 false,
		"s SATISFIABLE\n":              false,
	} {
		if err := checkModel(strings.NewReader("p cnf 2 2\n1 2 0\n-1 0\n"), output); (err == nil) != good {
			t.Errorf("%q: got %v", output, err)
		}
	}
}

func TestSuitesRead(t *testing.T) {
	for _, name := range []string{"paper", "traps", "real", "discrete", "hard", "large"} {
		if problems, err := newTestBench(t).suite(t.Context(), name); err != nil || len(problems) == 0 {
			t.Errorf("%s: %d problems, %v", name, len(problems), err)
		}
	}
}
