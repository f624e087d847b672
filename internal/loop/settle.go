package loop

import (
	"math/big"
	"slices"

	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/oracle/query"
)

func (s *search) nearJudge() *query.NearJudge {
	if s.near == nil {
		s.near = query.NewNearJudge(s.problem, bound.NewTape(s.core))
	}
	return s.near
}

// mayMiss reports whether a point of this part may miss an equality by a hair.
func (s *search) mayMiss() bool { return s.Real && s.Slack == nil && !s.core.Empty }

// judgeAt returns a point with its value, or nil if the search could not have it.
func (s *search) judgeAt(coords []*big.Rat) (*query.Point, error) {
	point, err := query.NewJudge(s.problem, s.Slack).At(coords)
	if point == nil && err == nil && s.mayMiss() {
		point = s.nearJudge().At(coords, true)
	}
	return point, err
}

// settle puts the best point into its final form: decimals that meet the
// equalities exactly if there are any about as good, and else decimals beside a solution.
func (s *search) settle() {
	if s.best == nil || !s.mayMiss() {
		return
	}
	if s.best.Violation.Sign() > 0 {
		room := rational.Quo(rational.Sub(s.best.Value.Lo, s.ceiling()), rational.Int(100))
		judge, limit := query.NewJudge(s.problem, new(big.Rat)), rational.Add(s.best.Value.Hi, room)
		for x := range s.nearJudge().Shorter(query.Locate(s.core, s.best.Coords)) {
			if point, _ := judge.At(query.Decimals(s.core, x)); point != nil && point.Value.Hi.Cmp(limit) <= 0 {
				s.best = point
				break
			} else if s.ctx.Err() != nil {
				break
			}
		}
	}
	// Constraints can pin a variable to a number like 1/3.
	for _, digits := range [...]int{16, 50} {
		if allDecimal(s.best.Coords) {
			return
		}
		coords := slices.Clone(s.best.Coords)
		for i, x := range coords {
			if s.problem.Vars[i].Set == nil && !s.terms().Writable(x) {
				coords[i] = rational.Significant(x, digits)
			}
		}
		if point := s.nearJudge().At(coords, true); point != nil {
			s.best = point
		}
	}
}

// polish gives the best point more digits than a float64 has. An optimum of 0 needs them in very large units.
func (s *search) polish() {
	values := s.nearJudge().Values(s.best.Coords)
	if values == nil {
		return
	}
	for finer := range s.near.Refined(values, true) {
		if point, _ := s.judgeAt(s.core.Point(finer)); point.Below(s.best.Value.Lo) {
			s.setBest(point)
		}
		if s.suffices(s.floor) {
			return
		}
	}
}
