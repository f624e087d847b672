package loop

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"time"

	"github.com/cegio/cegio/internal/oracle"
	"github.com/cegio/cegio/internal/oracle/query"
	"github.com/cegio/cegio/internal/problem/exact"
	"github.com/cegio/cegio/internal/proof/cert"
	"github.com/cegio/cegio/internal/show/phrase"
	"github.com/cegio/cegio/internal/state"
)

// conclude turns the parts' answers, and the reason that ended the run, into a result.
func (r *run) conclude(reason error) (*Result, error) {
	result := &Result{Status: Unknown, Scope: Grid, Digits: r.digits, Maximize: r.maximize(), PointPhrase: phrase.Point(r.whole, r.Real, r.digits)}
	if r.Real {
		result.Scope, result.Digits = Real, 0
	}
	result.Endless = r.endless
	var claim cert.Claim
	var point query.Appraisal
	if errors.Is(reason, errInfeasible) {
		result.Status = Infeasible
	} else {
		if err := r.explainStop(result, reason); err != nil {
			return nil, err
		}
		if result.Stop != "" {
			r.leaveToMerge()
			r.salvage()
		}
		if stuck, ok := errors.AsType[*oracle.UnresolvedError](reason); ok && stuck.Unbounded && r.troubled.floor == nil && r.troubled.isOpen() {
			r.showUnbounded(result, stuck.Near)
		}
		claim, point = r.takeAnswer(result)
	}
	result.Stats = r.stats()
	if !r.inner {
		r.advise(result, point)
	}
	if result.Status != Optimal && result.Status != Infeasible {
		return result, nil
	}
	if err := r.certify(claim); err != nil {
		return nil, fmt.Errorf("writing the certificate: %w", err)
	}
	return result, nil
}

func (r *run) explainStop(result *Result, reason error) error {
	var unresolved *oracle.UnresolvedError
	switch {
	case reason == nil && r.NoVerify:
		result.Stop = NotVerified
	case reason == nil:
	case errors.As(reason, &unresolved):
		result.Stop, result.Near = Unresolved, namedPoint(r.troubled.problem, unresolved.Near)
	case errors.Is(reason, errJobDone):
		result.Stop = JobDone
	case errors.Is(reason, errUnfinished):
		result.Stop = Unfinished
	case errors.Is(reason, query.ErrTooLarge):
		result.Stop = TooLarge
	case errors.Is(context.Cause(r.ctx), errMemory):
		result.Stop = OutOfMemory
	case errors.Is(r.ctx.Err(), context.DeadlineExceeded):
		result.Stop = Timeout
	case r.ctx.Err() != nil:
		result.Stop = Interrupted
	default:
		return &InputError{reason.Error()}
	}
	return nil
}

// leaveToMerge gives a stopped run that has only some of the jobs' work the bounds that hold for all.
// Whatever those close, it is for a merge of finished jobs to say so.
func (r *run) leaveToMerge() {
	if !r.isJob() && !r.unfinished && r.split == nil {
		return
	}
	for _, s := range r.parts {
		s.floor, r.salvaged = s.agenda.overall, true
	}
}

// takeAnswer fills in point, value and bound, and returns them as a
// claim. The status rests on a last evaluation of the whole formula.
func (r *run) takeAnswer(result *Result) (claim cert.Claim, judged query.Appraisal) {
	for _, s := range r.parts {
		s.settle()
	}
	floor := r.floor()
	result.Bound = r.boundNumber(floor)
	coords := r.coords()
	if coords == nil {
		return claim, judged
	}
	if judged = query.Appraise(context.WithoutCancel(r.ctx), r.whole, r.terms(), coords); !judged.Feasible {
		result.Stop, result.Near = Unresolved, namedPoint(r.whole, coords)
		return claim, judged
	}
	value := query.Minimized(judged.Values[0], r.maximize())
	result.Status, result.Point, result.Value = Feasible, namedPoint(r.whole, coords), judged.Values[0].String()
	if r.Real {
		result.Digits, result.Violation = mostDecimals(coords), exact.FormatUp(judged.Violation)
		result.Equalities = judged.Equalities
	}
	if floor != nil && floor.Cmp(value.Hi) > 0 {
		// The point is feasible, or this good, only by the rule for ties, or by missing an equality.
		floor, result.Bound = value.Lo, r.boundNumber(value.Lo)
	}
	proved := floor != nil && r.closes(value, floor)
	assumed := r.parts[0].assumed()
	result.BoundRefuted = r.LowerBound != nil && assumed == nil
	if !proved && assumed != nil && r.closes(value, assumed) {
		result.Bound, result.BoundAssumed = r.boundNumber(assumed), true
	}
	// A run may be stopped on its way from the allowed gap to the wanted one.
	sharpening := proved && result.Stop != NotVerified && slices.ContainsFunc(r.parts, func(s *search) bool { return s.goal != nil && s.goal.limits != nil })
	// Or one part is stuck short of its own share of the gap, which the others have left to spare.
	if (sharpening || proved && result.Stop == Unresolved) && !r.salvaged || result.Stop == "" && (proved || result.BoundAssumed) {
		result.Status, result.Stop, result.Near = Optimal, "", nil
	} else if result.Stop == "" {
		result.Stop = Unresolved
	}
	if floor != nil {
		claim = cert.Claim{Point: coords, Bound: r.signed(floor)}
	}
	return claim, judged
}

// coords joins the parts' best points, or returns nil if one has none.
func (r *run) coords() []*big.Rat {
	if len(r.parts) == 0 {
		return nil
	}
	coords := make([]*big.Rat, len(r.whole.Vars))
	for _, s := range r.parts {
		if s.best == nil {
			return nil
		}
		for i, v := range s.vars {
			coords[v] = s.best.Coords[i]
		}
	}
	return coords
}

// ownWork returns the work of this run, without those that it was resumed from.
func (r *run) ownWork() state.Work {
	return state.Work{
		Seconds: time.Since(r.started).Seconds(), Counterexamples: r.counterexamples,
		SATCalls: r.work.SATCalls, Conflicts: r.work.Conflicts, Closed: r.work.Closed, Ties: r.work.Ties,
	}
}

func (r *run) stats() Stats { return statsOf(r.ownWork()) }
