package loop

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"slices"
	"time"

	"github.com/cegio/cegio/internal/problem/exact"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/proof/cert"
	"github.com/cegio/cegio/internal/show/phrase"
	"github.com/cegio/cegio/internal/state"
)

// history is what a run has from earlier ones, and leaves to later ones.
type history struct {
	spool state.Spool
	// from has the states to go on from, until the run has taken them: one, or those of a split.
	from    []*state.State
	resumed bool // it had some
	job     state.Job
	work    state.Work
	// reading is how long Options.Resume took, which tells what the first checkpoint will take.
	reading time.Duration
	// The certificate so far. The revision is 0 if there is none.
	revision int
	records  []*io.SectionReader
}

func (o *Options) usesStates() bool { return o.Resume != nil || o.Checkpoint != nil || o.Board != nil }

func (s *settings) isJob() bool { return s.history != nil && s.history.job.Number > 0 }

func (s *settings) certifies() bool {
	return s.Proof != nil || s.history != nil && s.history.revision > 0
}

// resumeSettings is newSettings for a run with a history, which starts at Options.Resume if there is one.
func resumeSettings(ctx context.Context, p *expr.Problem, o Options, h *history, certify bool) (*settings, error) {
	if o.Resume != nil {
		began := time.Now()
		from, err := readState(o.Resume, &h.spool, cert.Fingerprint(p), o)
		if err != nil {
			return nil, err
		}
		if h.from, h.reading = append(h.from, from), time.Since(began); from.Job.Number > 0 {
			h.job = from.Job
			h.job.Stuck = false
		}
	}
	switch {
	case h.job.Number > 0 && certify:
		return nil, inputErrorf("a job proves only its share, and keeps that proof in its own file; ask split and merge for the certificate")
	case len(h.from) > 0 && certify && h.from[0].Revision == 0:
		return nil, inputErrorf("the search was begun without a certificate, and one cannot rest on a state; ask for it from the first run on")
	case certify || len(h.from) > 0 && h.from[0].Revision > 0:
		h.revision = cert.Revision
	}
	return h.settings(ctx, p, o)
}

// readState reads a state, and refuses it unless it is for the problem and fits the options that were given.
func readState(in io.Reader, spool *state.Spool, problem string, o Options) (*state.State, error) {
	from, err := state.Read(in, spool)
	if _, ok := errors.AsType[*state.SpoolError](err); ok {
		return nil, err
	} else if err != nil {
		return nil, &InputError{err.Error()}
	}
	t, differ := from.Terms, func(x, y *big.Rat) bool { return x != nil && (y == nil || x.Cmp(y) != 0) }
	switch {
	case from.Problem != problem:
		return nil, inputErrorf("the state is for another problem: its variables, constants or formulas differ")
	case o.Digits != nil && (t.Real || t.Digits != *o.Digits):
		return nil, inputErrorf("the state is for %s, not for %s", scopeText(t.Real, t.Digits), scopeText(false, *o.Digits))
	case o.Real && !t.Real:
		return nil, inputErrorf("the state is for %s, not for the reals", scopeText(false, t.Digits))
	case differ(o.Tolerance, t.Tolerance):
		return nil, inputErrorf("the state is for the tolerance %s, not for %s", numberText(t.Tolerance), numberText(o.Tolerance))
	case o.Slack != nil && (t.Slack == nil || from.Fallback):
		return nil, inputErrorf("the state is for a run that was given no slack")
	case differ(o.Slack, t.Slack):
		return nil, inputErrorf("the state is for the slack %s, not for %s", numberText(t.Slack), numberText(o.Slack))
	}
	return from, nil
}

func scopeText(real bool, digits int) string {
	if real {
		return "the reals"
	}
	return fmt.Sprintf("the grid with --digits %d", digits)
}

func numberText(x *big.Rat) string { return phrase.Number(exact.Format(x)) }

// settings takes from the first state the options that bear on the claim.
func (h *history) settings(ctx context.Context, p *expr.Problem, given Options) (*settings, error) {
	o := given
	if len(h.from) > 0 {
		t := h.from[0].Terms
		if o.Real, o.Digits, o.Tolerance, o.Slack = t.Real, &t.Digits, t.Tolerance, t.Slack; t.Real {
			o.Digits = nil
		}
	}
	s, err := newSettings(ctx, p, o)
	switch {
	case err != nil:
		return nil, err
	case len(p.Objectives) > 1:
		return nil, inputErrorf("a state holds the search for one optimum of one objective, so it does not go with several objectives")
	case o.LowerBound != nil || o.NoVerify:
		return nil, inputErrorf("a state holds only what is proved, so it does not go with no-verify or a given lower bound")
	case h.revision > 0 && o.Gophersat:
		return nil, inputErrorf("a certificate needs the built-in solver")
	case o.CheckpointEvery < 0:
		return nil, inputErrorf("the time between checkpoints cannot be negative")
	}
	if s.history = h; h.revision > 0 {
		s.Threads = 1
	}
	if len(h.from) == 0 {
		return s, nil
	}
	// The advice is to be that of a run without a break.
	if s.relative, s.fallback = h.from[0].Relative, h.from[0].Fallback; s.digits == defaultDigits {
		s.Digits = given.Digits
	}
	if s.Real && !given.Real && !p.Real {
		s.endless = endlessVariable(ctx, p)
	}
	return s, nil
}

// takeHistory gives each part its agenda, and the best of the states' points.
func (r *run) takeHistory() error {
	h := r.history
	if h == nil {
		return nil
	}
	for _, s := range r.parts {
		if s.agenda = new(agenda); len(h.from) == 0 && !s.core.Empty {
			s.agenda.restart()
		}
	}
	for _, from := range h.from {
		if !slices.EqualFunc(r.parts, from.Parts, func(s *search, p state.Part) bool { return slices.Equal(s.vars, p.Vars) }) {
			return inputErrorf("%v: its independent parts are not the problem's", state.ErrDamaged)
		}
		for i, s := range r.parts {
			s.takePart(&from.Parts[i])
		}
		if h.work.Add(from.Work); h.revision > 0 && from.Revision > 0 {
			h.revision, h.records = min(h.revision, from.Revision), append(h.records, from.Records...)
		}
	}
	// Ties bear on the warnings, so they count as this run's.
	h.from, h.resumed, r.work.Ties, h.work.Ties = nil, len(h.from) > 0, h.work.Ties, 0
	for _, s := range r.parts {
		s.takeFloor()
	}
	r.exchange()
	return nil
}

func (s *search) takePart(p *state.Part) {
	if s.core.Empty {
		return
	}
	p.Adapt(s.core)
	a := s.agenda
	for _, piece := range p.Pieces {
		if piece.Whole || !piece.Cubes.IsEmpty() {
			a.pieces = append(a.pieces, piece)
		}
	}
	a.overall = greater(a.overall, p.Floor)
	a.lowerCeiling(p.Ceiling)
	if p.Allowed != nil {
		s.allowedGap, s.wantedGap = p.Allowed, p.Wanted
	}
	s.consider(p.Best)
}

// consider makes a point from elsewhere the best one, if it is judged to be so. It may be nil.
func (s *search) consider(coords []*big.Rat) {
	if coords == nil || s.core.Empty || s.best != nil && equalCoords(coords, s.best.Coords) || !s.Real && !s.terms().Covers(s.problem, coords) {
		return
	}
	if point, _ := s.judgeAt(coords); point != nil && (s.best == nil || point.Below(s.best.Value.Lo)) {
		if s.setBest(point); s.current != nil && s.current.oracle != nil {
			s.current.oracle.Suggest(coords)
		}
	}
}

func equalCoords(a, b []*big.Rat) bool {
	return slices.EqualFunc(a, b, func(x, y *big.Rat) bool { return x.Cmp(y) == 0 })
}
