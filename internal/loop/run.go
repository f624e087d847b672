package loop

import (
	"cmp"
	"context"
	"errors"
	"math/big"
	"sync/atomic"
	"time"

	"github.com/cegio/cegio/internal/oracle"
	"github.com/cegio/cegio/internal/problem/blocks"
	"github.com/cegio/cegio/internal/problem/core"
	"github.com/cegio/cegio/internal/problem/exact"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/problem/guarantee"
	"github.com/cegio/cegio/internal/proof/cert"
)

// salvageTime is how long a stopped run spends on the parts that it had not reached.
const salvageTime = 250 * time.Millisecond

// errInfeasible ends a run at a part that has no feasible point.
var errInfeasible = errors.New("no feasible point")

// run is the optimization of one objective. Groups of variables that share
// nothing are solved apart, so that their costs add up instead of multiplying.
type run struct {
	*settings
	ctx     context.Context
	whole   *expr.Problem
	parts   []*search
	proof   *cert.Writer
	report  *reporter
	started time.Time
	frugal  atomic.Bool
	keeper

	step    *big.Rat    // of the objective, if it is solved exactly
	claimed exact.Value // at the point of the settings' claim

	work            oracle.Stats
	counterexamples int64
	salvaged        bool    // some bound is in no certificate
	troubled        *search // the part at which the run ended early
}

func newRun(ctx context.Context, p *expr.Problem, s *settings) (r *run, release func()) {
	r = &run{settings: s, whole: p, started: time.Now()}
	ctx, unwatch := watchMemory(ctx, s.Memory, &r.frugal)
	if h := s.history; h != nil && s.certifies() {
		r.proof, r.certified = cert.WriteRecords(&h.spool), h.spool.Size()
	} else if s.Proof != nil {
		r.proof = cert.NewWriter(s.Proof, cert.Header{Revision: cert.Revision, Problem: cert.Fingerprint(p), Terms: s.terms()})
	}
	r.ctx, r.report = ctx, newReporter(r)
	if s.history != nil {
		r.schedulePause(s.history.reading)
	}
	return r, func() {
		if unwatch(); r.timer != nil {
			r.timer.Stop()
		}
	}
}

// solveFirst optimizes the first objective of p.
func solveFirst(ctx context.Context, p *expr.Problem, s *settings) (*Result, error) {
	r, release := newRun(ctx, p, s)
	defer release()
	err := r.prepare()
	if bad := (*InputError)(nil); errors.As(err, &bad) {
		return nil, err
	}
	if err == nil {
		err = r.search()
	}
	if errors.Is(err, errInfeasible) && p.Rounded && s.terms().Continuous(p) && s.Slack == nil && !s.certifies() && !s.serial {
		return r.solveWithSlack(ctx)
	}
	if failure := r.leaveStates(err); failure != nil {
		return nil, failure
	}
	result, err := r.conclude(err)
	if err != nil {
		return nil, err
	}
	return result, r.report.write(result)
}

// search does what the run is for, and returns the reason if that leaves the problem unsolved.
func (r *run) search() error {
	switch {
	case r.split != nil:
		return r.splitParts()
	case r.isJob():
		return r.solveJob()
	case r.unfinished:
		return errUnfinished
	}
	return r.solveParts()
}

// leaveStates saves what a run with a history has come to, for some reason or none.
func (r *run) leaveStates(reason error) error {
	switch {
	case r.split != nil && r.ctx.Err() != nil:
		return context.Cause(r.ctx)
	case r.history == nil || len(r.parts) == 0 || errors.Is(reason, oracle.ErrOpen):
		return nil
	case r.split != nil:
		return r.saveJobs()
	}
	r.checkpoint()
	return r.failure
}

// solveWithSlack gives a second chance to a file whose numbers are rounded, and
// which has no exact solution. Its author, like other solvers, allows for that.
func (r *run) solveWithSlack(ctx context.Context) (*Result, error) {
	loose := *r.settings
	loose.Slack, loose.fallback = guarantee.MostViolation(), true
	result, err := solveFirst(ctx, r.whole, &loose)
	if err == nil {
		result.Stats.add(r.stats())
	}
	return result, err
}

// prepare splits the problem, and puts each part into core form, which finds what is wrong with it.
func (r *run) prepare() error {
	var split []blocks.Block
	if r.LowerBound == nil {
		split = blocks.Split(r.whole).Blocks
	} else {
		// The caller's bound says nothing about a part.
		split = []blocks.Block{{Problem: r.whole}}
		for v := range r.whole.Vars {
			split[0].Vars = append(split[0].Vars, v)
		}
	}
	parts := make([]*search, len(split))
	for i, block := range split {
		lowered, err := r.terms().Lower(r.ctx, block.Problem)
		if r.ctx.Err() != nil {
			return r.ctx.Err()
		} else if err != nil {
			return &InputError{err.Error()}
		}
		parts[i] = &search{run: r, index: i, problem: block.Problem, vars: block.Vars, core: lowered}
	}
	r.parts = parts
	cores := make([]*core.Problem, len(parts))
	for i, s := range parts {
		cores[i], s.step = s.core, guarantee.Step(s.core)
	}
	r.step = guarantee.Step(cores...)
	return cmp.Or(r.takeStart(), r.takeClaim(), r.takeHistory())
}

func (r *run) solveParts() error {
	for _, s := range r.parts {
		if s.isEmpty() {
			if s.core.Empty {
				s.lastLevel()
			}
			r.troubled = s
			return errInfeasible
		}
	}
	for _, s := range r.parts {
		if err := r.solvePart(s, s.solve); err != nil {
			return err
		}
	}
	return r.tighten()
}

func (r *run) solvePart(s *search, solve func() error) error {
	err := solve()
	if a := s.agenda; err == nil && s.best == nil && a != nil && a.ceiling != nil {
		a.restart() // the ceiling came from a point that does not hold up
		err = solve()
	}
	if err == nil && s.best == nil {
		err = errInfeasible
	}
	if err != nil {
		r.troubled = s
	}
	return err
}

// total returns the sum of the parts' best values. All must have one.
func (r *run) total() exact.Value {
	sum := exact.Value{Lo: new(big.Rat), Hi: new(big.Rat)}
	for _, s := range r.parts {
		sum.Lo.Add(sum.Lo, s.best.Value.Lo)
		sum.Hi.Add(sum.Hi, s.best.Value.Hi)
	}
	return sum
}

// floor returns the sum of the parts' bounds, or nil if one has none.
func (r *run) floor() *big.Rat {
	if len(r.parts) == 0 {
		return nil
	}
	sum := new(big.Rat)
	for _, s := range r.parts {
		if s.floor == nil {
			return nil
		}
		sum.Add(sum, s.floor)
	}
	return sum
}

// salvage gives a bound to the parts that have none, and a first point to those
// that the run had not reached, without which there would be no point at all.
func (r *run) salvage() {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(r.ctx), salvageTime)
	defer cancel()
	for _, s := range r.parts {
		if s.core.Empty || s.floor != nil && s.best != nil || ctx.Err() != nil {
			continue
		}
		o := oracle.New(s.problem, s.core, oracle.Config{Threads: 1, Slack: r.Slack, Budget: oracle.Millisecond})
		if s.best == nil && s != r.troubled {
			// Whatever stops this search, the part just stays without a point.
			s.best, _ = o.Ask(ctx, nil, nil)
		}
		s.floor, r.salvaged = greater(s.floor, o.Bound()), true
		r.work.Add(o.TakeStats())
	}
}
