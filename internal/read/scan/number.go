package scan

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
)

func isHexDigit(r rune) bool { return IsDigit(r) || 'a' <= r && r <= 'f' || 'A' <= r && r <= 'F' }

func isHex(s string) bool {
	return len(s) > 2 && s[0] == '0' && (s[1] == 'x' || s[1] == 'X') && isHexDigit(rune(s[2]))
}

// numberLength returns the length of the number at the start of s.
func numberLength(s string) int {
	if isHex(s) {
		return 2 + Span(s[2:], isHexDigit)
	}
	if len(s) > 2 && s[0] == '0' && (s[1] == 'b' || s[1] == 'B') && IsDigit(rune(s[2])) {
		return 2 + Span(s[2:], IsDigit)
	}
	n := Span(s, IsDigit)
	if strings.HasPrefix(s[n:], ".") && !strings.HasPrefix(s[n:], "..") {
		n += 1 + Span(s[n+1:], IsDigit)
	}
	if n == len(s) || s[n] != 'e' && s[n] != 'E' {
		return n
	}
	exponent := s[n+1:]
	for _, sign := range []string{"+", "-", "−", "–"} {
		if rest, ok := strings.CutPrefix(exponent, sign); ok {
			exponent = rest
			break
		}
	}
	if digits := Span(exponent, IsDigit); digits > 0 {
		return len(s) - len(exponent) + digits
	}
	return n
}

// NumberValue returns the exact value of a number's token, or of a run of superscripts.
func NumberValue(text string) (*big.Rat, error) {
	if len(text) > maxDigits {
		return nil, fmt.Errorf("this number is too long: the limit is %d characters", maxDigits)
	}
	if bits, ok := strings.CutPrefix(text, "#"); ok {
		return doubleValue(bits)
	}
	text = strings.Map(plainDigit, text)
	if i := strings.IndexAny(text, "eE"); i >= 0 && !isHex(text) {
		if e, err := strconv.Atoi(text[i+1:]); err != nil || e > MaxDecimalExponent || e < -MaxDecimalExponent {
			return nil, fmt.Errorf("this number's exponent is too large: the limit is %d", MaxDecimalExponent)
		}
	}
	v, ok := new(big.Rat).SetString(text)
	if !ok {
		return nil, fmt.Errorf("%q is not a number", Clip(text, QuoteReach))
	}
	return v, nil
}

func plainDigit(r rune) rune {
	switch {
	case r == '−' || r == '–':
		return '-'
	case lowered(r) >= 0:
		return lowered(r)
	}
	return r
}

// doubleValue returns the IEEE 754 double that has the given bits, in hexadecimal.
// Ibex takes no sign bit there, and writes a minus before the number.
func doubleValue(hex string) (*big.Rat, error) {
	bits, err := strconv.ParseUint(hex, 16, 63)
	if v := new(big.Rat).SetFloat64(math.Float64frombits(bits)); err == nil && v != nil {
		return v, nil
	}
	return nil, fmt.Errorf("#%s is not the bits of a finite double without a sign", Clip(hex, QuoteReach))
}
