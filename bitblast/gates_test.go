package bitblast_test

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"testing"

	"github.com/cegio/cegio/bitblast"
)

type lit = bitblast.Lit

type clauses [][]lit

func (c *clauses) AddClause(lits ...lit) { *c = append(*c, slices.Clone(lits)) }

// propagate returns the literals that follow by unit propagation, or nil on a conflict.
func (c clauses) propagate(given ...lit) map[lit]bool {
	holds := make(map[lit]bool)
	for _, l := range given {
		c = append(slices.Clip(c), []lit{l})
	}
	for changed := true; changed; {
		changed = false
		for _, clause := range c {
			open := slices.DeleteFunc(slices.Clone(clause), func(l lit) bool { return holds[-l] })
			if len(open) == 0 {
				return nil
			}
			if len(open) == 1 && !holds[open[0]] {
				holds[open[0]], changed = true, true
			}
		}
	}
	return holds
}

type gateCase struct {
	name  string
	build func(b *bitblast.Builder, x, y, z lit) []lit
	want  func(x, y, z bool) []bool
}

func majority(x, y, z bool) bool { return x && y || z && (x || y) }

func gateCases() []gateCase {
	return []gateCase{
		{"and", func(b *bitblast.Builder, x, y, z lit) []lit { return []lit{b.And(x, y, z)} },
			func(x, y, z bool) []bool { return []bool{x && y && z} }},
		{"or", func(b *bitblast.Builder, x, y, z lit) []lit { return []lit{b.Or(x, y, z)} },
			func(x, y, z bool) []bool { return []bool{x || y || z} }},
		{"xor", func(b *bitblast.Builder, x, y, _ lit) []lit { return []lit{b.Xor(x, y)} },
			func(x, y, _ bool) []bool { return []bool{x != y} }},
		{"choice", func(b *bitblast.Builder, x, y, z lit) []lit { return []lit{b.Choose(x, y, z)} },
			func(x, y, z bool) []bool { return []bool{x && y || !x && z} }},
		{"majority", func(b *bitblast.Builder, x, y, z lit) []lit { return []lit{b.Majority(x, y, z)} },
			func(x, y, z bool) []bool { return []bool{majority(x, y, z)} }},
		{"full adder", func(b *bitblast.Builder, x, y, z lit) []lit {
			sum, carry := b.FullAdder(x, y, z)
			return []lit{sum, carry}
		}, func(x, y, z bool) []bool { return []bool{x != y != z, majority(x, y, z)} }},
	}
}

// Every way to fold a gate: constants, repeats and negations among its arguments.
func TestGatesOnAllArguments(t *testing.T) {
	args := []lit{1, -1, 2, -2, 3, -3, 4, -4}
	for _, g := range gateCases() {
		for pick := range 8 * 8 * 8 {
			x, y, z := args[pick%8], args[pick/8%8], args[pick/64]
			for i := range g.want(false, false, false) {
				for _, sign := range []lit{1, -1} {
					var cnf clauses
					b := bitblast.New(t.Context(), &cnf)
					inputs := b.Inputs(3)
					out := g.build(b, x, y, z)[i]
					b.Require(sign * out)
					for n := range int64(8) {
						given := bitblast.Spell(inputs, big.NewInt(n))
						value := b.Simulate(given...)
						want := g.want(value(x), value(y), value(z))[i]
						admitted := cnf.propagate(append(given, sign*out)...) != nil
						if value(out) != want || admitted != (want == (sign > 0)) {
							t.Fatalf("%s(%d, %d, %d)[%d] with sign %d is wrong at %v", g.name, x, y, z, i, sign, given)
						}
					}
				}
			}
		}
	}
}

func TestGatesArePropagationComplete(t *testing.T) {
	for _, g := range gateCases() {
		var cnf clauses
		b := bitblast.New(t.Context(), &cnf)
		inputs := b.Inputs(3)
		wires := append(slices.Clone(inputs), g.build(b, inputs[0], inputs[1], inputs[2])...)
		partials := [][]lit{nil}
		for _, l := range wires {
			b.Require(l, -l)
			for _, p := range partials {
				partials = append(partials, append(slices.Clone(p), l), append(slices.Clone(p), -l))
			}
		}
		for _, given := range partials {
			possible := make(map[lit]bool)
			for n := range int64(8) {
				value := b.Simulate(bitblast.Spell(inputs, big.NewInt(n))...)
				if !slices.ContainsFunc(given, func(l lit) bool { return !value(l) }) {
					for _, l := range wires {
						possible[l], possible[-l] = possible[l] || value(l), possible[-l] || value(-l)
					}
				}
			}
			found := cnf.propagate(given...)
			if (found == nil) != (len(possible) == 0) {
				t.Fatalf("%s: given %v, conflict is %t", g.name, given, found == nil)
			}
			for l, can := range possible {
				if found[-l] == can {
					t.Fatalf("%s: given %v, %d is possible: %t, refuted: %t", g.name, given, l, can, found[-l])
				}
			}
		}
	}
}

func TestEqualGatesAreShared(t *testing.T) {
	b := bitblast.New(t.Context(), new(clauses))
	x, y := b.Inputs(40), b.Inputs(40)
	first := b.Mul(x, y)
	vars := b.Vars()
	if !slices.Equal(first, b.Mul(x, y)) || b.Vars() != vars {
		t.Error("the same product was built twice")
	}
	if b.Xor(x[0], -y[0]) != -b.Xor(y[0], x[0]) || b.Majority(-x[0], x[1], y[0]) != -b.Majority(-y[0], x[0], -x[1]) {
		t.Error("a gate and its negation are not shared")
	}
}

func TestDeferredDefinesEachPolarityOnce(t *testing.T) {
	var cnf clauses
	b := bitblast.New(t.Context(), &cnf)
	x, y := b.Input(), b.Input()
	var calls []lit
	d := b.Deferred(func(l lit) {
		calls = append(calls, l)
		b.Assert(-l, b.And(x, y)*l/lit(l.Var()))
	})
	b.Require(d, d)
	if !slices.Equal(calls, []lit{d}) || !cnf.propagate(d)[x] {
		t.Fatalf("after requiring %d: calls %v, clauses %v", d, calls, cnf)
	}
	b.Assert(-d, b.Input())
	if !slices.Equal(calls, []lit{d, -d}) || !cnf.propagate(x, y)[d] {
		t.Fatalf("after asserting %d: calls %v, clauses %v", -d, calls, cnf)
	}
	if got := len(slices.Collect(b.Assertions())); got != 3 {
		t.Errorf("%d assertions, want 3", got)
	}
}

func TestFailureSticks(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	var cnf clauses
	b := bitblast.New(ctx, &cnf)
	cancel()
	b.Assert(b.Mul(b.Inputs(64), b.Inputs(64))...)
	b.Assert()
	if !errors.Is(b.Err(), context.Canceled) || len(cnf) != 1 {
		t.Errorf("cancelled: error %v, %d clauses", b.Err(), len(cnf))
	}

	b = bitblast.New(t.Context(), &cnf)
	b.Inputs(bitblast.MaxGates)
	if !errors.Is(b.Err(), bitblast.ErrTooLarge) || b.Vars() != bitblast.MaxGates {
		t.Errorf("too large: error %v, %d variables", b.Err(), b.Vars())
	}
}
