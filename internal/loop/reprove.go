package loop

import (
	"context"
	"errors"
	"io"
	"math/big"

	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/problem/exact"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/problem/guarantee"
	"github.com/cegio/cegio/internal/proof/cert"
)

// Outcome says how an attempt to prove a claim again has ended.
type Outcome uint8

// The outcomes.
const (
	Confirmed   Outcome = iota // a certificate for it is written
	Undecided                  // the search ended without an answer
	PointFails                 // the point is not feasible, or not one that the terms cover
	PointBeaten                // another is better than the guarantee allows
	BoundBeaten                // a point is beyond the bound, or there is one at all against a claim of none
)

var errClaimedPoint = errors.New("the claimed point is not feasible")

// Reprove writes a certificate for a claim that is given. It has the claim's
// point, and its bound too if a bounded share of extra work reaches that.
func Reprove(ctx context.Context, p *expr.Problem, terms guarantee.Terms, claim cert.Claim, proof io.Writer) (Outcome, error) {
	options := Options{Real: terms.Real, Tolerance: terms.Tolerance, Slack: terms.Slack, Proof: proof}
	if !terms.Real {
		options.Digits = &terms.Digits
	}
	s, err := newSettings(ctx, p, options)
	if err != nil {
		return Undecided, err
	}
	s.claim = &claim
	r, release := newRun(ctx, p, s)
	defer release()
	if err = r.prepare(); err == nil {
		err = r.solveParts()
	}
	outcome := r.settleClaim(&claim, err)
	if outcome != Confirmed {
		return outcome, nil
	}
	return outcome, r.proof.Conclude(claim)
}

// takeClaim starts from the claimed point, and aims for the claimed bound.
func (r *run) takeClaim() error {
	if r.claim == nil || r.claim.Bound == nil {
		return nil
	}
	point := r.claim.Point
	if !r.terms().Covers(r.whole, point) || r.startAt(point) != nil {
		return errClaimedPoint
	}
	r.claimed = r.total()
	_, wanted := r.claimedGaps(r.claimed)
	for _, s := range r.parts {
		s.wantedGap = rational.Quo(wanted, rational.Int(int64(len(r.parts))))
	}
	return nil
}

// claimedGaps returns the gaps below the best value that confirm the claimed point, and the claimed bound.
func (r *run) claimedGaps(best exact.Value) (allowed, wanted *big.Rat) {
	if r.claim.Bound == nil {
		return rational.Int(-1), nil // any point refutes it
	}
	allowed = rational.Sub(r.terms().Allowed(r.claimed.Hi), rational.Sub(r.claimed.Hi, best.Lo))
	return allowed, rational.Sub(best.Lo, r.signed(r.claim.Bound))
}

// settleClaim compares a claim with what the run found. It weakens the bound to the one proved.
func (r *run) settleClaim(claim *cert.Claim, reason error) Outcome {
	found, floor := r.coords() != nil, r.floor()
	switch {
	case errors.Is(reason, errClaimedPoint):
		return PointFails
	case claim.Bound == nil && errors.Is(reason, errInfeasible):
		return Confirmed
	case found && (claim.Bound == nil || r.total().Hi.Cmp(r.signed(claim.Bound)) < 0):
		return BoundBeaten
	case found && !r.terms().Closes(r.claimed, r.total().Hi, r.step):
		return PointBeaten
	case !found || floor == nil || !r.terms().Closes(r.claimed, floor, r.step):
		return Undecided
	}
	// A bound that does not close the gap by itself is true, and no longer enough.
	if old := r.signed(claim.Bound); old.Cmp(floor) > 0 || !r.terms().Closes(r.claimed, old, r.step) {
		claim.Bound = r.signed(floor)
	}
	return Confirmed
}
