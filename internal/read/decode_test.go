package read

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/unicode/norm"
)

func TestSavedForms(t *testing.T) {
	for name, clean := range map[string]string{
		"a.cegio": "# Café – größe\nvar é in [0, 1]\nminimize 2 × é²\nsubject to é > 0\n",
		"a.BCH":   "// Café\nVariables\né in [0, 1];\nMinimize 2 × é²;\n",
		"a.func":  "// Café\nfobj = 2 × x1²;\n#\nA = [0 1];\n",
	} {
		forms := []string{
			strings.ReplaceAll(clean, "\n", "\r\n"),
			strings.ReplaceAll(clean, "\n", "\r"),
			strings.ReplaceAll(clean, " ", "\u00a0"),
			strings.ReplaceAll(clean, " ", "\t"),
			strings.TrimSpace(clean),
			"\n \n" + clean + "\x1a",
			strings.Replace(clean, "é²", norm.NFD.String("é²"), 1),
		}
		for _, e := range []encoding.Encoding{
			unicode.UTF8BOM, charmap.Windows1252, utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
			unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
			unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		} {
			form, err := e.NewEncoder().String(clean)
			if err != nil {
				t.Fatal(err)
			}
			forms = append(forms, form)
		}
		for _, form := range forms {
			wantPrint(t, mustParse(t, name, form), Print(mustParse(t, name, clean)))
		}
	}
	wantError(t, "", "PK\x03\x04\x14\x00\x08\x00 and so on", Options{}, "not a text file")
}
