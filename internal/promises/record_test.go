package promises

import (
	"flag"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "add new features to the records in api/")

// holdAgainstRecord compares features, one a line, with a file in api/.
func holdAgainstRecord(t *testing.T, name string, features []string) {
	t.Helper()
	path := filepath.Join(root, "api", name)
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	recorded := strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' })
	slices.Sort(features)
	if lost := without(recorded, features); len(lost) > 0 {
		t.Fatalf("api/%s promises these to users, so they may not be removed or changed:\n%s", name, strings.Join(lost, "\n"))
	}
	if *update {
		if err := os.WriteFile(path, []byte(strings.Join(features, "\n")+"\n"), 0o644); err != nil {
			t.Fatal(err)
		}
	} else if added := without(features, recorded); len(added) > 0 {
		t.Fatalf("These are not in api/%s. To promise them for good, run: go test ./internal/promises -update\n%s", name, strings.Join(added, "\n"))
	}
}

func without(lines, others []string) []string {
	return slices.DeleteFunc(slices.Clone(lines), func(line string) bool { return slices.Contains(others, line) })
}
