package sat_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cegio/cegio/internal/sat"
)

// solveInLegs passes the solver through its image after each so many ticks.
func solveInLegs(t *testing.T, s *sat.CDCL, variables int, ticks int64, assumptions ...sat.Lit) (*sat.CDCL, sat.Status) {
	for {
		status := s.Solve(t.Context(), ticks, assumptions...)
		if status != sat.Unknown {
			return s, status
		}
		if s = sat.Restore(sat.Options{}, s.Image(), variables); s == nil {
			t.Fatal("the image is refused")
		}
	}
}

// The product is given by assumptions, so a restored solver must also bring eliminated variables back.
func TestRestoredSolverFactors(t *testing.T) {
	m := newMultiplier(10)
	s := sat.New(sat.Options{})
	m.addTo(s)
	rng, restored := rand.New(rand.NewPCG(1, 2)), 0
	for range 25 {
		n, want := 1<<17+rng.Uint64N(1<<19), sat.Unsatisfiable
		for x := uint64(1); x < 1<<10; x++ {
			if n%x == 0 && n/x < 1<<10 {
				want = sat.Satisfiable
			}
		}
		next, got := solveInLegs(t, s, int(m.vars), 150_000, spell(m.product, n)...)
		if next != s {
			restored++
		}
		if s = next; got != want || got == sat.Satisfiable && (read(s, m.x)*read(s, m.y) != n || !m.holdIn(s.Value)) {
			t.Fatalf("%d is %v, with the factors %d and %d; want %v", n, got, read(s, m.x), read(s, m.y), want)
		}
	}
	if restored < 5 {
		t.Errorf("only %d calls had a break", restored)
	}
}

func TestBreaksCostLittle(t *testing.T) {
	m := newMultiplier(13)
	cs := m.with(spell(m.product, 33554393))
	whole, broken := sat.New(sat.Options{}), sat.New(sat.Options{})
	cs.addTo(whole)
	cs.addTo(broken)
	whole.Solve(t.Context(), 0)
	broken, status := solveInLegs(t, broken, int(m.vars), whole.Stats().Ticks/6)
	if got, want := broken.Stats().Ticks, whole.Stats().Ticks; status != sat.Unsatisfiable || 10*got > 13*want {
		t.Errorf("%v after %d ticks, and after %d without a break", status, got, want)
	}
}

func TestChangedImagesDoNotPanic(t *testing.T) {
	m := newMultiplier(11)
	s := sat.New(sat.Options{})
	m.with(spell(m.product, 2097143)).addTo(s)
	s.Solve(t.Context(), 500_000)
	image, rng, refused := s.Image(), rand.New(rand.NewPCG(3, 4)), 0
	for range 300 {
		changed := slices.Clone(image)
		changed[rng.IntN(1+rng.IntN(len(changed)))] = byte(rng.Uint32())
		if s := sat.Restore(sat.Options{}, changed, int(m.vars)); s == nil {
			refused++
		} else {
			s.Solve(t.Context(), 20_000, m.x[rng.IntN(len(m.x))])
		}
	}
	if refused == 0 || sat.Restore(sat.Options{}, image, int(m.vars)-1) != nil {
		t.Error("an image that does not fit is accepted")
	}
}
