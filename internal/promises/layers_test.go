package promises

import (
	"slices"
	"strings"
	"testing"
)

// layers lists the packages from the top down. A package imports only from later lines.
const layers = `
	cmd/cegio bench internal/promises
	cegio internal/explain internal/randprob
	model internal/check internal/export internal/report
	internal/oracle
	internal/query internal/cert internal/local internal/lp internal/region internal/zones internal/phrase
	internal/syntax internal/rewrite internal/blocks internal/bound internal/compile internal/examples
	internal/syntax/build internal/compile/parity internal/compile/unary internal/sat/gopher
	internal/core internal/exact internal/sat internal/dimacs
	internal/expr internal/lrat
	internal/funcs
	fixedpoint internal/precise
	bitblast internal/interval internal/rational internal/stack`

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

// A certificate is worth little if a fault in the search can also fool its checker.
func TestCheckerIsIndependentOfTheSearch(t *testing.T) {
	forbid(t, "./internal/check", module+"/internal/sat", module+"/internal/oracle", module+"/internal/lp", module+"/internal/local")
}

func TestProgramIsSelfContained(t *testing.T) {
	forbid(t, "./cmd/cegio", "os/exec", "net/http", "plugin", "testing", module+"/internal/randprob")
	forbid(t, ".", "net")
	// The flag parser alone imports net, for its flags that hold IP addresses.
	for _, p := range listPackages(t, "-deps", "./cmd/cegio") {
		if slices.Contains(p.Imports, "net") && p.ImportPath != "github.com/spf13/pflag" {
			t.Errorf("%s imports net", p.ImportPath)
		}
	}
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
