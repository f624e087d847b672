// Bench measures cegio beside its peers, checks every answer, and prints the
// tables that docs/benchmarks.md sums up.
//
// Usage:
//
//	go run ./bench [flags] [TABLE...]
//
// Tables go to standard output and progress to standard error. The exit code
// is 1 if any answer was wrong.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/signal"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"time"
)

// A section is one name on the command line, and one pair of markers in the manual.
type section struct {
	name  string
	limit time.Duration // for one run
	run   func(*bench, context.Context) ([]table, error)
}

func sections() []section {
	return []section{
		{"paper", time.Minute, (*bench).paper},
		{"algorithms", 2 * time.Second, (*bench).algorithms},
		{"discrete", 20 * time.Second, (*bench).discrete},
		{"firmware", 10 * time.Second, (*bench).firmware},
		{"sat", time.Minute, (*bench).sat},
		{"real", 10 * time.Second, (*bench).real},
		{"scip", 5 * time.Second, (*bench).scip},
		{"scale", time.Minute, (*bench).scale},
		{"threads", 10 * time.Second, (*bench).threads},
		{"long", 5 * time.Minute, (*bench).long},
		{"proofs", time.Minute, (*bench).proofs},
		{"rivals", 10 * time.Second, (*bench).rivals},
		{"fits", 10 * time.Second, (*bench).fits},
	}
}

type options struct {
	write                bool
	only                 *regexp.Regexp
	timeout              time.Duration
	repeats, seeds       int
	cnf, minibex, python string
	nist, starts, binary string
	models               []string
}

func main() {
	log.SetFlags(0)
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	var err error
	if len(os.Args) > 3 && os.Args[1] == launchWord {
		err = launch(ctx, os.Args[2], os.Args[3:])
	} else {
		err = run(ctx, parseFlags(), flag.Args())
	}
	stop()
	if err != nil {
		log.Fatal("bench: ", err)
	}
}

func parseFlags() options {
	var o options
	flag.BoolVar(&o.write, "write", false, "also put the summaries into "+manual)
	flag.Func("only", "run only the problems whose name matches `REGEX`", func(s string) (err error) {
		o.only, err = regexp.Compile(s)
		return err
	})
	flag.DurationVar(&o.timeout, "timeout", 0, "the `TIME` allowed for one run, in place of each table's own limit")
	flag.IntVar(&o.repeats, "repeats", 5, "take the median of up to `N` short runs")
	flag.IntVar(&o.seeds, "seeds", 20, "run each rival from `N` seeds")
	flag.StringVar(&o.cnf, "cnf", "", "a `FOLDER` of .cnf and .cnf.gz files for the sat table")
	flag.StringVar(&o.minibex, "minibex", "", "a `FOLDER` of Minibex files, with an expected.tsv, for the real table")
	flag.Func("models", "a `FOLDER` of .nl and MPS files, plain or gzipped, for the scip table; may be repeated", func(s string) error {
		o.models = append(o.models, s)
		return nil
	})
	flag.StringVar(&o.nist, "nist", "", "a `FOLDER` of NIST's regressions as .cegio files, with an expected.tsv, for the fits table")
	flag.StringVar(&o.starts, "starts", "", "a `FOLDER` of NIST's own .dat files, which have the starts for the fits table")
	flag.StringVar(&o.python, "python", "", "the `INTERPRETER` for the rivals (default: the python3 on PATH that has the most of them)")
	flag.StringVar(&o.binary, "cegio", "", "the `BINARY` to measure (default: one that scripts/release builds from the checkout)")
	flag.Usage = func() {
		log.Print("Usage: go run ./bench [flags] [TABLE...]\n\nTables, with the time allowed for one run (default: all of them):")
		for _, s := range sections() {
			log.Printf("  %-12s%g s", s.name, s.limit.Seconds())
		}
		log.Print("\nFlags:")
		flag.PrintDefaults()
	}
	flag.Parse()
	return o
}

func run(ctx context.Context, o options, names []string) error {
	chosen, err := choose(names)
	switch {
	case err != nil:
		return err
	case o.repeats < 1 || o.seeds < 1 || o.timeout < 0:
		return errors.New("-repeats, -seeds and -timeout must be positive")
	case o.write && o.only != nil:
		return errors.New("-write takes whole tables, so it cannot go with -only")
	}
	work, err := os.MkdirTemp("", "cegio-bench-")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(work) }()
	b, err := newBench(ctx, o, work)
	if err != nil {
		return err
	}
	for _, s := range chosen {
		if err := b.print(ctx, s); err != nil {
			return fmt.Errorf("%s: %w", s.name, err)
		}
	}
	if len(b.faults) > 0 {
		return fmt.Errorf("wrong answers:\n  %s", strings.Join(b.faults, "\n  "))
	}
	return nil
}

func choose(names []string) ([]section, error) {
	all := sections()
	if len(names) == 0 {
		return all, nil
	}
	var chosen []section
	for _, name := range names {
		i := slices.IndexFunc(all, func(s section) bool { return s.name == name })
		if i < 0 {
			return nil, fmt.Errorf("there is no table %q; flags go before tables, and -h lists both", name)
		}
		chosen = append(chosen, all[i])
	}
	return chosen, nil
}
