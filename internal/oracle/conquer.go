package oracle

import (
	"context"
	"slices"

	"github.com/cegio/cegio/bitblast"
	"github.com/cegio/cegio/internal/sat"
)

// Solvers that race on one refutation mostly repeat each other. So once the
// question "is any point below the ceiling?" has proved hard, the provers of an
// edition divide it by assumptions, each taking a share of the search space. A
// share that is refuted stays so under every lower ceiling.

// divideAfter is the ticks that a prover spends on a share before it splits off a spare one.
const divideAfter = 300_000

// division is the shares that are still open. Oracle.mu guards it.
type division struct {
	variables int // those that all provers agree on
	open      []*portion
	lessons   [][]bitblast.Lit // assumptions that cannot all hold
}

// portion is a share of the search space.
type portion struct {
	lits  []bitblast.Lit
	owner *prover
	ticks int64
}

// claim returns the prover's own share, or a spare one, or nil.
func (d *division) claim(p *prover) *portion {
	for _, owner := range [...]*prover{p, nil} {
		if i := slices.IndexFunc(d.open, func(s *portion) bool { return s.owner == owner }); i >= 0 {
			d.open[i].owner = p
			return d.open[i]
		}
	}
	return nil
}

func (d *division) hasSpare() bool {
	return slices.ContainsFunc(d.open, func(s *portion) bool { return s.owner == nil })
}

// release gives up the prover's share, when it has other things to do.
func (w *worker) release() {
	w.mu.Lock()
	defer w.mu.Unlock()
	if p := w.prover; p != nil && p.division != nil {
		for _, s := range p.division.open {
			if s.owner == p {
				s.owner = nil
			}
		}
	}
}

// conquer makes one call of the solver about a share, or about the whole box if none is to be had.
func (w *worker) conquer(ctx context.Context, ticks int64) (sat.Status, error) {
	p, d := w.prover, w.prover.division
	w.mu.Lock()
	share, lessons := d.claim(p), d.lessons[p.lessons:]
	w.mu.Unlock()
	for _, lits := range lessons {
		p.forbid(lits)
	}
	if p.lessons += len(lessons); share == nil {
		return w.solve(ctx, min(ticks, divideAfter/4))
	}
	before := p.solver.Stats().Ticks
	status, err := w.solve(ctx, min(ticks, divideAfter), share.lits...)
	if status == sat.Unsatisfiable {
		return w.closeShares(p.failed()), err
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	if share.ticks += p.solver.Stats().Ticks - before; status == sat.Unknown && share.ticks >= divideAfter && !d.hasSpare() {
		if v := bitblast.Lit(p.builtin.Busiest(d.variables, p.convert(share.lits))); v != 0 && slices.Contains(d.open, share) {
			d.open = append(d.open, &portion{lits: append(slices.Clone(share.lits), -v)})
			share.lits, share.ticks = append(slices.Clone(share.lits), v), 0
		}
	}
	return status, err
}

// teach tells the other provers that some literals cannot all hold.
func (w *worker) teach(lits []bitblast.Lit) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if d := w.prover.division; d != nil {
		d.lessons = append(d.lessons, lits)
	}
}

// closeShares drops the shares in which the failed assumptions hold, and returns Unsatisfiable if that was all.
func (w *worker) closeShares(failed []bitblast.Lit) sat.Status {
	w.mu.Lock()
	defer w.mu.Unlock()
	d := w.prover.division
	d.lessons = append(d.lessons, failed)
	d.open = slices.DeleteFunc(d.open, func(s *portion) bool {
		return !slices.ContainsFunc(failed, func(l bitblast.Lit) bool { return !slices.Contains(s.lits, l) })
	})
	if len(d.open) == 0 {
		return sat.Unsatisfiable
	}
	return sat.Unknown
}
