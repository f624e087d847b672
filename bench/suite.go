package main

import (
	"context"
	"fmt"
	"math/big"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/read"
)

// instance is a problem, the flags to solve it with, and the right answer.
type instance struct {
	name    string
	path    string
	problem *expr.Problem
	flags   []string
	want    *big.Rat // nil if the problem is infeasible
	nearby  bool     // want is the optimum over the reals, though the run is on a fine grid
	theory  string   // "int" or a bit width: what suits Z3 best, if known
}

// with returns a copy with more flags, which override the earlier ones.
func (in instance) with(flags ...string) instance {
	in.flags = slices.Concat(in.flags, flags)
	return in
}

func (in instance) flag(name, fallback string) string {
	for i := len(in.flags) - 2; i >= 0; i-- {
		if in.flags[i] == name {
			return in.flags[i+1]
		}
	}
	return fallback
}

func (in instance) isReal() bool { return in.problem.Real || slices.Contains(in.flags, "--real") }

func (in instance) label() string { return in.name + " " + strings.Join(in.flags, " ") }

func (in instance) arguments() []string {
	return slices.Concat([]string{"solve", "--json"}, in.flags, []string{in.path})
}

// suite reads a folder of testdata.
func (b *bench) suite(ctx context.Context, name string) ([]instance, error) {
	return b.readSuite(ctx, filepath.Join(b.root, "testdata", name))
}

// paperAt returns the paper's problems on one grid.
func (b *bench) paperAt(ctx context.Context, digits string) ([]instance, error) {
	all, err := b.suite(ctx, "paper")
	return slices.DeleteFunc(all, func(in instance) bool { return in.flag("--digits", "") != digits }), err
}

// realPaper returns the paper's problems over the reals.
func (b *bench) realPaper(ctx context.Context) ([]instance, error) {
	all, err := b.suite(ctx, "real")
	return slices.DeleteFunc(all, func(in instance) bool { return filepath.Base(filepath.Dir(in.path)) != "paper" }), err
}

// realHard returns the harder functions over the reals.
func (b *bench) realHard(ctx context.Context) ([]instance, error) {
	all, err := b.suite(ctx, "hard")
	return slices.DeleteFunc(all, func(in instance) bool { return !in.isReal() }), err
}

// readSuite reads the wanted rows of a folder's expected.tsv. After a header,
// each has a file, flags, a value, its source, and perhaps a theory for Z3.
func (b *bench) readSuite(ctx context.Context, folder string) ([]instance, error) {
	path, err := filepath.Abs(filepath.Join(folder, "expected.tsv"))
	if err != nil {
		return nil, err
	}
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var all []instance
	for i, line := range strings.Split(strings.TrimSpace(string(text)), "\n")[1:] {
		fields := strings.Split(strings.TrimSpace(line), "\t")
		if !b.wanted(stem(fields[0])) {
			continue
		}
		in, err := readRow(ctx, filepath.Dir(path), fields)
		if err != nil {
			return nil, fmt.Errorf("%s:%d: %w", path, i+2, err)
		}
		all = append(all, in)
	}
	return all, nil
}

func readRow(ctx context.Context, folder string, fields []string) (instance, error) {
	if len(fields) < 3 {
		return instance{}, fmt.Errorf("%d columns, want a file, flags and a value", len(fields))
	}
	want, ok := new(big.Rat).SetString(fields[2])
	if !ok && fields[2] != "infeasible" {
		return instance{}, fmt.Errorf("%q is not a value", fields[2])
	}
	in, err := readInstance(ctx, filepath.Join(folder, fields[0]), want)
	if len(fields) > 4 {
		in.theory = fields[4]
	}
	return in.with(strings.Fields(fields[1])...), err
}

func readInstance(ctx context.Context, path string, want *big.Rat) (instance, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return instance{}, err
	}
	p, err := read.Parse(ctx, path, text, read.Options{})
	return instance{name: stem(path), path: path, problem: p, want: want}, err
}

// stem is a file's name without its folder and extension.
func stem(path string) string {
	name := strings.TrimSuffix(filepath.Base(path), ".gz")
	return strings.TrimSuffix(name, filepath.Ext(name))
}

// A group is some problems under a title.
type group struct {
	title string
	load  func(context.Context) ([]instance, error)
}

// tabulate makes a table of each group.
func tabulate(ctx context.Context, groups []group, measure func(title string, problems []instance) (table, error)) ([]table, error) {
	tables := make([]table, len(groups))
	for i, g := range groups {
		problems, err := g.load(ctx)
		if err != nil {
			return nil, err
		}
		if tables[i], err = measure(g.title, problems); err != nil {
			return nil, err
		}
	}
	return tables, nil
}
