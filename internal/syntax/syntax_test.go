package syntax

import (
	"os"
	"path/filepath"
	"testing"
)

func TestSuitesParse(t *testing.T) {
	files, err := filepath.Glob("../../testdata/*/*.cegio")
	if err != nil || len(files) == 0 {
		t.Fatalf("no problems found: %v", err)
	}
	for _, file := range files {
		src, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		if _, err := Parse(t.Context(), file, src, Options{}); err != nil {
			t.Error(err)
		}
	}
}
