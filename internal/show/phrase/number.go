package phrase

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/cegio/cegio/internal/num/rational"
)

// Number rewrites a decimal in scientific notation if it is very small, or ends in many zeros. It drops no digit.
func Number(decimal string) string { return Rounded(decimal, len(decimal), big.ToNearestAway) }

// Rounded is Number, and cuts what it rewrites to so many significant digits.
func Rounded(decimal string, digits int, mode big.RoundingMode) string {
	sign, unsigned := "", decimal
	if rest, ok := strings.CutPrefix(decimal, "-"); ok {
		sign, unsigned = "-", rest
	}
	whole, fraction, _ := strings.Cut(unsigned, ".")
	padded := strings.TrimLeft(whole+fraction, "0")
	mantissa, exponent := strings.TrimRight(padded, "0"), len(padded)-len(fraction)-1
	const smallest, largest, manyZeros = -5, 15, 4
	if mantissa == "" || exponent > smallest && (exponent < largest || fraction != "" || len(whole)-min(digits, len(mantissa)) < manyZeros) {
		return decimal
	}
	if len(mantissa) > digits {
		kept, _ := new(big.Int).SetString(mantissa[:digits], 10)
		if mode == big.ToNearestAway && mantissa[digits] >= '5' || mode != big.ToNearestAway && (mode == big.ToNegativeInf) == (sign == "-") {
			kept.Add(kept, big.NewInt(1))
		}
		mantissa, exponent = strings.TrimRight(kept.String(), "0"), exponent+len(kept.String())-digits
	}
	return fmt.Sprintf("%s%se%d", sign, strings.TrimSuffix(mantissa[:1]+"."+mantissa[1:], "."), exponent)
}

// Digits returns how many significant digits of a value mean something, given a bound on the optimum, which may be nil.
func Digits(value, bound *big.Rat) int {
	const least, all = 3, 1 << 20
	if bound == nil || value.Cmp(bound) == 0 {
		return all
	}
	gap := rational.Sub(value, bound)
	return max(least, 2+(rational.Log2(rational.Max(rational.Abs(value), rational.Abs(bound)))-rational.Log2(gap))*3/10)
}

// Bound is Rounded, away from the optimum.
func Bound(decimal string, digits int, maximize bool) string {
	if maximize {
		return Rounded(decimal, digits, big.ToPositiveInf)
	}
	return Rounded(decimal, digits, big.ToNegativeInf)
}
