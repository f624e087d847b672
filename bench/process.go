package main

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"time"
)

// process is a program that has run.
type process struct {
	stdout, stderr string
	code           int
	seconds        float64 // from start to exit, by the wall clock
	processor      float64 // the seconds of all its threads
	stopped        bool    // by the time limit or an interrupt
	bytes          int64   // the most that were resident, or 0 if that is not known; see executeApart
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
	p := process{stdout: stdout.String(), stderr: stderr.String(), code: code, seconds: seconds, stopped: err != nil && ctx.Err() != nil}
	if cmd.ProcessState != nil {
		p.bytes, p.processor = residentBytes(cmd.ProcessState), (cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()).Seconds()
	}
	return p
}

// launchWord as the first argument makes this program a launcher.
const launchWord = "-launch"

// launched is a process as a launcher prints it.
type launched struct {
	Stdout, Stderr string
	Code           int
	Seconds        float64
	Stopped        bool
	Bytes          int64
}

// executeApart is execute with a true figure for memory. Linux starts a child's peak at
// its parent's, so a fresh and small copy of this program is the parent, and keeps the time.
func (b *bench) executeApart(ctx context.Context, limit time.Duration, command ...string) process {
	self, err := os.Executable()
	if err != nil {
		return process{stderr: err.Error(), code: -1}
	}
	p := b.execute(ctx, limit+time.Minute, self, append([]string{launchWord, limit.String()}, command...)...)
	var l launched
	if json.Unmarshal([]byte(p.stdout), &l) != nil {
		p.bytes = 0
		return p
	}
	return process{stdout: l.Stdout, stderr: l.Stderr, code: l.Code, seconds: l.Seconds, stopped: l.Stopped, bytes: l.Bytes}
}

// launch runs a command for executeApart.
func launch(ctx context.Context, limit string, command []string) error {
	d, err := time.ParseDuration(limit)
	if err != nil {
		return err
	}
	p := new(bench).execute(ctx, d, command[0], command[1:]...)
	return json.NewEncoder(os.Stdout).Encode(launched{p.stdout, p.stderr, p.code, p.seconds, p.stopped, p.bytes})
}

// peakMemory solves a problem once more and returns the most bytes that were resident, or 0 if that is not known.
func (b *bench) peakMemory(ctx context.Context, in instance, after sample) int64 {
	if after.outcome != solved {
		return 0
	}
	if p := b.executeApart(ctx, b.limit, append([]string{b.cegio}, in.arguments()...)...); p.code == 0 {
		return p.bytes
	}
	return 0
}
