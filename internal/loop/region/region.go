// Package region cuts a problem's domain into boxes, in the author's coordinates.
//
// A box less a hole is at most two boxes for each variable. Searching those in
// turn lists solutions at a cost linear in their number, as Lawler showed.
package region

import (
	"math/big"
	"slices"

	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/problem/exact"
	"github.com/cegio/cegio/internal/problem/expr"
)

// span is the values of one variable, ends included. A nil end is the author's bound.
type span struct {
	lo, hi *big.Rat
	step   *big.Rat  // between values; 0 for a real variable
	set    *expr.Set // nil, or the only values; step then divides their distances
}

func (s span) isEmpty() bool { return s.lo != nil && s.hi != nil && s.lo.Cmp(s.hi) > 0 }

func (s span) from(lo *big.Rat) span {
	if s.lo == nil || lo.Cmp(s.lo) > 0 {
		s.lo = lo
	}
	return s.snapped()
}

func (s span) upTo(hi *big.Rat) span {
	if s.hi == nil || hi.Cmp(s.hi) < 0 {
		s.hi = hi
	}
	return s.snapped()
}

// snapped moves the ends inward to listed values, or makes them cross.
func (s span) snapped() span {
	if s.set == nil {
		return s
	}
	if first, last := s.set.Between(s.lo, s.hi); first <= last {
		s.lo, s.hi = s.set.Values[first-1], s.set.Values[last-1]
	} else if !s.isEmpty() {
		s.lo = rational.Add(s.hi, s.step)
	}
	return s
}

func listedSpan(set *expr.Set) span {
	s := span{lo: set.Values[0], hi: set.Values[len(set.Values)-1], step: rational.Int(1), set: set}
	for _, v := range set.Values {
		s.step = rational.GCD(s.step, v)
	}
	return s
}

// reach returns the distance to the nearest values that are not within the radius.
// Real values at the radius count as both within it and not, since boxes are closed.
func (s span) reach(radius *big.Rat) *big.Rat {
	if s.step.Sign() == 0 {
		return radius
	}
	return rational.Add(rational.Sub(radius, rational.Mod(radius, s.step)), s.step)
}

// Box is a part of a problem's domain. It never changes.
type Box struct{ spans []span }

// Domain returns the box of all of a problem's points: those with some digits, or all real ones.
func Domain(p *expr.Problem, digits int, continuous bool) (Box, error) {
	spans := make([]span, len(p.Vars))
	for i, v := range p.Vars {
		switch {
		case v.Set != nil:
			spans[i] = listedSpan(v.Set)
			if lo, err := exact.Constant(p.Graph, v.Lo); err == nil {
				spans[i] = spans[i].from(lo.Lo)
			}
			if hi, err := exact.Constant(p.Graph, v.Hi); err == nil {
				spans[i] = spans[i].upTo(hi.Hi)
			}
		case v.Kind == expr.Boolean:
			spans[i] = span{lo: rational.Int(0), hi: rational.Int(1), step: rational.Int(1)}
		case v.Kind == expr.Decimal && continuous:
			spans[i].step = new(big.Rat)
		default:
			var err error
			if spans[i], err = gridSpan(p.Graph, v, digits); err != nil {
				return Box{}, err
			}
		}
	}
	return Box{spans}, nil
}

func gridSpan(g *expr.Graph, v expr.Variable, digits int) (span, error) {
	if v.Kind != expr.Decimal {
		digits = 0
	}
	s := span{step: rational.Pow(big.NewRat(1, 10), digits)}
	first, last, err := exact.GridRange(g, v.Lo, v.Hi, digits)
	if first != nil {
		s.lo = rational.Mul(rational.Of(first), s.step)
	}
	if last != nil {
		s.hi = rational.Mul(rational.Of(last), s.step)
	}
	return s, err
}

// Narrow returns a copy of p whose variables are bounded by the box.
func (b Box) Narrow(p *expr.Problem) *expr.Problem {
	narrowed := *p
	narrowed.Graph, narrowed.Vars = p.Graph.Clone(), slices.Clone(p.Vars)
	g := narrowed.Graph
	for i, s := range b.spans {
		within := func(op expr.Op, bound expr.ID, end *big.Rat) expr.ID {
			switch {
			case end == nil:
				return bound
			case bound == expr.None || s.step.Sign() > 0: // grid ends start within the bounds
				return g.Const(end)
			}
			return g.Apply(op, bound, g.Const(end))
		}
		v := &narrowed.Vars[i]
		v.Lo, v.Hi = within(expr.Max, v.Lo, s.lo), within(expr.Min, v.Hi, s.hi)
		if v.Kind == expr.Boolean {
			v.Kind = expr.Integer
		}
	}
	return &narrowed
}

// Nearest returns the point of the box that is nearest to a point of the domain.
func (b Box) Nearest(point []*big.Rat) []*big.Rat {
	nearest := slices.Clone(point)
	for i, s := range b.spans {
		if s.lo != nil {
			nearest[i] = rational.Max(nearest[i], s.lo)
		}
		if s.hi != nil {
			nearest[i] = rational.Min(nearest[i], s.hi)
		}
	}
	return nearest
}

// IsPoint reports whether the box has a single point.
func (b Box) IsPoint() bool {
	return !slices.ContainsFunc(b.spans, func(s span) bool { return s.lo == nil || s.hi == nil || s.lo.Cmp(s.hi) != 0 })
}

// Near reports whether Without, given the centre and the radius, leaves the point out.
func (b Box) Near(point, centre []*big.Rat, radius *big.Rat) bool {
	for i, s := range b.spans {
		if rational.Abs(rational.Sub(point[i], centre[i])).Cmp(s.reach(radius)) >= 0 {
			return false
		}
	}
	return true
}

// Rest is what remains of a box without a hole. It makes its boxes one at a
// time, since together they take space quadratic in the number of variables.
type Rest struct {
	box    Box
	centre []*big.Rat
	radius *big.Rat
	sides  int // left to try; two for each variable
}

// Without returns the points of b, but for those within the radius of the
// centre in every coordinate. Some point of b must be so near.
func (b Box) Without(centre []*big.Rat, radius *big.Rat) *Rest {
	return &Rest{b, centre, radius, 2 * len(b.spans)}
}

// Next returns another box of the rest, or false if there is none. It lies
// beside the hole in one variable, and level with it in those before. Grid
// boxes do not overlap.
func (r *Rest) Next() (Box, bool) {
	for r.sides > 0 {
		r.sides--
		v := r.sides / 2
		side := r.cut(v)[r.sides%2]
		if side.isEmpty() {
			continue
		}
		spans := slices.Clone(r.box.spans)
		for before := range v {
			spans[before] = r.cut(before)[2]
		}
		spans[v] = side
		return Box{spans}, true
	}
	return Box{}, false
}

// cut returns the values of a variable below the hole, above it and within it.
func (r *Rest) cut(v int) [3]span {
	s := r.box.spans[v]
	reach := s.reach(r.radius)
	below, above := rational.Sub(r.centre[v], reach), rational.Add(r.centre[v], reach)
	return [3]span{s.upTo(below), s.from(above), s.from(rational.Add(below, s.step)).upTo(rational.Sub(above, s.step))}
}
