package migrate_test

import (
	"bytes"
	"errors"
	"fmt"
	"math/big"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/proof/cert"
	"github.com/cegio/cegio/internal/proof/check"
	"github.com/cegio/cegio/internal/proof/migrate"
	"github.com/cegio/cegio/model"
)

const stored = "../../../testdata/stored"

func parseFile(t *testing.T, path string) *expr.Problem {
	t.Helper()
	p, err := model.ParseFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return expr.Unseal(expr.Sealed(*p))
}

// claimOf returns the header and the claim of a certificate, as if its steps had failed.
func claimOf(t *testing.T, proof []byte) *check.OtherRevisionError {
	t.Helper()
	reader, err := cert.NewReader(bytes.NewReader(proof))
	var record cert.Record
	for err == nil && record.Tag != cert.Conclusion {
		err = reader.Next(&record)
	}
	if err != nil {
		t.Fatal(err)
	}
	return &check.OtherRevisionError{Header: reader.Header, Claim: record.Claim}
}

func valueOf(v *check.Verdict) string {
	if v.Bound == nil {
		return "infeasible"
	}
	return v.Value.String()
}

// TestStoredFilesStillOpen holds the code to what users may have on disk. Each
// certificate carries a hash of its problem, so it pins the reader too. Every
// one is migrated, even while its steps still hold. Never rewrite the files.
func TestStoredFilesStillOpen(t *testing.T) {
	tables, _ := filepath.Glob(stored + "/*/certificates.tsv")
	if len(tables) == 0 {
		t.Fatal("there are no stored certificates")
	}
	for _, table := range tables {
		for _, line := range strings.Split(strings.TrimSpace(string(read(t, table))), "\n")[1:] {
			row, folder := strings.Split(line, "\t"), filepath.Dir(table)
			t.Run(row[1], func(t *testing.T) {
				p, proof := parseFile(t, filepath.Join(folder, row[0])), read(t, filepath.Join(folder, row[1]))
				verdict, err := check.Check(t.Context(), p, bytes.NewReader(proof))
				if _, other := errors.AsType[*check.OtherRevisionError](err); other {
					t.Log(err)
				} else if err != nil || valueOf(verdict) != row[2] {
					t.Fatalf("got %v, %v; want %s", verdict, err, row[2])
				}
				var saved bytes.Buffer
				if verdict, err = migrate.Migrate(t.Context(), p, claimOf(t, proof), &saved); err != nil || valueOf(verdict) != row[2] {
					t.Fatalf("the migration gives %v, %v; want %s", verdict, err, row[2])
				}
				if verdict, err = check.Check(t.Context(), p, &saved); err != nil || valueOf(verdict) != row[2] || verdict.Revision != cert.Revision {
					t.Fatalf("the saved certificate gives %v, %v; want %s", verdict, err, row[2])
				}
			})
		}
	}
}

func read(t *testing.T, path string) []byte {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return text
}

func TestFalseClaimsAreNotMigrated(t *testing.T) {
	for _, c := range []struct {
		name, problem, proof string
		forge                func(*cert.Claim)
		want                 error
	}{
		{"infeasible in place of optimal", "wells", "auto", func(c *cert.Claim) { *c = cert.Claim{} }, check.ErrBound},
		{"a bound past the value", "wells", "real", func(c *cert.Claim) { c.Bound = big.NewRat(-175, 1000) }, check.ErrBound},
		{"a worse point", "valley", "auto", func(c *cert.Claim) { c.Point[0] = new(big.Rat) }, check.ErrPoint},
		{"a worse point, with its own value for a bound", "offset", "auto", func(c *cert.Claim) {
			*c = cert.Claim{Point: []*big.Rat{big.NewRat(8, 1)}, Bound: big.NewRat(1e10+9, 1)}
		}, check.ErrBound},
		{"a worse whole value within the tolerance", "offset", "auto", func(c *cert.Claim) { c.Point[0] = big.NewRat(8, 1) }, check.ErrPoint},
		{"a point off the grid", "valley", "auto", func(c *cert.Claim) { c.Point[0].Add(c.Point[0], big.NewRat(1, 1e12)) }, check.ErrPoint},
		{"a point of an infeasible problem", "prime", "sat", func(c *cert.Claim) {
			*c = cert.Claim{Point: []*big.Rat{big.NewRat(2, 1), big.NewRat(2, 1)}, Bound: big.NewRat(2, 1)}
		}, check.ErrPoint},
		{"too few coordinates", "valley", "auto", func(c *cert.Claim) { c.Point = c.Point[:1] }, check.ErrPoint},
	} {
		old := claimOf(t, read(t, fmt.Sprintf("%s/1/%s.%s.proof", stored, c.problem, c.proof)))
		c.forge(&old.Claim)
		if _, err := migrate.Migrate(t.Context(), parseFile(t, stored+"/1/"+c.problem+".cegio"), old, nil); !errors.Is(err, c.want) {
			t.Errorf("%s: got %v, want %v", c.name, err, c.want)
		}
	}
}

// The claim comes last, so a certificate whose steps fail must still be read to its end.
func TestOldCertificatesMustBeWhole(t *testing.T) {
	p, proof := parseFile(t, stored+"/1/pool.cegio"), read(t, stored+"/1/pool.real.proof")
	start := bytes.Index(proof, []byte("\nS\x00")) + 2
	proof[start] = 7 // no such part
	if _, err := check.Check(t.Context(), p, bytes.NewReader(proof)); !errors.As(err, new(*check.OtherRevisionError)) {
		t.Errorf("with a bad step: got %v", err)
	}
	if _, err := check.Check(t.Context(), p, bytes.NewReader(proof[:len(proof)-3])); !errors.Is(err, cert.ErrCutOff) {
		t.Errorf("cut off: got %v", err)
	}
	if _, err := check.Check(t.Context(), parseFile(t, stored+"/1/wells.cegio"), bytes.NewReader(proof)); !errors.Is(err, check.ErrOtherProblem) {
		t.Errorf("for another problem: got %v", err)
	}
}
