package query

import (
	"errors"
	"math/big"
	"slices"

	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/problem/core"
	"github.com/cegio/cegio/internal/problem/exact"
	"github.com/cegio/cegio/internal/problem/expr"
)

// Point is a feasible point, in the author's coordinates.
type Point struct {
	Coords []*big.Rat
	Value  exact.Value // the objective to minimize: the negative of one to maximize
	// Violation is as in exact.Result.
	Violation *big.Rat
}

// Below reports whether the point's value may be below t, which is nil for infinity.
func (p *Point) Below(t *big.Rat) bool { return p != nil && (t == nil || p.Value.Lo.Cmp(t) < 0) }

// Judge evaluates points on the author's formula. It serves one goroutine.
type Judge struct {
	// Ties counts the points that Scan has rejected by the rule for ties.
	Ties int64

	tied      bool // at the last point
	evaluator *exact.Evaluator
	maximize  bool
	rational  bool             // no tie can arise
	rewritten *exact.Evaluator // of the core problem that Scan is used with
}

// NewJudge returns a Judge of a problem's first objective. The slack may be nil.
func NewJudge(p *expr.Problem, slack *big.Rat) *Judge {
	j := &Judge{evaluator: exact.New(p, slack), maximize: p.Objectives[0].Maximize, rational: true}
	for id := range expr.ID(p.Graph.Len()) {
		op := p.Graph.Node(id).Op
		j.rational = j.rational && op != expr.Pi && op != expr.Call && op != expr.Pow && op != expr.Atan2 && op != expr.Hypot
	}
	return j
}

// At returns the point with its value, or nil if it is not feasible.
func (j *Judge) At(coords []*big.Rat) (*Point, error) {
	result, err := j.evaluator.At(coords)
	if j.tied = result.Tied; err != nil || !result.Feasible {
		return nil, err
	}
	return &Point{coords, Minimized(result.Values[0], j.maximize), result.Violation}, nil
}

// Minimized returns the value of an objective, negated if it is to be maximized.
func Minimized(v exact.Value, maximize bool) exact.Value {
	if !maximize {
		return v
	}
	negated := exact.Value{Lo: new(big.Rat).Neg(v.Hi)}
	if negated.Hi = negated.Lo; !v.IsExact() {
		negated.Hi = new(big.Rat).Neg(v.Lo)
	}
	return negated
}

// AtGrid is At for a point of a core problem's whole variables.
func (j *Judge) AtGrid(p *core.Problem, point bound.Box) (*Point, error) {
	return j.At(p.Point(wholeValues(point)))
}

func wholeValues(point bound.Box) []*big.Rat {
	values := make([]*big.Rat, len(point))
	for v, x := range point {
		values[v] = new(big.Rat).SetInt64(int64(x.Lo))
	}
	return values
}

// tieWork is about what it takes to evaluate a point to the precision of a tie, in the units of bound.Tape.Cost.
const tieWork = 100_000

// ErrFalseTie says that only the rule for ties rules out a point.
var ErrFalseTie = errors.New("two sides agree to 256 bits, and yet differ")

// Scan returns a feasible point below the ceiling in a box of a few points, or
// nil if there is none. Intervals settle most points, given the ceiling's cut.
//
// Bounds may have dropped other points for one in the box, as being no better.
// That holds in true arithmetic, but not if this one is then lost to a false
// tie, as when 1 + exp(-300) > 1 counts as failed. The rewritten problem, from
// which bounds argue, has exp(-300) > 0. So it must reject the point too.
func (j *Judge) Scan(b *bound.Bounder, box bound.Box, ceiling *big.Rat, cut float64) (*Point, error) {
	for point := range bound.Points(box) {
		if value, feasible := b.Probe(point); !feasible || value.Lo > cut {
			continue
		}
		if found, err := j.AtGrid(b.Problem(), point); err != nil || found.Below(ceiling) {
			return found, err
		}
		if err := j.confirmRejection(b.Problem(), point, ceiling); err != nil {
			return nil, err
		} else if j.tied {
			j.Ties++
			b.Work += tieWork
		}
	}
	return nil, nil
}

func (j *Judge) confirmRejection(p *core.Problem, point bound.Box, ceiling *big.Rat) error {
	if j.rational {
		return nil
	}
	result, err := j.core(p).At(wholeValues(point))
	if err == nil && result.Feasible && (ceiling == nil || result.Values[0].Hi.Cmp(ceiling) < 0) {
		return ErrFalseTie
	}
	return err
}

// RulesOut reports whether a box is one real point that is not wanted. Intervals
// cannot tell that where the numbers are beyond a float64.
func (j *Judge) RulesOut(p *core.Problem, box bound.Box, ceiling *big.Rat) bool {
	values := make([]*big.Rat, len(box))
	for v, x := range box {
		if values[v] = new(big.Rat).SetFloat64(x.Lo); !x.IsPoint() || values[v] == nil {
			return false
		}
	}
	result, err := j.core(p).At(values)
	return err == nil && !result.Tied && (!result.Feasible || ceiling != nil && result.Values[0].Lo.Cmp(ceiling) >= 0)
}

// core returns an evaluator of the rewritten problem.
func (j *Judge) core(p *core.Problem) *exact.Evaluator {
	if j.rewritten == nil {
		q := &expr.Problem{Graph: p.Graph, Objectives: []expr.Objective{{Expr: p.Objective}}}
		q.Vars = slices.Repeat([]expr.Variable{{Kind: expr.Decimal, Lo: expr.None, Hi: expr.None}}, len(p.Vars))
		for _, c := range p.Constraints {
			q.Constraints = append(q.Constraints, expr.Constraint{Cond: c})
		}
		j.rewritten = exact.New(q, nil)
	}
	return j.rewritten
}
