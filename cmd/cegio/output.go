package main

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"unicode"

	"github.com/spf13/cobra"
)

// output is a buffered stream that keeps its first error for Flush, so that
// commands need not check each line.
type output struct{ *bufio.Writer }

func newOutput(w io.Writer) output { return output{bufio.NewWriter(w)} }

// stdout returns the command's standard output, which run flushes and checks.
func stdout(cmd *cobra.Command) output { return cmd.OutOrStdout().(output) }

func (o output) printf(format string, args ...any) { _, _ = fmt.Fprintf(o, format, args...) }

// printJSON writes a value on one line.
func printJSON[T any](o output, value T) error {
	return json.NewEncoder(o).Encode(value)
}

// printable replaces the characters that would steer a terminal, but keeps line ends and tabs.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if r != '\n' && r != '\t' && (unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r)) {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

// cause strips the operation and the path from a file error, for a message that names the file itself.
func cause(err error) error {
	if pathError := (*fs.PathError)(nil); errors.As(err, &pathError) {
		return pathError.Err
	}
	if linkError := (*os.LinkError)(nil); errors.As(err, &linkError) {
		return linkError.Err
	}
	return err
}

// outputFile appears whole or not at all: it is written beside its path, and
// renamed at the end. A device or a pipe is written to directly.
type outputFile struct {
	file       *os.File
	name, path string // as the user gave it, and where the rename goes: empty for none
}

// createOutput starts a file. An empty name gives a nil file, whose methods do nothing.
func createOutput(name string) (*outputFile, error) {
	if name == "" {
		return nil, nil
	}
	f, path := &outputFile{name: name}, name
	if target, err := filepath.EvalSymlinks(name); err == nil {
		path = target
	}
	var err error
	if info, statErr := os.Stat(name); statErr == nil && !info.Mode().IsRegular() {
		f.file, err = os.OpenFile(name, os.O_WRONLY, 0)
	} else {
		f.path = path
		f.file, err = createBeside(path)
	}
	if err != nil {
		return nil, f.failure(err)
	}
	return f, nil
}

func createBeside(path string) (*os.File, error) {
	for attempt := 0; ; attempt++ {
		name := filepath.Join(filepath.Dir(path), fmt.Sprintf(".cegio-%d-%d.part", os.Getpid(), attempt))
		if file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666); !errors.Is(err, fs.ErrExist) {
			return file, err
		}
	}
}

func (f *outputFile) failure(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot write %s: %w", f.name, cause(err))
}

// Write implements io.Writer.
func (f *outputFile) Write(p []byte) (int, error) {
	n, err := f.file.Write(p)
	return n, f.failure(err)
}

// writer returns the file as an interface that is nil if the file is.
func (f *outputFile) writer() io.Writer {
	if f == nil {
		return nil
	}
	return f
}

// commit puts the file in its place.
func (f *outputFile) commit() error {
	if f == nil {
		return nil
	}
	err := f.file.Close()
	if err == nil && f.path != "" {
		if err = os.Rename(f.file.Name(), f.path); err == nil {
			f.path = ""
		}
	}
	return f.failure(err)
}

// discard removes the file, unless it was committed.
func (f *outputFile) discard() {
	if f == nil {
		return
	}
	if _ = f.file.Close(); f.path != "" {
		_ = os.Remove(f.file.Name())
	}
}
