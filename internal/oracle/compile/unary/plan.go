package unary

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/cegio/cegio/internal/num/sorting"

	"github.com/cegio/cegio/bitblast"
)

// Term is Weight*X, with a weight that is not zero.
type Term struct {
	Weight int64
	X      *Number
}

const (
	// valueCost is what each value of a term costs when the term is first used:
	// a literal, and the clauses that tie it to the rest of the circuit.
	valueCost = 4
	// failedShare is the part of its limit that a plan costs if it fails, as one
	// in this many. That bounds the time spent on failures.
	failedShare = 256
)

// Planner arranges sums within a budget, and lets them share partial sums. The
// budget counts pairs of values added, each of which may take a clause in each
// polarity. Planning itself makes no literal.
type Planner struct {
	gates  *bitblast.Builder
	budget int64
	used   map[*Number]bool
	pairs  map[[2]*Number]*Number // the first less the second
}

// NewPlanner returns a planner with a budget for all of its sums together.
func NewPlanner(gates *bitblast.Builder, budget int64) *Planner {
	return &Planner{gates: gates, budget: budget, used: make(map[*Number]bool), pairs: make(map[[2]*Number]*Number)}
}

// Count returns the number of lits that are true, whatever it costs.
func Count(gates *bitblast.Builder, lits []bitblast.Lit) *Number {
	parts := make([]*Number, len(lits))
	for i, l := range lits {
		parts[i] = Bit(l)
	}
	d := draft{Planner: NewPlanner(gates, 0), left: math.MaxInt64}
	return d.tree(parts)
}

// Sum returns the sum of the terms, or nil if that would cost more than limit
// or than is left of the budget. Its values must be far from overflowing.
//
// Terms of equal weight are added in a tree, or with inRow one after another. On
// bits, those are the totalizer of Bailleux and Boufkhad and Sinz's sequential counter.
func (p *Planner) Sum(terms []Term, limit int64, inRow bool) *Sum {
	limit = min(limit, p.budget)
	d := draft{Planner: p, left: limit, inRow: inRow, fresh: make(map[[2]*Number]*Number)}
	s := d.sum(terms)
	if d.left < 0 {
		p.budget -= limit / failedShare
		return nil
	}
	p.budget -= limit - d.left
	maps.Copy(p.pairs, d.fresh)
	for _, t := range terms {
		p.used[t.X] = true
	}
	return s
}

// draft is a sum being planned. Once left is negative, its numbers mean nothing.
type draft struct {
	*Planner
	left  int64
	inRow bool
	fresh map[[2]*Number]*Number
}

func (d *draft) sum(terms []Term) *Sum {
	s := &Sum{gates: d.gates}
	for _, t := range terms {
		if !d.used[t.X] && len(t.X.values) > 2 {
			d.left -= valueCost * int64(len(t.X.values))
		}
		if d.left < 0 {
			return nil
		}
		s.terms = append(s.terms, t.X.times(t.Weight))
	}
	if parts := d.differences(terms); parts != nil {
		s.x, s.y = d.halves(parts)
	} else {
		s.x, s.y = d.byWeight(terms)
	}
	d.left -= int64(min(len(s.x.values), len(s.y.values)))
	return s
}

func (d *draft) add(x, y *Number) *Number {
	if d.left -= int64(len(x.values)) * int64(len(y.values)); d.left < 0 {
		return x
	}
	return add(d.gates, x, y)
}

// halves adds up each half of parts in a balanced tree.
func (d *draft) halves(parts []*Number) (x, y *Number) {
	return d.tree(parts[:len(parts)/2]), d.tree(parts[len(parts)/2:])
}

func (d *draft) tree(parts []*Number) *Number {
	switch len(parts) {
	case 0:
		return New([]int64{0}, nil)
	case 1:
		return parts[0]
	}
	return d.add(d.halves(parts))
}

// byWeight adds terms of equal weight in trees, which gives totalizers, and
// then those one by one from the lightest, which gives a decision diagram.
func (d *draft) byWeight(terms []Term) (x, y *Number) {
	size := func(t Term) int64 { return max(t.Weight, -t.Weight) }
	terms = slices.Clone(terms)
	sorting.Stable(terms, func(s, t Term) int { return cmp.Compare(size(s), size(t)) })
	var groups [][]*Number
	for i, t := range terms {
		if i == 0 || size(t) != size(terms[i-1]) || d.inRow {
			groups = append(groups, nil)
		}
		groups[len(groups)-1] = append(groups[len(groups)-1], t.X.times(t.Weight))
	}
	if len(groups) <= 1 {
		return d.halves(slices.Concat(groups...))
	}
	x = d.tree(groups[0])
	for _, g := range groups[1 : len(groups)-1] {
		x = d.add(x, d.tree(g))
	}
	return x, d.tree(groups[len(groups)-1])
}

// differences reads a comparison of two distances, such as a - b - c + d or
// 2a - b - c, as a sum of differences that other sums can share. It returns nil
// for any other sum.
func (d *draft) differences(terms []Term) []*Number {
	const most = 2 // terms on each side
	var plus, minus []*Number
	for _, t := range terms {
		if len(terms) < 3 || len(t.X.values) <= 2 || max(t.Weight, -t.Weight) > most {
			return nil
		}
		plus = append(plus, slices.Repeat([]*Number{t.X}, int(max(t.Weight, 0)))...)
		minus = append(minus, slices.Repeat([]*Number{t.X}, int(max(-t.Weight, 0)))...)
	}
	switch {
	case max(len(plus), len(minus)) != most || min(len(plus), len(minus)) == 0:
		return nil
	case len(plus) == 1:
		return []*Number{d.difference(plus[0], minus[1]), minus[0].times(-1)}
	case len(minus) == 1:
		return []*Number{d.difference(plus[1], minus[0]), plus[0]}
	}
	return []*Number{d.difference(plus[0], minus[0]), d.difference(plus[1], minus[1])}
}

// difference returns x - y, sharing it with any other x - y or y - x.
func (d *draft) difference(x, y *Number) *Number {
	key := [2]*Number{x, y}
	if n := cmp.Or(d.pairs[key], d.fresh[key]); n != nil {
		return n
	}
	n := d.add(x, y.times(-1))
	d.fresh[key], d.fresh[[2]*Number{y, x}] = n, n.times(-1)
	return n
}
