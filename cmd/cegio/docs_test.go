package main

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

var updateDocs = flag.Bool("update", false, "rewrite the outputs in the manual's console blocks")

const (
	projectRoot = "../.."
	fence       = "```"
	prompt      = "$ "
	elision     = "..."
)

var (
	// fileCaption ends the paragraph before a block that shows a file.
	fileCaption = regexp.MustCompile("`([\\w.-]+\\.\\w+)`:$")
	times       = regexp.MustCompile(`\b\d+(\.\d+)? (ms|s)\b|"seconds": ?[\d.e+-]+`)
	numbers     = regexp.MustCompile(`-?\d[\d.]*`)
	shellWord   = regexp.MustCompile(`(?:'[^']*'|"[^"]*"|[^\s'"|<>])+|[|<>'"]`)
	quoted      = regexp.MustCompile(`'([^']*)'|"([^"]*)"`)
)

// TestDocs runs every console block of the manual, each page in a directory of its own.
//
// A line that starts with "$ " is a command, and the lines up to the next are
// its output, standard error included. A line of "..." stands for any lines, and
// times may differ. Commands may use quotes, |, <, >, # and a final backslash, and
// run cegio, cadical, z3, "cat FILE" and "echo $?". A page makes a file by showing
// it with cat, or in a block after a line that ends with `name.ext`: in backquotes.
func TestDocs(t *testing.T) {
	pages, err := filepath.Glob(filepath.Join(projectRoot, "docs", "*.md"))
	noError(t, err)
	readme, err := filepath.Glob(filepath.Join(projectRoot, "README.md"))
	noError(t, err)
	for _, path := range append(readme, pages...) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			text, err := os.ReadFile(path)
			noError(t, err)
			s := &session{dir: t.TempDir()}
			if bytes.Contains(text, []byte("testdata/")) {
				noError(t, os.CopyFS(filepath.Join(s.dir, "testdata"), os.DirFS(filepath.Join(projectRoot, "testdata"))))
			}
			page := strings.ReplaceAll(string(text), "\r\n", "\n")
			if fresh := strings.Join(s.page(t, strings.Split(page, "\n")), "\n"); *updateDocs && fresh != page {
				noError(t, os.WriteFile(path, []byte(fresh), 0o666))
			}
		})
	}
}

func noError(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// session is the terminal of one page.
type session struct {
	dir    string
	status int // of the last command
}

// page runs a page's blocks, and returns it with the outputs as they now are.
func (s *session) page(t *testing.T, lines []string) (fresh []string) {
	caption := ""
	for i := 0; i < len(lines); i++ {
		fresh = append(fresh, lines[i])
		if !strings.HasPrefix(lines[i], fence) {
			if lines[i] != "" {
				caption = lines[i]
			}
			continue
		}
		length := slices.Index(lines[i+1:], fence)
		if length < 0 {
			t.Fatalf("line %d: the block has no end", i+1)
		}
		block := lines[i+1 : i+1+length]
		if lines[i] == fence+"console" {
			t.Run(fmt.Sprintf("line %d", i+1), func(t *testing.T) { block = s.block(t, block) })
		} else if name := fileCaption.FindStringSubmatch(caption); name != nil {
			s.write(t, name[1], block)
		}
		fresh, i, caption = append(append(fresh, block...), fence), i+1+length, ""
	}
	return fresh
}

func (s *session) write(t *testing.T, name string, lines []string) {
	noError(t, os.WriteFile(filepath.Join(s.dir, name), []byte(strings.Join(lines, "\n")+"\n"), 0o666))
}

func (s *session) block(t *testing.T, lines []string) (fresh []string) {
	for len(lines) > 0 {
		command, ok := strings.CutPrefix(lines[0], prompt)
		if !ok {
			t.Fatalf("a console block starts with a command, not with %q", lines[0])
		}
		first := 1
		for ; strings.HasSuffix(command, `\`) && first < len(lines); first++ {
			command = strings.TrimSuffix(command, `\`) + lines[first]
		}
		end := first
		for end < len(lines) && !strings.HasPrefix(lines[end], prompt) {
			end++
		}
		want := lines[first:end]
		for len(want) > 0 && want[len(want)-1] == "" {
			want = want[:len(want)-1]
		}
		fresh = slices.Concat(fresh, lines[:first], s.check(t, command, want), lines[first+len(want):end])
		lines = lines[end:]
	}
	return fresh
}

// check runs a command, and returns what the page should show for it.
func (s *session) check(t *testing.T, command string, want []string) []string {
	words, err := splitWords(command)
	noError(t, err)
	if len(words) == 2 && words[0] == "cat" {
		if _, err := os.Stat(filepath.Join(s.dir, unquote(words[1]))); err != nil {
			s.write(t, unquote(words[1]), want)
		}
	}
	var got []string
	for line := range strings.Lines(s.pipeline(t, words)) {
		got = append(got, strings.TrimRight(line, " \r\n"))
	}
	if _, ok := align(want, got, withoutTimes); ok {
		return want
	}
	if !*updateDocs {
		t.Errorf("$ %s\n(-page +actual; go test ./cmd/cegio -run Docs -update rewrites the page)\n%s", command, cmp.Diff(want, got))
	}
	if shown, ok := align(want, got, withoutNumbers); ok {
		return shown
	}
	return got
}

func withoutTimes(line string) string { return times.ReplaceAllString(line, "TIME") }

// withoutNumbers lets an update keep a page's elisions when only figures have moved.
func withoutNumbers(line string) string {
	return strings.Join(strings.Fields(numbers.ReplaceAllString(withoutTimes(line), "0")), " ")
}

// align matches lines that have the same key, and returns got with want's elisions.
func align(want, got []string, key func(string) string) (shown []string, ok bool) {
	same := func(a, b string) bool { return key(a) == key(b) }
	for skipping := false; ; skipping = true {
		n := slices.IndexFunc(want, func(line string) bool { return strings.TrimSpace(line) == elision })
		last := n < 0
		if last {
			n = len(want)
		}
		for len(got) < n || last && len(got) > n || !slices.EqualFunc(want[:n], got[:n], same) {
			if !skipping || len(got) <= n {
				return nil, false
			}
			got = got[1:]
		}
		if shown = append(shown, got[:n]...); last {
			return shown, true
		}
		shown, want, got = append(shown, want[n]), want[n+1:], got[n:]
	}
}

// splitWords returns a command's words and operators, with their quotes still on.
func splitWords(command string) ([]string, error) {
	words := shellWord.FindAllString(command, -1)
	if i := slices.IndexFunc(words, func(w string) bool { return w[0] == '#' }); i >= 0 {
		words = words[:i]
	}
	if slices.Contains(words, `'`) || slices.Contains(words, `"`) {
		return nil, fmt.Errorf("a quote is not closed in %s", command)
	}
	return words, nil
}

func unquote(word string) string { return quoted.ReplaceAllString(word, "$1$2") }

// pipeline runs commands one after the other, and returns what reaches the terminal.
func (s *session) pipeline(t *testing.T, words []string) string {
	var terminal, data []byte
	for len(words) > 0 {
		var args []string
		target := ""
		for ; len(words) > 0 && words[0] != "|"; words = words[1:] {
			switch {
			case words[0] == "<" && len(words) > 1:
				words, data = words[1:], s.read(t, unquote(words[1]))
			case words[0] == ">" && len(words) > 1:
				words, target = words[1:], unquote(words[1])
			default:
				args = append(args, unquote(words[0]))
			}
		}
		var complaints []byte
		data, complaints = s.execute(t, args, data)
		if terminal = append(terminal, complaints...); target != "" {
			noError(t, os.WriteFile(filepath.Join(s.dir, target), data, 0o666))
			data = nil
		}
		words = words[min(1, len(words)):]
	}
	return string(terminal) + string(data)
}

func (s *session) read(t *testing.T, name string) []byte {
	data, err := os.ReadFile(filepath.Join(s.dir, name))
	noError(t, err)
	return data
}

func (s *session) execute(t *testing.T, args []string, stdin []byte) (stdout, stderr []byte) {
	status := s.status
	s.status = 0
	switch {
	case slices.Equal(args, []string{"echo", "$?"}):
		return []byte(strconv.Itoa(status) + "\n"), nil
	case len(args) == 2 && args[0] == "cat":
		return s.read(t, args[1]), nil
	case len(args) == 0 || !slices.Contains([]string{"cegio", "cadical", "z3"}, args[0]):
		t.Fatalf("cannot run %q; show it in an sh block, which is not checked", args)
	}
	if _, err := exec.LookPath(args[0]); err != nil && args[0] != "cegio" && os.Getenv("CI") == "" {
		t.Skip(err)
	}
	var complaints bytes.Buffer
	cmd := exec.CommandContext(t.Context(), args[0], args[1:]...)
	cmd.Dir, cmd.Stdin, cmd.Stderr = s.dir, bytes.NewReader(stdin), &complaints
	stdout, err := cmd.Output()
	if !errors.As(err, new(*exec.ExitError)) {
		noError(t, err)
	}
	s.status = cmd.ProcessState.ExitCode()
	return stdout, complaints.Bytes()
}

func TestElisions(t *testing.T) {
	got := []string{"a", "b", "took 1.5 ms", "b", "c"}
	for want, matches := range map[string]bool{
		"a,b,took 2.00 s,b,c": true,
		"...":                 true,
		"a,...,b,c":           true,
		"...,b,...,b,...":     true,
		"a,b":                 false,
		"b,...":               false,
		"...,b":               false,
		"...,c,...,a,...":     false,
		"a,b,took 2 m,b,c":    false,
	} {
		if _, ok := align(strings.Split(want, ","), got, withoutTimes); ok != matches {
			t.Errorf("%s: matches is %t", want, ok)
		}
	}
}
