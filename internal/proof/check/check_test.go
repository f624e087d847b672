package check_test

import (
	"bytes"
	"errors"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/cegio/cegio"
	"github.com/cegio/cegio/internal/oracle"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/proof/cert"
	"github.com/cegio/cegio/internal/proof/check"
	"github.com/cegio/cegio/model"
)

const (
	wells   = "var x, y in [-3, 3]\nminimize sin(3*x + y)*cos(2*y) + (x*y - 1)^2/10 + x/20\nsubject to x + y <= 2.5\n"
	product = "int p, q in [2, 60]\nminimize p\nsubject to p*q == 1763\n"
	discs   = "var x, y in [-5, 5]\nminimize x\nsubject to x^2 + y^2 <= 1\nsubject to (x - 1.5)^2 + (y - 1.5)^2 <= 1\n"
)

func parse(t testing.TB, text string) (*model.Problem, *expr.Problem) {
	t.Helper()
	p, err := model.Parse("test", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return p, expr.Unseal(expr.Sealed(*p))
}

func prove(t testing.TB, text string, options cegio.Options) (*expr.Problem, []byte) {
	t.Helper()
	public, p := parse(t, text)
	var proof bytes.Buffer
	options.Proof = &proof
	if _, err := cegio.Solve(t.Context(), public, options); err != nil {
		t.Fatal(err)
	}
	if _, err := check.Check(t.Context(), p, bytes.NewReader(proof.Bytes())); err != nil {
		t.Fatalf("the true certificate is rejected: %v", err)
	}
	return p, proof.Bytes()
}

func decode(t *testing.T, proof []byte) (header cert.Header, records []cert.Record) {
	t.Helper()
	reader, err := cert.NewReader(bytes.NewReader(proof))
	for err == nil && (len(records) == 0 || records[len(records)-1].Tag != cert.Conclusion) {
		records = append(records, cert.Record{})
		err = reader.Next(&records[len(records)-1])
	}
	if err != nil {
		t.Fatal(err)
	}
	return reader.Header, records
}

func encode(t *testing.T, header cert.Header, records []cert.Record) []byte {
	t.Helper()
	var out bytes.Buffer
	w := cert.NewWriter(&out, header)
	for _, r := range records {
		switch r.Tag {
		case cert.Section:
			w.Section(int(r.Index))
		case cert.Ceiling:
			w.Ceiling(r.Value)
		case cert.Cube:
			w.Cube(r.Index, &r.Visit)
		case cert.Take:
			w.Take(r.Box, nil)
		case cert.Gather:
			w.Gather(r.Box)
		case cert.Circuit:
			w.Circuit(r.Box, r.Precision, r.Narrow, r.Encoding)
		case cert.Threshold:
			w.Threshold(r.Value)
		case cert.Assert:
			w.Assert()
		case cert.Cell:
			w.Cell(r.Box, &r.Visit, r.Lemma)
		case cert.Refutation:
			w.Refutation(r.Value, r.Lemma)
		case cert.Clausal:
			if r.Clausal.Deleted != 0 {
				w.Delete(r.Clausal.Deleted)
			} else {
				w.AddLemma(r.Clausal.Lits, r.Clausal.Hints)
			}
		case cert.Conclusion:
			if err := w.Conclude(r.Claim); err != nil {
				t.Fatal(err)
			}
		}
	}
	return out.Bytes()
}

// last returns the place of the last record that fits.
func last(t *testing.T, records []cert.Record, fits func(cert.Record) bool) int {
	t.Helper()
	for i, r := range slices.Backward(records) {
		if fits(r) {
			return i
		}
	}
	t.Fatal("the certificate has no such record")
	return 0
}

func closesCube(r cert.Record) bool { return r.Tag == cert.Cube && r.Visit.Outcome == cert.Refuted }

func TestForgeriesAreRejected(t *testing.T) {
	type records = []cert.Record
	claim := func(r records) *cert.Claim { return &r[len(r)-1].Claim }
	plain := cegio.Options{Engine: cegio.PlainEngine}
	for _, c := range []struct {
		name, text string
		options    cegio.Options
		forge      func(*cert.Header, records) records
		want       error
	}{
		{"a dropped cube", wells, cegio.Options{}, func(_ *cert.Header, r records) records {
			i := last(t, r, closesCube)
			return slices.Delete(r, i, i+1)
		}, check.ErrOpenCube},
		{"a dropped cube over the reals", wells, cegio.Options{Real: true}, func(_ *cert.Header, r records) records {
			i := last(t, r, closesCube)
			return slices.Delete(r, i, i+1)
		}, check.ErrOpenCube},
		{"a cube closed without reason", wells, cegio.Options{}, func(_ *cert.Header, r records) records {
			r[last(t, r, closesCube)].Visit.Steps = nil
			return r
		}, check.ErrStep},
		{"a better bound", wells, cegio.Options{}, func(_ *cert.Header, r records) records {
			claim(r).Bound.Add(claim(r).Bound, big.NewRat(1, 1e12))
			return r
		}, check.ErrBound},
		{"a better bound from SAT", product, plain, func(_ *cert.Header, r records) records {
			claim(r).Bound = big.NewRat(43, 1)
			claim(r).Point = []*big.Rat{big.NewRat(43, 1), big.NewRat(41, 1)}
			return r
		}, check.ErrBound},
		{"infeasible in place of optimal", wells, cegio.Options{}, func(_ *cert.Header, r records) records {
			*claim(r) = cert.Claim{}
			return r
		}, check.ErrBound},
		{"a worse point", wells, cegio.Options{}, func(_ *cert.Header, r records) records {
			claim(r).Point[0] = new(big.Rat)
			return r
		}, check.ErrPoint},
		{"an infeasible point", product, plain, func(_ *cert.Header, r records) records {
			claim(r).Point[1] = big.NewRat(44, 1)
			return r
		}, check.ErrPoint},
		{"a tighter tolerance", wells, cegio.Options{}, func(h *cert.Header, r records) records {
			h.Tolerance = big.NewRat(1, 1e15)
			return r
		}, check.ErrPoint},
		{"a worse whole value within the tolerance", "int n in [0, 9]; minimize 1e10 + n", cegio.Options{}, func(_ *cert.Header, r records) records {
			claim(r).Point[0] = big.NewRat(9, 1)
			return r
		}, check.ErrPoint},
		{"a worse step within the tolerance", "int n in [0, 9]; minimize 1e10 + pi + 0.1234*n", cegio.Options{}, func(_ *cert.Header, r records) records {
			claim(r).Point[0] = big.NewRat(1, 1)
			return r
		}, check.ErrPoint},
		{"a huge slack", discs, cegio.Options{Real: true}, func(h *cert.Header, r records) records {
			h.Slack = big.NewRat(99, 100)
			return r
		}, check.ErrTerms},
		{"too many digits", product, plain, func(h *cert.Header, r records) records {
			h.Digits = 255
			return r
		}, check.ErrTerms},
		{"no tolerance over the reals", discs, cegio.Options{Real: true}, func(h *cert.Header, r records) records {
			h.Tolerance = new(big.Rat)
			return r
		}, check.ErrTerms},
		{"a broken LRAT step", product, plain, func(_ *cert.Header, r records) records {
			step := &r[last(t, r, func(r cert.Record) bool { return len(r.Clausal.Hints) > 1 })].Clausal
			step.Hints = step.Hints[:len(step.Hints)-1]
			return r
		}, check.ErrClause},
		{"a refutation by the wrong lemma", product, plain, func(_ *cert.Header, r records) records {
			r[last(t, r, func(r cert.Record) bool { return r.Tag == cert.Refutation })].Lemma = 2
			return r
		}, check.ErrClause},
		{"a circuit on a smaller box", product, plain, func(_ *cert.Header, r records) records {
			r[last(t, r, func(r cert.Record) bool { return r.Tag == cert.Circuit })].Box[0].Lo++
			return r
		}, check.ErrOpenCube},
		{"a cell excluded without reason", wells, cegio.Options{Engine: cegio.SATEngine, Digits: new(1)}, func(_ *cert.Header, r records) records {
			r[last(t, r, func(r cert.Record) bool { return r.Tag == cert.Cell && len(r.Visit.Steps) > 0 })].Visit.Steps = nil
			return r
		}, check.ErrStep},
		{"infeasible without its cubes", discs, cegio.Options{Real: true}, func(_ *cert.Header, r records) records {
			return slices.DeleteFunc(r, closesCube)
		}, check.ErrOpenCube},
	} {
		t.Run(c.name, func(t *testing.T) {
			p, proof := prove(t, c.text, c.options)
			header, records := decode(t, proof)
			if !bytes.Equal(encode(t, header, records), proof) {
				t.Fatal("reading and writing changes the certificate")
			}
			records = c.forge(&header, records)
			if _, err := check.Check(t.Context(), p, bytes.NewReader(encode(t, header, records))); !errors.Is(err, c.want) {
				t.Errorf("got %v, want %v", err, c.want)
			}
		})
	}
}

func TestBoundToTheProblem(t *testing.T) {
	_, proof := prove(t, wells, cegio.Options{})
	for text, want := range map[string]error{
		"# A comment.\n" + strings.ReplaceAll(wells, " + ", "+"): nil,
		strings.Replace(wells, "2.5", "2.6", 1):                  check.ErrOtherProblem,
		strings.Replace(wells, "-3", "-4", 1):                    check.ErrOtherProblem,
		strings.Replace(wells, "sin", "cos", 1):                  check.ErrOtherProblem,
		strings.Replace(wells, "minimize", "maximize", 1):        check.ErrOtherProblem,
		strings.Replace(wells, "var", "int", 1):                  check.ErrOtherProblem,
	} {
		_, p := parse(t, text)
		if _, err := check.Check(t.Context(), p, bytes.NewReader(proof)); !errors.Is(err, want) {
			t.Errorf("got %v, want %v, for\n%s", err, want, text)
		}
	}
}

func TestCutOffAnywhere(t *testing.T) {
	for text, options := range map[string]cegio.Options{discs: {Real: true}, product: {Engine: cegio.SATEngine}} {
		p, proof := prove(t, text, options)
		for n := 1; n < len(proof); n += 1 + n/200*len(proof)/100 {
			if _, err := check.Check(t.Context(), p, bytes.NewReader(proof[:n])); !errors.Is(err, cert.ErrCutOff) {
				t.Fatalf("%d of %d bytes: got %v, want %v", n, len(proof), err, cert.ErrCutOff)
			}
		}
	}
}

// FuzzCheck holds that no certificate crashes the checker or proves something false.
func FuzzCheck(f *testing.F) {
	const text = "var x in [-2, 2]\nint n in [0, 5]\nminimize x^2 + n\nsubject to x*n >= 3\n"
	var p *expr.Problem
	for _, options := range []cegio.Options{
		{}, {Real: true}, {Digits: new(1), Engine: cegio.SATEngine}, {Digits: new(1), Engine: cegio.PlainEngine},
	} {
		var proof []byte
		p, proof = prove(f, text, options)
		f.Add(proof)
	}
	for _, engine := range []oracle.Engine{oracle.Auto, oracle.Plain} {
		_, proof := proveInJobs(f, text, engine)
		f.Add(proof)
	}
	f.Fuzz(func(t *testing.T, proof []byte) {
		// The point x = 1, n = 3 is on every grid, and has the value 4.
		if v, err := check.Check(t.Context(), p, bytes.NewReader(proof)); err == nil && (v.Bound == nil || v.Bound.Cmp(big.NewRat(4, 1)) > 0) {
			t.Fatalf("accepted the false bound %v", v.Bound)
		}
	})
}
