package sat_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cegio/cegio/internal/sat"
)

var sequences = flag.Uint64("sequences", 1000, "how many random call sequences to try")

// driver makes random calls on a solver and has every answer judged.
type driver struct {
	t           *testing.T
	rng         *rand.Rand
	vars        int
	solver      *sat.CDCL
	proof       *checkedProof // or nil
	added       clauses
	assumptions []sat.Lit
	refuted     bool
}

func TestRandomCalls(t *testing.T) {
	for seed := range *sequences {
		ok := t.Run(fmt.Sprint(seed), func(t *testing.T) {
			d := newDriver(t, seed)
			for step := 0; step < 300 && !d.refuted; step++ {
				d.step()
			}
			d.solve()
		})
		if !ok {
			return
		}
	}
}

func newDriver(t *testing.T, seed uint64) *driver {
	rng := rand.New(rand.NewPCG(seed, 1))
	d := &driver{t: t, rng: rng, vars: 3 + rng.IntN([]int{8, 40, 90}[seed%3])}
	opts := sat.Options{Variant: rng.IntN(6)}
	if rng.IntN(4) > 0 {
		d.proof = &checkedProof{t: t}
		opts.Proof = d.proof
	}
	d.solver = sat.NewHasty(opts, uint(6+rng.IntN(8)))
	for range rng.IntN(4 * d.vars) {
		d.add(randomLits(rng, d.vars, 3))
	}
	return d
}

func (d *driver) step() {
	l := randomLits(d.rng, d.vars, 1)[0]
	switch n := d.rng.IntN(100); {
	case n < 45:
		d.add(randomLits(d.rng, d.vars, 3+d.rng.IntN(3)))
	case n < 48:
		d.add(randomLits(d.rng, d.vars, 1+d.rng.IntN(2)))
	case n < 58:
		for _, c := range randomGate(d.rng, d.vars) {
			d.add(c)
		}
	case n < 82:
		d.solve()
	case n < 90:
		d.solver.Simplify()
	case n < 96:
		d.solver.SetPhase(l)
	case n < 97:
		d.solver.Freeze(l)
	case n < 98:
		d.solver.AgeQueue()
	default:
		d.solver.Shed()
	}
}

func (d *driver) add(lits []sat.Lit) {
	d.added = append(d.added, lits)
	if d.proof != nil {
		d.proof.input(lits)
	}
	d.solver.AddClause(lits...)
}

func (d *driver) solve() {
	d.assumptions = d.assumptions[:d.rng.IntN(len(d.assumptions)+1)]
	d.assumptions = append(d.assumptions, randomLits(d.rng, d.vars, d.rng.IntN(3))...)
	budget := int64(d.rng.IntN(2) * d.rng.IntN(500))
	switch d.solver.Solve(d.t.Context(), budget, d.assumptions...) {
	case sat.Satisfiable:
		if d.rng.IntN(10) == 0 {
			d.solver.Shed()
		}
		if !d.added.with(d.assumptions).holdIn(d.solver.Value) {
			d.t.Fatal("the model is none")
		}
	case sat.Unsatisfiable:
		d.checkFailed()
	default:
		if budget == 0 {
			d.t.Fatal("no answer without a budget")
		}
	}
}

func (d *driver) checkFailed() {
	if d.rng.IntN(10) == 0 {
		d.solver.Shed()
	}
	failed := d.solver.Failed()
	d.refuted = len(failed) == 0
	for _, l := range failed {
		if !slices.Contains(d.assumptions, l) {
			d.t.Fatalf("%d failed, but is not among %v", l, d.assumptions)
		}
	}
	if d.added.with(failed).satisfiable(d.t, d.vars) {
		d.t.Fatalf("the clauses are satisfiable under %v", failed)
	}
	if d.proof != nil {
		d.proof.checkConclusion(d.solver)
	}
}
