package read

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
		fmt.Fprintf(&s, "%s:%d:%d: ", harmless(e.File), e.Line, e.Column)
	case e.File != "":
		fmt.Fprintf(&s, "%s: ", harmless(e.File))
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

func catch(err *error) {
	switch r := recover().(type) {
	case nil:
	case bailout:
		*err = r.err
	default:
		panic(r)
	}
}

// source is a decoded file, whose lines end in "\n".
type source struct{ name, text string }

// failFile stops reading for a fault that has no place.
func (s *source) failFile(message, fix string) {
	panic(bailout{&Error{File: s.name, Message: harmless(message), Fix: harmless(fix)}})
}

// failAt stops reading for a fault at a byte offset.
func (s *source) failAt(offset int, message, fix string) {
	start := strings.LastIndexByte(s.text[:offset], '\n') + 1
	before := s.text[start:offset]
	after, _, _ := strings.Cut(s.text[offset:], "\n")
	e := &Error{
		File:    s.name,
		Line:    1 + strings.Count(s.text[:start], "\n"),
		Column:  1 + utf8.RuneCountInString(before),
		Message: harmless(message),
		Fix:     harmless(fix),
	}
	before = harmless(clipStart(before, excerptReach))
	if line := before + harmless(clip(after, excerptReach)); line != "" {
		e.Excerpt = line + "\n" + strings.Repeat(" ", columns(before)) + "^"
	}
	panic(bailout{e})
}

// harmless replaces the characters that could steer a terminal.
func harmless(s string) string {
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

// clip shortens s to its first n characters and an ellipsis.
func clip(s string, n int) string {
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
