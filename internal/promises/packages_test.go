package promises

import (
	"bytes"
	"encoding/json"
	"io/fs"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

const (
	module = "github.com/cegio/cegio"
	root   = "../.."
)

// listing is what "go list" says of a package.
type listing struct {
	ImportPath    string
	Name          string
	Export        string // the file with the compiled package's types
	Imports, Deps []string
}

// listPackages returns the packages that the arguments of "go list" name.
func listPackages(t *testing.T, args ...string) (packages []listing) {
	t.Helper()
	text := goCommand(t, append([]string{"list", "-buildvcs=false", "-json=ImportPath,Name,Export,Imports,Deps"}, args...)...)
	for decoder := json.NewDecoder(strings.NewReader(text)); decoder.More(); {
		var p listing
		if err := decoder.Decode(&p); err != nil {
			t.Fatal(err)
		}
		packages = append(packages, p)
	}
	return packages
}

// shortName returns a package's folder in the project or in internal, or "cegio" for the top one.
func shortName(path string) (name string, ours bool) {
	if path == module {
		return "cegio", true
	}
	name, ours = strings.CutPrefix(path, module+"/")
	return strings.TrimPrefix(name, "internal/"), ours
}

// goCommand runs the go command on the project. The test cache does not see
// what another process reads, so this first lists every folder: a change to any
// file then makes the test run again.
func goCommand(t *testing.T, args ...string) string {
	t.Helper()
	err := filepath.WalkDir(root, func(_ string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && entry.Name() == ".git" {
			return fs.SkipDir
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return output(t, "go", args...)
}

func output(t *testing.T, program string, args ...string) string {
	t.Helper()
	var stderr bytes.Buffer
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Dir, cmd.Stderr = root, &stderr
	text, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s", cmd, err, &stderr)
	}
	return string(text)
}
