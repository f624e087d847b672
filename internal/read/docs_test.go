package read

import (
	"os"
	"strings"
	"testing"
)

func TestManualsProblemsParse(t *testing.T) {
	names := map[string]string{"#": "a.cegio", "let n": "a.cegio", "Constants": "a.bch", "fobj": "a.func"}
	count := 0
	for _, page := range []string{"format.md", "other-formats.md"} {
		text, err := os.ReadFile("../../docs/" + page)
		if err != nil {
			t.Fatal(err)
		}
		for i, block := range strings.Split(string(text), "```") {
			for start, name := range names {
				if i%2 == 1 && strings.HasPrefix(strings.TrimSpace(block), start) {
					mustParse(t, name, block)
					count++
				}
			}
		}
	}
	if count < len(names) {
		t.Errorf("only %d problems found", count)
	}
}
