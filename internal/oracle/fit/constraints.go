package fit

import (
	"slices"

	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/problem/expr"
)

// A linear constraint g <= 0, as when shares must add up to 1, is
// one more row. At a feasible point y*g <= 0 for any y >= 0, so it may be added to the
// objective (Lagrange). The convex problem finds y by a stiff quadratic penalty.

// stiffness is how much more a penalty bends than the residuals do. The bound falls short by about its inverse.
const stiffness = 1e7

func (l loss) isConstraint() bool { return l >= atMostZero }

// Heeds reports whether the bound takes a constraint into account.
func (f *Fit) Heeds(constraint expr.ID) bool { return slices.Contains(f.heeded, constraint) }

// addConstraints adds the rows for those that suit.
func (s *separator) addConstraints() {
	f, g := s.fit, s.problem.Graph
	for _, id := range s.problem.Constraints {
		n, kind, sign := g.Node(id), atMostZero, interval.Point(1)
		switch n.Op {
		case expr.Not:
			n, sign = g.Node(n.Args[0]), sign.Neg()
		case expr.Equal:
			kind = zero
		}
		if n.Op != expr.Less && n.Op != expr.LessEq && kind != zero || !f.smooth || len(f.heeded) == maxVariables {
			continue
		}
		left := g.Node(n.Args[0])
		other := func(a expr.ID) bool { return g.Node(a).Op != expr.Var || s.uses[a] == 0 }
		if left.Op != expr.Sum || slices.ContainsFunc(left.Args, other) {
			continue
		}
		f.terms = append(f.terms, s.sum(left, none).minus(s.form(n.Args[1])).times(sign)...)
		f.rows, f.heeded = append(f.rows, row{kind, int32(len(f.ops)), int32(len(f.terms)), none}), append(f.heeded, id)
	}
}

// stiffen sets the curvature of each penalty by its softest parameter.
func (p *convex) stiffen() {
	first := len(p.at) - len(p.fit.heeded)
	p.penalties = p.penalties[:0]
	for i := first; i < len(p.at); i++ {
		compliance := tiny
		for c := 1; c < p.width; c++ {
			k, bend := p.row(i)[c], tiny
			for j := 0; j < first && k != 0; j++ {
				x := p.row(j)[c]
				bend += float64(x*x) / max(p.at[j].s, tiny)
			}
			if bend > 2*tiny {
				compliance += float64(k*k) / bend
			}
		}
		p.penalties = append(p.penalties, stiffness/compliance)
	}
}
