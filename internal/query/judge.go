package query

import (
	"math/big"

	"github.com/cegio/cegio/internal/bound"
	"github.com/cegio/cegio/internal/core"
	"github.com/cegio/cegio/internal/exact"
	"github.com/cegio/cegio/internal/expr"
)

// Point is a feasible point, in the author's coordinates.
type Point struct {
	Coords []*big.Rat
	Value  exact.Value // the objective to minimize: the negative of one to maximize
}

// Below reports whether the point's value may be below t, which is nil for infinity.
func (p *Point) Below(t *big.Rat) bool { return p != nil && (t == nil || p.Value.Lo.Cmp(t) < 0) }

// Judge evaluates points on the author's formula. It serves one goroutine.
type Judge struct {
	evaluator *exact.Evaluator
	maximize  bool
}

// NewJudge returns a Judge of a problem's first objective. The slack may be nil.
func NewJudge(p *expr.Problem, slack *big.Rat) *Judge {
	return &Judge{exact.New(p, slack), p.Objectives[0].Maximize}
}

// At returns the point with its value, or nil if it is not feasible.
func (j *Judge) At(coords []*big.Rat) (*Point, error) {
	result, err := j.evaluator.At(coords)
	if err != nil || !result.Feasible {
		return nil, err
	}
	return &Point{coords, Minimized(result.Values[0], j.maximize)}, nil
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
	values := make([]*big.Rat, len(point))
	for v, x := range point {
		values[v] = new(big.Rat).SetInt64(int64(x.Lo))
	}
	return j.At(p.Point(values))
}

// Scan returns a feasible point below the ceiling in a box of a few points, or
// nil if there is none. Intervals settle most points, given the ceiling's cut.
func (j *Judge) Scan(b *bound.Bounder, box bound.Box, ceiling *big.Rat, cut float64) (*Point, error) {
	for point := range bound.Points(box) {
		if value, feasible := b.Probe(point); !feasible || value.Lo > cut {
			continue
		}
		if found, err := j.AtGrid(b.Problem(), point); err != nil || found.Below(ceiling) {
			return found, err
		}
	}
	return nil, nil
}
