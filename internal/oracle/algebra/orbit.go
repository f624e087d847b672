package algebra

import (
	"math/big"

	"github.com/cegio/cegio/internal/num/rational"
)

// orbit returns the span of a whole form modulo m. If the form is a*x + b for one
// atom x with fewer than m values, the span is exact, and a search by halves
// then finds the one input in billions on which a truncation drops most.
func (p *pass) orbit(form poly, m *big.Rat) span {
	one, b := rational.Int(1), new(big.Rat)
	all := span{new(big.Rat), rational.Sub(m, one)}
	if len(form) > 0 && form[0].of == (monomial{}) {
		b, form = form[0].coef, form[1:]
	}
	if len(form) != 1 || form[0].of[1] != 0 || !form[0].coef.IsInt() || !b.IsInt() {
		return all
	}
	a, x := form[0].coef, p.atoms[form[0].of[0]]
	count := rational.Add(rational.Sub(x.hi, x.lo), one)
	if !x.whole || !x.lo.IsInt() || !count.IsInt() || count.Cmp(m) >= 0 {
		return all
	}
	p.spend(count.Num().BitLen())
	b = rational.Add(b, rational.Mul(a, x.lo))
	least := leastResidue(count.Num(), m.Num(), a.Num(), b.Num())
	shortfall := leastResidue(count.Num(), m.Num(), rational.Neg(a).Num(), rational.Sub(all.hi, b).Num())
	return span{rational.Of(least), rational.Sub(all.hi, rational.Of(shortfall))}
}

// leastResidue returns the least of (a*k + b) mod m for k from 0 to n - 1, where n > 0.
// A rising sequence is least at its start or right after a wrap. The values
// after the wraps are such a sequence modulo a, as in Euclid's algorithm.
func leastResidue(n, m, a, b *big.Int) *big.Int {
	a, b = new(big.Int).Mod(a, m), new(big.Int).Mod(b, m)
	last := new(big.Int).Sub(n, big.NewInt(1))
	last.Mul(last, a).Add(last, b)
	if new(big.Int).Lsh(a, 1).Cmp(m) > 0 { // backwards it rises more slowly
		return leastResidue(n, m, a.Neg(a), last)
	}
	wraps := last.Quo(last, m)
	if wraps.Sign() == 0 {
		return b
	}
	if later := leastResidue(wraps, a, new(big.Int).Neg(m), new(big.Int).Sub(b, m)); later.Cmp(b) < 0 {
		return later
	}
	return b
}
