package check_test

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"testing"

	"github.com/cegio/cegio/internal/loop"
	"github.com/cegio/cegio/internal/oracle"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/proof/cert"
	"github.com/cegio/cegio/internal/proof/check"
)

const (
	waves = "var x[1..3] in [-4, 4]\nminimize sum(i in 1..3, (x[i] - i/3)^2/10) + sum(i in 1..2, sin(2*x[i] + x[i+1])*cos(x[i] - 2*x[i+1]))\n"
	prime = "int p, q in [2, 4000]\nminimize p\nsubject to p*q == 1048573\n"
)

// proveInJobs returns the certificate of three jobs.
func proveInJobs(t testing.TB, text string, engine oracle.Engine) (*expr.Problem, []byte) {
	t.Helper()
	_, p := parse(t, text)
	states := make([]bytes.Buffer, 4)
	save := func(number int, state io.WriterTo) error {
		states[number].Reset()
		_, err := state.WriteTo(&states[number])
		return err
	}
	_, err := loop.Split(t.Context(), p, loop.Options{Engine: engine}, loop.SplitOptions{Jobs: 3, Proof: true, Save: save, Cubes: 2})
	for number := 1; number < len(states) && err == nil; number++ {
		_, err = loop.Solve(t.Context(), p, loop.Options{Engine: engine, Resume: &states[number], Checkpoint: func(s io.WriterTo) error { return save(number, s) }})
	}
	var proof bytes.Buffer
	if err == nil {
		_, _, err = loop.Merge(t.Context(), p, loop.Options{Proof: &proof}, func(yield func(string, io.Reader) bool) {
			for i := 0; i < len(states) && yield("", &states[i]); {
				i++
			}
		})
	}
	if err == nil {
		_, err = check.Check(t.Context(), p, bytes.NewReader(proof.Bytes()))
	}
	if err != nil {
		t.Fatal(err)
	}
	return p, proof.Bytes()
}

func TestForgedJobsAreRejected(t *testing.T) {
	type records = []cert.Record
	lastOf := func(r records, tag cert.Tag) int { return last(t, r, func(r cert.Record) bool { return r.Tag == tag }) }
	dropLast := func(r records) records { return slices.Delete(r, lastOf(r, cert.Section), len(r)-1) }
	for _, c := range []struct {
		name, text string
		engine     oracle.Engine
		forge      func(records) records
		want       error
	}{
		{"a dropped job", waves, oracle.Auto, dropLast, check.ErrOpenCube},
		{"a dropped cell", prime, oracle.Plain, dropLast, check.ErrOpenCube},
		{"a job that takes its cubes and does nothing", waves, oracle.Auto, func(r records) records { return slices.Delete(r, lastOf(r, cert.Take)+1, len(r)-1) }, check.ErrOpenCube},
		{"a smaller cube than was left", waves, oracle.Auto, func(r records) records {
			r[lastOf(r, cert.Take)].Box[0].Lo++
			return r
		}, check.ErrOpenCube},
		{"a job under a lower ceiling", waves, oracle.Auto, func(r records) records {
			ceiling := r[lastOf(r, cert.Ceiling)].Value
			return slices.Insert(r, len(r)-1, cert.Record{Tag: cert.Ceiling, Value: new(*ceiling).Add(ceiling, ceiling)})
		}, check.ErrBound},
		{"jobs without their split", waves, oracle.Auto, func(r records) records {
			return r[slices.IndexFunc(r, func(r cert.Record) bool { return r.Tag == cert.Take })-2:]
		}, cert.ErrDamaged},
		{"a hull that leaves points out", prime, oracle.Plain, func(r records) records {
			r[lastOf(r, cert.Gather)].Box[0].Lo++
			return r
		}, check.ErrOpenCube},
		{"a hull between whole numbers", prime, oracle.Plain, func(r records) records {
			r[lastOf(r, cert.Gather)].Box[0].Hi -= 0.5
			return r
		}, cert.ErrDamaged},
	} {
		t.Run(c.name, func(t *testing.T) {
			p, proof := proveInJobs(t, c.text, c.engine)
			header, r := decode(t, proof)
			if _, err := check.Check(t.Context(), p, bytes.NewReader(encode(t, header, c.forge(r)))); !errors.Is(err, c.want) {
				t.Errorf("got %v, want %v", err, c.want)
			}
		})
	}
}
