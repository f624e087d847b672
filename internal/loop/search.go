package loop

import (
	"errors"
	"math/big"
	"slices"

	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/oracle"
	"github.com/cegio/cegio/internal/oracle/query"
	"github.com/cegio/cegio/internal/problem/core"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/problem/guarantee"
)

// search is the work on one independent part of a problem. Its values are those
// of an objective to minimize.
type search struct {
	*run
	index   int
	problem *expr.Problem
	vars    []int         // for each variable, its index in the whole problem
	core    *core.Problem // for the last level

	best      *query.Point
	goal      *goal    // for best, once computed
	floor     *big.Rat // no point of the last level is below it; nil for no bound
	near      *query.NearJudge
	trail     []*query.Point // the first counterexample and the last few
	hint      []*big.Rat     // a point to search from that is not quite feasible, or nil
	outermost int            // as of the last oracle, plus 1
	measured  *query.Point   // the point that measure is of
	measure   guarantee.Scale
	ruler     *query.Ruler
	step      *big.Rat // as for the run
	// allowedGap and wantedGap, if set, replace what the tolerance gives.
	allowedGap, wantedGap *big.Rat

	current, last *level
	agenda        *agenda // nil unless the run has a history
}

// solve runs the algorithm, and lets go of the oracles.
func (s *search) solve() error {
	err := s.through(s.algorithm)
	if isUnresolved(err) && s.best != nil && s.mayMiss() {
		if s.polish(); s.suffices(s.floor) {
			err = nil
		}
	}
	if isUnresolved(err) && s.floor != nil && s.ceiling() != nil && s.goal.limits != nil {
		err = s.solveAgain(s.allowed(), s.allowed()) // the finer goal may be what it got stuck on
	}
	if a := s.agenda; err == nil && a != nil && len(a.pieces) > 0 {
		a.pieces, a.ceiling = nil, s.floor // which suffices
	}
	return err
}

func (s *search) algorithm() error {
	switch s.Algorithm {
	case General:
		return s.general()
	case Simplified:
		return s.simplified()
	case Fast:
		return s.fast()
	}
	return s.auto()
}

func (s *search) finish() {
	if s.floor = greater(s.floor, s.last.bound()); s.agenda != nil {
		s.takeFloor()
	}
	if s.last != nil && s.last.oracle != nil {
		s.outermost = s.last.oracle.Outermost() + 1
	}
	s.enter(nil)
	s.last, s.ruler = nil, nil
}

// enter moves to a level, and collects the counts of the one before.
func (s *search) enter(l *level) {
	if s.current == l {
		return
	}
	if s.current != nil && s.current.oracle != nil {
		s.work.Add(s.current.oracle.TakeStats())
	}
	if s.current = l; l == nil {
		return
	}
	if s.best != nil && l.oracle != nil {
		l.oracle.Suggest(s.best.Coords)
	} else if s.hint != nil && l.oracle != nil {
		l.oracle.Suggest(s.hint)
	}
	s.emit(LevelStarted, nil)
}

// ask looks in a level for a point below target, or at least below the
// ceiling, and makes it the best point. A nil target is infinity.
func (s *search) ask(l *level, target *big.Rat) (found bool, err error) {
	if s.enter(l); l.oracle == nil {
		return false, nil
	}
	if s.best != nil && l.bound() == nil && s.isOpen() && s.best.Value.Hi.Cmp(new(big.Rat).Neg(rational.Pow10(runaway))) < 0 && s.divergence(s.best.Coords) != nil {
		return false, &oracle.UnresolvedError{Near: s.best.Coords, Unbounded: true}
	}
	point, err := s.askOracle(l.oracle, target)
	if point == nil {
		if s.suffices(l.bound()) && (errors.Is(err, oracle.ErrSpent) || isUnresolved(err)) {
			err = nil
		}
		return false, err
	}
	s.setBest(point)
	if s.trail = append(s.trail, point); len(s.trail) > 1+shownPoints {
		s.trail = slices.Delete(s.trail, 1, 2)
	}
	s.counterexamples++
	if digits := mostDecimals(point.Coords); digits > l.digits {
		l.digits = digits
		s.emit(LevelStarted, nil)
	}
	s.emit(Counterexample, nil)
	return true, nil
}

// askOracle puts the question, and puts it again after each pause.
func (s *search) askOracle(o *oracle.Oracle, target *big.Rat) (*query.Point, error) {
	for {
		if err := s.pause(); err != nil {
			return nil, err
		}
		if s.ceiling() != nil {
			o.Limit(s.goal.limits)
		}
		if point, err := o.Ask(s.ctx, s.ceiling(), target); !errors.Is(err, oracle.ErrPaused) {
			return point, err
		}
	}
}

func (s *search) setBest(p *query.Point) { s.best, s.goal = p, nil }

func isUnresolved(err error) bool {
	_, ok := errors.AsType[*oracle.UnresolvedError](err)
	return ok
}

func mostDecimals(coords []*big.Rat) (digits int) {
	for _, x := range coords {
		digits = max(digits, decimals(x))
	}
	return digits
}

// greater returns the greater of two lower bounds, with nil for none.
func greater(a, b *big.Rat) *big.Rat {
	if a == nil || b != nil && b.Cmp(a) > 0 {
		return b
	}
	return a
}
