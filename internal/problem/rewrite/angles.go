package rewrite

import (
	"slices"

	"github.com/cegio/cegio/funcs"
	"github.com/cegio/cegio/internal/num/elementary"
)

// joinAngles applies the cosine's addition theorem, also in the form that turns
// the spherical law of cosines into the haversine formula:
//
//	cos u cos v ± sin u sin v        =  cos(u ∓ v)
//	cos u cos v cos w ± sin u sin v  =  cos(u ∓ v) + cos u cos v (cos w - 1)
//
// On the left, two large terms move against each other, so an interval for a
// short distance on a sphere is wider than the distance. On the right, nothing cancels.
func (b *builder) joinAngles(f form) form {
	if len(f.terms) > shortSum || !slices.ContainsFunc(f.terms, isTwoSines) {
		return f
	}
	r := b.startRewriting(f)
	for i, t := range f.terms {
		if !isTwoSines(t) {
			continue
		}
		u, v := t.node.factors[0].base.args[0], t.node.factors[1].base.args[0]
		for j, other := range f.terms {
			if r.monomials[j].used || other.coef.abs().cmp(t.coef.abs()) != 0 {
				continue
			}
			if joined, ok := b.joinCosines(other.node.factors, u, v, t.coef.div(other.coef)); ok {
				r.replace([]int{i, j}, joined.times(other.coef))
				break
			}
		}
	}
	return r.result()
}

func isTwoSines(t term) bool {
	return len(t.node.factors) == 2 && allCalls(t.node.factors, funcs.Sin())
}

func allCalls(factors []factor, fn funcs.Func) bool {
	return !slices.ContainsFunc(factors, func(f factor) bool { return f.exp != 1 || !f.base.isCall(elementary.Of(fn)) })
}

// joinCosines returns a product plus sign*sin u*sin v, if its factors are cos u,
// cos v and at most one more cosine.
func (b *builder) joinCosines(factors []factor, u, v *node, sign num) (form, bool) {
	if len(factors) < 2 || len(factors) > 3 || !allCalls(factors, funcs.Cos()) {
		return form{}, false
	}
	var pair, rest []factor
	for _, f := range factors {
		if angle := f.base.args[0]; angle == u || angle == v {
			pair = append(pair, f)
		} else {
			rest = append(rest, f)
		}
	}
	if len(pair) != 2 {
		return form{}, false
	}
	joined := b.call(elementary.Of(funcs.Cos()), b.open(u).addTimes(sign.neg(), b.open(v)))
	if rest == nil {
		return joined, true
	}
	return joined.addTimes(whole(1), b.mul(b.collect(product{whole(1), pair}), atom(rest[0].base).plus(whole(-1)))), true
}
