package rewrite

import (
	"cmp"
	"slices"

	"github.com/cegio/cegio/internal/num/sorting"
)

// A root is a power u of one base whose square is a term of the sum.
type root struct {
	factor
	squares []int // the terms in u^2
	crosses []cross
	seen    bool
}

// A cross is a term in u*v, as listed at the root u.
type cross struct {
	other *root
	term  int
}

// completeSquares finds the quadratic forms in a sum, in powers of any bases,
// and writes each that is semidefinite as a sum of squares. The base of a
// square that the author wrote is just a base here, so it is never expanded.
func (b *builder) completeSquares(f form) form {
	if !slices.ContainsFunc(f.terms, hasEvenPower) {
		return f
	}
	r := b.startRewriting(f)
	powers := map[factor][]int{}
	byFactor := map[factor]*root{}
	var roots []*root
	for i, m := range r.monomials {
		if len(m.varying) == 1 && m.varying[0].exp > 0 {
			powers[m.varying[0]] = append(powers[m.varying[0]], i)
		}
	}
	for _, m := range r.monomials {
		if len(m.varying) == 1 && isEvenPower(m.varying[0]) {
			if u := (factor{m.varying[0].base, m.varying[0].exp / 2}); byFactor[u] == nil {
				byFactor[u] = &root{factor: u, squares: powers[m.varying[0]]}
				roots = append(roots, byFactor[u])
			}
		}
	}
	r.findCrosses(byFactor)
	// Higher powers go first, so that x^4 may claim x^2 as its linear term.
	sorting.Stable(roots, func(u, v *root) int { return cmp.Compare(v.exp, u.exp) })
	for _, u := range roots {
		if !u.seen && len(u.crosses) > 0 {
			r.complete(linked(u), powers)
		}
	}
	for _, u := range roots {
		if len(powers[u.factor]) > 0 && !r.inTrinomial(u) {
			r.complete([]*root{u}, powers)
		}
	}
	return r.result()
}

func isEvenPower(f factor) bool { return f.exp > 0 && f.exp%2 == 0 }

func hasEvenPower(t term) bool { return slices.ContainsFunc(t.node.factors, isEvenPower) }

// inTrinomial reports whether u is linked to another power of its own base.
func (r *rewriting) inTrinomial(u *root) bool {
	return len(r.monomials) == 3 && u.exp > 1 && slices.ContainsFunc(u.crosses, func(c cross) bool { return c.other.base == u.base })
}

func (r *rewriting) findCrosses(roots map[factor]*root) {
	for i, m := range r.monomials {
		var u, v *root
		switch f := m.varying; {
		case len(f) == 2:
			u, v = roots[f[0]], roots[f[1]]
		case len(f) == 1 && f[0].exp%2 == 1:
			u, v = roots[factor{f[0].base, f[0].exp / 2}], roots[factor{f[0].base, f[0].exp/2 + 1}]
		}
		if u != nil && v != nil && !r.harmless(i, u) {
			u.crosses, v.crosses = append(u.crosses, cross{v, i}), append(v.crosses, cross{u, i})
		}
	}
}

// harmless reports whether term i is a square with the sign of u's own, as
// x^2*y^2 beside x^4. Interval arithmetic loses nothing on such a term.
func (r *rewriting) harmless(i int, u *root) bool {
	for _, f := range r.monomials[i].varying {
		if !isEvenPower(f) {
			return false
		}
	}
	return r.coefficient(i).certainSign() == r.coefficient(u.squares[0]).certainSign()
}

// linked returns the roots that cross terms lead to from u.
func linked(u *root) []*root {
	u.seen = true
	roots := []*root{u}
	for i := 0; i < len(roots); i++ {
		for _, c := range roots[i].crosses {
			if !c.other.seen {
				c.other.seen = true
				roots = append(roots, c.other)
			}
		}
	}
	return roots
}

// complete rewrites the quadratic in the given roots, if that is of use.
func (r *rewriting) complete(roots []*root, powers map[factor][]int) {
	crowded := func(u *root) bool { return len(u.squares)+len(u.crosses)+len(powers[u.factor]) > 2*maxRoots }
	if len(roots) > maxRoots || slices.ContainsFunc(roots, crowded) || !r.spend(len(roots)*len(roots)) {
		return
	}
	q := newQuadratic(len(roots))
	q.maxRest = max(maxRest, 2*r.original.constant.enclose().Mag())
	var terms []int
	take := func(sum *form, i int) {
		*sum = sum.add(r.coefficient(i))
		terms = append(terms, i)
	}
	for i, u := range roots {
		for _, t := range u.squares {
			take(q.at(i, i), t)
		}
		for _, c := range u.crosses {
			if j := slices.Index(roots, c.other); j > i {
				take(q.at(i, j), c.term)
			}
		}
	}
	for i, u := range roots {
		for _, t := range r.unused(powers[u.factor]) {
			if !slices.Contains(terms, t) && !r.harmless(t, u) {
				take(&q.linear[i], t)
			}
		}
		q.roots[i] = r.collect(product{whole(1), []factor{u.factor}})
	}
	if len(terms) == 1 || len(r.unused(terms)) < len(terms) {
		return
	}
	if sum, ok := r.decompose(q, maxFill*len(terms)); ok {
		r.replace(terms, sum)
	}
}
