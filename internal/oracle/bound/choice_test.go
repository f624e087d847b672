package bound

import (
	"math"
	"slices"
	"testing"

	"github.com/cegio/cegio/internal/problem/rewrite"
	"github.com/cegio/cegio/internal/read"
)

// Propagation alone must reach these boxes; the random tests show that it loses no point.
func TestChoicesPropagate(t *testing.T) {
	span := func(lo, hi float64) Interval { return Interval{Lo: lo, Hi: hi} }
	for text, want := range map[string]Box{
		"int i in [1, 6]; st [9, 8, 1, 7, 2, 9][i] <= 2":                            {span(3, 5)},
		"int i in [1, 2], a in [0, 4], b in [0, 9]; st [a, b][i] >= 6":              {span(2, 2), span(0, 4), span(6, 9)},
		"int r in {1, 10, 22, 47, 100}; st 100 <= r^2 <= 2500":                      {span(2, 4)},
		"int a, b in [1, 2], c in [1, 3], d in [2, 6]; st alldifferent(a, b, c, d)": {span(1, 2), span(1, 2), span(3, 3), span(4, 6)},
		"int a, b in [5, 6], c in [1, 6]; st alldifferent(a, b, c)":                 {span(5, 6), span(5, 6), span(1, 4)},
		"int a, b, c in [1, 2], d in [1, 9]; st alldifferent(a, b, c, d)":           nil,
	} {
		p, err := read.Parse(t.Context(), "", []byte(text), read.Options{})
		if err != nil {
			t.Fatal(err)
		}
		lowered, err := rewrite.Lower(t.Context(), p, rewrite.Options{})
		if err != nil {
			t.Fatal(err)
		}
		b := NewBounder(NewTape(lowered))
		box := b.Domain()
		if b.Load(box, math.Inf(1)); !b.Apply(Step{Kind: Propagate}) {
			box = nil
		}
		if !slices.Equal(box, want) {
			t.Errorf("%s: got %v, want %v", text, box, want)
		}
	}
}

func TestLongAllDifferentDropsFixedValues(t *testing.T) {
	p, err := read.Parse(t.Context(), "", []byte("int a in [1, 200]; st alldifferent(k in 0..100, if(k == 0, a, k))"), read.Options{})
	if err != nil {
		t.Fatal(err)
	}
	lowered, err := rewrite.Lower(t.Context(), p, rewrite.Options{})
	if err != nil {
		t.Fatal(err)
	}
	b := NewBounder(NewTape(lowered))
	box := b.Domain()
	if b.Load(box, math.Inf(1)); !b.Apply(Step{Kind: Propagate}) || box[0].Lo != 101 {
		t.Errorf("got %v", box)
	}
}
