package cegio_test

import (
	"encoding/csv"
	"math/big"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/cegio/cegio"
	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/model"
)

// row is a line of a suite's expected.tsv.
type row struct {
	path, value string
	options     cegio.Options
	within      *big.Rat // how near value and bound must be, if the row says so
}

func readSuite(t testing.TB, suite string) (rows []row) {
	t.Helper()
	text, err := os.ReadFile(filepath.Join("testdata", suite, "expected.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	reader := csv.NewReader(strings.NewReader(string(text)))
	reader.Comma = '\t'
	lines, err := reader.ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, line := range lines[1:] {
		r := row{filepath.Join("testdata", suite, line[0]), line[2], cegio.Options{Threads: 1}, nil}
		if i := slices.Index(lines[0], "within"); i >= 0 {
			r.within, _ = new(big.Rat).SetString(line[i])
		}
		flags := strings.Fields(line[1])
		r.options.Real = slices.Contains(flags, "--real")
		for i, flag := range flags {
			switch flag {
			case "--digits":
				digits, _ := strconv.Atoi(flags[i+1])
				r.options.Digits = &digits
			case "--tolerance":
				r.options.Tolerance, _ = new(big.Rat).SetString(flags[i+1])
			case "--algorithm":
				r.options.Algorithm = cegio.Algorithm(slices.Index([]string{"auto", "general", "simplified", "fast"}, flags[i+1]))
			}
		}
		rows = append(rows, r)
	}
	return rows
}

// run solves a row, checks the certificate, and compares with the suite's value.
func (r row) run(t *testing.T) {
	p, err := model.ParseFile(r.path)
	if err != nil {
		t.Fatal(err)
	}
	result, err := solveChecked(t.Context(), expr.Unseal(expr.Sealed(*p)), r.options)
	if err != nil {
		t.Fatal(err)
	}
	r.judge(t, result)
}

// judge compares a result with the suite's value.
func (r row) judge(t *testing.T, result *cegio.Result) {
	t.Helper()
	if want, feasible := new(big.Rat).SetString(r.value); !feasible {
		if result.Status != cegio.Infeasible {
			t.Fatalf("status %s, want infeasible", result.Status)
		}
	} else if result.Status != cegio.Optimal {
		t.Fatalf("status %s (%s), want optimal", result.Status, result.Stop)
	} else if !r.near(result.Value.Rat(), want) || !r.near(result.Bound.Rat(), want) {
		t.Errorf("value %s and bound %s, want %s", result.Value, result.Bound, r.value)
	}
	if r.options.Engine != cegio.AutoEngine && result.Status == cegio.Optimal && result.Stats.SATCalls == 0 {
		t.Error("the SAT solver was never called")
	}
}

// near allows the tolerance, and the rounding of the suite's value.
func (r row) near(got, want *big.Rat) bool {
	if r.within != nil {
		return rational.Abs(rational.Sub(got, want)).Cmp(r.within) <= 0
	}
	tolerance := 1e-9 + 1e-11
	if r.options.Real {
		tolerance = 1e-6 + 1e-7
	} else if r.options.Tolerance != nil {
		return got.Cmp(want) == 0
	}
	gap, _ := new(big.Rat).Sub(got, want).Float64()
	scale, _ := want.Float64()
	return max(gap, -gap) <= tolerance*max(1, scale, -scale)
}

func TestSuites(t *testing.T) {
	t.Parallel()
	const anyDigits = -1
	for _, c := range []struct {
		name, suite string
		digits      int
		change      func(*cegio.Options)
	}{
		{"auto", "paper", anyDigits, func(*cegio.Options) {}},
		{"general", "paper", 3, func(o *cegio.Options) { o.Algorithm = cegio.General }},
		{"simplified", "paper", 3, func(o *cegio.Options) { o.Algorithm = cegio.Simplified }},
		{"fast", "paper", 3, func(o *cegio.Options) { o.Algorithm = cegio.Fast }},
		{"sat", "paper", 3, func(o *cegio.Options) { o.Engine = cegio.SATEngine }},
		{"plain", "paper", 0, func(o *cegio.Options) { o.Engine = cegio.PlainEngine }},
		{"gophersat", "paper", 0, func(o *cegio.Options) { o.Engine, o.Solver = cegio.SATEngine, cegio.Gophersat }},
		{"auto", "traps", anyDigits, func(*cegio.Options) {}},
		{"sat", "traps", anyDigits, func(o *cegio.Options) { o.Engine = cegio.SATEngine }},
		{"auto", "real", anyDigits, func(*cegio.Options) {}},
		{"auto", "everyday", anyDigits, func(*cegio.Options) {}},
		{"auto", "discrete", anyDigits, func(*cegio.Options) {}},
		{"auto", "words", anyDigits, func(*cegio.Options) {}},
		{"auto", "hard", anyDigits, func(*cegio.Options) {}},
	} {
		for _, r := range readSuite(t, c.suite) {
			if c.digits == anyDigits || *r.options.Digits == c.digits {
				c.change(&r.options)
				t.Run(c.suite+"/"+c.name+"/"+filepath.Base(r.path), r.run)
			}
		}
	}
}

// TestThreadsAgree runs problems that take long enough for all workers to join.
func TestThreadsAgree(t *testing.T) {
	t.Parallel()
	all := []cegio.Engine{cegio.AutoEngine, cegio.SATEngine, cegio.PlainEngine}
	// The partition's circuit alone is too slow under the race detector.
	engines := map[string][]cegio.Engine{"max-cut.cegio": all, "parity-decode.cegio": all, "hw-sw-partition.cegio": all[:2]}
	for _, r := range readSuite(t, "discrete") {
		name := filepath.Base(r.path)
		for _, engine := range engines[name] {
			r.options.Engine, r.options.Threads = engine, 3
			t.Run(name, r.run)
		}
	}
}

// BenchmarkSuites reads and solves each problem of a suite once per iteration.
func BenchmarkSuites(b *testing.B) {
	for _, suite := range []string{"paper", "real", "discrete", "hard"} {
		rows := readSuite(b, suite)
		b.Run(suite, func(b *testing.B) {
			for b.Loop() {
				for _, r := range rows {
					p, err := model.ParseFile(r.path)
					if err == nil {
						_, err = cegio.Solve(b.Context(), p, r.options)
					}
					if err != nil {
						b.Fatal(err)
					}
				}
			}
		})
	}
}
