package lazy

import (
	"cmp"
	"slices"

	"github.com/cegio/cegio/internal/num/sorting"
	"github.com/cegio/cegio/internal/oracle/finite"
)

// term is a product plus an offset. Variables start at 0, so that no offset is larger than the values of its term.
type term struct {
	product
	offset int64
}

func constant(k int64) term { return term{product{0, 1}, k} }

func (t term) times(k int64) term {
	switch {
	case k == 0 || t.view == 0:
		return constant(k * t.offset)
	case k < 0:
		return term{product{t.view ^ 1, -k * t.coef}, k * t.offset}
	}
	return term{product{t.view, k * t.coef}, k * t.offset}
}

func (t term) atLeast(k int64) lit { return lit{t.view, finite.CeilDiv(k-t.offset, t.coef)} }
func (t term) atMost(k int64) lit  { return t.atLeast(k + 1).not() }
func (t term) form() form          { return form{}.plus(1, form{[]product{t.product}, t.offset}) }

// form is a sum of products and an offset.
type form struct {
	terms  []product
	offset int64
}

// plus returns f + k*g, and may reuse the terms of f.
func (f form) plus(k int64, g form) form {
	for _, p := range g.terms {
		if t := (term{product: p}).times(k); t.view != 0 {
			f.terms = append(f.terms, t.product)
		}
	}
	f.offset += k * g.offset
	return f
}

// minus returns the new form f - g + k.
func (f form) minus(g form, k int64) form { return form{offset: k}.plus(1, f).plus(-1, g) }

// merged returns the terms with each variable once, and the negative of the offset.
func (f form) merged() (terms []product, limit int64) {
	sorted := slices.Clone(f.terms)
	sorting.Sort(sorted, func(a, b product) int { return cmp.Compare(a.view, b.view) })
	for _, t := range sorted {
		last := len(terms) - 1
		switch {
		case last < 0 || terms[last].view|1 != t.view|1:
			terms = append(terms, t)
		case terms[last].view == t.view:
			terms[last].coef += t.coef
		case terms[last].coef == t.coef:
			terms = terms[:last]
		case terms[last].coef > t.coef:
			terms[last].coef -= t.coef
		default:
			terms[last] = product{t.view, t.coef - terms[last].coef}
		}
	}
	return terms, -f.offset
}
