package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"time"
)

// process is a program that has run.
type process struct {
	stdout, stderr string
	code           int
	seconds        float64 // from start to exit, by the wall clock
	stopped        bool    // by the time limit or an interrupt
}

func (p process) failure() error {
	return fmt.Errorf("exit code %d: %.300s", p.code, strings.TrimSpace(p.stderr+" "+p.stdout))
}

// execute runs a program in the temporary folder, and kills it at the limit.
func (b *bench) execute(ctx context.Context, limit time.Duration, program string, args ...string) process {
	ctx, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	var stdout, stderr strings.Builder
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = b.work, &stdout, &stderr
	start := time.Now()
	err := cmd.Run()
	seconds := time.Since(start).Seconds()
	code := cmd.ProcessState.ExitCode()
	if code < 0 {
		stderr.WriteString(err.Error())
	}
	return process{stdout.String(), stderr.String(), code, seconds, err != nil && ctx.Err() != nil}
}

// launchWord as the first argument makes this program a launcher.
const launchWord = "-launch"

// peakMemory solves a problem once more and returns the most bytes that were
// resident, or 0 if that is not known. Linux starts a child's peak at its
// parent's, so a fresh and small copy of this program is the parent.
func (b *bench) peakMemory(ctx context.Context, in instance, after sample) int64 {
	self, err := os.Executable()
	if err != nil || after.outcome != solved {
		return 0
	}
	// cegio keeps the limit itself, since killing the launcher would not stop it.
	args := append([]string{launchWord, b.cegio}, in.with("--timeout", b.limit.String()).arguments()...)
	bytes, err := strconv.ParseInt(b.execute(ctx, b.limit+time.Minute, self, args...).stdout, 10, 64)
	if err != nil {
		return 0
	}
	return bytes
}

// launch runs a command and prints its peak memory in bytes.
func launch(ctx context.Context, command []string) error {
	cmd := exec.CommandContext(ctx, command[0], command[1:]...)
	if err := cmd.Run(); err != nil {
		return err
	}
	fmt.Print(residentBytes(cmd.ProcessState))
	return nil
}
