package main

import (
	"context"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/read"
	"github.com/cegio/cegio/internal/read/examples"
	"github.com/cegio/cegio/model"
)

// problemSource holds the flags that say where a problem comes from.
type problemSource struct {
	inline string
	format read.Format
	set    []string

	problem *expr.Problem // once it is read
}

func (s *problemSource) addFlags(cmd *cobra.Command) {
	cmd.Flags().SortFlags = false
	cmd.Flags().StringVarP(&s.inline, "expression", "e", "", "the problem as `TEXT`, in place of FILE")
	addChoice(cmd, &s.format, "input-format", "the problem's format, by default from its extension", "auto", "cegio", "minibex", "optce", "nl", "mps", "wcnf", "opb")
	cmd.Flags().StringArrayVar(&s.set, "set", nil, "replace a constant let, as `NAME=VALUE`; may be repeated")
}

// read takes the problem from the first argument or from -e, and returns the other arguments.
func (s *problemSource) read(cmd *cobra.Command, args []string) (p *expr.Problem, rest []string, err error) {
	name, text := "expression", []byte(s.inline)
	options := read.Options{Format: s.format, Set: map[string]string{}, Files: folder(".")}
	if !cmd.Flags().Changed("expression") {
		if len(args) == 0 {
			return nil, nil, badInput("give a problem: a FILE, - for standard input, or -e 'var x in [-1, 1]; minimize x^2'")
		}
		if name, text, err = readProblemFile(cmd, args[0]); err != nil {
			return nil, nil, err
		}
		if args[0] != "-" {
			options.Files = folder(filepath.Dir(args[0]))
		}
		args = args[1:]
	}
	for _, item := range s.set {
		key, value, ok := strings.Cut(item, "=")
		if !ok {
			return nil, nil, badInput("--set takes name=value, not %q", item)
		}
		options.Set[strings.TrimSpace(key)] = value
	}
	if p, err = read.Parse(cmd.Context(), name, text, options); err != nil && cmd.Context().Err() == nil {
		if strings.HasSuffix(strings.TrimSuffix(strings.ToLower(name), ".gz"), ".cnf") {
			err = fmt.Errorf("%w; a DIMACS file is for cegio sat", err)
		}
		err = inputError{err}
	}
	s.problem = p
	return p, args, err
}

// folder opens the files that a problem names, as a shell in that folder would:
// unlike os.DirFS, it takes .. and absolute paths.
type folder string

func (f folder) path(name string) string {
	if filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(string(f), name)
}

func (f folder) Open(name string) (fs.File, error)     { return os.Open(f.path(name)) }
func (f folder) Stat(name string) (fs.FileInfo, error) { return os.Stat(f.path(name)) }

// readOnly is read for a command that takes no other argument.
func (s *problemSource) readOnly(cmd *cobra.Command, args []string) (*expr.Problem, error) {
	if len(args) > 1 || len(args) == 1 && cmd.Flags().Changed("expression") {
		return nil, badInput("give one problem, and not also %q", args[len(args)-1])
	}
	p, _, err := s.read(cmd, args)
	return p, err
}

func readProblemFile(cmd *cobra.Command, path string) (name string, text []byte, err error) {
	name, in, err := openInput(cmd, path)
	if err != nil {
		if _, ok := examples.Get(path); ok {
			err = badInput("%w\nFor the built-in example: cegio examples %s | cegio %s -", err, path, cmd.Name())
		}
		return "", nil, err
	}
	defer func() { _ = in.Close() }()
	if text, err = readAll(cmd.Context(), in, read.MaxFileSize+1); err != nil && cmd.Context().Err() == nil {
		err = badInput("cannot read %s: %w", name, cause(err))
	}
	return name, text, err
}

// openInput opens a file, or standard input for "-", and returns a name for messages.
func openInput(cmd *cobra.Command, path string) (name string, in io.ReadCloser, err error) {
	if path == "-" {
		return "standard input", io.NopCloser(cmd.InOrStdin()), nil
	}
	if in, err = os.Open(path); err != nil {
		return "", nil, badInput("cannot read %s: %w", path, cause(err))
	}
	return path, in, nil
}

// readAll reads up to a limit. Ctrl-C ends the wait for a terminal or a pipe.
func readAll(ctx context.Context, in io.Reader, limit int64) ([]byte, error) {
	read := func() ([]byte, error) { return io.ReadAll(io.LimitReader(in, limit)) }
	if file, ok := in.(*os.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			return read()
		}
	}
	return interruptible(ctx, read)
}

// interruptible waits for a function that cannot be cancelled, or for ctx.
func interruptible[T any](ctx context.Context, work func() (T, error)) (T, error) {
	type outcome struct {
		value T
		err   error
	}
	done := make(chan outcome, 1)
	go func() {
		value, err := work()
		done <- outcome{value, err}
	}()
	select {
	case o := <-done:
		return o.value, o.err
	case <-ctx.Done():
		return *new(T), context.Cause(ctx)
	}
}

// public returns a problem in the form that the library takes.
func public(p *expr.Problem) *model.Problem { return new(model.Problem(expr.Seal(p))) }
