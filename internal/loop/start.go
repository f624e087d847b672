package loop

import (
	"maps"
	"math/big"
	"slices"

	"github.com/cegio/cegio/internal/oracle/query"
	"github.com/cegio/cegio/internal/problem/blocks"
	"github.com/cegio/cegio/internal/problem/exact"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/problem/guarantee"
)

// takeStart makes Options.Start the first best point.
func (r *run) takeStart() error {
	if len(r.Start) == 0 {
		return nil
	}
	coords, err := r.startCoords()
	if err != nil {
		return err
	}
	return r.startAt(coords)
}

// startAt makes a feasible point the first best point.
func (r *run) startAt(coords []*big.Rat) error {
	for _, s := range r.parts {
		own := blocks.Block{Vars: s.vars}.Own(coords)
		point, err := s.judgeAt(own)
		if point == nil && err == nil && s.mayMiss() && r.claim == nil {
			if point, _ = query.NewJudge(s.problem, guarantee.MostViolation()).At(own); point != nil {
				s.hint = own // the search will land it on the equalities
				continue
			}
		}
		if err != nil {
			return inputErrorf("at the start point, %v", err)
		} else if point == nil {
			return inputErrorf("the start point is not feasible; cegio eval shows why")
		}
		s.setBest(point)
	}
	return nil
}

func (r *run) startCoords() ([]*big.Rat, error) {
	unused := maps.Clone(r.Start)
	coords := make([]*big.Rat, len(r.whole.Vars))
	for i, v := range r.whole.Vars {
		coords[i] = unused[v.Name]
		delete(unused, v.Name)
	}
	if len(unused) > 0 {
		return nil, inputErrorf("the start point names %q, which is not a variable", slices.Sorted(maps.Keys(unused))[0])
	}
	for i, v := range r.whole.Vars {
		if coords[i] == nil {
			return nil, inputErrorf("the start point has no value for %s", v.Name)
		}
		switch {
		case v.Set != nil:
			if !v.Set.Has(coords[i]) {
				return nil, inputErrorf("the start value of %s must be one of its listed values", v.Name)
			}
		case v.Kind != expr.Decimal && !coords[i].IsInt():
			return nil, inputErrorf("the start value of %s must be a whole number", v.Name)
		case r.Real && !r.terms().Writable(coords[i]):
			return nil, inputErrorf("the start value of %s must be a decimal", v.Name)
		case !r.terms().Writable(coords[i]):
			return nil, inputErrorf("the start value %s of %s is not on the grid of %d decimals", exact.Format(coords[i]), v.Name, r.digits)
		}
	}
	return coords, nil
}
