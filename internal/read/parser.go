package read

import (
	"fmt"
	"strings"
)

// quoteReach is how many characters of the source a message quotes.
const quoteReach = 40

// parser walks over the tokens of a source.
type parser struct {
	*source
	format    Format
	tokens    []token
	next      int // the token to be read
	nesting   int
	outermost int // the first token of the whole expression being read

	lineOffset, lineCount int // where line last counted to
}

func (p *parser) peek() tokenKind { return p.kindAt(p.next) }

func (p *parser) kindAt(i int) tokenKind {
	if i < 0 || i >= len(p.tokens) {
		return tokEOF
	}
	return p.tokens[i].kind
}

func (p *parser) textAt(i int) string { return p.text[p.tokens[i].start:p.tokens[i].end] }

// word returns the next token in lower case if it is a name, and else "".
func (p *parser) word() string {
	if p.peek() != tokName {
		return ""
	}
	return strings.ToLower(p.textAt(p.next))
}

func (p *parser) accept(kind tokenKind) bool {
	if p.peek() != kind {
		return false
	}
	p.next++
	return true
}

func (p *parser) acceptWord(word string) bool { return p.word() == word && p.accept(tokName) }

func (p *parser) expect(kind tokenKind, what string) {
	if !p.accept(kind) {
		p.unexpected(what)
	}
}

// skipBreaks passes over line ends and semicolons.
func (p *parser) skipBreaks() {
	for p.peek() == tokNewline || p.peek() == tokSemicolon {
		p.next++
	}
}

// endStatement checks that nothing more follows on the line.
func (p *parser) endStatement() {
	if kind := p.peek(); kind != tokNewline && kind != tokSemicolon && kind != tokEOF {
		p.unexpected("the end of the statement")
	}
	p.skipBreaks()
}

// line returns a token's line, counting on from the last one asked for.
func (p *parser) line(i int) int {
	offset := int(p.tokens[i].start)
	if offset < p.lineOffset {
		p.lineCount -= strings.Count(p.text[offset:p.lineOffset], "\n")
	} else {
		p.lineCount += strings.Count(p.text[p.lineOffset:offset], "\n")
	}
	p.lineOffset = offset
	return p.lineCount + 1
}

// written returns a tree's text on one line, without comments.
func (p *parser) written(n *node) string {
	var s strings.Builder
	for i := n.first; i <= n.last; i++ {
		if i > n.first && p.tokens[i-1].end < p.tokens[i].start {
			s.WriteByte(' ')
		}
		s.WriteString(p.textAt(int(i)))
	}
	return s.String()
}

// quote returns the start of a tree's text, for a message.
func (p *parser) quote(n *node) string { return clip(p.written(n), quoteReach) }

// name returns the name that a tree starts with.
func (p *parser) name(n *node) string { return p.textAt(int(n.first)) }

func (p *parser) failToken(i int, message, fix string) {
	p.failAt(int(p.tokens[i].start), message, fix)
}

func (p *parser) fail(n *node, message, fix string) { p.failToken(int(n.first), message, fix) }

// unexpected stops at the next token, naming the likely cause.
func (p *parser) unexpected(wanted string) {
	p.refuseDecimalComma(p.next)
	found := fmt.Sprintf("%q", clip(p.textAt(p.next), quoteReach))
	switch p.peek() {
	case tokEOF:
		found = "the end of the text"
	case tokNewline:
		found = "the end of the line"
	}
	p.failToken(p.next, fmt.Sprintf("expected %s, found %s", wanted, found), p.likelyFix())
}

func (p *parser) likelyFix() string {
	before, next := p.kindAt(p.next-1), p.peek()
	afterOperand := before == tokName || before == tokNumber || before == tokClose || before == tokCloseSquare || before == tokSuperscript
	switch {
	case !afterOperand:
		return ""
	case before == tokNumber && next == tokNumber:
		return "write a number without spaces or separators, such as 1000000.5"
	case next == tokIn:
		return "a range is written as a chain, such as 0 <= x <= 1"
	case next == tokComma && p.format == Cegio:
		return "join conditions with 'and', or give each its own statement"
	case next != tokName && next != tokNumber && next != tokOpen:
		return ""
	case p.line(p.next-1) != p.line(p.next):
		return "is a closing bracket, a separator or an operator missing at the end of the line before?"
	}
	left, right := clip(p.textAt(p.next-1), quoteReach), clip(p.textAt(p.next), quoteReach)
	if _, ok := lookupFunction(strings.ToLower(left)); ok || left == "√" {
		return fmt.Sprintf("a function's argument goes in brackets: %s(%s)", left, right)
	}
	if statementOf(strings.ToLower(right)) != noStatement && p.kindAt(p.next+1) != tokOpen {
		return "start a new line, or put ; between statements"
	}
	return fmt.Sprintf("a product needs its sign: %s*%s", left, right)
}

// joinsDigits reports whether token i stands where a decimal point might.
func (p *parser) joinsDigits(i int) bool {
	if p.kindAt(i-1) != tokNumber || p.kindAt(i+1) != tokNumber {
		return false
	}
	left := p.textAt(i - 1)
	return p.tokens[i-1].end == p.tokens[i].start && p.tokens[i].end == p.tokens[i+1].start &&
		span(left, isDigit) == len(left) && !strings.Contains(p.textAt(i+1), ".")
}

// refuseDecimalComma stops if token i is a comma between digits.
func (p *parser) refuseDecimalComma(i int) {
	if p.kindAt(i) == tokComma && p.joinsDigits(i) {
		left, right := clip(p.textAt(i-1), quoteReach), clip(p.textAt(i+1), quoteReach)
		p.failToken(i, fmt.Sprintf("%s,%s looks like a number with a decimal comma or a thousands separator", left, right),
			fmt.Sprintf("write one number as %[1]s.%[2]s or %[1]s%[2]s; between two numbers, put a space after the comma", left, right))
	}
}

// refuseRaisedPoint stops if token i is the dot in 2·5, which British print uses
// for 2.5. A power after it, as in 2·10^5, shows a product.
func (p *parser) refuseRaisedPoint(i int) {
	if p.textAt(i) == "·" && p.joinsDigits(i) && p.kindAt(i+2) != tokCaret && p.kindAt(i+2) != tokSuperscript {
		p.failToken(i, "a raised dot between digits may be a decimal point or a product", "write . or *")
	}
}

// refuseDecimalCommas stops at the first comma between digits that parts the items.
func (p *parser) refuseDecimalCommas(items []*node) {
	for _, item := range items {
		p.refuseDecimalComma(int(item.last) + 1)
	}
}

// refuseMixedCommas guards a list of any length, where a decimal comma would
// pass unseen. A comma between digits is suspect if others have a space after
// them, or if a zero follows that no number needs.
func (p *parser) refuseMixedCommas(items []*node) {
	for i, item := range items {
		comma := int(item.first) - 1
		if i > 0 && p.tokens[comma].end < p.tokens[item.first].start && p.line(comma) == p.line(comma+1) {
			p.refuseDecimalCommas(items)
			return
		}
		if text := p.name(item); len(text) > 1 && text[0] == '0' && isDigit(rune(text[1])) {
			p.refuseDecimalComma(comma)
		}
	}
}
