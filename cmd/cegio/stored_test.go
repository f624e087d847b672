package main

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// TestStoredStatesStillResume holds the program to the checkpoints and jobs that
// users may have on disk. Each was stopped in the middle. Never rewrite the files.
func TestStoredStatesStillResume(t *testing.T) {
	stored := filepath.Join(projectRoot, "testdata", "stored", "states")
	table, err := os.ReadFile(filepath.Join(stored, "states.tsv"))
	noError(t, err)
	for _, line := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		row := strings.Split(strings.TrimSpace(line), "\t")
		problem, state, certified, want := row[0], row[1], row[2] == "yes", row[3]
		t.Run(state, func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			noError(t, os.CopyFS(dir, os.DirFS(stored)))
			cegio := func(args ...string) []byte {
				cmd := exec.CommandContext(t.Context(), "cegio", args...)
				cmd.Dir = dir
				out, err := cmd.Output()
				if err != nil && (want != "infeasible" || cmd.ProcessState.ExitCode() != exitInfeasible) {
					t.Fatalf("%v: %v", args, err)
				}
				return out
			}
			finish := []string{"solve", "--json", "--threads", "1", "--resume", state, problem}
			jobs, _ := filepath.Glob(filepath.Join(dir, state, "*.job"))
			for _, job := range jobs {
				cegio("solve", "--threads", "1", "--resume", job, problem)
				finish = []string{"merge", "--json", problem, state}
			}
			if certified {
				finish = append(finish, "--proof", "out.proof")
			}
			var result struct {
				Status string
				Value  json.Number
			}
			noError(t, json.Unmarshal(cegio(finish...), &result))
			if result.Status != want && (result.Status != "optimal" || !strings.HasPrefix(result.Value.String(), want)) {
				t.Errorf("got %s, %s; want %s", result.Status, result.Value, want)
			}
			if certified {
				cegio("check", problem, "out.proof")
			}
		})
	}
}
