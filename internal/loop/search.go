package loop

import (
	"math/big"

	"github.com/cegio/cegio/internal/oracle"
	"github.com/cegio/cegio/internal/oracle/query"
	"github.com/cegio/cegio/internal/problem/core"
	"github.com/cegio/cegio/internal/problem/expr"
)

// runaway is the size, as a power of ten, from which a falling value is taken for unbounded.
const runaway = 150

// search is the work on one independent part of a problem. Its values are those
// of an objective to minimize.
type search struct {
	*run
	index   int
	problem *expr.Problem
	vars    []int         // for each variable, its index in the whole problem
	core    *core.Problem // for the last level

	best      *query.Point
	threshold *big.Rat // the ceiling for best, once computed
	floor     *big.Rat // no point of the last level is below it; nil for no bound
	fixedGap  *big.Rat // replaces the relative gap, if set

	current, last *level
}

// solve runs the algorithm, and lets go of the oracles.
func (s *search) solve() (err error) {
	switch s.Algorithm {
	case General:
		err = s.general()
	case Simplified:
		err = s.simplified()
	case Fast:
		err = s.fast()
	default:
		err = s.auto()
	}
	s.finish()
	return err
}

func (s *search) finish() {
	s.floor = greater(s.floor, s.last.bound())
	s.enter(nil)
	s.last = nil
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
	}
	s.emit(LevelStarted, nil)
}

// ask looks in a level for a point below target, or at least below the
// ceiling, and makes it the best point. A nil target is infinity.
func (s *search) ask(l *level, target *big.Rat) (found bool, err error) {
	if s.enter(l); l.oracle == nil {
		return false, nil
	}
	if s.Real && s.best != nil && l.bound() == nil && s.best.Value.Hi.Cmp(new(big.Rat).Neg(powerOfTen(runaway))) < 0 {
		return false, &oracle.UnresolvedError{Near: s.best.Coords, Unbounded: true}
	}
	point, err := l.oracle.Ask(s.ctx, s.ceiling(), target)
	if point == nil {
		return false, err
	}
	s.setBest(point)
	s.counterexamples++
	if digits := mostDecimals(point.Coords); digits > l.digits {
		l.digits = digits
		s.emit(LevelStarted, nil)
	}
	s.emit(Counterexample, nil)
	return true, nil
}

func (s *search) setBest(p *query.Point) { s.best, s.threshold = p, nil }

func mostDecimals(coords []*big.Rat) (digits int) {
	for _, x := range coords {
		digits = max(digits, decimals(x))
	}
	return digits
}

// ceiling returns the value that a point must be below to matter, or nil while
// there is no best point. Proving that there is none closes the gap.
func (s *search) ceiling() *big.Rat {
	if s.best != nil && s.threshold == nil {
		s.threshold = s.best.Value.Lo
		if gap := s.gap(); gap.Sign() > 0 {
			s.threshold = shortAbove(new(big.Rat).Sub(s.threshold, gap), gap)
		}
	}
	return s.threshold
}

// gap returns how far below the best value the proof may stop. Each of n parts
// gets half the tolerance of max(1/n, |value|), which adds up to no more than
// the whole problem's unless the parts' values cancel.
func (s *search) gap() *big.Rat {
	// Whole values are solved exactly. Such a formula may pass through fractions, as n*(n + 1)/2 does.
	const fewSteps = 1000
	if unit := s.core.Units[s.core.Objective]; unit != nil && unit.Denom().Cmp(big.NewInt(fewSteps)) <= 0 {
		return new(big.Rat)
	}
	if s.fixedGap != nil {
		return s.fixedGap
	}
	scale := greater(big.NewRat(1, int64(len(s.parts))), new(big.Rat).Abs(s.best.Value.Lo))
	// The last tenth is left for the rounding of value and bound.
	share := big.NewRat(9, int64(10*min(2, len(s.parts))))
	return share.Mul(share, scale).Mul(share, s.Tolerance)
}

// shortAbove returns a short decimal that is at least x, by less than a tenth of the gap.
func shortAbove(x, gap *big.Rat) *big.Rat {
	// 2^bits is less than the gap, and 10^(3*bits/10) is about that.
	bits := gap.Num().BitLen() - gap.Denom().BitLen() - 1
	step := powerOfTen(bits*30103/100000 - 2)
	steps := new(big.Rat).Quo(x, step)
	whole := new(big.Int).Div(new(big.Int).Neg(steps.Num()), steps.Denom())
	return steps.Mul(steps.SetInt(whole.Neg(whole)), step)
}

// greater returns the greater of two lower bounds, with nil for none.
func greater(a, b *big.Rat) *big.Rat {
	if a == nil || b != nil && b.Cmp(a) > 0 {
		return b
	}
	return a
}
