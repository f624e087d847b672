package prefix

import (
	"testing"

	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/oracle/finite"
	"github.com/cegio/cegio/internal/problem/randprob"
	"github.com/cegio/cegio/internal/problem/rewrite"
)

// Small problems end in the beams, which enumeration judges, so the dive is started by hand.
// It is replaced by a resumed one at ever longer intervals.
func TestDiveAgreesWithBeams(t *testing.T) {
	compared := 0
	for seed := range uint64(100) {
		c := randprob.Combinatorial(seed, 5)
		source, err := c.Parse()
		if err != nil {
			t.Fatal(err)
		}
		p, err := rewrite.Lower(t.Context(), source, rewrite.Options{})
		if err != nil || p.Empty {
			continue
		}
		tape := bound.NewTape(p)
		m, _ := finite.Lower(tape, tape.Domain(), 1e9)
		if m == nil || New(m) == nil {
			continue
		}
		diver, want, got := New(m), finite.NewState(m), finite.NewState(m)
		want.Until, diver.diagram = 1e9, newDiagram(m)
		New(m).Advance(want)
		diver.startDive()
		for slice := int64(50 + seed); got.Floor <= got.Cut; slice += slice / 8 {
			r := finite.NewReader(diver.Place())
			diver = New(m)
			if diver.Resume(got, r); diver.dive == nil {
				t.Fatalf("seed %d: the dive is lost\n%s", seed, c)
			}
			got.Until = got.Work + slice
			diver.Advance(got)
		}
		if got.Floor != want.Floor || got.Cut != want.Cut {
			t.Errorf("seed %d: the dive ends at %d to %d, the beams at %d\n%s", seed, got.Floor, got.Cut+1, want.Floor, c)
		}
		compared++
	}
	if compared < 15 {
		t.Errorf("only %d problems were compared", compared)
	}
}
