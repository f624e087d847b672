package rewrite

import (
	"cmp"
	"slices"

	"github.com/cegio/cegio/internal/num/sorting"

	"github.com/cegio/cegio/internal/problem/expr"
)

// shape rewrites a sum so that its variables occur less often, since interval
// arithmetic is exact where each occurs once. It reports whether it changed f.
func (b *builder) shape(f form) (shaped form, changed bool) {
	if len(f.terms) < 2 || !slices.ContainsFunc(f.terms, isNonlinear) || b.depth == maxDepth || !b.spend(len(f.terms)) {
		return f, false
	}
	b.depth++
	shaped = b.factorOut(b.groupByVariable(b.completeSquares(b.reduceSquares(b.joinAngles(f)))))
	b.depth--
	return shaped, !slices.Equal(shaped.terms, f.terms)
}

func isNonlinear(t term) bool {
	return t.node.op != expr.Var && t.node.only != noVariable && !t.node.op.IsCondition()
}

// groupByVariable puts the terms in one and the same variable under a node of
// their own, whose range can then be found by a search in one dimension.
func (b *builder) groupByVariable(f form) form {
	all := noVariable
	for _, t := range f.terms {
		all = joinVariables(all, t.node.only)
	}
	if all != manyVariables {
		return f
	}
	terms := slices.Clone(f.terms)
	sorting.Stable(terms, func(s, t term) int { return cmp.Compare(s.node.only, t.node.only) })
	grouped := accumulator{constant: f.constant}
	for len(terms) > 0 {
		only, n := terms[0].node.only, 1
		for n < len(terms) && terms[n].node.only == only {
			n++
		}
		run := form{terms: terms[:n:n]}
		terms = terms[n:]
		if only < 0 || n == 1 || b.stopped() || !slices.ContainsFunc(run.terms, isNonlinear) {
			grouped.add(whole(1), run)
			continue
		}
		scale, node := b.share(run, 1, b.seal)
		grouped.terms = append(grouped.terms, term{scale, node})
	}
	return grouped.form()
}

// A monomial is a term seen as a product.
type monomial struct {
	coef    num
	fixed   []factor // the irrational constants
	varying []factor
	used    bool // it is part of a rewrite
}

// A rewriting is a sum of which some terms are being replaced.
type rewriting struct {
	*builder
	original  form
	monomials []monomial // one for each term of the original
	added     accumulator
	changed   bool
}

func (b *builder) startRewriting(f form) *rewriting {
	r := &rewriting{builder: b, original: f, monomials: make([]monomial, len(f.terms))}
	lone := make([]factor, len(f.terms))
	for i, t := range f.terms {
		t = t.atAuthorsScale()
		factors := t.node.factors
		if factors == nil {
			lone[i] = factor{t.node, 1}
			factors = lone[i : i+1]
		}
		m := monomial{coef: t.coef, varying: factors}
		if slices.ContainsFunc(factors, isFixed) {
			m.fixed = slices.DeleteFunc(slices.Clone(factors), func(f factor) bool { return !isFixed(f) })
			m.varying = slices.DeleteFunc(slices.Clone(factors), isFixed)
		}
		r.monomials[i] = m
	}
	return r
}

func isFixed(f factor) bool { return f.base.only == noVariable }

// replace puts f in the place of the terms with the given indices.
func (r *rewriting) replace(indices []int, f form) {
	for _, i := range indices {
		r.monomials[i].used = true
	}
	r.added.add(whole(1), f)
	r.changed = true
}

// unused returns those of the indices whose terms are still in place.
func (r *rewriting) unused(indices []int) []int {
	return slices.DeleteFunc(slices.Clone(indices), func(i int) bool { return r.monomials[i].used })
}

func (r *rewriting) result() form {
	if !r.changed {
		return r.original
	}
	for i, t := range r.original.terms {
		if !r.monomials[i].used {
			r.added.terms = append(r.added.terms, t)
		}
	}
	return r.added.form().plus(r.original.constant)
}

// coefficient returns the constant part of a term, rational or not.
func (r *rewriting) coefficient(i int) form {
	m := r.monomials[i]
	return r.collect(product{m.coef, slices.Clone(m.fixed)})
}
