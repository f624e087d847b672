package sheet

import (
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/width"

	"github.com/cegio/cegio/internal/read/scan"
)

// readNumber returns a cell's number in plain form, if it is one with the given
// decimal mark. Its whole part may be in groups of three, as in 1.234,5 or 1 234.5.
func readNumber(text string, mark byte) (plain string, ok bool) {
	sign, text := cutSign(width.Fold.String(text))
	exponent := ""
	if i := strings.IndexAny(text, "eE"); i >= 0 {
		sign, digits := cutSign(text[i+1:])
		if digits == "" || !allDigits(digits) {
			return "", false
		}
		text, exponent = text[:i], "e"+sign+digits
	}
	whole, fraction, _ := strings.Cut(text, string(mark))
	if !allDigits(whole) && exponent == "" {
		whole = ungroup(whole)
	}
	if !allDigits(whole) || !allDigits(fraction) || whole+fraction == "" {
		return "", false
	}
	if fraction != "" {
		fraction = "." + fraction
	}
	return sign + whole + fraction + exponent, true
}

func cutSign(text string) (sign, rest string) {
	for _, minus := range []string{"-", "−", "–"} {
		if rest, ok := strings.CutPrefix(text, minus); ok {
			return "-", rest
		}
	}
	return "", strings.TrimPrefix(text, "+")
}

func allDigits(text string) bool { return scan.Span(text, scan.IsDigit) == len(text) }

// ungroup takes the thousands separators out. It returns any other text as it is.
func ungroup(text string) string {
	lead := scan.Span(text, scan.IsDigit)
	separator, _ := utf8.DecodeRuneInString(text[lead:])
	if lead == 0 || lead > 3 || text[0] == '0' || !strings.ContainsRune(".,'’ \u00a0\u202f\u2009", separator) {
		return text
	}
	groups := strings.Split(text, string(separator))
	if slices.ContainsFunc(groups[1:], func(group string) bool { return len(group) != 3 }) {
		return text
	}
	return strings.Join(groups, "")
}

func looksNumeric(text string) bool {
	_, point := readNumber(text, '.')
	_, comma := readNumber(text, ',')
	return point || comma
}

// onlyMark returns the one decimal mark with which a cell is a number, or 0.
func onlyMark(text string) byte {
	_, point := readNumber(text, '.')
	switch _, comma := readNumber(text, ','); {
	case point && !comma:
		return '.'
	case comma && !point:
		return ','
	}
	return 0
}
