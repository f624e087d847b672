package lrat

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func newChecker(t *testing.T, inputs ...[]int32) *Checker {
	c := &Checker{}
	for _, lits := range inputs {
		if err := c.AddInput(lits); err != nil {
			t.Fatal(err)
		}
	}
	return c
}

func TestAddLemma(t *testing.T) {
	const big = math.MaxInt32
	c := newChecker(t, []int32{1, big}, []int32{1, 1, -big}, []int32{-1, big}, []int32{-1, -big}, []int32{1})
	c.Delete(Input(5))
	c.Delete(Lemma(9))
	for _, tc := range []struct {
		lits  []int32
		hints []ID
		want  string
	}{
		{nil, nil, "lemma 1: its hints end without a conflict"},
		{nil, []ID{Input(1)}, "lemma 1: its hint, input 1, is not unit: neither 1 nor 2147483647 is false"},
		{[]int32{1}, []ID{Input(1), Input(1)}, "lemma 1: its hints end without a conflict"},
		{[]int32{1}, []ID{Input(5)}, "lemma 1: its hint, input 5, does not exist or was deleted"},
		{[]int32{1}, []ID{Lemma(1)}, "lemma 1: its hint, lemma 1, does not exist or was deleted"},
		{[]int32{1}, []ID{0}, "lemma 1: its hint, input 0, does not exist or was deleted"},
		{[]int32{1}, []ID{Input(1<<32 + 1)}, "lemma 1: its hint, input 4294967297, does not exist or was deleted"},
		{[]int32{0}, nil, "lemma 1: 0 is not a literal"},
		{[]int32{math.MinInt32}, nil, "lemma 1: -2147483648 is not a literal"},
		{[]int32{7, -7}, nil, "<nil>"},
		{[]int32{-big}, []ID{Input(2), Input(4)}, "<nil>"},
		{nil, []ID{Lemma(2), Input(1), Input(3)}, "<nil>"},
	} {
		if c.Refuted() {
			t.Fatal("refuted too soon")
		}
		if got := fmt.Sprint(c.AddLemma(tc.lits, tc.hints)); got != tc.want {
			t.Errorf("%v by %v:\n got %s\nwant %s", tc.lits, tc.hints, got, tc.want)
		}
	}
	if lits, ok := c.Clause(Lemma(2)); !ok || !slices.Equal(lits, []int32{-big}) || !c.Refuted() {
		t.Errorf("lemma 2 is %v, and refuted is %v", lits, c.Refuted())
	}
}

// A lemma that is accepted must hold in every model of the inputs.
func TestRandomLemmasAreSound(t *testing.T) {
	const vars = 4
	rng := rand.New(rand.NewPCG(1, 1))
	clause := func(n int) (lits []int32, models uint16) {
		for range n {
			v, negated := rng.IntN(vars), rng.IntN(2)
			lits = append(lits, int32((v+1)*(1-2*negated)))
			models |= [vars]uint16{0xaaaa, 0xcccc, 0xf0f0, 0xff00}[v] ^ -uint16(negated)
		}
		return lits, models
	}
	accepted := 0
	for range 500 {
		var inputs [][]int32
		all := ^uint16(0)
		for range 6 {
			lits, models := clause(2 + rng.IntN(2))
			inputs, all = append(inputs, lits), all&models
		}
		c := newChecker(t, inputs...)
		for range 200 {
			lits, models := clause(rng.IntN(3))
			hints := []ID{ID(rng.IntN(16)), ID(rng.IntN(16)), ID(rng.IntN(16))}
			if c.AddLemma(lits, hints) != nil {
				continue
			}
			if accepted++; all&^models != 0 {
				t.Fatalf("%v does not follow from %v", lits, inputs)
			}
		}
	}
	if accepted < 5000 {
		t.Fatalf("only %d lemmas were accepted", accepted)
	}
}

func TestTextWriter(t *testing.T) {
	var out strings.Builder
	w := NewTextWriter(&out, 4)
	w.AddLemma([]int32{-2}, []ID{Input(2), Input(4)})
	w.Delete(Input(2))
	w.Delete(Input(4))
	w.AddLemma(nil, []ID{Lemma(1), Input(1), Input(3)})
	w.Delete(Lemma(1))
	if err := w.Flush(); err != nil || out.String() != "5 -2 0 2 4 0\n5 d 2 4 0\n6 0 5 1 3 0\n6 d 5 0\n" {
		t.Errorf("got %q, %v", out.String(), err)
	}
}

func TestTextWriterReportsFailure(t *testing.T) {
	r, pipe := io.Pipe()
	r.CloseWithError(io.ErrShortWrite)
	w := NewTextWriter(pipe, 1)
	w.AddLemma(nil, []ID{Input(1)})
	if err := w.Flush(); !errors.Is(err, io.ErrShortWrite) {
		t.Errorf("got %v", err)
	}
}

var records = []Record{
	{},
	{Deleted: Lemma(1 << 40)},
	{Lits: []int32{math.MaxInt32, -1, 1, -math.MaxInt32}, Hints: []ID{Lemma(1 << 50), Input(9), Lemma(1), Input(8)}},
}

func encode(r Record) []byte {
	if r.Deleted != 0 {
		return AppendDelete(nil, r.Deleted)
	}
	return AppendLemma(nil, r.Lits, r.Hints)
}

func TestBinaryRecords(t *testing.T) {
	var got Record
	for _, want := range records {
		data := encode(want)
		in := bytes.NewReader(data)
		if err := got.Decode(in); err != nil || fmt.Sprint(got) != fmt.Sprint(want) || !errors.Is(got.Decode(in), io.EOF) {
			t.Errorf("got %v, %v; want %v", got, err, want)
		}
		for n := 1; n < len(data); n++ {
			if err := got.Decode(bytes.NewReader(data[:n])); !errors.Is(err, io.ErrUnexpectedEOF) {
				t.Errorf("%d bytes of %v gave %v", n, want, err)
			}
		}
	}
}

// FuzzRecords checks that no stream of records refutes a satisfiable formula.
func FuzzRecords(f *testing.F) {
	for _, r := range records {
		f.Add(encode(r))
	}
	f.Add(AppendLemma(nil, []int32{1}, []ID{Input(1), Input(2)}))
	f.Fuzz(func(t *testing.T, data []byte) {
		c := newChecker(t, []int32{1, 2}, []int32{1, -2}, []int32{-1, 2})
		var r Record
		for in := bytes.NewReader(data); r.Decode(in) == nil; {
			if c.Apply(&r) == nil && c.Refuted() {
				t.Fatal("refuted")
			}
		}
	})
}
