package syntax

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/cegio/cegio/internal/read/scan"
)

// Names tells a parser what names mean, so that its hints fit.
type Names interface {
	Known(name string) bool
	IsFunction(name string) bool
}

// likelyFix says what the author may have meant by the next token, which does not fit.
func (p *Parser) likelyFix() string {
	before, next := p.KindAt(p.Next-1), p.Peek()
	afterOperand := before == scan.Name || before == scan.Number || before == scan.Close || before == scan.CloseSquare || before == scan.Superscript
	switch {
	case !afterOperand:
		return ""
	case before == scan.Number && next == scan.Number:
		return "write a number without spaces or separators, such as 1000000.5"
	case next == scan.In && p.KindAt(p.Next+1) == scan.OpenCurly:
		return "list the values where the variable is declared, as in int n in {2, 4, 8}, or write n == 2 or n == 4"
	case next == scan.In:
		return "a range is written as a chain, such as 0 <= x <= 1"
	case next == scan.Comma && p.Dialect == scan.Cegio:
		return "join conditions with 'and', or give each its own statement"
	case next != scan.Name && next != scan.Number && next != scan.Open:
		return ""
	case p.Line(p.Next-1) != p.Line(p.Next):
		return "is a closing bracket, a separator or an operator missing at the end of the line before?"
	}
	return p.neighboursFix()
}

// neighboursFix explains two operands in a row. They are a product only if both can be factors.
func (p *Parser) neighboursFix() string {
	left, right := scan.Clip(p.TextAt(p.Next-1), scan.QuoteReach), scan.Clip(p.TextAt(p.Next), scan.QuoteReach)
	stranger := func(i int) bool { // a single letter is likely an index or a parameter
		name := p.TextAt(i)
		return p.KindAt(i) == scan.Name && !p.Names.Known(name) && !p.Names.IsFunction(name) && utf8.RuneCountInString(name) > 1
	}
	for _, word := range []string{left, right} {
		if fix := foreignWord(strings.ToLower(word)); fix != "" && !p.Names.Known(word) {
			return fix
		}
	}
	switch {
	case p.Names.IsFunction(left):
		return fmt.Sprintf("a function's argument goes in brackets: %s(%s)", left, right)
	case StatementOf(strings.ToLower(right)) != NoStatement && p.KindAt(p.Next+1) != scan.Open && !p.Names.Known(right):
		return "start a new line, or put ; between statements"
	case p.KindAt(p.Next-1) == scan.Number && p.Peek() == scan.Name && !p.Names.Known(right) && slices.Contains(strings.Fields("k M G m u µ μ n p"), right):
		return fmt.Sprintf("write a prefix as an exponent, such as 4.7e3 or 100e-9, and a product with its sign: %s*%s", left, right)
	case p.KindAt(p.Next-1) == scan.Number && stranger(p.Next):
		return fmt.Sprintf("%s is not declared; a number takes no unit, and a comment starts with #", right)
	case stranger(p.Next-1) || stranger(p.Next):
		return fmt.Sprintf("an operator or a comma is missing between %s and %s; a name has no spaces", left, right)
	}
	return fmt.Sprintf("a product needs its sign: %s*%s", left, right)
}

// foreignWord says what to write for a keyword of another language, or returns "".
func foreignWord(word string) string {
	switch word {
	case "xor":
		return "write bitxor(a, b) for numbers, a != b for bools, or if(a, not b, b) for conditions"
	case "mod", "div", "shl", "shr", "bitand", "bitor", "bitxor":
		return fmt.Sprintf("%s is a function: write %[1]s(a, b)", word)
	case "rem", "modulo":
		return "a remainder is written mod(a, b)"
	case "implies":
		return "for 'a implies b' write: not a or b"
	case "iff":
		return "for 'a iff b' write: if(a, b, not b)"
	case "if", "then", "else", "elif", "when", "unless":
		return "a choice is written if(condition, a, b)"
	case "for", "forall", "foreach", "exists", "where":
		return "loops are written sum(i in 1..n, x[i]), all(i in 1..n, x[i] > 0) or any(...), with a filter after the range"
	case "is", "equals":
		return "equality is written a == b"
	case "between":
		return "a range is written as a chain, such as 0 <= x <= 1"
	}
	return ""
}
