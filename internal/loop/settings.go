package loop

import (
	"cmp"
	"math/big"
	"runtime"
	"slices"

	"github.com/cegio/cegio/internal/oracle"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/problem/rewrite"
)

const (
	defaultDigits = 3
	defaultAlpha  = 10
	// maxThreads bounds the circuits held at once.
	maxThreads = 1024
	// finestIrrational and finestReal are the least tolerances, as powers of
	// ten, that 22-digit values and float64 bounds can meet.
	finestIrrational = -18
	finestReal       = -14
)

// settings is Options with the defaults filled in, checked against a problem.
type settings struct {
	Options
	digits int
}

func newSettings(p *expr.Problem, o Options) (*settings, error) {
	s := &settings{Options: o, digits: defaultDigits}
	if o.Digits != nil {
		s.digits = *o.Digits
	}
	s.Real = o.Real || p.Real && o.Digits == nil
	if s.Real {
		s.Tolerance, s.Slack = cmp.Or(o.Tolerance, powerOfTen(-6)), cmp.Or(o.Slack, powerOfTen(-8))
	} else {
		s.Tolerance = cmp.Or(o.Tolerance, powerOfTen(-9))
	}
	s.Alpha = cmp.Or(o.Alpha, defaultAlpha)
	if s.Threads = cmp.Or(o.Threads, runtime.GOMAXPROCS(0)); o.Proof != nil {
		s.Threads = min(s.Threads, 1)
	}
	return s, cmp.Or(s.checkRanges(), s.checkPairs(o), s.checkProblem(p))
}

func (s *settings) checkRanges() error {
	switch {
	case s.digits < 0 || s.digits > rewrite.MaxDigits:
		return inputErrorf("digits must be from 0 to %d", rewrite.MaxDigits)
	case s.Tolerance.Sign() < 0 || s.Tolerance.Cmp(powerOfTen(0)) >= 0:
		return inputErrorf("the tolerance must be at least 0 and less than 1")
	case s.Slack != nil && (s.Slack.Sign() < 0 || s.Slack.Cmp(big.NewRat(1, expr.MaxSlackInverse)) > 0):
		return inputErrorf("the slack must be from 0 to 1/%d", expr.MaxSlackInverse)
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
	continuous := s.Real && hasDecimals(p)
	switch {
	case continuous && s.Engine != oracle.Auto:
		return inputErrorf("a circuit covers only grid points, so the sat and plain engines cannot prove a bound over the reals; use the auto engine, or digits")
	case continuous && s.Tolerance.Cmp(powerOfTen(finestReal)) < 0:
		return inputErrorf("over the reals the tolerance must be at least 1e%d", finestReal)
	case s.Tolerance.Cmp(powerOfTen(finestIrrational)) < 0 && !rewrite.Rational(p):
		return inputErrorf("the objective may take irrational values, so the tolerance must be at least 1e%d", finestIrrational)
	}
	return nil
}

func hasDecimals(p *expr.Problem) bool {
	return slices.ContainsFunc(p.Vars, func(v expr.Variable) bool { return v.Kind == expr.Decimal })
}

func powerOfTen(n int) *big.Rat {
	power := new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(n, -n))), nil))
	if n < 0 {
		return power.Inv(power)
	}
	return power
}
