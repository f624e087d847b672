package loop

import (
	"cmp"
	"context"
	"math"
	"runtime"
	"slices"

	"github.com/cegio/cegio/internal/oracle"
	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/oracle/query"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/problem/guarantee"
	"github.com/cegio/cegio/internal/proof/cert"
)

const (
	defaultDigits = 3
	defaultAlpha  = 10
	// maxThreads bounds the circuits held at once.
	maxThreads = 1024
)

// settings is Options with the defaults filled in, checked against a problem.
type settings struct {
	Options
	digits int
	// endless names a variable without a finite range, if that is why Real is set.
	endless string
	// fallback says that the Slack is not the caller's: without it, there is no feasible point.
	fallback bool
	// serial marks every run of a series.
	serial bool
	// inner marks one of the many runs of a series, which need not explain its result.
	inner bool
	// relative says that the tolerance is the default, and so is to scale with the objective.
	relative bool
	// claim, if not nil, is what to confirm, in place of finding the best point.
	claim *cert.Claim
	// history is nil unless the run reads or writes states.
	history *history
	// split, if not nil, makes the run divide the search, in place of finishing it.
	split *SplitOptions
	// unfinished marks a merge that can only say how far the jobs have got.
	unfinished bool
}

func newSettings(ctx context.Context, p *expr.Problem, o Options) (*settings, error) {
	s := &settings{Options: o, digits: defaultDigits, relative: o.Tolerance == nil}
	if o.Digits != nil {
		s.digits = *o.Digits
	}
	s.Real = o.Real || p.Real && o.Digits == nil
	if !s.Real && o.Digits == nil {
		s.endless = endlessVariable(ctx, p)
		s.Real = s.endless != ""
	}
	s.Tolerance = cmp.Or(o.Tolerance, guarantee.DefaultTolerance(s.Real))
	s.Alpha = cmp.Or(o.Alpha, defaultAlpha)
	if s.Threads = cmp.Or(o.Threads, runtime.GOMAXPROCS(0)); o.Proof != nil {
		s.Threads = min(s.Threads, 1)
	}
	return s, cmp.Or(s.checkRanges(), s.checkPairs(o), s.checkProblem(p))
}

// endlessVariable returns the name of a decimal variable whose range the bounds and constraints leave open, or "".
func endlessVariable(ctx context.Context, p *expr.Problem) string {
	if !slices.ContainsFunc(p.Vars, func(v expr.Variable) bool {
		return v.FollowsScope() && (v.Lo == expr.None || v.Hi == expr.None)
	}) {
		return ""
	}
	lowered, err := guarantee.Terms{Real: true}.Lower(ctx, p)
	if err != nil || lowered.Empty {
		return "" // the run will say so
	}
	tape := bound.NewTape(lowered)
	box := query.Narrowed(tape, tape.Domain(), math.Inf(1))
	for i, c := range lowered.Coords {
		if box != nil && p.Vars[i].FollowsScope() && len(c.Vars) == 1 && math.IsInf(box[c.Vars[0]].Mag(), 0) {
			return p.Vars[i].Name
		}
	}
	return ""
}

func (s *settings) checkRanges() error {
	switch {
	case s.Threads < 1 || s.Threads > maxThreads:
		return inputErrorf("threads must be from 1 to %d", maxThreads)
	case s.Alpha < 1:
		return inputErrorf("alpha must be at least 1")
	case s.Memory != 0 && s.Memory < minMemory:
		return inputErrorf("memory must be at least %d MB", minMemory>>20)
	}
	return nil
}

func (s *settings) checkPairs(given Options) error {
	switch {
	case given.Real && given.Digits != nil:
		return inputErrorf("digits choose a grid, so they do not go with real; the tolerance sets the accuracy over the reals")
	case !s.Real && given.Slack != nil:
		return inputErrorf("slack goes with real; on a grid, equalities are exact")
	case s.Algorithm != Simplified && (given.LowerBound != nil || given.Alpha != 0):
		return inputErrorf("a lower bound and alpha go with the simplified algorithm")
	case s.Algorithm != Fast && s.NoVerify:
		return inputErrorf("no-verify goes with the fast algorithm")
	case s.Proof != nil && s.Gophersat:
		return inputErrorf("a certificate needs the built-in solver")
	case s.Proof != nil && (s.NoVerify || s.LowerBound != nil):
		return inputErrorf("a certificate cannot rest on no-verify or on a given lower bound")
	}
	return nil
}

func (s *settings) checkProblem(p *expr.Problem) error {
	if err := s.terms().Check(p); err != nil {
		return &InputError{err.Error()}
	}
	if s.terms().Continuous(p) && s.Engine != oracle.Auto {
		return inputErrorf("a circuit covers only grid points, so the sat and plain engines cannot prove a bound over the reals; use the auto engine, or digits")
	}
	return nil
}

// terms returns what a result under these settings claims.
func (s *settings) terms() guarantee.Terms {
	return guarantee.Terms{Real: s.Real, Digits: s.digits, Tolerance: s.Tolerance, Slack: s.Slack}
}
