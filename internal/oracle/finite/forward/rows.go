package forward

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/cegio/cegio/internal/oracle/finite"
)

// maxRows bounds the constraints, since alldifferent gives one for each pair.
const maxRows = 1 << 15

type term struct {
	variable int
	coef     int64
}

// row is a constant plus terms, in the order of their variables. Variables count from their least values.
type row struct {
	constant int64
	terms    []term
}

// system is a model that is linear, but for constraints that something differs.
type system struct {
	model    *finite.Model
	limits   []row   // at most 0
	goals    []row   // the objective is the greatest of them
	unequals [][]row // not 0; by their last variable but one, counted from 1
	seen     map[string]bool
	linear   bool
}

// newSystem returns nil unless the model is such a system, with some such constraints.
func newSystem(m *finite.Model) *system {
	s := &system{model: m, unequals: make([][]row, m.Vars+1), seen: map[string]bool{}, linear: true}
	for v := range finite.ID(m.Vars) {
		s.linear = s.linear && m.Size(v) <= maxValues
	}
	goals := []finite.ID{m.Objective}
	if n := &m.Nodes[m.Objective]; n.Op == finite.Max {
		goals = n.Args
	}
	for i := 0; i < len(goals) && s.linear; i++ {
		s.goals = append(s.goals, s.row(0, finite.Term{Coef: 1, Node: goals[i]}))
	}
	for i := 0; i < len(m.Constraints) && s.linear; i++ {
		s.take(m.Stripped(m.Constraints[i]))
	}
	if !s.linear || len(s.seen) == 0 {
		return nil
	}
	s.seen = nil
	return s
}

func (s *system) take(n *finite.Node, holds bool) {
	plus := func(i int) finite.Term { return finite.Term{Coef: 1, Node: n.Args[i]} }
	minus := func(i int) finite.Term { return finite.Term{Coef: -1, Node: n.Args[i]} }
	switch {
	case n.Op == finite.AtMost && holds:
		s.limits = append(s.limits, s.row(-n.K, plus(0)))
	case n.Op == finite.AtMost:
		s.limits = append(s.limits, s.row(n.K+1, minus(0)))
	case n.Op == finite.Equal && holds:
		s.limits = append(s.limits, s.row(-n.K, plus(0)), s.row(n.K, minus(0)))
	case n.Op == finite.Equal:
		s.addUnequal(s.row(-n.K, plus(0)))
	case n.Op == finite.Distinct && holds:
		for i := range n.Args {
			for j := 0; j < i && s.linear; j++ {
				s.addUnequal(s.row(0, plus(i), minus(j)))
			}
		}
	default:
		s.linear = false
	}
}

func (s *system) row(constant int64, parts ...finite.Term) row {
	r, coefs := row{constant: constant}, map[int]int64{}
	for _, part := range parts {
		own, terms := s.model.Terms(part.Node)
		r.constant += part.Coef * own
		for _, t := range terms {
			s.linear = s.linear && s.model.IsVar(t.Node)
			r.constant += part.Coef * t.Coef * s.model.Nodes[t.Node].Lo
			coefs[int(t.Node)] += part.Coef * t.Coef
		}
	}
	for _, v := range slices.Sorted(maps.Keys(coefs)) {
		if coefs[v] != 0 {
			r.terms = append(r.terms, term{v, coefs[v]})
		}
	}
	return r
}

// addUnequal files a row once, with a positive last coefficient.
func (s *system) addUnequal(r row) {
	last := len(r.terms) - 1
	if last < 0 {
		if r.constant == 0 {
			s.limits = append(s.limits, row{constant: 1})
		}
		return
	}
	sign := int64(cmp.Compare(r.terms[last].coef, 0))
	r.constant *= sign
	for i := range r.terms {
		r.terms[i].coef *= sign
	}
	key, ready := fmt.Sprint(r), 0
	if s.linear = s.linear && len(s.seen) < maxRows; !s.linear || s.seen[key] {
		return
	}
	if last > 0 {
		ready = r.terms[last-1].variable + 1
	}
	s.seen[key], s.unequals[ready] = true, append(s.unequals[ready], r)
}
