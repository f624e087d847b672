package cegio_test

import (
	"bytes"
	"errors"
	"testing"

	"github.com/cegio/cegio"
	"github.com/cegio/cegio/internal/problem/randprob"
	"github.com/cegio/cegio/internal/proof/check"
)

func TestCertificatesHoldToTheirEncoding(t *testing.T) {
	p, err := randprob.Case{Text: "bool b[1..9]; minimize sum(b); subject to all(i in 1..8, b[i] or b[i+1])"}.Parse()
	if err != nil {
		t.Fatal(err)
	}
	var proof bytes.Buffer
	o := cegio.Options{Engine: cegio.PlainEngine, Encoding: map[string]string{"cardinality": "adders"}, Proof: &proof}
	if _, err := cegio.Solve(t.Context(), sealed(p), o); err != nil {
		t.Fatal(err)
	}
	// The texts are equally long, so only the encoding changes.
	for text, valid := range map[string]bool{"cardinality=adders": true, "alldifferent=pairs": false, "cardinality=abacus": false} {
		changed := bytes.ReplaceAll(proof.Bytes(), []byte("cardinality=adders"), []byte(text))
		if _, err := check.Check(t.Context(), p, bytes.NewReader(changed)); (err == nil) != valid {
			t.Errorf("with %s: %v", text, err)
		}
	}

	_, err = cegio.Solve(t.Context(), sealed(p), cegio.Options{Encoding: map[string]string{"sums": "abacus"}})
	if _, bad := errors.AsType[*cegio.InputError](err); !bad {
		t.Errorf("an unknown way gives %v", err)
	}
}
