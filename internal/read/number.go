package read

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"
)

func isHexDigit(r rune) bool { return isDigit(r) || 'a' <= r && r <= 'f' || 'A' <= r && r <= 'F' }

func isHex(s string) bool {
	return len(s) > 2 && s[0] == '0' && (s[1] == 'x' || s[1] == 'X') && isHexDigit(rune(s[2]))
}

// numberLength returns the length of the number at the start of s.
func numberLength(s string) int {
	if isHex(s) {
		return 2 + span(s[2:], isHexDigit)
	}
	n := span(s, isDigit)
	if strings.HasPrefix(s[n:], ".") && !strings.HasPrefix(s[n:], "..") {
		n += 1 + span(s[n+1:], isDigit)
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
	if digits := span(exponent, isDigit); digits > 0 {
		return len(s) - len(exponent) + digits
	}
	return n
}

// numberValue returns the exact value of a number's token, or of a run of superscripts.
func numberValue(text string) (*big.Rat, error) {
	if len(text) > maxDigits {
		return nil, fmt.Errorf("this number is too long: the limit is %d characters", maxDigits)
	}
	text = strings.Map(plainDigit, text)
	if i := strings.IndexAny(text, "eE"); i >= 0 && !isHex(text) {
		if e, err := strconv.Atoi(text[i+1:]); err != nil || e > maxDecimalExponent || e < -maxDecimalExponent {
			return nil, fmt.Errorf("this number's exponent is too large: the limit is %d", maxDecimalExponent)
		}
	}
	v, ok := new(big.Rat).SetString(text)
	if !ok {
		return nil, fmt.Errorf("%q is not a number", clip(text, quoteReach))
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
