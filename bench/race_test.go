package main

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func scipLog(status, primal, dual string) string {
	return "presolving:\n time | node | dualbound | primalbound\n\nSCIP Status        : " + status + "\nSolving Time (sec) : 0.09\n" +
		"Solving Nodes      : 15 (total of 17 nodes in 3 runs)\nPrimal Bound       : " + primal + "\nDual Bound         : " + dual + "\nGap                : 0.00 %\n"
}

func TestReadSCIP(t *testing.T) {
	inf := math.Inf(1)
	for _, c := range []struct {
		status, primal, dual string
		sign                 float64
		want                 finding
	}{
		{"problem is solved [optimal solution found]", "+2.50000000000000e+00 (4 solutions)", "+2.50000000000000e+00", 1, finding{2.5, 2.5, true}},
		{"solving was interrupted [gap limit reached]", "+2.5e+00 (1 solutions)", "+2.5001e+00", -1, finding{-2.5, -2.5001, true}},
		{"solving was interrupted [time limit reached]", "-1.0e+00 (2 solutions)", "-3.0e+00", 1, finding{-1, -3, false}},
		{"solving was interrupted [time limit reached]", "+1.0e+20 (0 solutions)", "-3.0e+00", 1, finding{inf, -3, false}},
		{"solving was interrupted [time limit reached]", "+7.0e+00 (1 solutions)", "+1.0e+20", -1, finding{-7, -inf, false}},
		{"problem is solved [infeasible]", "-1.0e+20 (0 solutions)", "-1.0e+20", -1, provedInfeasible()},
		{"problem is solved [unbounded]", "-1.0e+20 (1 solutions)", "-1.0e+20", 1, nothingFound()},
		{"problem is solved [infeasible or unbounded]", "+1.0e+20 (0 solutions)", "-1.0e+20", 1, nothingFound()},
	} {
		if got, err := readSCIP(scipLog(c.status, c.primal, c.dual), c.sign); err != nil || got != c.want {
			t.Errorf("%v: got %v, error %v", c, got, err)
		}
	}
	early, _, _ := strings.Cut(scipLog("solving was interrupted [time limit reached]", "+3.0e+00 (2 solutions)", ""), "Dual Bound")
	if got, err := readSCIP(early, -1); err != nil || got != (finding{-3, -inf, false}) {
		t.Errorf("stopped in presolving: got %v, error %v", got, err)
	}
	for _, log := range []string{"", "error reading file <model.nl>\n\nno problem exists\n", scipLog("[optimal solution found]", "x (1 solutions)", "1")} {
		if got, err := readSCIP(log, 1); err == nil || got != nothingFound() {
			t.Errorf("%q: got %v, error %v", log, got, err)
		}
	}
}

func TestJudgeEntries(t *testing.T) {
	ten, infeasible := &finding{10, 10, true}, new(provedInfeasible())
	for _, c := range []struct {
		expected  *finding
		own, peer finding
		want      pair[string]
	}{
		{ten, finding{10.001, 10, true}, finding{9.9999, 9.9999, true}, pair[string]{"<nil>", "<nil>"}},
		{ten, finding{12, 8, false}, nothingFound(), pair[string]{"<nil>", "<nil>"}},
		{ten, finding{10.001, 10.001, true}, finding{9.9, 9, false}, pair[string]{"cuts off", "better than"}},
		{ten, finding{10, 9.9, true}, provedInfeasible(), pair[string]{"gap", "called infeasible"}},
		{ten, finding{math.Inf(1), 10, true}, *ten, pair[string]{"without a point", "<nil>"}},
		{infeasible, provedInfeasible(), finding{1, 0, false}, pair[string]{"<nil>", "given a point"}},
		{nil, *ten, finding{11, 11, true}, pair[string]{"<nil>", "cuts off"}},
		{nil, provedInfeasible(), finding{11, 0, false}, pair[string]{"called infeasible", "<nil>"}},
		{nil, provedInfeasible(), provedInfeasible(), pair[string]{"<nil>", "<nil>"}},
	} {
		entries := pair[entry]{{finding: c.own}, {finding: c.peer}}
		judgeEntries(model{expected: c.expected, tolerance: 1e-4}, &entries)
		for i, e := range entries {
			if !strings.Contains(fmt.Sprint(e.fault), c.want[i]) {
				t.Errorf("%v against %v: %s has the fault %v, want %s", c.own, c.peer, racers()[i], e.fault, c.want[i])
			}
		}
	}
}

func TestReadModels(t *testing.T) {
	const text = "NAME\nOBJSENSE\n MAX\nROWS\n N gain\n L most\nCOLUMNS\n x gain 2 most 1\nRHS\n rhs most 3\nENDATA\n"
	b, folder := newTestBench(t), t.TempDir()
	write := func(name string, content []byte) {
		if err := os.WriteFile(filepath.Join(folder, name), content, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	only := func() model {
		models, err := b.readModels(t.Context(), folder)
		if err != nil || len(models) != 1 {
			t.Fatalf("%d models, error %v", len(models), err)
		}
		return models[0]
	}
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	if _, err := w.Write([]byte(text)); err != nil || w.Close() != nil {
		t.Fatal(err)
	}
	write("a.MPS.gz", packed.Bytes())
	write("broken.nl", []byte("no header"))
	write("notes.txt", nil)
	if m := only(); m.expected != nil || m.tolerance != 1e-6 || len(b.notes) != 1 || !strings.Contains(b.notes[0], "broken.nl") {
		t.Errorf("expected %v, tolerance %g, notes %q", m.expected, m.tolerance, b.notes)
	}
	write("expected.tsv", []byte("file\tflags\tvalue\na.MPS.gz\t--tolerance 1e-4\t6\n"))
	m := only()
	if *m.expected != (finding{-6, -6, true}) || m.tolerance != 1e-4 {
		t.Errorf("expected %v, tolerance %g", m.expected, m.tolerance)
	}
	if err := b.unpack(m); err != nil {
		t.Fatal(err)
	}
	if plain, err := os.ReadFile(filepath.Join(b.work, "model.mps")); string(plain) != text {
		t.Errorf("the plain copy is %q, error %v", plain, err)
	}
	for x, want := range map[json.Number]string{"3": "{-6 -6 true} <nil>", "3.00000000000001": "true} <nil>", "3.0000001": "infeasible", "2": "the objective at the point"} {
		a := answer{Status: "optimal", Point: map[string]json.Number{"x": x}, Value: "6", Bound: "6"}
		if got := fmt.Sprint(a.finding(m)); !strings.Contains(got, want) {
			t.Errorf("x = %s: got %s, want %s", x, got, want)
		}
	}
}

func TestGeneratedModelsAreRead(t *testing.T) {
	b := newTestBench(t)
	folder, err := b.generateModels()
	if err != nil {
		t.Fatal(err)
	}
	if models, err := b.readModels(t.Context(), folder); len(models) != 8 {
		t.Errorf("%d models, error %v, notes %q", len(models), err, b.notes)
	}
}

func TestStandings(t *testing.T) {
	run := func(name string, variables int, entries ...entry) heat {
		return heat{name, variables, pair[entry](entries), pair[sample]{entries[0].sample(5), entries[1].sample(5)}}
	}
	proof := func(seconds float64) entry { return entry{finding: finding{1, 1, true}, seconds: seconds, bytes: 2e6} }
	open, faulty := entry{finding: finding{4, 3, false}, seconds: 5, bytes: 9e6}, proof(1)
	faulty.fault = os.ErrInvalid
	heats := []heat{
		run("a", 30, proof(0.1), proof(0.3)), run("b", 2, proof(0.7), proof(1.5)),
		run("c", 31, open, proof(2)), run("d", 100, proof(1), faulty), run("e", 50, proof(5.2), entry{finding: nothingFound()}),
	}
	summary, rows := standings("f", heats), results("f", heats)
	for _, want := range []string{
		"| up to 30 | 2 | 2 / 2 | 2 / 2 | 0 / 0 | 2.00 MB / 2.00 MB | 2 | 300 ms / 700 ms |",
		"| 31 to 100 | 3 | 1 / 1 | 3 / 1 | 0 / 1 | 9.00 MB / 2.00 MB | 0 | - |",
		"| all | 5 | 3 / 3 |", "| c | 31 | gap 25.0% | 2.00 s |", "| e | 50 | over 5.00 s | no point |",
		"Only cegio proves 1: d. Only SCIP proves 1: c. SCIP is wrong on 1: d.",
	} {
		if got := summary.markdown() + rows.markdown(); !strings.Contains(got, want) {
			t.Errorf("no %q in\n%s", want, got)
		}
	}
}
