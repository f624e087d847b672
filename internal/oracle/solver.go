package oracle

import (
	"context"

	"github.com/cegio/cegio/bitblast"
	"github.com/cegio/cegio/internal/lrat"
	"github.com/cegio/cegio/internal/sat"
)

// workPerClause is the work of making a clause and loading it.
const workPerClause = 100

// link joins a circuit to a SAT solver. It keeps the first clauses back, since
// the solver must know on creation which variables it shares.
type link struct {
	solver  sat.Solver
	builtin *sat.CDCL // the same, if it is the project's own
	pending []sat.Lit // clauses, each ended by 0
	scratch []sat.Lit
	clauses int
	limit   int // of clauses, or 0
	giveUp  context.CancelFunc
}

// AddClause implements bitblast.Sink.
func (l *link) AddClause(lits ...bitblast.Lit) {
	if l.clauses++; l.solver != nil {
		l.solver.AddClause(l.convert(lits)...)
		return
	}
	if l.pending = append(append(l.pending, l.convert(lits)...), 0); l.clauses == l.limit {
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
	start := 0
	for i, lit := range l.pending {
		if lit == 0 {
			solver.AddClause(l.pending[start:i]...)
			start = i + 1
		}
		if i%(1<<16) == 0 && ctx.Err() != nil {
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
