package scan

import (
	"bytes"
	"fmt"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// Decode turns a file as it was saved into composed UTF-8 with "\n" line ends.
func Decode(name string, src []byte) *Source {
	s := &Source{File: name}
	if len(src) > MaxFileSize {
		s.FailFile(fmt.Sprintf("the file is too large: the limit is %d MiB", MaxFileSize>>20),
			"indexed forms such as sum(i in 1..n, ...) say the same in less text")
	}
	if w, ok := wideEncoding(src); ok {
		src = w.toUTF8(src[w.mark:])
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
