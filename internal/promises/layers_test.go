package promises

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// layers lists the packages from the top down, without internal/. A package imports only from later lines.
const layers = `
	cmd/cegio cmd/playground/pack bench promises
	show/playground
	cegio proof/migrate show/explain problem/randprob
	loop
	model proof/check show/export show/report
	oracle
	oracle/finite/network oracle/finite/lazy oracle/finite/forward oracle/finite/prefix oracle/finite/sequence oracle/mip oracle/query state
	oracle/finite/tour oracle/finite/maxsat oracle/existence proof/cert oracle/local oracle/fit/polish oracle/lp loop/region loop/zones show/phrase
	oracle/finite oracle/sweep problem/guarantee
	read problem/rewrite problem/blocks oracle/bound oracle/compile read/examples
	read/native read/minibex read/optce read/nl read/mps read/wcnf read/opb
	read/unroll read/rows
	oracle/algebra oracle/fit problem/lemma read/build read/syntax read/sheet oracle/compile/parity oracle/compile/unary sat/gopher
	problem/core problem/exact sat read/dimacs
	problem/expr proof/lrat num/power num/secant num/polar
	funcs
	fixedpoint num/elementary proof/wire
	num/precise
	bitblast num/digest num/interval num/ldl num/rational num/sorting release stack read/scan`

func TestImportsPointDown(t *testing.T) {
	depth := map[string]int{}
	for i, line := range strings.Split(layers, "\n") {
		for name := range strings.FieldsSeq(line) {
			depth[name] = i
		}
	}
	for _, p := range listPackages(t, "./...") {
		name, _ := shortName(p.ImportPath)
		if _, ok := depth[name]; !ok {
			t.Errorf("%s needs a place in the layers, and in docs/development.md", name)
		}
		for _, path := range p.Imports {
			if other, ours := shortName(path); ours && depth[other] <= depth[name] {
				t.Errorf("%s imports %s, which is not in a lower layer", name, other)
			}
		}
	}
}

// The top shows only the front, and internal only the stages.
func TestLayoutStaysSmall(t *testing.T) {
	const maxFiles, maxFolders = 10, 12
	files, _ := filepath.Glob(root + "/*.go")
	if files = slices.DeleteFunc(files, func(f string) bool { return strings.HasSuffix(f, "_test.go") }); len(files) == 0 || len(files) > maxFiles {
		t.Errorf("the top has the source files %v; at most %d belong there", files, maxFiles)
	}
	if folders, _ := filepath.Glob(root + "/internal/*"); len(folders) > maxFolders {
		t.Errorf("internal has the folders %v; at most %d belong there", folders, maxFolders)
	}
}

// A certificate is worth little if a fault in the search can also fool its checker.
func TestCheckerIsIndependentOfTheSearch(t *testing.T) {
	forbid(t, "./internal/proof/check", module+"/internal/sat", module+"/internal/oracle", module+"/internal/oracle/lp", module+"/internal/oracle/local", module+"/internal/oracle/fit/polish")
}

func TestProgramIsSelfContained(t *testing.T) {
	forbid(t, "./cmd/cegio", "os/exec", "net/http", "plugin", "testing", module+"/internal/problem/randprob", module+"/internal/show/playground")
	forbid(t, ".", "net")
	// The flag parser alone imports net, for its flags that hold IP addresses.
	for _, p := range listPackages(t, "-deps", "./cmd/cegio") {
		if slices.Contains(p.Imports, "net") && p.ImportPath != "github.com/spf13/pflag" {
			t.Errorf("%s imports net", p.ImportPath)
		}
	}
}

// Package crypto/sha256 would add 165 kB to a program whose size has a limit. Package num/digest does its job.
func TestProgramLeavesOutTheFIPSModule(t *testing.T) {
	forbid(t, "./cmd/cegio", "crypto/internal/fips140")
}

// forbid fails if a package depends on any of some others, even indirectly.
func forbid(t *testing.T, pkg string, others ...string) {
	t.Helper()
	for _, path := range listPackages(t, pkg)[0].Deps {
		if slices.Contains(others, path) {
			t.Errorf("%s depends on %s", pkg, path)
		}
	}
}
