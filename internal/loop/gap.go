package loop

import (
	"cmp"
	"math/big"

	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/oracle"
	"github.com/cegio/cegio/internal/oracle/query"
	"github.com/cegio/cegio/internal/problem/exact"
	"github.com/cegio/cegio/internal/problem/guarantee"
)

// A search has two gaps. It must come within the allowed one, which is the
// guarantee. But that is relative to max(1, |value|), and so says nothing about
// an objective in small units. So under the default tolerance it aims for the
// wanted gap, which scales with the objective, and gives that up only after a
// bounded share of extra work.

// The extra work, beyond a multiple of what the allowed gap took.
const (
	unitsEffort  = 10_000 * oracle.Millisecond // for the gap that the objective would be allowed in units of its own size
	valueEffort  = 5_000 * oracle.Millisecond  // for a gap relative to the value
	slightEffort = 3 * oracle.Millisecond      // for that, where constraints blur the value
)

// manyParts is the number past which a part with the value 0 is not searched for a tiny optimum, but only to its share of the gap.
const manyParts = 16

// goal is how far the proof for the best point should go.
type goal struct {
	ceiling *big.Rat       // if no point is below it, the wanted gap is closed
	enough  *big.Rat       // likewise for the allowed gap
	limits  []oracle.Limit // on the work between the two; nil if they are one
}

// ceiling returns the value that a point must be below to matter, or nil while there is no best point.
func (s *search) ceiling() *big.Rat {
	if s.best == nil {
		return nil
	}
	if s.goal == nil {
		s.goal = s.newGoal()
	}
	return s.goal.ceiling
}

// suffices reports whether a lower bound, which may be nil, closes the allowed gap.
func (s *search) suffices(low *big.Rat) bool {
	return low != nil && s.ceiling() != nil && s.goal.enough.Cmp(low) <= 0
}

func (s *search) newGoal() *goal {
	allowed := s.allowed()
	g := &goal{enough: s.below(allowed)}
	wanted, limits := s.wantedGap, []oracle.Limit{{Floor: g.enough, Times: 10, Extra: valueEffort}}
	if wanted == nil && s.relative && allowed.Sign() > 0 {
		wanted, limits = s.relativeGap(g.enough)
	}
	if g.ceiling = g.enough; wanted != nil && wanted.Cmp(allowed) < 0 {
		g.ceiling, g.limits = greater(g.enough, s.below(wanted)), limits
	}
	return g
}

// below returns a short decimal that is about a gap below the best value, and no further.
func (s *search) below(gap *big.Rat) *big.Rat {
	if gap.Sign() <= 0 {
		return s.best.Value.Lo
	}
	return shortAbove(rational.Sub(s.best.Value.Lo, gap), gap)
}

// share returns the part of the tolerance that one of several parts gets. The last tenth is left for rounding.
func (r *run) share() *big.Rat {
	return rational.Mul(big.NewRat(9, int64(10*min(2, len(r.parts)))), r.Tolerance)
}

// allowed returns how far below the best value the proof may stop. Each of n
// parts gets half the tolerance of max(1/n, |value|), which adds up to no more
// than the whole problem's unless the parts' values cancel.
func (s *search) allowed() *big.Rat {
	if s.step != nil && s.core.Units[s.core.Objective] != nil {
		return new(big.Rat)
	}
	gap := s.allowedGap
	if gap == nil {
		gap = rational.Mul(s.share(), rational.Max(big.NewRat(1, int64(len(s.parts))), rational.Abs(s.best.Value.Lo)))
	}
	if s.step != nil { // the steps start from an irrational number
		return rational.Min(gap, rational.Mul(s.step, big.NewRat(1, 1000*int64(len(s.parts)))), rational.Quo(cmp.Or(s.run.step, s.step), rational.Int(2*int64(len(s.parts)))))
	}
	return gap
}

// relativeGap returns the wanted gap, and the limits on the work for it.
func (s *search) relativeGap(enough *big.Rat) (*big.Rat, []oracle.Limit) {
	scale, share := s.scale(), interval.FromRat(s.share()).Lo
	wanted := new(big.Rat).SetFloat64(scale.Wanted(share))
	if wanted == nil {
		return nil, nil
	}
	parts := int64(len(s.parts))
	if parts > manyParts && scale.IsZero() {
		wanted = greater(wanted, new(big.Rat).SetFloat64(share*min(1, scale.Size)/float64(parts)))
	}
	limits := []oracle.Limit{{Floor: enough, Times: 10, Extra: unitsEffort / parts}, {Times: 10, Extra: valueEffort / parts}}
	if limits[1].Floor = enough; scale.Size < 1 {
		limits[1].Floor = greater(enough, s.below(new(big.Rat).SetFloat64(share*scale.Size)))
	}
	switch {
	case scale.IsZero():
		limits[1].Times, limits[1].Extra = 0.25, oracle.Millisecond
	case scale.IsBlurred() && scale.Value > 0 && s.current.bound() != nil && s.current.bound().Sign() <= 0:
		limits[1].Times, limits[1].Extra = 0.25, 0
	case scale.IsBlurred():
		limits[1].Times, limits[1].Extra = 2, slightEffort/parts
	}
	return wanted, limits
}

// scale measures the objective at the best point.
func (s *search) scale() guarantee.Scale {
	if s.measured == s.best {
		return s.measure
	}
	if s.ruler == nil && s.last != nil && s.last.oracle != nil {
		s.ruler = s.last.oracle.Ruler()
	} else if s.ruler == nil {
		s.ruler = query.NewRuler(s.core)
	}
	s.measured, s.measure = s.best, s.ruler.At(s.best)
	return s.measure
}

// solveAgain searches the last level again, for other gaps. The wanted one may be nil.
func (s *search) solveAgain(allowed, wanted *big.Rat) error {
	s.allowedGap, s.wantedGap, s.goal = allowed, wanted, nil
	if s.meets(s.floor) {
		return nil
	}
	if a := s.agenda; a != nil && len(a.pieces) == 0 {
		a.restart() // it was closed under too low a ceiling
	}
	return s.through(s.exhaustLast)
}

// tighten solves parts again, with smaller gaps, if the sum of their gaps is too
// wide for the total. That happens where their values cancel.
func (r *run) tighten() error {
	if r.NoVerify || len(r.parts) == 1 && r.claim == nil {
		return nil
	}
	allowed, wanted := r.smallerGaps(r.floor(), big.NewRat(9, 10))
	for i := 0; allowed != nil && i < len(r.parts); i++ {
		s := r.parts[i]
		if err := r.solvePart(s, func() error { return s.solveAgain(allowed, s.reachable(wanted)) }); err != nil {
			return err
		}
	}
	return nil
}

// smallerGaps returns gaps for each part that add up to some share of the total's. The
// allowed one is nil if the total needs no higher floor, and the wanted one if it has none.
func (r *run) smallerGaps(floor, share *big.Rat) (allowed, wanted *big.Rat) {
	if floor == nil {
		return nil, nil
	}
	value, least := r.total(), new(big.Rat) // of |value|, for any value from the floor up
	if floor.Sign() == value.Hi.Sign() {
		least = rational.Min(rational.Abs(floor), rational.Abs(value.Hi))
	}
	if allowed = r.terms().Allowed(least); r.claim != nil {
		allowed, wanted = r.claimedGaps(value)
	} else if size := rational.Abs(value.Hi); r.relative && !r.totalScale().IsZero() {
		wanted = rational.Mul(r.Tolerance, size)
	}
	gap := rational.Mul(rational.Sub(value.Hi, floor), big.NewRat(20, 19))
	if allowed.Sign() < 0 || gap.Cmp(rational.Min(allowed, cmp.Or(wanted, allowed))) <= 0 {
		return nil, nil
	}
	each := rational.Quo(share, rational.Int(int64(len(r.parts))))
	if wanted != nil {
		wanted = rational.Mul(each, wanted)
	}
	return rational.Mul(each, allowed), wanted
}

// reachable returns a wanted gap, which may be nil, or the finest that the part's arithmetic resolves.
func (s *search) reachable(wanted *big.Rat) *big.Rat {
	if wanted == nil {
		return nil
	}
	return greater(wanted, new(big.Rat).SetFloat64(s.scale().Finest()))
}

// totalScale measures the whole objective at the best point, which every part must have.
func (r *run) totalScale() guarantee.Scale {
	scales := make([]guarantee.Scale, len(r.parts))
	for i, s := range r.parts {
		scales[i] = s.scale()
	}
	return guarantee.Total(r.total(), scales)
}

// closes reports whether a lower bound makes a value optimal, with room to round both.
func (r *run) closes(value exact.Value, floor *big.Rat) bool {
	terms := r.terms()
	terms.Tolerance = rational.Mul(terms.Tolerance, big.NewRat(19, 20))
	return terms.Closes(value, floor, r.step)
}

// shortAbove returns a short decimal that is at least x, by less than a tenth of the gap.
func shortAbove(x, gap *big.Rat) *big.Rat {
	// 2^bits is less than the gap, and 10^(3*bits/10) is about that.
	bits := gap.Num().BitLen() - gap.Denom().BitLen() - 1
	step := rational.Pow10(bits*30103/100000 - 2)
	steps := new(big.Rat).Quo(x, step)
	whole := new(big.Int).Div(new(big.Int).Neg(steps.Num()), steps.Denom())
	return steps.Mul(steps.SetInt(whole.Neg(whole)), step)
}
