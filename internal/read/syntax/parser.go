// Package syntax parses formulas into trees, for every format that has them.
// A fault stops it as package scan describes.
package syntax

import (
	"fmt"
	"strings"

	"github.com/cegio/cegio/internal/read/scan"
)

// Parser walks over the tokens of a source.
type Parser struct {
	*scan.Source
	Dialect   scan.Dialect
	Names     Names
	Tokens    []scan.Token
	Next      int // the token to be read
	Nesting   int
	Outermost int // the first token of the whole expression being read

	lineOffset, lineCount int // where line last counted to
}

// Peek returns the kind of the next token.
func (p *Parser) Peek() scan.Kind { return p.KindAt(p.Next) }

// KindAt returns the kind of token i, or EOF if there is none.
func (p *Parser) KindAt(i int) scan.Kind {
	if i < 0 || i >= len(p.Tokens) {
		return scan.EOF
	}
	return p.Tokens[i].Kind
}

// TextAt returns the text of token i.
func (p *Parser) TextAt(i int) string { return p.Text[p.Tokens[i].Start:p.Tokens[i].End] }

// Word returns the next token in lower case if it is a name, and else "".
func (p *Parser) Word() string {
	if p.Peek() != scan.Name {
		return ""
	}
	return strings.ToLower(p.TextAt(p.Next))
}

// Accept reads the next token if it is of the kind.
func (p *Parser) Accept(kind scan.Kind) bool {
	if p.Peek() != kind {
		return false
	}
	p.Next++
	return true
}

// AcceptWord reads the next token if it is the word, in any letter case.
func (p *Parser) AcceptWord(word string) bool { return p.Word() == word && p.Accept(scan.Name) }

// Expect reads a token of the kind, or stops and says what was expected.
func (p *Parser) Expect(kind scan.Kind, what string) {
	if !p.Accept(kind) {
		p.Unexpected(what)
	}
}

// SkipBreaks passes over line ends and semicolons.
func (p *Parser) SkipBreaks() {
	for p.Peek() == scan.Newline || p.Peek() == scan.Semicolon {
		p.Next++
	}
}

// EndStatement checks that nothing more follows on the line.
func (p *Parser) EndStatement() {
	if kind := p.Peek(); kind != scan.Newline && kind != scan.Semicolon && kind != scan.EOF {
		p.Unexpected("the end of the statement")
	}
	p.SkipBreaks()
}

// Line returns a token's line, counting on from the last one asked for.
func (p *Parser) Line(i int) int {
	offset := int(p.Tokens[i].Start)
	if offset < p.lineOffset {
		p.lineCount -= strings.Count(p.Text[offset:p.lineOffset], "\n")
	} else {
		p.lineCount += strings.Count(p.Text[p.lineOffset:offset], "\n")
	}
	p.lineOffset = offset
	return p.lineCount + 1
}

// Written returns a tree's text on one line, without comments.
func (p *Parser) Written(n *Node) string {
	var s strings.Builder
	for i := n.First; i <= n.Last; i++ {
		if i > n.First && p.Tokens[i-1].End < p.Tokens[i].Start {
			s.WriteByte(' ')
		}
		s.WriteString(p.TextAt(int(i)))
	}
	return s.String()
}

// Quote returns the start of a tree's text, for a message.
func (p *Parser) Quote(n *Node) string { return scan.Clip(p.Written(n), scan.QuoteReach) }

// Name returns the name that a tree starts with.
func (p *Parser) Name(n *Node) string { return p.TextAt(int(n.First)) }

// FailToken stops reading for a fault at token i.
func (p *Parser) FailToken(i int, message, fix string) {
	p.FailAt(int(p.Tokens[i].Start), message, fix)
}

// FailOn stops reading for a fault in a tree.
func (p *Parser) FailOn(n *Node, message, fix string) { p.FailToken(int(n.First), message, fix) }

// Unexpected stops at the next token, naming the likely cause.
func (p *Parser) Unexpected(wanted string) {
	p.RefuseDecimalComma(p.Next)
	found := fmt.Sprintf("%q", scan.Clip(p.TextAt(p.Next), scan.QuoteReach))
	switch p.Peek() {
	case scan.EOF:
		found = "the end of the text"
	case scan.Newline:
		found = "the end of the line"
	}
	p.FailToken(p.Next, fmt.Sprintf("expected %s, found %s", wanted, found), p.likelyFix())
}

// joinsDigits reports whether token i stands where a decimal point might.
func (p *Parser) joinsDigits(i int) bool {
	if p.KindAt(i-1) != scan.Number || p.KindAt(i+1) != scan.Number {
		return false
	}
	left := p.TextAt(i - 1)
	return p.Tokens[i-1].End == p.Tokens[i].Start && p.Tokens[i].End == p.Tokens[i+1].Start &&
		scan.Span(left, scan.IsDigit) == len(left) && !strings.Contains(p.TextAt(i+1), ".")
}

// RefuseDecimalComma stops if token i is a comma between digits.
func (p *Parser) RefuseDecimalComma(i int) {
	if p.KindAt(i) == scan.Comma && p.joinsDigits(i) {
		left, right := scan.Clip(p.TextAt(i-1), scan.QuoteReach), scan.Clip(p.TextAt(i+1), scan.QuoteReach)
		p.FailToken(i, fmt.Sprintf("%s,%s looks like a number with a decimal comma or a thousands separator", left, right),
			fmt.Sprintf("write one number as %[1]s.%[2]s or %[1]s%[2]s; between two numbers, put a space after the comma", left, right))
	}
}

// refuseRaisedPoint stops if token i is the dot in 2·5, which British print uses
// for 2.5. A power after it, as in 2·10^5, shows a product.
func (p *Parser) refuseRaisedPoint(i int) {
	if p.TextAt(i) == "·" && p.joinsDigits(i) && p.KindAt(i+2) != scan.Caret && p.KindAt(i+2) != scan.Superscript {
		p.FailToken(i, "a raised dot between digits may be a decimal point or a product", "write . or *")
	}
}

// RefuseDecimalCommas stops at the first comma between digits that parts the items.
func (p *Parser) RefuseDecimalCommas(items []*Node) {
	for _, item := range items {
		p.RefuseDecimalComma(int(item.Last) + 1)
	}
}

// RefuseMixedCommas guards a list of any length, where a decimal comma would
// pass unseen. A comma between digits is suspect if others have a space after
// them, or if a zero follows that no number needs.
func (p *Parser) RefuseMixedCommas(items []*Node) {
	for i, item := range items {
		comma := int(item.First) - 1
		if i > 0 && p.Tokens[comma].End < p.Tokens[item.First].Start && p.Line(comma) == p.Line(comma+1) {
			p.RefuseDecimalCommas(items)
			return
		}
		if text := p.Name(item); len(text) > 1 && text[0] == '0' && scan.IsDigit(rune(text[1])) {
			p.RefuseDecimalComma(comma)
		}
	}
}
