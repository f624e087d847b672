//go:build unix

package main

import (
	"bufio"
	"bytes"
	"context"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"
)

func namesIn(t *testing.T, dir string) (names []string) {
	entries, err := os.ReadDir(dir)
	noError(t, err)
	for _, e := range entries {
		names = append(names, e.Name())
	}
	return names
}

func TestSignalsLeaveNoTemporaryFile(t *testing.T) {
	const endless = "var x[1..30] in [-5, 5]; minimize sum(i in 1..29, sin(7*x[i]*x[i+1] + i))"
	for signal, want := range map[syscall.Signal][]string{
		syscall.SIGHUP: {"run.html"}, syscall.SIGTERM: {"run.html"}, syscall.SIGQUIT: nil, syscall.SIGKILL: nil,
	} {
		t.Run(signal.String(), func(t *testing.T) {
			if !slices.Contains(stopSignals(), os.Signal(signal)) && want != nil {
				t.Skip("the signal is ignored, as under nohup")
			}
			cmd := exec.CommandContext(t.Context(), "cegio", "solve", "--threads", "1", "--trace", "--proof", "run.proof", "--report", "run.html", "-e", endless)
			cmd.Dir = t.TempDir()
			pipe, err := cmd.StdoutPipe()
			noError(t, err)
			noError(t, cmd.Start())
			out := bufio.NewReader(pipe)
			_, err = out.ReadString('\n') // the files are open by now
			noError(t, err)
			time.Sleep(200 * time.Millisecond) // the program starts to watch for signals a little later
			noError(t, cmd.Process.Signal(signal))
			_, err = io.Copy(io.Discard, out)
			noError(t, err)
			if err := cmd.Wait(); want != nil && cmd.ProcessState.ExitCode() != exitUnproved {
				t.Errorf("the run ended with %v", err)
			}
			if got := namesIn(t, cmd.Dir); !slices.Equal(got, want) {
				t.Errorf("the folder holds %v, want %v", got, want)
			}
		})
	}
}

// The way that systems other than Linux take.
func TestDraftByCopy(t *testing.T) {
	dir := t.TempDir()
	draft, err := createUnlinked(dir)
	noError(t, err)
	f := &outputFile{file: draft, name: "out", path: filepath.Join(dir, "out")}
	_, err = io.WriteString(f, "whole")
	noError(t, err)
	if names := namesIn(t, dir); names != nil {
		t.Errorf("the draft shows as %v", names)
	}
	noError(t, f.commit())
	text, err := os.ReadFile(f.path)
	if names := namesIn(t, dir); err != nil || string(text) != "whole" || len(names) != 1 {
		t.Errorf("got %q, %v, in a folder of %v", text, err, names)
	}
}

// idleTerminal is a user who presses Ctrl-C in place of typing.
type idleTerminal struct {
	interrupt context.CancelFunc
	closed    <-chan struct{}
}

func (r idleTerminal) Read([]byte) (int, error) {
	r.interrupt()
	<-r.closed
	return 0, io.EOF
}

func TestInterruptWhileReading(t *testing.T) {
	t.Chdir(t.TempDir())
	noError(t, os.WriteFile("p.cegio", []byte("int n in [0, 3]; minimize n"), 0o666))
	for _, command := range []string{
		"solve -", "pareto -", "eval - n=1", "convert -", "explain -", "encode -", "sat -",
		"check - p.proof", "check p.cegio -", "decode p.cegio - answer",
	} {
		ctx, cancel := context.WithCancel(t.Context())
		var out bytes.Buffer
		code := run(ctx, strings.Fields(command), idleTerminal{cancel, t.Context().Done()}, &out, &out)
		if code != exitFailure || out.String() != "cegio: interrupted\n" {
			t.Errorf("%s: exit code %d after %q", command, code, &out)
		}
	}
}
