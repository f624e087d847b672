package cert_test

import (
	"bytes"
	"errors"
	"io"
	"math/big"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/problem/guarantee"
	"github.com/cegio/cegio/internal/proof/cert"
)

func header() cert.Header {
	return cert.Header{Revision: 7, Problem: "abc", Terms: guarantee.Terms{Real: true, Slack: big.NewRat(1, 8), Tolerance: big.NewRat(1, 1000)}}
}

// sample writes one record of each kind, and returns them as a reader should give them.
func sample(t *testing.T) ([]byte, []cert.Record) {
	t.Helper()
	huge := rational.Quo(rational.Pow10(80), rational.Int(-7))
	box := bound.Box{{Lo: -1 << 50, Hi: 5}, {Lo: 3, Hi: 3}}
	visit := cert.Visit{Outcome: cert.Split, Var: 1, At: -0.1, Steps: []bound.Step{
		{Kind: bound.Propagate},
		{Kind: bound.Combine, Goal: bound.Term{Node: 300, Coef: -1}, Multipliers: []bound.Multiplier{{Row: 2, Weight: 1e-300}}},
	}}
	claim := cert.Claim{Bound: huge, Point: []*big.Rat{new(big.Rat), big.NewRat(1, 4)}}
	var out bytes.Buffer
	w := cert.NewWriter(&out, header())
	w.Section(3)
	w.Ceiling(huge)
	w.Cube(1<<40, &visit)
	w.Threshold(big.NewRat(1, 3))
	w.Assert()
	w.Cell(box, &cert.Visit{Outcome: cert.Solved}, 9)
	w.Refutation(nil, 11)
	if err := w.Conclude(claim); err != nil {
		t.Fatal(err)
	}
	return out.Bytes(), []cert.Record{
		{Tag: cert.Section, Index: 3},
		{Tag: cert.Ceiling, Value: huge},
		{Tag: cert.Cube, Index: 1 << 40, Visit: visit},
		{Tag: cert.Threshold, Value: big.NewRat(1, 3)},
		{Tag: cert.Assert},
		{Tag: cert.Cell, Box: box, Visit: cert.Visit{Outcome: cert.Solved}, Lemma: 9},
		{Tag: cert.Refutation, Lemma: 11},
		{Tag: cert.Conclusion, Claim: claim},
	}
}

func readAll(text []byte) (cert.Header, []cert.Record, error) {
	reader, err := cert.NewReader(bytes.NewReader(text))
	if err != nil {
		return cert.Header{}, nil, err
	}
	var records []cert.Record
	for err == nil && (records == nil || records[len(records)-1].Tag != cert.Conclusion) {
		records = append(records, cert.Record{})
		err = reader.Next(&records[len(records)-1])
	}
	return reader.Header, records, err
}

func TestReadsWhatWasWritten(t *testing.T) {
	text, want := sample(t)
	h, got, err := readAll(text)
	if err != nil {
		t.Fatal(err)
	}
	rats := cmp.Comparer(func(a, b *big.Rat) bool { return (a == nil) == (b == nil) && (a == nil || a.Cmp(b) == 0) })
	if diff := cmp.Diff(header(), h, rats) + cmp.Diff(want, got, rats); diff != "" {
		t.Error(diff)
	}
}

func TestFaultsAreNamed(t *testing.T) {
	text, _ := sample(t)
	for n := 1; n < len(text); n++ {
		if _, _, err := readAll(text[:n]); !errors.Is(err, cert.ErrCutOff) {
			t.Fatalf("%d of %d bytes: got %v", n, len(text), err)
		}
	}
	for _, c := range [][3]string{
		{"cegio", "other", "not a cegio certificate"},
		{"certificate 2", "certificate 3", "format version \"3\""},
		{"\n", "\r\n", "line ends"},
		{"revision 7", "revision -7", "damaged"},
		{"real 1/8", "real 1/0", "damaged"},
		{"tolerance 1/1000", "tolerance 1e999999999", "damaged"},
		{"\nS", "\n?", "damaged"},
	} {
		if _, _, err := readAll(bytes.Replace(text, []byte(c[0]), []byte(c[1]), 1)); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("with %q: got %v, want %q", c[1], err, c[2])
		}
	}
	if _, _, err := readAll(append(text, 0)); !errors.Is(err, cert.ErrDamaged) {
		t.Errorf("with a byte after the end: got %v", err)
	}
}

func TestFirstVersionHasRevisionOne(t *testing.T) {
	h, _, err := readAll([]byte("cegio certificate 1\nproblem abc\ngrid 2\ntolerance 0\nZ\x00\x00"))
	if err != nil || h.Revision != 1 || h.Digits != 2 || h.Real {
		t.Errorf("got %+v, %v", h, err)
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, io.ErrShortWrite }

func TestWriteErrorsReachTheConclusion(t *testing.T) {
	w := cert.NewWriter(fullDisk{}, header())
	w.Section(0)
	if err := w.Conclude(cert.Claim{}); !errors.Is(err, io.ErrShortWrite) {
		t.Errorf("got %v", err)
	}
}
