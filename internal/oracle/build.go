package oracle

import (
	"cmp"
	"context"
	"time"

	"github.com/cegio/cegio/bitblast"
	"github.com/cegio/cegio/internal/oracle/compile"
	"github.com/cegio/cegio/internal/oracle/query"
	"github.com/cegio/cegio/internal/sat"
	"github.com/cegio/cegio/internal/sat/gopher"
)

// build replaces the worker's prover by one for an encoding.
func (w *worker) build(ctx context.Context, e encoding) error {
	w.retire()
	if e.box == nil {
		// Propagation refutes what is left, so the tree is about to finish.
		w.retired += maxSlice
		return nil
	}
	// The circuit outlives this question.
	life, giveUp := context.WithCancel(w.lifetime)
	stop := w.supervise(ctx, giveUp)
	p := &prover{edition: e.edition, precision: e.precision, link: link{giveUp: giveUp}}
	if w.Engine == Auto {
		p.limit = e.clauseLimit
	}
	w.prover = p
	err := w.encode(life, e)
	stop()
	gaveUp := life.Err()
	if err == nil && gaveUp == nil {
		w.announce()
		return nil
	}
	w.retire()
	switch {
	case gaveUp == nil || w.lifetime.Err() != nil:
		return cmp.Or(err, gaveUp)
	case w.Engine == Auto && w.frugal():
		return query.ErrTooLarge
	}
	w.postpone(p.clauses)
	return nil
}

// supervise gives up a build if there will be no further question, or if memory
// runs short and the tree can go on without a circuit. Once stop returns, it will not.
func (w *worker) supervise(question context.Context, giveUp func()) (stop func()) {
	const period = 2 * time.Millisecond
	built := make(chan struct{})
	go func() {
		ticker := time.NewTicker(period)
		defer ticker.Stop()
		for {
			select {
			case <-built:
				return
			case <-ticker.C:
				if question.Err() != nil && w.finished() || w.Engine == Auto && w.frugal() {
					giveUp()
				}
			}
		}
	}()
	return func() { built <- struct{}{} }
}

func (w *worker) encode(ctx context.Context, e encoding) (err error) {
	p := w.prover
	w.Proof.Circuit(e.hull, e.precision, w.Engine == Auto, w.Encoding)
	options := compile.Options{Precision: e.precision, Box: e.box, Encoding: w.Encoding}
	if p.formula, err = query.NewFormula(ctx, w.tape, &p.link, options); err != nil {
		return err
	}
	if e.saved != nil {
		for _, a := range e.saved.additions {
			w.add(a)
		}
	} else if e.ceiling != nil {
		w.add(addition{e.ceiling, true})
	}
	// A build that was cut short may differ from the others, and must not join them.
	if err := cmp.Or(p.formula.Err(), ctx.Err()); err != nil {
		return err
	}
	if err := p.connect(ctx, w.newSolver(e.saved)); err != nil {
		return err
	}
	if p.builtin != nil {
		for _, l := range p.formula.Interface() {
			p.builtin.Freeze(sat.Lit(l))
		}
	}
	if p.restored == nil {
		w.suggestPhases()
	}
	p.descent = newDescent(p.formula.Floor())
	if w.Engine == SAT && w.index == 0 {
		p.guide = newGuide(p.formula)
	}
	if w.Proof == nil && p.builtin != nil && p.leads {
		w.add(addition{})
		p.cores = newCores(p.terms, func(sink bitblast.Sink) (*query.Formula, error) {
			return query.NewFormula(ctx, w.tape, sink, options)
		})
	}
	p.restoreSearch()
	return w.blockAgain()
}

func (w *worker) newSolver(saved *savedCircuit) sat.Solver {
	// The last worker is the first to get a prover in the auto engine.
	rank := w.index
	if w.Engine == Auto {
		rank = len(w.workers) - 1 - w.index
	}
	if w.prover.leads = rank == 0; w.Gophersat {
		return gopher.New()
	}
	// Provers divide the work, so all keep the best style. Every sixth variant differs from it only slightly.
	options := sat.Options{Variant: 6 * rank, Exchange: w.join(w.prover)}
	if w.Proof != nil {
		options.Proof = w.Proof
	}
	if solver := w.restoreSolver(saved, options); solver != nil {
		return solver
	}
	return sat.New(options)
}

// announce tells the others about a circuit that is ready.
func (w *worker) announce() {
	p := w.prover
	w.mu.Lock()
	defer w.mu.Unlock()
	w.encoding.cost = int64(p.clauses) * workPerClause
	w.hint = greater(w.hint, p.formula.Floor())
}

// postpone allows a larger circuit next time, if this one was cut short at so many clauses.
func (o *Oracle) postpone(clauses int) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if e := &o.encoding; clauses >= e.clauseLimit {
		e.clauseLimit, e.outdated = min(2*e.clauseLimit, 1<<29), true
	}
}

func (o *Oracle) finished() bool {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.found == nil
}
