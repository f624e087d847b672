package sat

import (
	"context"
	"math"
	"slices"

	"github.com/cegio/cegio/internal/proof/lrat"
)

// pollTicks is the work between two looks at the context: well under a
// millisecond.
const pollTicks = 1 << 13

// CDCL is the project's own Solver. Make one with New.
type CDCL struct {
	arena   arena
	watches watchTable

	values     []truth // by literal
	marked     []bool  // by literal; all false between operations
	vars       []assignment
	flags      []varFlags
	inactive   int // variables
	trail      []lit
	propagated int // length of the trail's prefix whose watches have been visited
	frames     []frame
	level      int32

	assumptions []lit // assumption i is decided on level i+1
	unexplained lit   // the assumption that was false, while failed is yet to be found
	failed      []Lit
	refuted     bool // the empty clause has been derived
	inputs      int64
	conclusion  lrat.ID
	scratch     []lit

	style    style
	mode     mode
	queue    queue
	heap     heap
	phases   phases
	analysis analysis
	restarts restarts
	reducer  reducer
	schedule schedule
	archive  archive
	proof    *prover
	port     *Port

	stats    Stats
	ctx      context.Context // of the running call
	nextPoll int64
}

var _ Solver = (*CDCL)(nil)

// New returns a solver with no clauses.
func New(opts Options) *CDCL {
	s := &CDCL{style: styleOf(opts.Variant), frames: make([]frame, 1)}
	s.arena.words = make([]lit, 1) // so that no clause is at noClause
	if opts.Proof != nil {
		s.proof, s.arena.prefix = &prover{sink: opts.Proof}, idWords
	} else {
		s.port = opts.Exchange
	}
	s.mode.stable = s.style.modes == stableOnly
	s.heap.increment = 1
	s.growTo(0)
	return s
}

// Stats implements Solver.
func (s *CDCL) Stats() Stats { return s.stats }

// Failed implements Solver.
func (s *CDCL) Failed() []Lit {
	s.explainFailure()
	return slices.Clone(s.failed)
}

// Conclusion names, after Unsatisfiable and if there is a Proof, the lemma made
// of the negations of Failed, in the same order. It is never deleted. With no
// failed assumption it is the empty clause, and for contradictory ones it may be
// a tautology.
func (s *CDCL) Conclusion() lrat.ID { return s.conclusion }

// Freeze keeps a variable from being eliminated. That only saves time: an
// eliminated variable comes back when a clause or an assumption mentions it.
func (s *CDCL) Freeze(l Lit) {
	v := s.mention(l).variable()
	s.flags[v] |= frozen
}

// Value implements Solver.
func (s *CDCL) Value(l Lit) bool {
	inner := toLit(l)
	if int(inner.variable()) > s.numVars() {
		return l < 0
	}
	if s.flags[inner.variable()]&eliminated != 0 {
		s.extendModel()
	}
	return s.inModel(inner)
}

// inModel reads the model from the trail or, for what is not on it, from the
// saved phases. Nothing is copied when a model is found.
func (s *CDCL) inModel(l lit) bool {
	if t := s.values[l]; t != unassigned {
		return t == isTrue
	}
	return s.phases.saved[l.variable()] == l.sign()
}

// Solve implements Solver. A call that runs out of ticks stops between two
// steps and the next one goes on from there, so that many short calls do exactly
// what one long call does. A round of simplification is one step.
func (s *CDCL) Solve(ctx context.Context, ticks int64, assumptions ...Lit) Status {
	limit := int64(math.MaxInt64)
	if ticks > 0 && ticks < limit-s.stats.Ticks {
		limit = s.stats.Ticks + ticks
	}
	s.failed, s.unexplained, s.archive.extended = s.failed[:0], 0, false
	s.assume(assumptions)
	s.ctx, s.nextPoll = ctx, 0
	status := s.search(limit)
	s.ctx = nil
	return status
}

// search is the loop of conflict-driven clause learning (Marques-Silva and Sakallah).
func (s *CDCL) search(limit int64) Status {
	for !s.refuted {
		if conflict := s.propagate(); conflict != noClause {
			s.resolveConflict(conflict)
			continue
		}
		switch {
		case s.stats.Ticks >= limit || s.cancelled():
			return Unknown
		case int(s.level) < len(s.assumptions):
			if s.shouldReduce() { // here too, as calls may never get past their assumptions
				s.reduce()
			} else if !s.decideAssumption() {
				return Unsatisfiable
			}
		case len(s.trail)+s.inactive == s.numVars():
			s.phases.dropTarget() // the next call does better to start from this model
			return Satisfiable
		case !s.maintain():
			s.decideNext()
		}
	}
	return Unsatisfiable
}

// maintain does one of the chores that are due, and reports whether there was one.
func (s *CDCL) maintain() bool {
	if s.stats.Conflicts == s.schedule.idleAt {
		return false
	}
	switch {
	case s.shouldReduce():
		s.reduce()
	case s.shouldSwitchMode():
		s.switchMode()
	case s.shouldRestart():
		s.restart()
	case s.shouldRephase():
		s.rephase()
	case s.shouldSimplify():
		s.simplify()
	default:
		s.schedule.idleAt = s.stats.Conflicts
		return false
	}
	return true
}

// cancelled reports whether the context is done. Once true it stays so for the call.
func (s *CDCL) cancelled() bool {
	if s.stats.Ticks < s.nextPoll {
		return false
	}
	if s.ctx.Err() != nil {
		return true
	}
	s.nextPoll = s.stats.Ticks + pollTicks
	return false
}
