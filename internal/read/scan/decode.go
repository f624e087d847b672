package scan

import (
	"bytes"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/unicode/norm"
)

// Decode turns a file as it was saved into composed UTF-8 with "\n" line ends.
func Decode(name string, src []byte) *Source {
	s := &Source{File: name}
	if len(src) > MaxFileSize {
		s.FailFile(fmt.Sprintf("the file is too large: the limit is %d MiB", MaxFileSize>>20),
			"indexed forms such as sum(i in 1..n, ...) say the same in less text")
	}
	if wide := wideEncoding(src); wide != nil {
		var err error
		if src, err = wide.NewDecoder().Bytes(src); err != nil {
			s.FailFile("the file's encoding is damaged", "save it as UTF-8")
		}
	}
	if bytes.IndexByte(src, 0) >= 0 {
		s.FailFile("this is not a text file: it holds a zero byte", "save the problem as plain text in UTF-8")
	}
	s.Text = strings.TrimPrefix(mendUTF8(src), "\ufeff")
	s.Text = strings.TrimSuffix(s.Text, "\x1a") // the end-of-file mark of DOS
	for _, end := range []string{"\r\n", "\r", "\u0085", "\u2028", "\u2029"} {
		s.Text = strings.ReplaceAll(s.Text, end, "\n")
	}
	s.Text = norm.NFC.String(s.Text)
	return s
}

// wideEncoding recognises UTF-32 by its byte-order mark, and UTF-16 by that or
// by the zero bytes of its ASCII characters.
func wideEncoding(src []byte) encoding.Encoding {
	const sample = 4096
	head := string(src[:min(len(src), sample)])
	var zeros [2]int
	for i := range len(head) {
		if head[i] == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case strings.HasPrefix(head, "\xff\xfe\x00\x00"), strings.HasPrefix(head, "\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.ExpectBOM)
	case strings.HasPrefix(head, "\xff\xfe"), strings.HasPrefix(head, "\xfe\xff"), zeros[0] > len(head)/4:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	case zeros[1] > len(head)/4:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	}
	return nil
}

// mendUTF8 reads each byte that is not part of UTF-8 as Windows-1252.
func mendUTF8(src []byte) string {
	if utf8.Valid(src) {
		return string(src)
	}
	var s strings.Builder
	for len(src) > 0 {
		r, size := utf8.DecodeRune(src)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(src[0])
		}
		s.WriteRune(r)
		src = src[size:]
	}
	return s.String()
}
