package sheet

import (
	"math/big"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/cegio/cegio/internal/read/scan"
)

// read returns a column, by its number if the heading is #1, #2 and so on, or else the error.
func read(text, heading string) string {
	values, err := func() (values []*big.Rat, err error) {
		defer scan.Catch(&err)
		s := Parse("a.csv", []byte(text))
		if number, err := strconv.Atoi(strings.TrimPrefix(heading, "#")); err == nil && heading[0] == '#' {
			return s.ByNumber(int64(number)), nil
		}
		return s.ByHeading(heading), nil
	}()
	if err != nil {
		return err.Error()
	}
	var texts []string
	for _, v := range values {
		decimals, _ := v.FloatPrec()
		texts = append(texts, v.FloatString(decimals))
	}
	return strings.Join(texts, " ")
}

func TestSavedForms(t *testing.T) {
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String("t\tµ V\r\n1\t0.1\r\n2\t-1234.5\r\n")
	if err != nil {
		t.Fatal(err)
	}
	for _, text := range []string{
		"t,µ V\n1,0.1\n2,-1234.5",
		"\ufefft, µ  v \r\n1, 0.1\r\n2, −1234.5\r\n\r\n",
		"t;\xb5 V\r1;0,1\r2;-1.234,5\r",
		"Run 3, cold;\n;\nt;µ V;\n;;\n1;1E-1;\n\n2;-1 234,5;\n",
		"\"t\",\"µ\nV\"\n\"1\",\"0,1\"\n\"2\",\"-1234,5\"\n",
		"t,µ V,note\n1,+.1,\"a;b\"\n2,\"-1,234.5\",\"c;d\"\n",
		"t,µ V,note\n1,0.1,5\" pipe\n2,-1234.5\n",
		"sep=|\nt|µ V\n1|0.1\n2|-1'234.5\n",
		"µ V\n\ndate\tµ V\n2024-01-02\t0,1\n2024-01-03\t-1234,5\n",
		"t,\tµ V\n1,\t0.1\n2,\t-1234.5\n",
		wide,
	} {
		for _, heading := range []string{"µ V", "#2"} {
			if got := read(text, heading); got != "0.1 -1234.5" {
				t.Errorf("%s of %q: %s", heading, text, got)
			}
		}
	}
}

func TestColumns(t *testing.T) {
	for _, c := range [][3]string{
		{"1,2\n3,4\n", "#2", "2 4"},
		{"Title\n1.5,2\n3,4\n", "#1", "1.5 3"},
		{"v\n0,5\n2\n1,25\n", "v", "0.5 2 1.25"},
		{"v\n1.250\n", "v", "1.25"},
		{"t;v\n0,5;1,250\n", "v", "1.25"},
		{"t;v\n0,5;1.250\n", "v", "1250"},
		{"v\n４７\n5\n", "#1", "47 5"},
		{"v,V\n1,2\n", "V", "2"},
		{"serial;77\nname;2024\nx;5\n", "2024", "5"},
		{"# t,v\n1,2\n", "t", "1"},
	} {
		if got := read(c[0], c[1]); got != c[2] {
			t.Errorf("%s of %q: got %s, want %s", c[1], c[0], got, c[2])
		}
	}
}

func TestFaults(t *testing.T) {
	for _, c := range [][3]string{
		{"t,v\n1,2\n\n3,\n", "v", "a.csv:4:1: row 4, column 2 (v): the cell is empty"},
		{"t,v\n1,\n3,4\n", "#2", "row 2, column 2 (v): the cell is empty"},
		{"t,v\nmon,n/a\ntue,4\n", "#2", `row 2, column 2 (v): "n/a" is not a number`},
		{"t,v\n1,2 V\n", "v", `a.csv:2:3: row 2, column 2 (v): "2 V" is not a number`},
		{"t,v\n1,0x10\n", "v", "not a number"},
		{"t,v\n1,1/2\n", "v", "not a number"},
		{"t,v\n1,1e99999\n", "v", "exponent is too large"},
		{"t;v\n1;1,234\n", "v", "ambiguous"},
		{"t;v\n1;1.234\n", "v", "ambiguous"},
		{"t;v\n1;1,5\n2;2.5\n", "v", "decimal mark"},
		{"t,v\n1,2,5\n", "v", "row 2 has 3 cells, but row 1 has 2"},
		{"v\n1,5\n2,5\n", "#1", "may be decimal"},
		{"1,05\n2,5\n", "#1", "may be decimal"},
		{"v\nca. 47\n5\n", "#1", "row 2 may be headings or data"},
		{"id,2024\n1,5\n", "#2", "may be headings or data"},
		{"Title\nt,v\n1,2\n", "volts", `the headings are "t", "v"`},
		{"v,v\n1,2\n", "v", "the same heading"},
		{"t,v\n1,2\n", "#3", "the file has 2 columns"},
		{"t,v\n", "v", "no numbers"},
		{"", "v", "empty"},
		{"t,v\n1,\"a\n2,b\n", "t", "row 2 has a quote that is not closed"},
		{"PK\x03\x04\x00", "v", "save the sheet as CSV"},
		{"v\n" + strings.Repeat("1\n", scan.MaxItems+1), "v", "too much data"},
		{strings.Repeat(",", maxCells+1), "v", "too much data"},
	} {
		if got := read(c[0], c[1]); !strings.Contains(got, c[2]) {
			t.Errorf("%s of %.40q: got %.200s, want %s", c[1], c[0], got, c[2])
		}
	}
}

// A fault has a message that is safe to print, and nothing panics.
func FuzzColumn(f *testing.F) {
	f.Add("Title;\nt;v\n1;\"0,5\"\n", "v")
	f.Add("sep=,\n1,5\n2,25\n", "#1")
	f.Add("v\n1,5\n2\n", "v")
	f.Fuzz(func(t *testing.T, text, heading string) {
		if got := read(text, heading); got == "" || strings.ContainsAny(got, "\x1b\r\a") {
			t.Fatalf("got %q", got)
		}
	})
}
