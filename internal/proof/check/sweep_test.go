package check_test

import (
	"bytes"
	"errors"
	"math/big"
	"testing"

	"github.com/cegio/cegio"
	"github.com/cegio/cegio/internal/proof/cert"
	"github.com/cegio/cegio/internal/proof/check"
)

// A certificate that only says "swept" holds exactly if the checker's own sweep finds nothing better.
func TestSweepsAreRepeated(t *testing.T) {
	for _, c := range []struct {
		name, text string
		slack      int64 // how far the ceiling lies above the optimum
		want       error
	}{
		{"true", "int x in [1, 5000]; minimize mod(x*x*7919, 10007)", 0, nil},
		{"with a better point", "int x in [1, 5000]; minimize mod(x*x*7919, 10007)", 1, check.ErrStep},
		{"too large", "int x in [0, 2^32 - 1]; minimize div(x, 10) - shr(x*0xcccccccd, 35)", 0, check.ErrStep},
	} {
		p, proof := prove(t, c.text, cegio.Options{})
		header, records := decode(t, proof)
		conclusion := records[len(records)-1]
		forged := encode(t, header, []cert.Record{
			{Tag: cert.Section},
			{Tag: cert.Ceiling, Value: new(big.Rat).Add(conclusion.Claim.Bound, big.NewRat(c.slack, 1))},
			{Tag: cert.Cube, Visit: cert.Visit{Outcome: cert.Swept}},
			conclusion,
		})
		if _, err := check.Check(t.Context(), p, bytes.NewReader(forged)); !errors.Is(err, c.want) {
			t.Errorf("%s: got %v, want %v", c.name, err, c.want)
		}
	}
}
