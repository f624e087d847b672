package oracle

import (
	"context"
	"math/big"
	"slices"

	"github.com/cegio/cegio/bitblast"
	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/oracle/compile"
	"github.com/cegio/cegio/internal/oracle/query"
	"github.com/cegio/cegio/internal/proof/cert"
	"github.com/cegio/cegio/internal/sat"
)

// prover puts questions to one SAT solver about one circuit.
type prover struct {
	link
	formula   *query.Formula
	edition   int
	precision int
	shown     int      // the clauses that the Observer knows of
	asserted  *big.Rat // the ceiling that the solver knows
	leads     bool     // it is the first prover, which makes the probes
	shed      bool
	division  *division // nil if the prover works alone
	lessons   int       // how many of the division's it has learnt

	additions []addition      // if it may be saved
	terms     *compile.Linear // nil unless an addition has made them
	restored  *savedCircuit   // where its solver came from, while it is being built

	descent descent
	cores   *cores
	guide   *guide
}

// prove works on the circuit until the effort is spent or the question is settled.
func (w *worker) prove(ctx context.Context, effort int64) error {
	if err := w.prepare(ctx); err != nil || w.prover == nil {
		return err
	}
	p := w.prover
	if w.frugal() && !p.shed && p.builtin != nil {
		p.builtin.Shed()
	}
	p.shed = w.frugal()
	work := func() int64 { return w.satWork() + w.treeWork() }
	spent, search := &p.descent.spent, w.descend
	defer func() {
		if spent != &p.descent.spent || p.descent.probing {
			w.release()
		}
	}()
	switch {
	case p.guide != nil && p.guide.due(p.descent.spent, w.plan.logical):
		spent, search = &p.guide.spent, w.followGuide
	case p.cores != nil && p.cores.due(p.descent.spent):
		spent, search = &p.cores.spent, w.relaxCores
	}
	for end, more := work()+effort, true; more && work() < end && !w.settled.Load() && ctx.Err() == nil; {
		before := work()
		var err error
		more, err = search(ctx, (end-before)/workPerTick+1)
		if *spent += work() - before; err != nil {
			return err
		}
	}
	return nil
}

// prepare brings the worker's prover up to date. It leaves none if there is nothing to encode yet.
func (w *worker) prepare(ctx context.Context) error {
	if e := w.currentEncoding(); w.prover == nil || w.prover.edition != e.edition {
		if err := w.build(ctx, e); err != nil || w.prover == nil {
			return err
		}
	}
	p := w.prover
	if w.ceiling != nil && p.asserted != w.ceiling {
		w.add(addition{w.ceiling, true})
		w.suggestPhases()
	}
	return p.formula.Err()
}

// addition is some gates that a circuit gets after it is built: those for a
// threshold, or without one those that make the objective a sum of literals.
type addition struct {
	threshold *big.Rat
	asserted  bool // as the ceiling
}

// add makes an addition. For a threshold that is not asserted, it returns the literal to assume.
func (w *worker) add(a addition) (below bitblast.Lit) {
	p := w.prover
	if w.Pause != nil {
		p.additions = append(p.additions, a)
	}
	switch {
	case a.threshold == nil:
		p.terms = p.formula.Terms()
	case a.asserted:
		p.asserted = a.threshold
		w.Proof.Assert()
		p.formula.Assert(a.threshold)
	default:
		w.Proof.Threshold(a.threshold)
		return p.formula.Below(a.threshold)
	}
	return bitblast.True
}

// forbid adds the clause that some literals cannot all hold. It is no part of the circuit, and so not of the digest.
func (p *prover) forbid(lits []bitblast.Lit) {
	digest := p.digest
	p.formula.Exclude(lits)
	p.digest = digest
}

// retire drops the worker's prover, and keeps its accounts.
func (w *worker) retire() {
	if w.prover != nil {
		w.retired = w.satWork()
		w.prover.giveUp()
		w.prover = nil
	}
}

// satWork returns the effort that the worker has spent on circuits and SAT solvers.
func (w *worker) satWork() int64 {
	work := w.retired
	if p := w.prover; p != nil {
		if work += int64(p.clauses)*workPerClause + p.cores.work(); p.solver != nil {
			work += p.solver.Stats().Ticks * workPerTick
		}
	}
	return work
}

// suggestPhases points the solver at the best point so far.
func (w *worker) suggestPhases() {
	if p := w.prover; p.builtin != nil && w.best != nil {
		near := slices.Clone(w.best)
		for v, x := range p.formula.Box {
			near[v] = max(x.Lo, min(x.Hi, near[v]))
		}
		for _, l := range p.formula.Assignment(near) {
			p.builtin.SetPhase(sat.Lit(l))
		}
	}
}

// solve makes one call of the SAT solver.
func (w *worker) solve(ctx context.Context, ticks int64, assumptions ...bitblast.Lit) (sat.Status, error) {
	p := w.prover
	if err := p.formula.Err(); err != nil {
		return sat.Unknown, err
	}
	status := w.call(ctx, &p.link, ticks, assumptions)
	if w.Observer != nil && p.clauses > p.shown {
		p.shown = p.clauses
		w.mu.Lock()
		defer w.mu.Unlock()
		w.Observer.Encoded(p.precision, p.formula.Size(), p.clauses)
	}
	return status, nil
}

// call makes one call of a solver, and counts it.
func (w *worker) call(ctx context.Context, l *link, ticks int64, assumptions []bitblast.Lit) sat.Status {
	const overhead = 300
	before := l.solver.Stats().Conflicts
	status := l.solver.Solve(ctx, ticks, l.convert(assumptions)...)
	w.stats.SATCalls++
	w.stats.Conflicts += l.solver.Stats().Conflicts - before
	w.retired += overhead
	return status
}

// takeModel judges the solver's model. It offers a counterexample, and blocks any
// other point. If counted, a point that a finer circuit would reject asks for one.
func (w *worker) takeModel(ctx context.Context, counted bool) (genuine bool, err error) {
	p := w.prover
	var point bound.Box
	for _, x := range p.formula.Decode(p.value) {
		point = append(point, interval.Point(x))
	}
	found, err := w.judge.Scan(w.bounder, point, w.ceiling, w.cut)
	switch {
	case err != nil:
		return false, w.unresolved(cube{box: point})
	case found == nil:
		// What intervals cannot decide is a tie or a pole, and no number of bits helps there.
		if value, feasible := w.bounder.Probe(point); counted && (!feasible || value.Lo > w.cut) {
			w.noteSpurious(p.edition)
		}
		return false, w.block(ctx, point)
	case w.Engine == Auto:
		w.offerImproved(ctx, found)
	default:
		w.offer(found)
	}
	return true, nil
}

// exclude closes a cell that holds no point below the ceiling.
func (w *worker) exclude(cell bound.Box, why *cert.Visit, by Closer) error {
	fixed, err := w.deny(cell, why)
	if err != nil {
		return err
	}
	if by == ByEvaluation {
		w.teach(fixed)
	}
	if box := w.prover.formula.Clip(cell); box != nil {
		w.closed(box, by)
	}
	return nil
}

// deny adds the clause against such a cell, and returns the literals that hold in it.
func (w *worker) deny(cell bound.Box, why *cert.Visit) ([]bitblast.Lit, error) {
	p := w.prover
	fixed, err := p.formula.Fixed(cell)
	if err == nil {
		w.Proof.Cell(cell, why, p.conclusion())
		p.forbid(fixed)
	}
	return fixed, err
}

// refuted notes the solver's answer that no point is below t, which is nil for infinity.
func (w *worker) refuted(t *big.Rat) {
	w.Proof.Refutation(t, w.prover.conclusion())
	if t = w.capped(t); t == w.ceiling {
		w.closed(w.prover.formula.Box, BySAT)
	}
	w.raiseFloor(t)
}
