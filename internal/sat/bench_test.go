package sat_test

import (
	"io"
	"testing"

	"github.com/cegio/cegio/internal/proof/lrat"
	"github.com/cegio/cegio/internal/sat"
)

func BenchmarkRefutePrime(b *testing.B) {
	m := newMultiplier(15)
	cs := m.with(spell(m.product, 536870909))
	refute := func(b *testing.B, opts sat.Options) {
		s := sat.New(opts)
		cs.addTo(s)
		if got := s.Solve(b.Context(), 0); got != sat.Unsatisfiable {
			b.Fatal(got)
		}
		b.ReportMetric(float64(s.Stats().Ticks), "ticks/op")
	}
	b.Run("plain", func(b *testing.B) {
		for b.Loop() {
			refute(b, sat.Options{})
		}
	})
	b.Run("proof", func(b *testing.B) {
		for b.Loop() {
			refute(b, sat.Options{Proof: lrat.NewTextWriter(io.Discard, int64(len(cs)))})
		}
	})
}

func BenchmarkAddClauses(b *testing.B) {
	m := newMultiplier(64)
	b.ReportAllocs()
	for b.Loop() {
		m.addTo(sat.New(sat.Options{}))
	}
	b.ReportMetric(float64(len(m.clauses)), "clauses/op")
}

func BenchmarkSmallCalls(b *testing.B) {
	m := newMultiplier(16)
	s := sat.New(sat.Options{})
	m.addTo(s)
	inputs := append(spell(m.x, 54321), spell(m.y, 12345)...)
	for i := 0; b.Loop(); i++ {
		inputs[len(inputs)-1-i%3] *= -1
		s.Solve(b.Context(), 0, inputs...)
	}
}
