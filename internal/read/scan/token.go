package scan

import (
	"strings"
	"unicode"
)

// Kind says what a token is.
type Kind uint8

// The kinds of token.
const (
	EOF Kind = iota
	Newline
	Name
	Number
	Quoted      // text in double quotes
	Superscript // a run of raised digits and signs
	Close
	CloseSquare
	CloseCurly
	Semicolon
	Hash // the line that parts an OptCE file
	Open // a statement goes on past a line end after this kind and all that follow
	OpenSquare
	OpenCurly
	Comma
	Colon
	Dots
	Plus // the operators
	Minus
	Times
	Slash
	Caret
	And
	Or
	Not
	Bang // binds as tightly as in C
	In
	Less // the comparisons
	LessEq
	Greater
	GreaterEq
	Equal
	NotEqual
)

func (k Kind) continuesLine() bool { return k >= Open }

// IsOperator reports whether the kind joins or negates operands.
func (k Kind) IsOperator() bool { return k >= Plus }

// IsComparison reports whether the kind compares two numbers.
func (k Kind) IsComparison() bool { return k >= Less }

// Token is a stretch of the source's text.
type Token struct {
	Kind       Kind
	Start, End int32
}

// symbol returns the kind of a symbol of one or two characters, or tokEOF.
func symbol(s string) Kind {
	switch s {
	case "(", "（":
		return Open
	case ")", "）":
		return Close
	case "[":
		return OpenSquare
	case "]":
		return CloseSquare
	case "{":
		return OpenCurly
	case "}":
		return CloseCurly
	case ",", "，":
		return Comma
	case ";", "；":
		return Semicolon
	case ":":
		return Colon
	case "..", "…":
		return Dots
	case "+":
		return Plus
	case "-", "−", "–", "‐", "‑":
		return Minus
	case "*", "×", "·", "⋅", "∙", "∗":
		return Times
	case "/", "÷", "∕":
		return Slash
	case "^", "**":
		return Caret
	case "&&", "∧":
		return And
	case "||", "∨":
		return Or
	case "!", "¬":
		return Bang
	case "∈":
		return In
	case "<":
		return Less
	case "<=", "≤", "⩽", "≦":
		return LessEq
	case ">":
		return Greater
	case ">=", "≥", "⩾", "≧":
		return GreaterEq
	case "==", "=":
		return Equal
	case "!=", "≠", "<>":
		return NotEqual
	case "∞", "√":
		return Name
	}
	return EOF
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
	case "\\":
		return "a statement goes on past a line end inside brackets or after an operator"
	case "'", "‘", "’":
		return `text goes in double quotes, "like this"; for a transposition, write the sum over the elements`
	}
	return ""
}

// WordKind tells the reserved words, in any letter case, from names.
func WordKind(word string) Kind {
	switch {
	case strings.EqualFold(word, "and"):
		return And
	case strings.EqualFold(word, "or"):
		return Or
	case strings.EqualFold(word, "not"):
		return Not
	case strings.EqualFold(word, "in"):
		return In
	}
	return Name
}

// IsDigit reports whether r is one of 0 to 9.
func IsDigit(r rune) bool  { return '0' <= r && r <= '9' }
func isJoiner(r rune) bool { return r == '\u200c' || r == '\u200d' }

func isSpace(r rune) bool {
	return unicode.IsSpace(r) || r == '\u200b' || r == '\u2060' || r == '\ufeff'
}

// StartsName reports whether a name may start with r.
func StartsName(r rune) bool { return r == '_' || unicode.IsLetter(r) }

// ContinuesName reports whether r may stand later in a name.
func ContinuesName(r rune) bool {
	return StartsName(r) || unicode.IsDigit(r) || unicode.IsMark(r) || isJoiner(r) || '₀' <= r && r <= '₉'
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
