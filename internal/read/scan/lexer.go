package scan

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// Dialect is a language of formulas. They differ in comments, line ends and a few signs.
type Dialect uint8

// The dialects.
const (
	Cegio Dialect = iota
	Minibex
	OptCE
)

// lexer cuts a source into tokens.
type lexer struct {
	*Source
	dialect  Dialect
	byLine   bool // line ends part statements: never in Minibex, and in OptCE after the #
	pos      int
	brackets int // how many are open
	tokens   []Token
	title    []string // the first paragraph of the comments before any token
	titled   bool     // that paragraph has ended
}

// Lex returns the tokens, which end with tokEOF, and the comment at the top.
func Lex(s *Source, dialect Dialect) (tokens []Token, title string) {
	l := &lexer{Source: s, dialect: dialect, byLine: dialect == Cegio, tokens: make([]Token, 0, min(len(s.Text), MaxTokens)+1)}
	for l.pos < len(l.Text) {
		l.step()
	}
	end := int32(0)
	if len(l.tokens) > 0 {
		end = l.tokens[len(l.tokens)-1].End
	}
	return append(l.tokens, Token{EOF, end, end}), Harmless(strings.Join(l.title, " "))
}

func (l *lexer) step() {
	rest := l.Text[l.pos:]
	r, size := utf8.DecodeRuneInString(rest)
	switch {
	case r == '\n':
		l.lineEnd()
	case isSpace(r):
		l.pos += size
	case r == '#' && l.dialect == Cegio, strings.HasPrefix(rest, "//") && l.dialect != Cegio:
		line, _, _ := strings.Cut(rest, "\n")
		l.comment(strings.TrimLeft(line, "#/"), len(line))
	case strings.HasPrefix(rest, "/*") && l.dialect != Cegio:
		body, _, closed := strings.Cut(rest[2:], "*/")
		if !closed {
			l.FailAt(l.pos, "this comment is never closed", "end it with */")
		}
		l.comment(strings.Trim(body, "*"), len(body)+len("/**/"))
	case r == '#' && l.dialect == OptCE:
		l.byLine = true
		l.emit(Hash, 1)
	case r == '#' && len(rest) > 1 && isHexDigit(rune(rest[1])): // a double of Minibex, by its bits
		l.emit(Number, 1+Span(rest[1:], isHexDigit))
	case isQuote(r) && l.dialect == Cegio:
		l.quoted(rest, size)
	case IsDigit(r), r == '.' && len(rest) > 1 && IsDigit(rune(rest[1])):
		l.emit(Number, numberLength(rest))
	case StartsName(r):
		l.word(rest[:Span(rest, ContinuesName)])
	case lowered(r) >= 0:
		l.emit(Superscript, Span(rest, func(r rune) bool { return lowered(r) >= 0 }))
	default:
		l.symbol(rest, r, size)
	}
}

func (l *lexer) emit(kind Kind, length int) {
	if len(l.tokens) == MaxTokens {
		l.FailAt(l.pos, fmt.Sprintf("the file is too long: the limit is %d names, numbers and symbols", MaxTokens), "")
	}
	l.tokens = append(l.tokens, Token{kind, int32(l.pos), int32(l.pos + length)})
	l.pos += length
}

func (l *lexer) lineEnd() {
	if len(l.tokens) == 0 {
		l.titled = l.titled || len(l.title) > 0 && l.Text[l.pos-1] == '\n'
	} else if last := l.tokens[len(l.tokens)-1].Kind; l.byLine && l.brackets == 0 && last != Newline && !last.continuesLine() {
		l.emit(Newline, 0)
	}
	l.pos++
}

func (l *lexer) comment(text string, length int) {
	l.pos += length
	if len(l.tokens) > 0 || l.titled {
		return
	}
	if text = strings.TrimFunc(text, isSpace); text != "" {
		l.title = append(l.title, text)
	} else {
		l.titled = len(l.title) > 0
	}
}

func (l *lexer) word(word string) {
	if len(word) > MaxNameBytes {
		l.FailAt(l.pos, fmt.Sprintf("this name is too long: the limit is %d bytes", MaxNameBytes), "")
	}
	kind := WordKind(word)
	if l.dialect == Minibex && kind != In {
		kind = Name
	}
	const subjectTo = "s.t."
	if rest := l.Text[l.pos:]; len(rest) >= len(subjectTo) && strings.EqualFold(rest[:len(subjectTo)], subjectTo) {
		word = subjectTo
	}
	l.emit(kind, len(word))
}

// quoted takes a text up to its closing quote. Two quotes in a row stand for one.
func (l *lexer) quoted(rest string, opening int) {
	for at := opening; ; at += len(`""`) {
		at += Span(rest[at:], func(r rune) bool { return !isQuote(r) && r != '\n' })
		closing, size := utf8.DecodeRuneInString(rest[at:])
		if !isQuote(closing) {
			l.FailAt(l.pos, "this quote is never closed", `end the text with " on the same line`)
		}
		if !strings.HasPrefix(rest[at:], `""`) {
			l.emit(Quoted, at+size)
			return
		}
	}
}

// Unquote returns the text that a Quoted token stands for.
func Unquote(token string) string {
	_, opening := utf8.DecodeRuneInString(token)
	_, closing := utf8.DecodeLastRuneInString(token)
	return strings.ReplaceAll(token[opening:len(token)-closing], `""`, `"`)
}

func isQuote(r rune) bool { return r == '"' || r == '“' || r == '”' || r == '„' }

func (l *lexer) symbol(rest string, r rune, size int) {
	for _, length := range []int{min(2, len(rest)), size} {
		text := rest[:length]
		if fix := symbolFix(text); fix != "" {
			l.FailAt(l.pos, fmt.Sprintf("unexpected %q", text), fix)
		}
		switch kind := symbol(text); kind {
		case EOF:
			continue
		case Open, OpenSquare, OpenCurly:
			if l.brackets++; l.brackets > MaxNesting {
				l.FailAt(l.pos, fmt.Sprintf("brackets nest too deeply: the limit is %d", MaxNesting), "name the inner parts with let")
			}
			l.emit(kind, length)
		case Close, CloseSquare, CloseCurly:
			l.brackets = max(0, l.brackets-1)
			l.emit(kind, length)
		default:
			l.emit(kind, length)
		}
		return
	}
	l.FailAt(l.pos, fmt.Sprintf("unexpected character %q (%U)", r, r), "")
}

// Span returns the length of the start of s whose characters are all in a class.
func Span(s string, in func(rune) bool) int {
	return len(s) - len(strings.TrimLeftFunc(s, in))
}
