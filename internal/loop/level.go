package loop

import (
	"math/big"

	"github.com/cegio/cegio/internal/oracle"
	"github.com/cegio/cegio/internal/problem/core"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/problem/guarantee"
)

// level is a set of points that questions are asked about: a grid, a window of one, or the reals.
type level struct {
	oracle *oracle.Oracle // nil if the set is empty
	digits int
	window bool
}

// bound returns a value that no point of the level is below, or nil.
func (l *level) bound() *big.Rat {
	if l == nil || l.oracle == nil {
		return nil
	}
	return l.oracle.Bound()
}

// ladder returns the digits of each level. Over the reals there is one level,
// and the digits rise within it, as counterexamples need them.
func (s *search) ladder() []int {
	if s.Real || !guarantee.HasDecimals(s.problem) {
		return []int{s.digits}
	}
	ladder := make([]int, s.digits+1)
	for i := range ladder {
		ladder[i] = i
	}
	return ladder
}

// level returns the whole domain at some precision.
func (s *search) level(digits int) (*level, error) {
	if digits == s.digits {
		return s.lastLevel(), nil
	}
	return s.openLevel(s.problem, digits)
}

func (s *search) openLevel(p *expr.Problem, digits int) (*level, error) {
	lowered, err := guarantee.Terms{Digits: digits}.Lower(s.ctx, p)
	if err != nil {
		return nil, err
	}
	l := s.newLevel(p, lowered, s.oracleConfig(), digits)
	l.window = p != s.problem
	return l, nil
}

// lastLevel returns the level that the result speaks of. Only its reasons go into a certificate.
func (s *search) lastLevel() *level {
	if s.last == nil {
		config := s.oracleConfig()
		config.Proof = s.proof
		s.proof.Section(s.index)
		if s.last = s.newLevel(s.problem, s.core, config, s.digits); s.agenda != nil && s.last.oracle != nil {
			s.openPiece()
		}
	}
	return s.last
}

// derivedBound returns a value that no point of the last level is below, or nil.
func (s *search) derivedBound() *big.Rat { return s.lastLevel().bound() }

func (s *search) newLevel(p *expr.Problem, lowered *core.Problem, config oracle.Config, digits int) *level {
	l := &level{digits: digits}
	if s.Real {
		l.digits = 0
	}
	if !lowered.Empty {
		l.oracle = oracle.New(p, lowered, config)
		if s.best == nil {
			suggestHints(l.oracle, p)
		}
	}
	return l
}

func (s *search) oracleConfig() oracle.Config {
	tolerance, _ := s.Tolerance.Float64()
	config := oracle.Config{
		Engine: s.Engine, Gophersat: s.Gophersat, Encoding: s.Encoding, Threads: s.Threads,
		Relative: s.relative, Slack: s.Slack, Tolerance: tolerance / float64(len(s.parts)), Frugal: &s.frugal, Observer: s.report.observer(s),
	}
	if s.Progress != nil || s.report != nil {
		config.Pulse = s.pulse
	}
	if s.agenda != nil {
		config.Pause = &s.due
	}
	return config
}
