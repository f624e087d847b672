package bitblast_test

import (
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/cegio/cegio/bitblast"
)

func indicator(holds bool) int64 {
	if holds {
		return 1
	}
	return 0
}

// exhaust compares a circuit with want for all x of 4 bits and y of 3, by
// simulation and by unit propagation on its clauses.
func exhaust(t *testing.T, name string, build func(b *bitblast.Builder, x, y []lit) []lit, want func(x, y int64) int64) {
	t.Helper()
	var cnf clauses
	b := bitblast.New(t.Context(), &cnf)
	x, y := b.Inputs(4), b.Inputs(3)
	out := build(b, x, y)
	for _, l := range out {
		b.Require(l, -l)
	}
	for n := range int64(128) {
		given := bitblast.Spell(slices.Concat(x, y), big.NewInt(n))
		expected, found := want(n%16, n/16), cnf.propagate(given...)
		if got := bitblast.Decode(out, b.Simulate(given...)).Int64(); got != expected {
			t.Fatalf("%s at %d, %d is %d, want %d", name, n%16, n/16, got, expected)
		}
		for _, l := range bitblast.Spell(out, big.NewInt(expected)) {
			if !found[l] {
				t.Fatalf("%s at %d, %d: the clauses do not give %d", name, n%16, n/16, l)
			}
		}
	}
}

func TestArithmetic(t *testing.T) {
	exhaust(t, "x + y", (*bitblast.Builder).Add, func(x, y int64) int64 { return x + y })
	exhaust(t, "x*y", (*bitblast.Builder).Mul, func(x, y int64) int64 { return x * y })
	exhaust(t, "square", func(b *bitblast.Builder, x, y []lit) []lit { return b.Square(slices.Concat(x, y)) },
		func(x, y int64) int64 { return (x + 16*y) * (x + 16*y) })
	exhaust(t, "x < y", func(b *bitblast.Builder, x, y []lit) []lit { return []lit{b.Less(x, y)} },
		func(x, y int64) int64 { return indicator(x < y) })
	exhaust(t, "x == y", func(b *bitblast.Builder, x, y []lit) []lit { return []lit{b.Equal(x, y)} },
		func(x, y int64) int64 { return indicator(x == y) })
	exhaust(t, "select", func(b *bitblast.Builder, x, y []lit) []lit { return b.Select(x[0], x, y) },
		func(x, y int64) int64 { return x%2*x + (1-x%2)*y })
}

func TestConstants(t *testing.T) {
	for k := int64(-17); k <= 31; k++ {
		exhaust(t, fmt.Sprint("x <= ", k), func(b *bitblast.Builder, x, _ []lit) []lit { return []lit{b.AtMost(x, big.NewInt(k))} },
			func(x, _ int64) int64 { return indicator(x <= k) })
		exhaust(t, fmt.Sprint("multiple by ", k), func(b *bitblast.Builder, x, y []lit) []lit {
			var c bitblast.Columns
			c.Add(big.NewInt(k), x...)
			c.Add(big.NewInt(-k), bitblast.True, y[0], bitblast.False, y[0])
			c.AddConst(big.NewInt(k * k))
			return b.Compress(&c, 8)
		}, func(x, y int64) int64 { return (k*x - k*(1+y%2*10) + k*k) & 255 })
	}
}

func TestLookup(t *testing.T) {
	for size := int64(1); size <= 16; size++ {
		entries := make([]*big.Int, size)
		for i := range size {
			entries[i] = big.NewInt(i * i * i % 23)
		}
		exhaust(t, fmt.Sprint("table of ", size), func(b *bitblast.Builder, x, _ []lit) []lit {
			return b.Select(b.AtMost(x, big.NewInt(size-1)), b.Lookup(x, entries), nil)
		}, func(x, _ int64) int64 { return x * x * x % 23 * indicator(x < size) })
	}
}

type discard struct{}

func (discard) AddClause(...lit) {}

// BenchmarkMillionGates builds a multiplier of that size and writes its clauses.
func BenchmarkMillionGates(b *testing.B) {
	b.ReportAllocs()
	for b.Loop() {
		c := bitblast.New(b.Context(), discard{})
		c.Assert(c.Mul(c.Inputs(578), c.Inputs(578))...)
	}
}
