package read

import (
	"strings"
	"unicode"
)

type tokenKind uint8

const (
	tokEOF tokenKind = iota
	tokNewline
	tokName
	tokNumber
	tokSuperscript // a run of raised digits and signs
	tokClose
	tokCloseSquare
	tokSemicolon
	tokHash // the line that parts an OptCE file
	tokOpen // a statement goes on past a line end after this kind and all that follow
	tokOpenSquare
	tokComma
	tokColon
	tokDots
	tokPlus // the operators
	tokMinus
	tokTimes
	tokSlash
	tokCaret
	tokAnd
	tokOr
	tokNot
	tokBang // binds as tightly as in C
	tokIn
	tokLess // the comparisons
	tokLessEq
	tokGreater
	tokGreaterEq
	tokEqual
	tokNotEqual
)

func (k tokenKind) continuesLine() bool { return k >= tokOpen }
func (k tokenKind) isOperator() bool    { return k >= tokPlus }
func (k tokenKind) isComparison() bool  { return k >= tokLess }

// token is a stretch of the source's text.
type token struct {
	kind       tokenKind
	start, end int32
}

// symbol returns the kind of a symbol of one or two characters, or tokEOF.
func symbol(s string) tokenKind {
	switch s {
	case "(", "（":
		return tokOpen
	case ")", "）":
		return tokClose
	case "[":
		return tokOpenSquare
	case "]":
		return tokCloseSquare
	case ",", "，":
		return tokComma
	case ";", "；":
		return tokSemicolon
	case ":":
		return tokColon
	case "..", "…":
		return tokDots
	case "+":
		return tokPlus
	case "-", "−", "–", "‐", "‑":
		return tokMinus
	case "*", "×", "·", "⋅", "∙", "∗":
		return tokTimes
	case "/", "÷", "∕":
		return tokSlash
	case "^", "**":
		return tokCaret
	case "&&", "∧":
		return tokAnd
	case "||", "∨":
		return tokOr
	case "!", "¬":
		return tokBang
	case "∈":
		return tokIn
	case "<":
		return tokLess
	case "<=", "≤", "⩽", "≦":
		return tokLessEq
	case ">":
		return tokGreater
	case ">=", "≥", "⩾", "≧":
		return tokGreaterEq
	case "==", "=":
		return tokEqual
	case "!=", "≠", "<>":
		return tokNotEqual
	case "∞", "√":
		return tokName
	}
	return tokEOF
}

// symbolFix says what to write for a symbol of another language, or returns "".
func symbolFix(s string) string {
	switch s {
	case "<<", ">>":
		return "shifts are written shl(a, n) and shr(a, n)"
	case "=<", "=>":
		return "comparisons are written <= and >=; for 'a implies b' write: not a or b"
	case "//", "/*":
		return "a comment starts with #; for whole division write div(a, b)"
	case "%":
		return "a remainder is written mod(a, b); a comment starts with #"
	case "&":
		return "write 'and' between conditions, or bitand(a, b)"
	case "|":
		return "write 'or' between conditions, abs(x) for |x|, or bitor(a, b)"
	case "{", "}":
		return "group with ( ), and write bounds and lists with [ ]"
	case "\\":
		return "a statement goes on past a line end inside brackets or after an operator"
	case "'":
		return "there is no transposition; write the sum over the elements"
	}
	return ""
}

// wordKind tells the reserved words, in any letter case, from names.
func wordKind(word string) tokenKind {
	switch {
	case strings.EqualFold(word, "and"):
		return tokAnd
	case strings.EqualFold(word, "or"):
		return tokOr
	case strings.EqualFold(word, "not"):
		return tokNot
	case strings.EqualFold(word, "in"):
		return tokIn
	}
	return tokName
}

func isDigit(r rune) bool  { return '0' <= r && r <= '9' }
func isJoiner(r rune) bool { return r == '\u200c' || r == '\u200d' }

func isSpace(r rune) bool {
	return unicode.IsSpace(r) || r == '\u200b' || r == '\u2060' || r == '\ufeff'
}

func startsName(r rune) bool { return r == '_' || unicode.IsLetter(r) }

func continuesName(r rune) bool {
	return startsName(r) || unicode.IsDigit(r) || unicode.IsMark(r) || isJoiner(r) || '₀' <= r && r <= '₉'
}

// lowered returns the plain form of a raised digit or sign, or -1.
func lowered(r rune) rune {
	switch {
	case r == '¹':
		return '1'
	case r == '²' || r == '³':
		return '2' + r - '²'
	case r == '⁰' || '⁴' <= r && r <= '⁹':
		return '0' + r - '⁰'
	case r == '⁻':
		return '-'
	}
	return -1
}
