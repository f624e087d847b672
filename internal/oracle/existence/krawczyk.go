package existence

import (
	"math"
	"math/big"
	"slices"

	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/problem/exact"
	"github.com/cegio/cegio/internal/problem/expr"
)

// Krawczyk's test (1969) proves that equations f = 0 have a solution in a box
// c + Z. Take any matrix C, and let J hold the slopes of f over the box. Then
//
//	K = -C.f(c) + (I - C.J).Z
//
// encloses z - C.f(c + z) for all z in Z. If K lies strictly inside Z, that map
// has a fixed point by Brouwer's theorem, and C is regular; so f vanishes there.

// Beside is the relative distance within which Prove finds a solution, in each coordinate.
const Beside = 1e-9

// maxRounds bounds how often further constraints join the equations.
const maxRounds = 6

// Prove shows that a feasible point lies beside the given one, and encloses its objective.
//
// It solves for the comparisons that the point misses. Those that this disturbs
// join them, inequalities as equations, until all the rest hold on the whole box.
func (s *System) Prove(values []*big.Rat) (objective bound.Interval, ok bool) {
	x := floats(values)
	if !s.inDomain(values, nil) {
		return objective, false
	}
	s.around(x, func(v int) float64 { return Beside * math.Abs(x[v]) })
	needs := s.needs()
	var list []equation
	for _, n := range needs {
		if n.closed && !s.meets(n, values) {
			list = with(list, n.equation)
		}
	}
	for round := range maxRounds {
		b := s.factor(list, x)
		offsets, ok := s.krawczyk(b, values, x)
		if !ok {
			return objective, false
		}
		open := s.verify(b, values, offsets)
		if !slices.ContainsFunc(s.problem.Constraints, func(c expr.ID) bool { return !s.certain(c, true) }) {
			objective = s.enclosure.Value(s.problem.Objective)
			return objective, !objective.IsEmpty() && s.inDomain(values, offsets)
		}
		before := len(list)
		if round > 0 {
			open = append(open, slices.DeleteFunc(slices.Clone(needs), func(n need) bool { return !n.exact })...)
		}
		for _, n := range open {
			if n.closed {
				list = with(list, n.equation)
			}
		}
		if len(list) == before {
			break
		}
	}
	return objective, false
}

// inDomain reports whether values plus offsets, which may be nil, are within the variables' ranges.
func (s *System) inDomain(values []*big.Rat, offsets bound.Box) bool {
	for _, c := range s.problem.Coords {
		for _, v := range c.Vars {
			lo, hi, variable := values[v], values[v], s.problem.Vars[v]
			if offsets != nil {
				lo, hi = rational.Add(lo, new(big.Rat).SetFloat64(offsets[v].Lo)), rational.Add(hi, new(big.Rat).SetFloat64(offsets[v].Hi))
			}
			if at := interval.FromRat(lo); variable.Whole && (!lo.IsInt() || at.Lo < variable.Lo || at.Hi > variable.Hi) ||
				c.Lo != nil && lo.Cmp(c.Lo) < 0 || c.Hi != nil && hi.Cmp(c.Hi) > 0 {
				return false
			}
		}
	}
	return true
}

// shifted encloses the problem over values plus offsets.
func (s *System) shifted(values []*big.Rat, offsets bound.Box, known map[expr.ID]bool) {
	s.box = s.box[:0]
	for v, value := range values {
		s.box = append(s.box, interval.FromRat(value).Add(offsets[v]))
	}
	s.enclosure.Over(s.box, known)
}

// krawczyk returns offsets from the values within which the equations of a basis have a solution.
func (s *System) krawczyk(b *basis, values []*big.Rat, x []float64) (offsets bound.Box, ok bool) {
	m := len(b.vars)
	steps := make([]bound.Interval, m) // -C.f(c)
	for k, e := range b.equations {
		r, ok := s.residual(e, values)
		if !ok {
			return nil, false
		}
		residual := interval.FromRat(r.Lo).Hull(interval.FromRat(r.Hi))
		for i := range steps {
			if c := b.inverse[i][k]; math.IsNaN(c) || math.IsInf(c, 0) {
				return nil, false
			} else if c != 0 {
				steps[i] = steps[i].Sub(residual.Scale(c))
			}
		}
	}
	offsets = make(bound.Box, len(values))
	for i, v := range b.vars {
		offsets[v] = steps[i]
	}
	for range 4 {
		for _, v := range b.vars {
			r := float64(2*offsets[v].Mag()) + float64(0x1p-70*max(math.Abs(x[v]), 1e-30*s.unit(v)))
			if offsets[v] = (bound.Interval{Lo: -r, Hi: r}); !(r <= Beside*max(math.Abs(x[v]), 1e-6*s.unit(v))) {
				return nil, false
			}
		}
		s.shifted(values, offsets, nil)
		images, inside := s.images(b, steps, offsets), true
		for i, v := range b.vars {
			inside = inside && offsets[v].Lo < images[i].Lo && images[i].Lo <= images[i].Hi && images[i].Hi < offsets[v].Hi
			offsets[v] = images[i]
		}
		if inside {
			return offsets, true
		}
	}
	return nil, false
}

// images returns K, with the slopes over the box last enclosed.
func (s *System) images(b *basis, steps []bound.Interval, offsets bound.Box) []bound.Interval {
	type entry struct {
		column int
		slope  bound.Interval
	}
	m := len(b.vars)
	slopes := make([][]entry, m)
	for k, e := range b.equations {
		s.enclosure.Gradient(e.side, s.gradient)
		for j, v := range b.vars {
			if s.gradient[v] != (bound.Interval{}) {
				slopes[k] = append(slopes[k], entry{j, s.gradient[v]})
			}
		}
	}
	images, row := slices.Clone(steps), make([]bound.Interval, m)
	for i := range images {
		clear(row)
		row[i] = interval.Point(1)
		for k, c := range b.inverse[i] {
			for _, e := range slopes[k] {
				if c != 0 {
					row[e.column] = row[e.column].Sub(e.slope.Scale(c))
					s.work++
				}
			}
		}
		for j, v := range b.vars {
			images[i] = images[i].Add(row[j].Mul(offsets[v]))
		}
	}
	return images
}

// verify encloses the problem at the solution, which is within the offsets, and returns what that leaves open.
func (s *System) verify(b *basis, values []*big.Rat, offsets bound.Box) []need {
	g, known, solved := s.problem.Graph, map[expr.ID]bool{}, map[expr.ID]*big.Rat{}
	for _, e := range b.equations {
		solved[e.side] = e.target
	}
	s.shifted(values, offsets, nil)
	moved := make([]bool, g.Len())
	for id := range expr.ID(g.Len()) {
		n := g.Node(id)
		moved[id] = n.Op == expr.Var && offsets[n.N] != (bound.Interval{}) || slices.ContainsFunc(n.Args, func(a expr.ID) bool { return moved[a] })
	}
	var span *span
	for id := range expr.ID(g.Len()) {
		n := g.Node(id)
		if n.Op != expr.Less && n.Op != expr.LessEq && n.Op != expr.Equal {
			continue
		}
		value := solved[n.Args[0]]
		if value == nil && moved[id] && !s.enclosure.Value(id).IsPoint() {
			if span == nil {
				span = s.newSpan(b.equations, values, moved)
			}
			value = span.reduced(n.Args[0]).constant()
		}
		if value != nil {
			order := value.Cmp(g.Node(n.Args[1]).Value)
			known[id] = order < 0 && n.Op != expr.Equal || order == 0 && n.Op != expr.Less
		} else if !moved[id] && !s.enclosure.Value(id).IsPoint() {
			s.work += exactCost
			if truth, defined, err := exact.Node(g, id, values); defined && err == nil {
				known[id] = truth.Lo.Sign() != 0
			}
		}
	}
	if span != nil {
		s.work += 100 * span.work
	}
	s.shifted(values, offsets, known)
	return s.needs()
}
