package rewrite

import (
	"cmp"
	"slices"

	"github.com/cegio/cegio/internal/num/sorting"
)

// factorOut applies a*c + b*c = (a + b)*c wherever c then occurs less often.
func (b *builder) factorOut(f form) form {
	if !slices.ContainsFunc(f.terms, func(t term) bool { return t.node.factors != nil }) {
		return f
	}
	r := b.startRewriting(f)
	holders := map[factor][]int{}
	var common []factor
	for i, m := range r.monomials {
		for j, c := range m.varying {
			if j > 0 && c == m.varying[j-1] {
				continue // two powers too high to merge, which are still one term
			}
			// Products of bits are best left apart: each is one gate, with an exact linear hull.
			if c.base.isBit() && len(m.varying) > 1 {
				continue
			}
			if holders[c] = append(holders[c], i); len(holders[c]) == 2 {
				common = append(common, c)
			}
		}
	}
	sorting.Stable(common, func(c, d factor) int { return cmp.Compare(len(holders[d]), len(holders[c])) })
	for _, c := range common {
		if terms := r.unused(holders[c]); len(terms) > 1 && !r.stopped() {
			r.replace(terms, r.timesFactor(r.cofactor(terms, c), c))
		}
	}
	r.factorTrinomial()
	return r.result()
}

// factorTrinomial rewrites a*x^(n+2) + b*x^(n+1) + c*x^n, if that is the whole
// sum, as x^n times a quadratic, whose square can then be completed.
func (r *rewriting) factorTrinomial() {
	if len(r.monomials) != 3 || r.changed {
		return
	}
	var powers []factor
	for _, m := range r.monomials {
		if len(m.varying) != 1 || m.varying[0].base != r.monomials[0].varying[0].base {
			return
		}
		powers = append(powers, m.varying[0])
	}
	sorting.Sort(powers, func(c, d factor) int { return cmp.Compare(c.exp, d.exp) })
	if step := powers[1].exp - powers[0].exp; powers[0].exp < 1 || step%2 == 0 || powers[2].exp-powers[1].exp != step {
		return
	}
	all := []int{0, 1, 2}
	r.replace(all, r.timesFactor(r.cofactor(all, powers[0]), powers[0]))
}

// cofactor returns the sum of some terms, each divided by a factor that it has.
func (r *rewriting) cofactor(indices []int, c factor) form {
	var sum accumulator
	for _, i := range indices {
		m := r.monomials[i]
		sum.add(whole(1), r.collect(product{m.coef, slices.Concat(m.fixed, m.varying, []factor{{c.base, -c.exp}})}))
	}
	return sum.form()
}

func (b *builder) timesFactor(f form, c factor) form {
	p := product{whole(1), []factor{c}}
	b.include(&p, f, 1)
	return b.collect(p)
}
