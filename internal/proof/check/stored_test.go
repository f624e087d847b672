package check_test

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/proof/check"
	"github.com/cegio/cegio/model"
)

// TestStoredFilesStillOpen holds the code to what users may have on disk. Each
// certificate carries a hash of its problem, so it pins the reader too. If this
// fails, keep the old behaviour for the old version; never rewrite the files.
func TestStoredFilesStillOpen(t *testing.T) {
	for _, c := range []struct{ problem, certificate, value string }{
		{"1/wells.cegio", "1/wells.auto.proof", "-0.17544423088841948"},
		{"1/wells.cegio", "1/wells.real.proof", "-0.17544536633764673"},
		{"1/wells.cegio", "1/wells.sat.proof", "-0.1751735887562925"},
		{"1/functions.cegio", "1/functions.plain.proof", "1.5690629759622521"},
		{"1/functions.cegio", "1/functions.auto.proof", "1.5693938975661817"},
		{"1/tasks.cegio", "1/tasks.plain.proof", "13"},
		{"1/tasks.cegio", "1/tasks.auto.proof", "13"},
		{"1/bits.cegio", "1/bits.plain.proof", "21"},
		{"1/discs.cegio", "1/discs.real.proof", "infeasible"},
		{"1/curve.bch", "1/curve.real.proof", "0.824833704430697"},
		{"1/parts.func", "1/parts.plain.proof", "-2.8349565162951536"},
	} {
		const folder = "../../../testdata/stored"
		p, err := model.ParseFile(filepath.Join(folder, c.problem))
		if err != nil {
			t.Fatal(err)
		}
		proof, err := os.ReadFile(filepath.Join(folder, c.certificate))
		if err != nil {
			t.Fatal(err)
		}
		verdict, err := check.Check(t.Context(), expr.Unseal(expr.Sealed(*p)), bytes.NewReader(proof))
		if err != nil {
			t.Errorf("%s: %v", c.certificate, err)
			continue
		}
		got := "infeasible"
		if verdict.Bound != nil {
			got = verdict.Value.String()
		}
		if got != c.value {
			t.Errorf("%s proves %s, want %s", c.certificate, got, c.value)
		}
	}
}
