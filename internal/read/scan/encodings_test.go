package scan

import (
	"bytes"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func TestStrayBytesAreWindows1252(t *testing.T) {
	for b := range 256 {
		if got, want := mendUTF8([]byte{byte(b)}), string(charmap.Windows1252.DecodeByte(byte(b))); got != want {
			t.Errorf("%#x: got %q, want %q", b, got, want)
		}
	}
}

func TestWideEncodings(t *testing.T) {
	const text = "\ufeffminimize é + π + 𝑥 # 😀"
	for _, e := range []encoding.Encoding{
		unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM),
	} {
		src, err := e.NewEncoder().Bytes([]byte(text))
		w, ok := wideEncoding(src)
		if err != nil || !ok {
			t.Fatalf("%v: recognised %t, error %v", e, ok, err)
		}
		long := io.MultiReader(bytes.NewReader(src), iotest.OneByteReader(bytes.NewReader(bytes.Repeat(src, 200))))
		if got, err := io.ReadAll(Stream(long)); err != nil || "\ufeff"+string(got) != strings.Repeat(text, 201) {
			t.Errorf("%v: a stream gives %.100q, error %v", e, got, err)
		}
		// A file may be cut anywhere.
		for n := range len(src) + 1 {
			want, err := e.NewDecoder().Bytes(src[:n])
			if got := w.toUTF8(src[:n]); err != nil || string(got) != string(want) {
				t.Errorf("%v, %d bytes: got %q, want %q, error %v", e, n, got, want, err)
			}
		}
	}
}

func TestDamagedUnitsLeaveTheirNeighbours(t *testing.T) {
	for src, want := range map[string]string{
		"\xff\xfe\x00\xd8a\x00":                         "\ufeff\ufffda",
		"\xff\xfe\x00\xdca\x00":                         "\ufeff\ufffda",
		"\xff\xfe\x00\x00\xff\xff\xff\xffa\x00\x00\x00": "\ufeff\ufffda",
	} {
		if w, _ := wideEncoding([]byte(src)); string(w.toUTF8([]byte(src))) != want {
			t.Errorf("%q: got %q, want %q", src, w.toUTF8([]byte(src)), want)
		}
	}
}
