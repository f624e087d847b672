package scan

import (
	"fmt"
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
