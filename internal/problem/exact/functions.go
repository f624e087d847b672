package exact

import (
	"math"
	"math/big"
	"strconv"

	"github.com/cegio/cegio/funcs"
	"github.com/cegio/cegio/internal/num/elementary"
	"github.com/cegio/cegio/internal/num/polar"
	"github.com/cegio/cegio/internal/num/precise"
	"github.com/cegio/cegio/internal/num/rational"
)

func (m *machine) call(f elementary.Func, a number) (number, error) {
	a, err := m.admit(f, a)
	if err != nil {
		return a, err
	}
	if a.rat != nil {
		if y := f.Exact(a.rat); y != nil {
			return ofRat(y), nil
		}
	}
	x := m.enclose(a)
	y := derived(f.Precise(x), a, a)
	y.limit = m.noteCall(f, x, y.near)
	return y, nil
}

// admit checks that a is in f's domain. If a ties with its edge, it returns the edge.
func (m *machine) admit(f elementary.Func, a number) (number, error) {
	switch f.Domain() {
	case elementary.Everywhere:
		return a, nil
	case elementary.OffPoles:
		if a.rat != nil {
			return a, nil // every pole is irrational
		}
		sign, err := m.sign(derived(elementary.Of(funcs.Cos()).Precise(a.near), a, a))
		if sign == 0 && err == nil {
			err = UndefinedError(f.Name() + " at a pole")
		}
		return a, err
	}
	span := f.Domain().Span()
	for i, end := range [...]float64{span.Lo, span.Hi} {
		if math.IsInf(end, 0) {
			continue
		}
		edge := ofRat(rational.Int(int64(end)))
		order, err := m.compare(a, edge)
		switch inward := order * (1 - 2*i); {
		case err != nil:
			return a, err
		case inward < 0 || inward == 0 && f.Domain().Open():
			return a, UndefinedError(f.Name() + " of " + outsider(int(end), order))
		case inward == 0:
			return edge, nil
		}
	}
	return a, nil
}

// outsider describes a number that is below, at or above an edge, as order is -1, 0 or 1.
func outsider(edge, order int) string {
	if edge == 0 {
		return [...]string{"a negative number", "zero"}[order+1]
	}
	return [...]string{"a number below ", "", "a number above "}[order+1] + strconv.Itoa(edge)
}

// angle returns atan2(y, x). A y that ties with 0 is on the x axis.
func (m *machine) angle(y, x number) (number, error) {
	switch sign, err := m.sign(y); {
	case err != nil:
		return y, err
	case sign != 0:
		return derived(polar.Precise(m.enclose(y), m.enclose(x), sign), y, x), nil
	}
	sign, err := m.sign(x)
	if sign < 0 {
		return number{near: precise.Pi(m.bits)}, err
	}
	return ofRat(zero), err
}

// hypot returns sqrt(a^2 + b^2).
func (m *machine) hypot(a, b number) (number, error) {
	a, b = a.abs(), b.abs()
	return m.call(elementary.Of(funcs.Sqrt()), m.add(m.mul(a, a), m.mul(b, b)))
}

const errZeroBase = UndefinedError("zero to a negative power")

// power returns a^n.
func (m *machine) power(a number, n *big.Int) (number, error) {
	switch n.Sign() {
	case 0:
		return ofRat(one), nil
	case -1:
		inverse, err := m.div(ofRat(one), a)
		if why, _ := reason(err); why != "" {
			return a, errZeroBase
		} else if err != nil {
			return a, err
		}
		return m.power(inverse, new(big.Int).Neg(n))
	}
	if a.rat != nil {
		if p := exactPower(a.rat, n); p != nil {
			return ofRat(p), nil
		}
		a = number{near: m.enclose(a), oversize: true}
	}
	if n.IsInt64() {
		return derived(a.near.Pow(n), a, a), nil
	}
	// Squaring would take as many steps as n has bits.
	size := expLog(a.near.Abs(), precise.FromInt(n, m.bits))
	if a.near.Sign() < 0 && n.Bit(0) == 1 {
		size = size.Neg()
	}
	return derived(size, a, a), nil
}

// exactPower returns r^n for n > 0, or nil if that is too long.
func exactPower(r *big.Rat, n *big.Int) *big.Rat {
	length, limit := bitLimit(r)
	if length <= 1 { // 0, 1 or -1
		n = big.NewInt(2 - int64(n.Bit(0)))
	}
	if !n.IsInt64() || n.Int64() > int64(limit/max(length-1, 1)) {
		return nil
	}
	// Powers of coprime numbers are coprime, so there is nothing to reduce.
	p := new(big.Rat).SetInt64(1)
	p.Num().Exp(r.Num(), n, nil)
	if !r.IsInt() {
		p.Denom().Exp(r.Denom(), n, nil)
	}
	return p
}

// expLog encloses a^b for a > 0.
func expLog(a, b precise.Interval) precise.Interval {
	return elementary.Of(funcs.Exp()).Precise(b.Mul(elementary.Of(funcs.Log()).Precise(a)))
}

// pow returns a^b.
func (m *machine) pow(a, b number) (number, error) {
	if b.rat != nil && b.rat.IsInt() {
		return m.power(a, b.rat.Num())
	}
	switch sign, err := m.sign(a); {
	case err != nil:
		return a, err
	case sign == 0:
		sign, err := m.sign(b)
		if sign < 0 {
			err = errZeroBase
		}
		return truth(sign == 0), err
	case sign < 0:
		n, err := m.whole(b, "a negative number to a power that is not whole")
		if err != nil {
			return a, err
		}
		return m.power(a, n)
	case a.rat != nil && a.rat.Cmp(one) == 0:
		return a, nil
	case a.rat != nil && b.rat != nil && b.rat.Denom().Cmp(big.NewInt(maxWholeBits)) <= 0:
		if root := rational.Root(a.rat, int(b.rat.Denom().Int64())); root != nil {
			return m.power(ofRat(root), b.rat.Num())
		}
	}
	return derived(expLog(m.enclose(a), m.enclose(b)), a, b), nil
}
