package exact

import (
	"math/big"
	"strings"
)

const (
	// goodBits is the least accuracy of a Value: over 22 digits.
	goodBits = 75
	// smallestExp bounds the size of a Value's ends. Anything smaller than
	// 2^smallestExp is only said to be within 2^-tieBits of 0.
	smallestExp = -4000
	// shortDigits is the most significant digits that a decimal is written
	// with exactly, and roundedDigits how many any other fraction gets.
	shortDigits   = 40
	roundedDigits = 17
)

// Value is a real number from Lo to Hi, which are for reading only. They agree
// to 22 significant digits, or are both within 2^-256 of 0.
type Value struct{ Lo, Hi *big.Rat }

// IsExact reports whether the number is known exactly. Lo and Hi are then one pointer.
func (v Value) IsExact() bool { return v.Lo == v.Hi }

// Compare returns -1 if a is below b, 1 if it is above, and 0 if they overlap.
func Compare(a, b Value) int {
	switch {
	case a.Hi.Cmp(b.Lo) < 0:
		return -1
	case a.Lo.Cmp(b.Hi) > 0:
		return 1
	}
	return 0
}

// value returns a as a Value, if it is precise enough. One within 2^-zeroBits of 0 may pass for that.
func (a number) value(zeroBits int64) (Value, error) {
	x := a.near
	var fraction int
	switch {
	case a.rat != nil:
		return Value{a.rat, a.rat}, nil
	case !x.Known():
		return Value{}, errImprecise
	case x.MigExp() > maxWholeBits:
		return Value{}, ErrTooLarge
	case x.MagExp() < smallestExp, x.MagExp() <= -zeroBits && x.Sign() == 0:
		fraction = tieBits
	case x.Sign() != 0 && x.WidthExp() <= x.MigExp()-goodBits:
		fraction = -smallestExp + tieBits
	default:
		return Value{}, errImprecise
	}
	lo, hi := x.Rats(fraction)
	if lo.Cmp(hi) == 0 {
		hi = lo
	}
	return Value{lo, hi}, nil
}

// String writes the number as Format does, with 17 significant digits if it is
// not exact, and as 0 if it cannot be told from 0.
func (v Value) String() string {
	switch {
	case v.IsExact():
		return Format(v.Lo)
	case v.Lo.Sign() != v.Hi.Sign():
		return "0"
	}
	text, _ := decimal(v.Lo, roundedDigits, big.ToNearestAway)
	return text
}

// Format writes r in full decimal, never with an exponent: exactly if it is
// whole or has at most 40 significant digits, and else rounded to 17.
func Format(r *big.Rat) string { return format(r, big.ToNearestAway) }

// FormatDown is Format, but rounds down.
func FormatDown(r *big.Rat) string { return format(r, big.ToNegativeInf) }

// FormatUp is Format, but rounds up.
func FormatUp(r *big.Rat) string { return format(r, big.ToPositiveInf) }

func format(r *big.Rat, mode big.RoundingMode) string {
	if r.IsInt() {
		return r.Num().String()
	}
	text, exact := decimal(r, shortDigits, mode)
	if !exact {
		text, _ = decimal(r, roundedDigits, mode)
	}
	return text
}

// decimal writes r, which is not 0, to so many significant digits.
func decimal(r *big.Rat, digits int, mode big.RoundingMode) (text string, exact bool) {
	places := digits - wholeDigits(r)
	num, den := scaled(r, places)
	n, rest := num.QuoRem(num, den, new(big.Int))
	exact = rest.Sign() == 0
	away := !exact && (mode == big.ToNegativeInf) == (r.Sign() < 0)
	if mode == big.ToNearestAway {
		away = rest.Lsh(rest, 1).Cmp(den) >= 0
	}
	if away {
		n.Add(n, one.Num())
	}
	if text = placePoint(n.String(), places); r.Sign() < 0 {
		text = "-" + text
	}
	return text, exact
}

// wholeDigits returns the n for which 10^(n-1) <= |r| < 10^n.
func wholeDigits(r *big.Rat) int {
	const digitsPerBit = 0.3010299956639812
	n := int(float64(r.Num().BitLen()-r.Denom().BitLen())*digitsPerBit) - 1 // not too high
	for {
		if num, den := scaled(r, -n); num.Cmp(den) < 0 {
			return n
		}
		n++
	}
}

// scaled returns |r| * 10^places as a fraction.
func scaled(r *big.Rat, places int) (num, den *big.Int) {
	num, den = powerOfTen(max(places, 0)), powerOfTen(max(-places, 0))
	return num.Abs(num.Mul(num, r.Num())), den.Mul(den, r.Denom())
}

func powerOfTen(n int) *big.Int { return new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(n)), nil) }

// placePoint writes digits/10^places, without trailing zeros after the point.
func placePoint(digits string, places int) string {
	if places <= 0 {
		return digits + strings.Repeat("0", -places)
	}
	digits = strings.Repeat("0", max(places+1-len(digits), 0)) + digits
	point := len(digits) - places
	return strings.TrimSuffix(digits[:point]+"."+strings.TrimRight(digits[point:], "0"), ".")
}
