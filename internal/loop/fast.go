package loop

import (
	"math/big"
	"slices"

	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/problem/expr"
)

// fast is CEGIO-F, Algorithm 3 of the paper. It is CEGIO-G, but each level
// searches only a window of one coarse step round the best point.
//
// The paper's Lemma 2 says that for a convex function the window holds the
// optimum. That is false in two or more variables: (x - 5)^2 + 100*(x - 10*y)^2
// has its best whole point at (0, 0) and its minimum at (5, 0.5). So windows
// only find points, and one last question about the whole domain is the proof.
func (s *search) fast() error {
	for i, digits := range s.ladder() {
		var level *level
		var err error
		if i > 0 && s.best != nil {
			level, err = s.window(digits) // update the set Omega^k
		} else {
			level, err = s.level(digits)
		}
		if err != nil {
			return err
		}
		if err := s.exhaust(level); err != nil {
			return err
		}
	}
	if s.NoVerify {
		return nil
	}
	return s.exhaustLast()
}

// window returns the level of the grid points within 1/p of the best point, for the precision p before.
func (s *search) window(digits int) (*level, error) {
	p, radius := *s.problem, rational.Pow10(1-digits)
	p.Graph, p.Vars = p.Graph.Clone(), slices.Clone(p.Vars)
	within := func(op expr.Op, bound expr.ID, edge *big.Rat) expr.ID {
		if bound == expr.None {
			return p.Graph.Const(edge)
		}
		return p.Graph.Apply(op, bound, p.Graph.Const(edge))
	}
	for i, x := range s.best.Coords {
		if v := &p.Vars[i]; v.FollowsScope() {
			v.Lo = within(expr.Max, v.Lo, new(big.Rat).Sub(x, radius))
			v.Hi = within(expr.Min, v.Hi, new(big.Rat).Add(x, radius))
		}
	}
	return s.openLevel(&p, digits)
}
