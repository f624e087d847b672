//go:build unix

package main

import (
	"bytes"
	"encoding/json"
	"flag"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

var killedRuns = flag.Int("killed", 5, "how many runs to kill and resume")

// TestKilledRunsEndRight kills each run at random moments, often while it writes its state, until it has got through.
func TestKilledRunsEndRight(t *testing.T) {
	cases := []struct {
		file, value string
		flags       []string
	}{
		{"large/wave-chain-5", "-3.227201925973269", nil},
		{"discrete/vertex-cover", "39", []string{"--engine", "plain"}},
		{"large/knapsack-5-by-40", "1703", nil},
		{"large/golomb-9", "44", nil},
		{"discrete/parity-decode", "4", []string{"--engine", "sat"}},
		{"discrete/job-shop", "230", []string{"--engine", "plain"}},
		{"discrete/golomb", "34", []string{"--engine", "plain"}},
	}
	rng, kills, resumed := rand.New(rand.NewPCG(1, 2)), 0, 0
	for run := range *killedRuns {
		c, dir := cases[run%len(cases)], t.TempDir()
		problem, state, proof := filepath.Join(projectRoot, "testdata", c.file+".cegio"), filepath.Join(dir, "run.state"), filepath.Join(dir, "run.proof")
		args := append([]string{"solve", "--json", "--checkpoint", state, "--resume", state, "--checkpoint-every", "5ms", problem}, c.flags...)
		proves := !strings.Contains(c.file, "golomb") && rng.IntN(3) == 0 // their certificates take long
		if proves {
			args = append(args, "--proof", proof)
		} else if rng.IntN(2) == 0 {
			args = append(args, "--threads", "1")
		}
		var result struct {
			Status string
			Value  json.Number
		}
		for life := 20 * time.Millisecond; result.Status == ""; life += life / 4 {
			if _, err := os.Stat(state); err == nil {
				resumed++
			}
			cmd := exec.CommandContext(t.Context(), "cegio", args...)
			out, err := outputBeforeKill(cmd, time.Duration(rng.Int64N(int64(life))))
			if err != nil && !cmd.ProcessState.Exited() {
				kills++
			} else if err != nil || json.Unmarshal(out, &result) != nil || result.Status != "optimal" || result.Value.String() != c.value {
				t.Fatalf("%v: %v, %s; want %s", args, err, out, c.value)
			}
		}
		if !proves {
			continue
		} else if out, err := exec.CommandContext(t.Context(), "cegio", "check", problem, proof).CombinedOutput(); err != nil {
			t.Fatalf("%v: %s", args, out)
		}
	}
	if t.Logf("%d runs, %d kills, %d starts from a state", *killedRuns, kills, resumed); 2*resumed < *killedRuns {
		t.Error("the runs end too soon to test anything")
	}
}

// outputBeforeKill runs a command, and kills it after some time.
func outputBeforeKill(cmd *exec.Cmd, after time.Duration) ([]byte, error) {
	var out bytes.Buffer
	cmd.Stdout = &out
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	defer time.AfterFunc(after, func() { _ = cmd.Process.Kill() }).Stop()
	err := cmd.Wait()
	return out.Bytes(), err
}
