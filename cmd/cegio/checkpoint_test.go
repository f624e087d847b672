package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spf13/cobra"

	"github.com/cegio/cegio/internal/state"
)

// While a job runs, a second copy of it may finish, or its folder may get another split.
func TestJobKeepsOffWhatItShouldNotReplace(t *testing.T) {
	for job, c := range map[string]struct{ replaced, fails bool }{
		"2 3 abc open":     {replaced: true},
		"2 3 abc stuck":    {replaced: true},
		"2 3 abc finished": {},
		"2 3 def open":     {fails: true},
		"1 3 abc finished": {fails: true},
	} {
		name := filepath.Join(t.TempDir(), "2.job")
		noError(t, os.WriteFile(name, []byte("cegio state 1\nproblem 0\ngrid 3\ntolerance 0\njob "+job+"\n"), 0o666))
		s := &saver{cmd: new(cobra.Command), name: name, own: true, job: state.Job{Split: "abc", Number: 2, Count: 3}}
		err := s.replace(strings.NewReader("new"))
		if text, _ := os.ReadFile(name); (string(text) == "new") != c.replaced || (err != nil) != c.fails {
			t.Errorf("job %s: the file has %q, and the error is %v", job, text, err)
		}
	}
}
