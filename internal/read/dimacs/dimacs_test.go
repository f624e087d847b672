package dimacs

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding/unicode"

	"github.com/cegio/cegio/internal/read/scan"
)

var readCases = []struct{ text, want string }{
	{"p cnf 0 0", "[]"},
	{"p cnf 3 2\n1 -2 0\n3 0\n", "[[1 -2] [3]]"},
	{"\ufeffc hello\r\np  cnf\t3 2 \r\n1\r\nc within\r\n-2 0 3 0", "[[1 -2] [3]]"},
	{"p cnf 1 2\n0\n1 1 -1 0 c done", "[[] [1 1 -1]]"},
	{"p cnf 1 1\n1 0\n%\n0\n", "[[1]]"},
	{"p cnf 1 1 c note\n1 0\n\x1a", "[[1]]"},
	{"c é\rp cnf 2 2\r1 0\rc x\r-2 0\r", "[[1] [-2]]"},
	{"c\r\n\rp cnf 2 1\r\n x", `f:4:2: expected a literal, found "x"`},
	{"p cnf 2 2 1\n-1 0\n2 0", `f:1:11: found "1" after the number of clauses: the header must be "p cnf VARIABLES CLAUSES", on a line of its own`},
	{"p cnf 2 1 0\n", `f:1:11: found "0" after the number of clauses: the header must be "p cnf VARIABLES CLAUSES", on a line of its own`},
	{"", `f:1:1: the header "p cnf VARIABLES CLAUSES" is missing`},
	{"c\n1 2 0", `f:2:1: expected the header "p cnf VARIABLES CLAUSES", found "1"`},
	{"p wcnf 1 1", `f:1:1: the header must be "p cnf VARIABLES CLAUSES"`},
	{"p cnf 1\n1 0", `f:1:1: the header lacks the number of clauses: it must be "p cnf VARIABLES CLAUSES"`},
	{"p cnf -1 1", `f:1:7: expected the number of variables, found "-1"`},
	{"p cnf 2000000000 1\n1 0", "f:1:7: 2000000000 variables are more than the limit of 33554432"},
	{"p cnf 30000000 1\n30000000 0", "f:1:1: 30000000 variables are too many for 1 literals: at most 1048576 may be unused"},
	{"p cnf 2 1\n18446744073709551617 0", "f:2:1: literal 18446744073709551617 is beyond the header's 2 variables"},
	{"p cnf 2 1\n1 -3 0", "f:2:3: literal -3 is beyond the header's 2 variables"},
	{"p cnf 2 1\n\n1 2\n\n", "f:3:3: the last clause does not end with 0"},
	{"p cnf 2 1\n1 \x1b[2J 0", `f:2:3: expected a literal, found "\x1b[2J"`},
	{"p cnf 2 1\n1 - 0", `f:2:3: expected a literal, found "-"`},
	{"p cnf 2 1\n1 -0", `f:2:3: expected a literal, found "-0"`},
	{"p cnf 2 1\n1 0\n2 0", "f:3:1: there are more clauses than the header's 1"},
	{"p cnf 2 200000000\n1 0\n", "f:1:1: the header promises 200000000 clauses, but there are 1"},
}

func describe(r io.Reader) string {
	f, err := Read(r)
	if fault, ok := errors.AsType[*scan.Error](err); ok {
		fault.File = "f"
	}
	if err != nil {
		return err.Error()
	}
	return fmt.Sprint(slices.Collect(f.Clauses()))
}

func zip(t *testing.T, text string) []byte {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	_, err := io.WriteString(w, text)
	if err := errors.Join(err, w.Close()); err != nil {
		t.Fatal(err)
	}
	return b.Bytes()
}

func widen(t *testing.T, order unicode.Endianness, mark unicode.BOMPolicy, text string) string {
	wide, err := unicode.UTF16(order, mark).NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	return wide
}

func TestRead(t *testing.T) {
	for _, tc := range readCases {
		for _, r := range []io.Reader{
			strings.NewReader(tc.text),
			iotest.OneByteReader(strings.NewReader(tc.text)),
			bytes.NewReader(zip(t, tc.text)),
			strings.NewReader(widen(t, unicode.LittleEndian, unicode.UseBOM, tc.text)),
			strings.NewReader(widen(t, unicode.BigEndian, unicode.IgnoreBOM, tc.text)),
			bytes.NewReader(zip(t, widen(t, unicode.BigEndian, unicode.UseBOM, tc.text))),
		} {
			if got := describe(r); got != tc.want {
				t.Errorf("%q:\n got %s\nwant %s", tc.text, got, tc.want)
			}
		}
	}
}

func TestWordsAcrossBuffers(t *testing.T) {
	const n = 30_000
	text := fmt.Sprintf("p cnf 999 %d\r\n", n) + strings.Repeat("-123 456  0\r\n", n)
	for _, text := range []string{text, widen(t, unicode.LittleEndian, unicode.UseBOM, text)} {
		if got := describe(strings.NewReader(text)); got != "["+strings.Repeat("[-123 456] ", n-1)+"[-123 456]]" {
			t.Errorf("got %.100s", got)
		}
	}
	if got := describe(strings.NewReader(text + " x")); !strings.HasPrefix(got, fmt.Sprintf("f:%d:2: ", n+2)) {
		t.Errorf("got %.100s", got)
	}
}

func TestBrokenGzip(t *testing.T) {
	data := zip(t, "p cnf 1 1\n1 0\n")
	for n := 2; n < len(data); n++ {
		if _, err := Read(bytes.NewReader(data[:n])); !errors.Is(err, io.ErrUnexpectedEOF) {
			t.Errorf("the first %d bytes gave %v", n, err)
		}
	}
}

// FuzzRead checks that whatever is accepted is within its header, and reads the
// same when written out plainly.
func FuzzRead(f *testing.F) {
	for _, tc := range readCases {
		f.Add(tc.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		formula, err := Read(strings.NewReader(text))
		if err != nil {
			return
		}
		plain := fmt.Sprintf("p cnf %d %d\n%s", formula.Vars, formula.NumClauses, strings.Trim(fmt.Sprint(formula.lits), "[]"))
		again, err := Read(strings.NewReader(plain))
		if err != nil || !slices.Equal(again.lits, formula.lits) {
			t.Fatalf("%q does not read back: %v", plain, err)
		}
	})
}

func BenchmarkRead(b *testing.B) {
	text := "p cnf 99999 100000\n" + strings.Repeat("-12345 678 90123 0\n", 100_000)
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		if _, err := Read(strings.NewReader(text)); err != nil {
			b.Fatal(err)
		}
	}
}
