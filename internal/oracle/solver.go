package oracle

import (
	"context"

	"github.com/cegio/cegio/bitblast"
	"github.com/cegio/cegio/internal/proof/lrat"
	"github.com/cegio/cegio/internal/sat"
)

// workPerClause is the work of making a clause and loading it.
const workPerClause = 100

// link joins a circuit to a SAT solver. It keeps the first clauses back, since
// the solver must know on creation which variables it shares.
type link struct {
	solver  sat.Solver
	builtin *sat.CDCL   // the same, if it is the project's own
	pending [][]sat.Lit // clauses, each ended by 0, in chunks that never grow
	scratch []sat.Lit
	clauses int
	limit   int // of clauses, or 0
	giveUp  context.CancelFunc
	digest  uint64 // of the clauses so far (Fowler, Noll and Vo)
}

// AddClause implements bitblast.Sink.
func (l *link) AddClause(lits ...bitblast.Lit) {
	const prime = 1<<40 + 0x1b3
	for _, lit := range lits {
		l.digest = (l.digest ^ uint64(lit)) * prime
	}
	l.digest *= prime
	if l.clauses++; l.solver != nil {
		l.solver.AddClause(l.convert(lits)...)
		return
	}
	last := len(l.pending) - 1
	if last < 0 || len(l.pending[last])+len(lits) >= cap(l.pending[last]) {
		l.pending = append(l.pending, make([]sat.Lit, 0, len(lits)+256<<min(last+1, 8)))
		last++
	}
	if l.pending[last] = append(append(l.pending[last], l.convert(lits)...), 0); l.clauses == l.limit {
		l.giveUp()
	}
}

func (l *link) convert(lits []bitblast.Lit) []sat.Lit {
	l.scratch = l.scratch[:0]
	for _, lit := range lits {
		l.scratch = append(l.scratch, sat.Lit(lit))
	}
	return l.scratch
}

// connect hands the kept clauses to the solver.
func (l *link) connect(ctx context.Context, solver sat.Solver) error {
	l.solver = solver
	l.builtin, _ = solver.(*sat.CDCL)
	for k, chunk := range l.pending {
		start := 0
		for i, lit := range chunk {
			if lit == 0 {
				solver.AddClause(chunk[start:i]...)
				start = i + 1
			}
		}
		if l.pending[k] = nil; ctx.Err() != nil {
			return ctx.Err()
		}
	}
	l.pending = nil
	return nil
}

func (l *link) value(lit bitblast.Lit) bool { return l.solver.Value(sat.Lit(lit)) }

// failed returns the assumptions behind the last Unsatisfiable.
func (l *link) failed() (lits []bitblast.Lit) {
	for _, lit := range l.solver.Failed() {
		lits = append(lits, bitblast.Lit(lit))
	}
	return lits
}

// conclusion names the lemma behind the last Unsatisfiable, if a proof is being written.
func (l *link) conclusion() lrat.ID {
	if l.builtin == nil {
		return 0
	}
	return l.builtin.Conclusion()
}
