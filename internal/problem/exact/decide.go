package exact

import (
	"math/big"

	"github.com/cegio/cegio/internal/num/precise"
	"github.com/cegio/cegio/internal/problem/expr"
)

const (
	// tieBits is how far two irrational sides must agree to count as equal.
	tieBits = 256
	// zeroTieBits is the precision spent on two sides that may both be 0, and
	// so have no size to measure their difference by.
	zeroTieBits = 640
)

// compare returns the sign of a - b, where a tie counts as 0.
func (m *machine) compare(a, b number) (int, error) {
	if a.rat != nil && b.rat != nil {
		if a.rat.IsInt() && b.rat.IsInt() {
			return a.rat.Num().Cmp(b.rat.Num()), nil
		}
		return a.rat.Cmp(b.rat), nil
	}
	x, y := m.enclose(a), m.enclose(b)
	d := x.Sub(y)
	switch {
	case d.Sign() != 0:
		return d.Sign(), nil
	case a.limit != nil && b.rat != nil && a.limit.excludes(b.rat):
		return a.limit.side, nil
	case b.limit != nil && a.rat != nil && b.limit.excludes(a.rat):
		return -b.limit.side, nil
	case !d.Known():
		return 0, errImprecise
	case d.WidthExp() == -precise.MaxExp:
		return 0, nil
	case !a.oversize && !b.oversize && m.ties(d.WidthExp(), max(x.MigExp(), y.MigExp())):
		m.tied = true
		return 0, nil
	}
	return 0, errImprecise
}

// ties reports whether sides of size 2^size that are within 2^width of each
// other count as equal. They must be close both absolutely, so that huge terms
// cannot hide a difference, and relatively, so that small sides are not all
// alike. Once there are no more bits to try, either will do.
func (m *machine) ties(width, size int64) bool {
	absolute, relative := width <= -m.tieBits(), width <= size-m.tieBits()
	switch {
	case size == -precise.MaxExp:
		return absolute && m.bits >= zeroTieBits
	case m.bits >= maxBits:
		return absolute || relative
	}
	return absolute && relative
}

func (m *machine) sign(a number) (int, error) {
	if a.rat != nil {
		return a.rat.Sign(), nil
	}
	if sign := a.near.Sign(); sign != 0 {
		return sign, nil
	}
	return m.compare(a, ofRat(zero))
}

// relate decides a comparison.
func (m *machine) relate(n *expr.Node, a, b number) (bool, error) {
	order, err := m.compare(a, b)
	switch {
	case err != nil:
		return false, err
	case n.Op == expr.Less:
		return order < 0, nil
	case n.Op == expr.NotEqual:
		return order != 0, nil
	case order == 0 || order < 0 && n.Op == expr.LessEq:
		return true, nil
	case n.Value == nil:
		return false, nil
	}
	return m.withinSlack(m.add(a, b.neg()).abs(), n.Value)
}

// withinSlack decides a comparison that misses by a gap, and notes the gap.
func (m *machine) withinSlack(gap number, slack *big.Rat) (bool, error) {
	if order, err := m.compare(gap, ofRat(slack)); order > 0 || err != nil {
		return false, err
	}
	v, err := gap.value(m.tieBits())
	if err != nil {
		return false, err
	}
	if v.Hi.Cmp(slack) > 0 {
		v.Hi = slack
	}
	if v.Hi.Cmp(m.violation) > 0 {
		m.violation = v.Hi
	}
	return true, nil
}

// split returns a rounded down, and whether that is a itself.
func (m *machine) split(a number) (floor *big.Int, whole bool, err error) {
	switch {
	case a.rat != nil && a.rat.IsInt():
		return a.rat.Num(), true, nil
	case a.rat != nil:
		return new(big.Int).Div(a.rat.Num(), a.rat.Denom()), false, nil
	case a.near.Known() && a.near.MigExp() > maxWholeBits:
		return nil, false, ErrTooLarge
	case !a.near.Known() || a.near.WidthExp() >= 0 || a.near.MagExp() > maxWholeBits:
		return nil, false, errImprecise
	}
	// Being narrower than 1, the interval holds no whole number but perhaps n.
	_, n := a.near.Floor()
	order, err := m.compare(a, wholeNumber(n))
	if order < 0 {
		n.Sub(n, one.Num())
	}
	return n, order == 0, err
}

func (m *machine) floor(a number) (*big.Int, error) {
	if a.oversize && a.near.Known() && a.near.MagExp() <= maxWholeBits {
		// Such a number may not tie, but its floor is often plain all the same.
		if lo, hi := a.near.Floor(); lo.Cmp(hi) == 0 {
			return lo, nil
		}
	}
	n, _, err := m.split(a)
	return n, err
}

func (m *machine) ceil(a number) (*big.Int, error) {
	n, err := m.floor(a.neg())
	if err != nil {
		return nil, err
	}
	return new(big.Int).Neg(n), nil
}

func (m *machine) round(a number) (*big.Int, error) {
	n, err := m.floor(m.add(a.abs(), ofRat(big.NewRat(1, 2))))
	if err != nil || n.Sign() == 0 {
		return n, err
	}
	sign, err := m.sign(a)
	return new(big.Int).Mul(n, big.NewInt(int64(sign))), err
}

func (m *machine) quot(a, b number) (*big.Int, error) {
	q, err := m.div(a, b)
	if err != nil {
		return nil, err
	}
	return m.floor(q)
}

func (m *machine) mod(a, b number) (number, error) {
	q, err := m.div(a, b)
	if err != nil {
		return q, err
	}
	n, whole, err := m.split(q)
	if whole || err != nil {
		return ofRat(zero), err
	}
	return m.add(a, m.mul(b, wholeNumber(n)).neg()), nil
}
