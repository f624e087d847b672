package main

import (
	"cmp"
	"context"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"time"
)

// bench is what the tables share.
type bench struct {
	options
	root   string // of the module
	work   string // a temporary folder, in which every program runs
	cegio  string
	limit  time.Duration // for one run of the current section
	notes  []string      // to print under the current section
	faults []string      // the wrong answers so far
}

// newBench builds cegio as a release is built, into the folder work, unless a binary is given.
func newBench(ctx context.Context, o options, work string) (*bench, error) {
	module, err := exec.CommandContext(ctx, "go", "env", "GOMOD").Output()
	if err != nil {
		return nil, fmt.Errorf("finding the module: %w", err)
	}
	b := &bench{
		options: o,
		root:    filepath.Dir(strings.TrimSpace(string(module))),
		work:    work,
		cegio:   filepath.Join(work, "cegio.exe"), // Windows needs the suffix, and no other system minds it
	}
	if o.binary != "" {
		if b.cegio, err = exec.LookPath(o.binary); err != nil {
			return nil, err
		}
		b.cegio, err = filepath.Abs(b.cegio)
		return b, err
	}
	build := exec.CommandContext(ctx, "bash", "scripts/release", "-o", b.cegio)
	build.Dir = b.root
	if text, err := build.CombinedOutput(); err != nil {
		return nil, fmt.Errorf("building cegio with scripts/release, which -cegio would spare: %w\n%s", err, text)
	}
	return b, nil
}

// print measures one section and prints it.
func (b *bench) print(ctx context.Context, s section) error {
	b.limit, b.notes = cmp.Or(b.timeout, s.limit), nil
	tables, err := s.run(b, ctx)
	if err = cmp.Or(ctx.Err(), err); err != nil {
		return err
	}
	var text, digest strings.Builder
	for _, t := range tables {
		text.WriteString(t.markdown())
		digest.WriteString(t.digest(len(tables) > 1))
	}
	b.note("Limit: %g s a run. Measured by `go run ./bench %s` on %s.", b.limit.Seconds(), s.name, machine())
	notes := strings.Join(b.notes, " ") + "\n"
	fmt.Printf("## %s\n\n%s\n", s.name, text.String()+notes)
	if !b.write {
		return nil
	}
	return updateManual(filepath.Join(b.root, manual), s.name, digest.String()+notes)
}

func (b *bench) note(format string, args ...any) {
	b.notes = append(b.notes, fmt.Sprintf(format, args...))
}

// fault records a wrong answer, which fails the command.
func (b *bench) fault(label string, err error) sample {
	text := fmt.Sprintf("%s: %v", label, err)
	log.Print("WRONG: ", text)
	b.faults = append(b.faults, text)
	return sample{seconds: b.limit.Seconds(), outcome: wrong}
}

// hasPeer reports whether a program is on PATH, and notes its version or its absence.
func (b *bench) hasPeer(ctx context.Context, name string) bool {
	if _, err := exec.LookPath(name); err != nil {
		b.note("`%s` is not on PATH, so it is left out.", name)
		return false
	}
	version, _, _ := strings.Cut(strings.TrimSpace(b.execute(ctx, time.Minute, name, "--version").stdout), "\n")
	b.note("`%s --version`: %s.", name, version)
	return true
}

func (b *bench) wanted(name string) bool { return b.only == nil || b.only.MatchString(name) }

// save writes a file into the temporary folder and returns its path.
func (b *bench) save(name, text string) (string, error) {
	path := filepath.Join(b.work, name)
	return path, os.WriteFile(path, []byte(text), 0o600)
}

func machine() string {
	processor := runtime.GOARCH
	if info, err := os.ReadFile("/proc/cpuinfo"); err == nil {
		if m := regexp.MustCompile(`model name\s*: (.*)`).FindSubmatch(info); m != nil {
			processor = string(m[1])
		}
	}
	return fmt.Sprintf("%s, %d cores, %s, %s", processor, runtime.NumCPU(), runtime.GOOS, runtime.Version())
}
