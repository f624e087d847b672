// Package scan is what the readers of all formats share: the decoding of a file
// as it was saved, tokens, exact numbers, and one kind of error.
//
// The first fault ends the reading. [Decode], [Lex] and the Fail methods do not
// return then: they unwind to the [Catch] that every reader defers.
package scan

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// excerptReach is how many characters an error shows on each side of the fault.
const excerptReach = 60

// Error is a fault in a problem's text.
type Error struct {
	File    string
	Line    int    // from 1; 0 for a fault of the whole file
	Column  int    // in characters, from 1
	Message string // what is wrong
	Excerpt string // the line, clipped and safe to print, and under it a line with a caret
	Fix     string // what to do about it; may be empty
}

// Error gives the place and the message on one line, then the excerpt and the fix.
func (e *Error) Error() string {
	var s strings.Builder
	switch {
	case e.File != "" && e.Line > 0:
		fmt.Fprintf(&s, "%s:%d:%d: ", Harmless(e.File), e.Line, e.Column)
	case e.File != "":
		fmt.Fprintf(&s, "%s: ", Harmless(e.File))
	case e.Line > 1:
		fmt.Fprintf(&s, "%d:%d: ", e.Line, e.Column)
	}
	s.WriteString(e.Message)
	if e.Excerpt != "" {
		s.WriteString("\n    " + strings.ReplaceAll(e.Excerpt, "\n", "\n    "))
	}
	if e.Fix != "" {
		s.WriteString("\n  hint: " + e.Fix)
	}
	return s.String()
}

// bailout carries the first error up through the recursive descent, to catch.
type bailout struct{ err error }

// Abort stops reading, for a reason that is no fault of the text.
func Abort(err error) { panic(bailout{err}) }

// Catch must be deferred. It stores the error that stopped reading.
func Catch(err *error) {
	switch r := recover().(type) {
	case nil:
	case bailout:
		*err = r.err
	default:
		panic(r)
	}
}

// Source is a decoded file, whose lines end in "\n".
type Source struct{ File, Text string }

// FailFile stops reading for a fault that has no place.
func (s *Source) FailFile(message, fix string) {
	panic(bailout{&Error{File: s.File, Message: Harmless(message), Fix: Harmless(fix)}})
}

// FailAt stops reading for a fault at a byte offset.
func (s *Source) FailAt(offset int, message, fix string) {
	start := strings.LastIndexByte(s.Text[:offset], '\n') + 1
	before := s.Text[start:offset]
	after, _, _ := strings.Cut(s.Text[offset:], "\n")
	e := &Error{
		File:    s.File,
		Line:    1 + strings.Count(s.Text[:start], "\n"),
		Column:  1 + utf8.RuneCountInString(before),
		Message: Harmless(message),
		Fix:     Harmless(fix),
	}
	before = Harmless(clipStart(before, excerptReach))
	if line := before + Harmless(Clip(after, excerptReach)); line != "" {
		e.Excerpt = line + "\n" + strings.Repeat(" ", columns(before)) + "^"
	}
	panic(bailout{e})
}

// Harmless replaces the characters that could steer a terminal.
func Harmless(s string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return ' '
		case unicode.IsGraphic(r) || isJoiner(r):
			return r
		}
		return utf8.RuneError
	}, s)
}

// Clip shortens s to its first n characters and an ellipsis.
func Clip(s string, n int) string {
	for i := range s {
		if n--; n < 0 {
			return s[:i] + "..."
		}
	}
	return s
}

// clipStart shortens s to an ellipsis and its last n characters.
func clipStart(s string, n int) string {
	i := len(s)
	for ; i > 0 && n > 0; n-- {
		_, size := utf8.DecodeLastRuneInString(s[:i])
		i -= size
	}
	if i == 0 {
		return s
	}
	return "..." + s[i:]
}

// columns returns how wide a terminal shows s.
func columns(s string) int {
	n := 0
	for _, r := range s {
		switch kind := width.LookupRune(r).Kind(); {
		case unicode.Is(unicode.Mn, r) || isJoiner(r):
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			n += 2
		default:
			n++
		}
	}
	return n
}

// QuoteReach is how many characters of the source a message quotes.
const QuoteReach = 40

// Plural writes a number of things.
func Plural(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", n, many)
}
