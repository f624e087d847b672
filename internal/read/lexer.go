package read

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// lexer cuts a source into tokens.
type lexer struct {
	*source
	format   Format
	byLine   bool // line ends part statements: never in Minibex, and in OptCE after the #
	pos      int
	brackets int // how many are open
	tokens   []token
	title    []string // the first paragraph of the comments before any token
	titled   bool     // that paragraph has ended
}

// lex returns the tokens, which end with tokEOF, and the comment at the top.
func lex(s *source, format Format) (tokens []token, title string) {
	l := &lexer{source: s, format: format, byLine: format == Cegio, tokens: make([]token, 0, min(len(s.text), maxTokens)+1)}
	for l.pos < len(l.text) {
		l.step()
	}
	end := int32(0)
	if len(l.tokens) > 0 {
		end = l.tokens[len(l.tokens)-1].end
	}
	return append(l.tokens, token{tokEOF, end, end}), harmless(strings.Join(l.title, " "))
}

func (l *lexer) step() {
	rest := l.text[l.pos:]
	r, size := utf8.DecodeRuneInString(rest)
	switch {
	case r == '\n':
		l.lineEnd()
	case isSpace(r):
		l.pos += size
	case r == '#' && l.format == Cegio, strings.HasPrefix(rest, "//") && l.format != Cegio:
		line, _, _ := strings.Cut(rest, "\n")
		l.comment(strings.TrimLeft(line, "#/"), len(line))
	case strings.HasPrefix(rest, "/*") && l.format != Cegio:
		body, _, closed := strings.Cut(rest[2:], "*/")
		if !closed {
			l.failAt(l.pos, "this comment is never closed", "end it with */")
		}
		l.comment(strings.Trim(body, "*"), len(body)+len("/**/"))
	case r == '#' && l.format == OptCE:
		l.byLine = true
		l.emit(tokHash, 1)
	case isDigit(r), r == '.' && len(rest) > 1 && isDigit(rune(rest[1])):
		l.emit(tokNumber, numberLength(rest))
	case startsName(r):
		l.word(rest[:span(rest, continuesName)])
	case lowered(r) >= 0:
		l.emit(tokSuperscript, span(rest, func(r rune) bool { return lowered(r) >= 0 }))
	default:
		l.symbol(rest, r, size)
	}
}

func (l *lexer) emit(kind tokenKind, length int) {
	if len(l.tokens) == maxTokens {
		l.failAt(l.pos, fmt.Sprintf("the file is too long: the limit is %d names, numbers and symbols", maxTokens), "")
	}
	l.tokens = append(l.tokens, token{kind, int32(l.pos), int32(l.pos + length)})
	l.pos += length
}

func (l *lexer) lineEnd() {
	if len(l.tokens) == 0 {
		l.titled = l.titled || len(l.title) > 0 && l.text[l.pos-1] == '\n'
	} else if last := l.tokens[len(l.tokens)-1].kind; l.byLine && l.brackets == 0 && last != tokNewline && !last.continuesLine() {
		l.emit(tokNewline, 0)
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
	if len(word) > maxNameBytes {
		l.failAt(l.pos, fmt.Sprintf("this name is too long: the limit is %d bytes", maxNameBytes), "")
	}
	kind := wordKind(word)
	if l.format == Minibex && kind != tokIn {
		kind = tokName
	}
	const subjectTo = "s.t."
	if rest := l.text[l.pos:]; len(rest) >= len(subjectTo) && strings.EqualFold(rest[:len(subjectTo)], subjectTo) {
		word = subjectTo
	}
	l.emit(kind, len(word))
}

func (l *lexer) symbol(rest string, r rune, size int) {
	for _, length := range []int{min(2, len(rest)), size} {
		text := rest[:length]
		if fix := symbolFix(text); fix != "" {
			l.failAt(l.pos, fmt.Sprintf("unexpected %q", text), fix)
		}
		switch kind := symbol(text); kind {
		case tokEOF:
			continue
		case tokOpen, tokOpenSquare:
			if l.brackets++; l.brackets > maxNesting {
				l.failAt(l.pos, fmt.Sprintf("brackets nest too deeply: the limit is %d", maxNesting), "name the inner parts with let")
			}
			l.emit(kind, length)
		case tokClose, tokCloseSquare:
			l.brackets = max(0, l.brackets-1)
			l.emit(kind, length)
		default:
			l.emit(kind, length)
		}
		return
	}
	l.failAt(l.pos, fmt.Sprintf("unexpected character %q (%U)", r, r), "")
}

// span returns the length of the start of s whose characters are all in a class.
func span(s string, in func(rune) bool) int {
	return len(s) - len(strings.TrimLeftFunc(s, in))
}
