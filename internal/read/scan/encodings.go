package scan

import (
	"bytes"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/transform"
)

// A wide encoding has units of several bytes: UTF-16 or UTF-32.
type wide struct {
	transform.NopResetter
	size      int // of a unit, in bytes
	mark      int // the bytes of the byte-order mark that the file starts with
	bigEndian bool
}

// wideEncoding recognises UTF-32 by its byte-order mark, and UTF-16 by that or
// by the zero bytes of its ASCII characters.
func wideEncoding(src []byte) (wide, bool) {
	const sample = 4096
	head := src[:min(len(src), sample)]
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	marked := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	switch {
	case marked("\xff\xfe\x00\x00"), marked("\x00\x00\xfe\xff"):
		return wide{size: 4, mark: 4, bigEndian: head[0] == 0}, true
	case marked("\xff\xfe"), marked("\xfe\xff"):
		return wide{size: 2, mark: 2, bigEndian: head[0] == 0xfe}, true
	}
	return wide{size: 2, bigEndian: zeros[0] > len(head)/4}, max(zeros[0], zeros[1]) > len(head)/4
}

func (w wide) toUTF8(src []byte) []byte {
	text, _, _ := transform.Bytes(w, src) // damage is no error
	return text
}

// Transform writes UTF-8, with U+FFFD for each unit that is cut short or is no character.
func (w wide) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	const longest = 4 // bytes of a character, in any of the encodings
	for read < len(src) {
		switch {
		case len(src)-read < longest && !atEOF:
			return written, read, transform.ErrShortSrc
		case len(dst)-written < longest:
			return written, read, transform.ErrShortDst
		}
		r, rest := w.unit(src[read:])
		if w.size == 2 && utf16.IsSurrogate(r) {
			second, after := w.unit(rest)
			if r = utf16.DecodeRune(r, second); r != utf8.RuneError {
				rest = after
			}
		}
		written += utf8.EncodeRune(dst[written:], r)
		read = len(src) - len(rest)
	}
	return written, read, nil
}

func (w wide) unit(src []byte) (r rune, rest []byte) {
	if len(src) < w.size {
		return utf8.RuneError, nil
	}
	for i, b := range src[:w.size] {
		if w.bigEndian {
			i = w.size - 1 - i
		}
		r |= rune(b) << (8 * i)
	}
	return r, src[w.size:]
}

// mendUTF8 reads each byte that is not part of UTF-8 as Windows-1252.
func mendUTF8(src []byte) string {
	if utf8.Valid(src) {
		return string(src)
	}
	// Windows-1252 agrees with Unicode but for these, from 0x80 on. The package
	// x/text/encoding/charmap has them, but would link forty other tables too.
	special := []rune("€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd\ufffd‘’“”•–—˜™š›œ\ufffdžŸ")
	var s strings.Builder
	for len(src) > 0 {
		r, size := utf8.DecodeRune(src)
		if r == utf8.RuneError && size == 1 {
			if r = rune(src[0]); int(r-0x80) < len(special) {
				r = special[r-0x80]
			}
		}
		s.WriteRune(r)
		src = src[size:]
	}
	return s.String()
}
