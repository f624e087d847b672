package main

import (
	"context"
	"fmt"
	"log"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"time"

	"github.com/cegio/cegio/internal/exact"
)

const (
	// With fewer conflicts, reading the file outweighs the search; with more, the table takes too long.
	fewestConflicts = 5_000
	mostConflicts   = 150_000
	// queriesOfAKind keeps the paper's many problems from outweighing the discrete ones.
	queriesOfAKind = 8
	// sizingLimit only guards against a hang. Conflicts choose the queries, so that every machine takes the same.
	sizingLimit = 10 * time.Minute
)

// queries writes cegio's own formulas: the last query of a run, and the one just
// short of the optimum. CaDiCaL's conflicts alone say which are taken.
func (b *bench) queries(ctx context.Context) ([]formula, error) {
	paper, err := b.suite(ctx, "paper")
	if err != nil {
		return nil, err
	}
	discrete, err := b.suite(ctx, "discrete")
	if err != nil {
		return nil, err
	}
	var all []formula
	for _, suite := range [][]instance{paper, discrete} {
		for _, last := range []bool{true, false} {
			some, err := b.pickQueries(ctx, suite, last)
			if err != nil {
				return nil, err
			}
			all = append(all, some...)
		}
	}
	return all, nil
}

// pickQueries goes through a suite in order, in which a problem's grids run from
// coarse to fine, and takes from each problem the first query that is hard enough.
func (b *bench) pickQueries(ctx context.Context, suite []instance, last bool) ([]formula, error) {
	var picked []formula
	var done []string
	for _, in := range suite {
		if slices.Contains(done, in.name) || len(picked) == queriesOfAKind {
			continue
		}
		f, err := b.encode(ctx, in, last)
		if err != nil {
			return nil, err
		}
		conflicts, err := b.countConflicts(ctx, &f)
		if err != nil {
			return nil, fmt.Errorf("sizing %s: %w", f.name, err)
		}
		log.Printf("%-40s %d conflicts", f.name, conflicts)
		if conflicts >= fewestConflicts {
			done = append(done, in.name)
			if conflicts < mostConflicts {
				picked = append(picked, f)
			}
		}
	}
	return picked, nil
}

func (b *bench) encode(ctx context.Context, in instance, last bool) (f formula, err error) {
	f.name = in.name
	if digits := in.flag("--digits", ""); digits != "" {
		f.name += "-d" + digits
	}
	threshold := in.want
	if last {
		f.name += "-last"
	} else {
		step := big.NewRat(1, 1e6)
		if in.problem.Objectives[0].Maximize {
			step.Neg(step)
		}
		threshold = step.Add(step, in.want)
		f.name, f.verdict = f.name+"-near", exitSatisfiable
	}
	p := b.execute(ctx, sizingLimit, b.cegio, "encode", "--digits", in.flag("--digits", "0"), "--better-than="+exact.Format(threshold), in.path)
	if p.code != 0 {
		return f, fmt.Errorf("encoding %s: %w", f.name, p.failure())
	}
	f.path, err = b.save(f.name+".cnf", p.stdout)
	return f, err
}

// countConflicts returns how many conflicts CaDiCaL needs, up to mostConflicts.
func (b *bench) countConflicts(ctx context.Context, f *formula) (int, error) {
	p := b.execute(ctx, sizingLimit, "cadical", "-c", strconv.Itoa(mostConflicts), f.path)
	if p.stopped {
		return 0, p.failure()
	}
	if p.code == 0 {
		return mostConflicts, nil
	}
	if err := f.judge(p); err != nil {
		b.fault("CaDiCaL on "+f.name, err)
	}
	m := regexp.MustCompile(`(?m)^c conflicts:\s+(\d+)`).FindStringSubmatch(p.stdout)
	if m == nil {
		return 0, nil // CaDiCaL leaves out a counter that is 0
	}
	return strconv.Atoi(m[1])
}
