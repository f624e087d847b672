package loop

import "math/big"

// simplified is CEGIO-S, Algorithm 2 of the paper. It knows a lower bound f_m.
// A best point that meets f_m needs no more precision; otherwise the questions
// step up from f_m, so that the first counterexample is already a good one.
//
// The paper takes f_m = 0 and stops within 1e-5 of it. Here f_m is derived,
// unless the caller gives one, and the tolerance decides when to stop.
func (s *search) simplified() error {
	ladder := s.ladder()
	for i, digits := range ladder {
		if s.meets(s.assumed()) {
			return nil
		}
		if i < len(ladder)-1 && s.meets(s.derivedBound()) {
			continue // only the last question remains, to confirm it
		}
		level, err := s.level(digits)
		if err != nil {
			return err
		}
		for found := true; found && !s.meets(s.assumed()); {
			if found, err = s.stepUp(level); err != nil {
				return err
			}
		}
	}
	return nil
}

// stepUp asks about thresholds from f_m to the best value, until one has a
// counterexample. The first step is 1/alpha of the way, and each refutation
// doubles it. Unlike the paper's, the steps start afresh at each precision,
// since a finer grid may have points below what a coarser one refuted.
func (s *search) stepUp(l *level) (found bool, err error) {
	low, ceiling := greater(s.assumed(), l.bound()), s.ceiling()
	if low != nil && ceiling != nil {
		step := new(big.Rat).Sub(ceiling, low)
		step.Quo(step, big.NewRat(int64(s.Alpha), 1)) // delta
		for step.Sign() > 0 {
			if low = new(big.Rat).Add(low, step); low.Cmp(ceiling) >= 0 {
				break
			}
			if found, err = s.ask(l, low); found || err != nil {
				return found, err
			}
			step.Add(step, step)
		}
	}
	return s.ask(l, ceiling)
}

// meets reports whether the best point is within the tolerance of a lower bound, which may be nil.
func (s *search) meets(low *big.Rat) bool {
	return low != nil && s.best != nil && s.ceiling().Cmp(low) <= 0
}

// assumed returns the caller's lower bound, unless there is none or a point has beaten it.
func (s *search) assumed() *big.Rat {
	if s.LowerBound == nil {
		return nil
	}
	low := s.signed(s.LowerBound)
	if s.best != nil && s.best.Value.Hi.Cmp(low) < 0 {
		return nil
	}
	return low
}
