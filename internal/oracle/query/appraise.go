package query

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/problem/blocks"
	"github.com/cegio/cegio/internal/problem/exact"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/problem/guarantee"
)

// Appraisal is the last word on a point, for a result and for its certificate alike.
type Appraisal struct {
	exact.Result
	// Equalities is empty on a grid, and where there are none.
	Equalities guarantee.Equalities
}

// Appraise judges a point by the whole of the author's problem. It is Feasible if a claim under the terms may have it.
func Appraise(ctx context.Context, p *expr.Problem, terms guarantee.Terms, coords []*big.Rat) Appraisal {
	if !terms.Covers(p, coords) {
		return Appraisal{}
	}
	var a Appraisal
	a.Result, _ = exact.New(p, terms.Slack).At(coords) // a point that cannot be evaluated is not Feasible
	switch {
	case a.Feasible && a.Violation.Sign() == 0:
		if terms.Continuous(p) && p.HasEquality() {
			a.Equalities = guarantee.Exactly
		}
		return a
	case terms.Slack != nil || !terms.Continuous(p):
		a.Equalities = guarantee.WithinSlack
		return a
	}
	a.Result, _ = exact.New(p.Relaxed(guarantee.MostViolation()), nil).At(coords)
	parts := blocks.Split(p).Blocks
	for i := 0; i < len(parts) && a.Feasible; i++ {
		share := rational.Quo(terms.Allowed(a.Values[0].Lo), rational.Int(int64(len(parts))))
		way := appraisePart(ctx, parts[i].Problem, parts[i].Own(coords), share)
		a.Equalities, a.Feasible = a.Equalities.Worse(way), way != ""
	}
	return a
}

// appraisePart says how a point meets the equalities of one part, or "" if it is not near enough.
// The part has the given share of the allowed gap.
func appraisePart(ctx context.Context, p *expr.Problem, coords []*big.Rat, share *big.Rat) guarantee.Equalities {
	none := new(big.Rat)
	strict := NewJudge(p, none)
	if point, _ := strict.At(coords); point != nil {
		return guarantee.Exactly
	}
	point, _ := NewJudge(p.Relaxed(guarantee.MostViolation()), nil).At(coords)
	if point == nil {
		return ""
	}
	judge := nearJudge(ctx, p, none)
	if judge != nil {
		share = rational.Min(share, cmp.Or(guarantee.Step(judge.core), share))
	}
	// The true solution's value may use up a small part of the room that the search leaves in the tolerance.
	room := rational.Quo(share, rational.Int(25))
	window := interval.FromRat(rational.Sub(point.Value.Lo, room)).Hull(interval.FromRat(rational.Add(point.Value.Hi, room)))
	agrees := func(value bound.Interval) bool { return value.Meet(window) == value }
	if solution, _ := strict.At(fractions(coords)); solution != nil {
		if !agrees(interval.FromRat(solution.Value.Lo)) {
			return "" // the objective jumps between the two
		}
		return guarantee.Beside
	}
	if judge != nil {
		if values := judge.Values(coords); values != nil {
			if value, ok := judge.Prove(values); ok && agrees(value) {
				return guarantee.Beside
			} else if ok && judge.worsens(values, rational.Add(point.Value.Hi, share)) {
				return "" // the value is owed to the miss
			}
		}
	}
	if p.Rounded {
		judge = nearJudge(ctx, p, nil)
	}
	if judge == nil || judge.At(coords, false) == nil {
		return ""
	}
	return guarantee.WithinSlack
}

func nearJudge(ctx context.Context, p *expr.Problem, slack *big.Rat) *NearJudge {
	lowered, err := guarantee.Terms{Real: true, Slack: slack}.Lower(ctx, p)
	if err != nil || lowered.Empty {
		return nil
	}
	return NewNearJudge(p, bound.NewPlainTape(lowered))
}

// fractions replaces each long decimal by a simple fraction that it rounds, if there is one.
func fractions(coords []*big.Rat) []*big.Rat {
	const largestDenominator = 1e6
	out := slices.Clone(coords)
	for i, x := range coords {
		out[i] = cmp.Or(rational.Simplest(x, hairOf(x), largestDenominator), x)
	}
	return out
}
