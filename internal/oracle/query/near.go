package query

import (
	"cmp"
	"math/big"

	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/oracle/existence"
	"github.com/cegio/cegio/internal/problem/core"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/problem/guarantee"
)

// NearJudge judges real points that miss an equality by a hair. It serves one goroutine.
type NearJudge struct {
	*existence.System
	source  *expr.Problem
	core    *core.Problem
	relaxed *Judge
}

// NewNearJudge returns a NearJudge of a problem, whose core form without a slack is on the tape.
func NewNearJudge(source *expr.Problem, tape *bound.Tape) *NearJudge {
	return &NearJudge{System: existence.New(tape), source: source, core: tape.Problem()}
}

// At returns the point with its value, or nil if it is neither feasible nor nearly so.
//
// Only equalities may be missed, unless the problem's numbers are rounded. If
// thin, so may inequalities, provided that a feasible point is proved beside it.
// A point that leans on its miss needs that proof too.
func (j *NearJudge) At(coords []*big.Rat, thin bool) *Point {
	values, x := j.Values(coords), Locate(j.core, coords)
	if values == nil || !j.Near(x) {
		return nil
	}
	misses := !j.source.Rounded && j.Misses(values)
	if misses && !thin || (misses || j.Leans(x)) && !j.proves(coords, values) {
		return nil
	}
	return j.relaxedAt(coords)
}

func (j *NearJudge) relaxedAt(coords []*big.Rat) *Point {
	if j.relaxed == nil {
		j.relaxed = NewJudge(j.source.Relaxed(guarantee.MostViolation()), nil)
	}
	point, _ := j.relaxed.At(coords) // one that is too large to evaluate is just not a candidate
	return point
}

func (j *NearJudge) proves(coords, values []*big.Rat) bool {
	if _, ok := j.Prove(values); ok {
		return true
	}
	solution, _ := NewJudge(j.source, nil).At(fractions(coords))
	return solution != nil
}

// worsens reports whether more digits, which bring a point nearer to its solution, take its value above a limit.
func (j *NearJudge) worsens(values []*big.Rat, limit *big.Rat) bool {
	for _, zeros := range [...]bool{false, true} {
		finest := values
		for finer := range j.Refined(values, zeros) {
			finest = finer
		}
		if point := j.relaxedAt(j.core.Point(finest)); point.Below(limit) || point == nil && !zeros {
			return false
		}
	}
	return true
}

// Refine is At, with more digits if the point needs them to come within guarantee.MostViolation.
func (j *NearJudge) Refine(coords []*big.Rat, thin bool) *Point {
	point, values := j.At(coords, thin), j.Values(coords)
	if point != nil || values == nil || !j.source.Rounded && !thin && j.Misses(values) {
		return point
	}
	for finer := range j.Refined(values, false) {
		if point = j.At(j.core.Point(finer), thin); point != nil {
			break
		}
	}
	return point
}

// Values returns the core variables at a point, or nil if it is more than a hair
// outside their ranges. Those may be narrower than the author's, or single fractions.
func (j *NearJudge) Values(coords []*big.Rat) []*big.Rat {
	values := make([]*big.Rat, len(j.core.Vars))
	for v, x := range Locate(j.core, coords) {
		values[v] = new(big.Rat).SetFloat64(x)
	}
	for i, c := range j.core.Coords {
		if len(c.Vars) == 1 && !j.core.Vars[c.Vars[0]].Whole {
			x := rational.Min(coords[i], cmp.Or(c.Hi, coords[i]))
			values[c.Vars[0]] = rational.Max(x, cmp.Or(c.Lo, x))
		}
	}
	for i, x := range j.core.Point(values) {
		if rational.Abs(rational.Sub(x, coords[i])).Cmp(hairOf(x)) > 0 {
			return nil
		}
	}
	return values
}

func hairOf(x *big.Rat) *big.Rat { return rational.Mul(rational.Abs(x), big.NewRat(1, 1e14)) }
