package oracle

import (
	"context"
	"math/big"

	"github.com/cegio/cegio/bitblast"
	"github.com/cegio/cegio/internal/sat"
)

// Asking only for a slightly better point can take millions of questions, and
// pure bisection pays for many refutations near the optimum where one would do.
// So the descent makes cheap probes below the target, bolder after each success,
// and asks the real question, without a budget, once two have failed.

const (
	maxMisses     = 2
	minProbeTicks = 200_000
	maxBoldness   = 16
)

type descent struct {
	spent    int64
	least    *big.Rat // the least value that the circuit allows, or nil
	doubt    *big.Rat // probes below this have run out of budget
	aim      *big.Rat // the threshold under way, or nil
	aimLit   bitblast.Lit
	probing  bool
	ticks    int64 // spent on the aim
	budget   int64 // for one probe
	misses   int
	boldness uint // a probe keeps 2^-boldness of the gap
}

func newDescent(least *big.Rat) descent {
	return descent{least: least, budget: minProbeTicks, boldness: 1}
}

// descend makes one call of the solver about the whole box.
func (w *worker) descend(ctx context.Context, ticks int64) (more bool, err error) {
	d, solver := &w.prover.descent, w.prover.solver
	w.chooseAim()
	var assumptions []bitblast.Lit
	if d.aim != nil && d.aim != w.ceiling {
		assumptions = append(assumptions, d.aimLit)
	}
	if d.probing {
		ticks = min(ticks, d.budget-d.ticks)
	}
	before := solver.Stats().Ticks
	var status sat.Status
	if w.prover.division != nil && assumptions == nil {
		status, err = w.conquer(ctx, ticks)
	} else {
		status, err = w.solve(ctx, ticks, assumptions...)
	}
	d.ticks += solver.Stats().Ticks - before
	switch {
	case err != nil:
		return false, err
	case status == sat.Satisfiable:
		genuine, err := w.takeModel(ctx, true)
		if genuine {
			d.succeed()
		} else {
			d.ticks += d.budget / 8
		}
		if !genuine && d.probing && d.ticks >= d.budget {
			d.miss()
		}
		return genuine || w.upToDate(), err
	case status == sat.Unsatisfiable:
		w.refuted(d.aim)
		d.miss()
	case d.probing && d.ticks >= d.budget:
		d.miss()
	}
	return true, nil
}

// chooseAim picks the next threshold, unless one that still matters is under way.
func (w *worker) chooseAim() {
	p := w.prover
	d := &p.descent
	w.mu.Lock()
	low := greater(w.likelyBound(), d.least)
	w.mu.Unlock()
	if d.aim != nil && w.target != nil && (d.aim == w.target || d.probing && d.aim.Cmp(w.target) < 0) {
		return
	}
	d.aim, d.probing, d.ticks = w.target, false, 0
	if low = greater(low, d.doubt); p.leads && d.misses < maxMisses && low != nil && w.target != nil {
		step := new(big.Rat).Sub(w.target, low)
		step.Quo(step, new(big.Rat).SetInt64(1<<d.boldness))
		if aim := w.tape.Lift(shorten(step.Add(step, low))); aim.Cmp(low) > 0 && aim.Cmp(w.target) < 0 {
			d.aim, d.probing = aim, true
		}
	}
	if d.aim != nil && d.aim != w.ceiling {
		d.aimLit = w.add(addition{threshold: d.aim})
	}
}

// shorten keeps thresholds from growing longer with each bisection.
func shorten(t *big.Rat) *big.Rat {
	const bits = 96
	short, _ := new(big.Float).SetPrec(bits).SetRat(t).Rat(nil)
	return short
}

func (d *descent) succeed() {
	if d.probing {
		d.boldness = min(2*d.boldness, maxBoldness)
	} else {
		d.doubt, d.budget = nil, max(d.budget, d.ticks/2)
	}
	d.aim, d.misses = nil, 0
}

func (d *descent) miss() {
	if d.probing && d.boldness == 1 {
		d.misses++
	}
	if d.probing {
		d.doubt = d.aim
	}
	d.aim, d.boldness = nil, 1
}

func (w *worker) upToDate() bool {
	w.mu.Lock()
	defer w.mu.Unlock()
	return !w.encoding.outdated && w.encoding.edition == w.prover.edition
}
