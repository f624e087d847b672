package main

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/cegio/cegio/internal/problem/exact"
)

const (
	// With fewer conflicts, reading the file outweighs the search; with more, the table takes too long.
	fewestConflicts = 5_000
	mostConflicts   = 150_000
	// finestDigits ends the search for a grid: past it, the circuits grow but the queries seldom get harder.
	finestDigits = 6
	// queriesOfAKind keeps the many continuous problems from outweighing the discrete ones.
	queriesOfAKind = 8
	// sizingLimit only guards against a hang. Conflicts choose the queries, so that every machine takes the same.
	sizingLimit = 10 * time.Minute
)

// queries writes cegio's own formulas: the last query of a run, and the one just
// short of the optimum. CaDiCaL's conflicts alone say which are taken.
func (b *bench) queries(ctx context.Context) ([]formula, error) {
	hard, errHard := b.realHard(ctx)
	paper, errPaper := b.realPaper(ctx)
	discrete, errDiscrete := b.suite(ctx, "discrete")
	if err := errors.Join(errHard, errPaper, errDiscrete); err != nil {
		return nil, err
	}
	var all []formula
	for _, problems := range [][]instance{slices.Concat(paper, hard), discrete} {
		for _, last := range []bool{true, false} {
			enough := len(all) + queriesOfAKind
			for _, in := range problems {
				f, found, err := b.pickQuery(ctx, in, last)
				if err != nil {
					return nil, fmt.Errorf("%s: %w", f.name, err)
				}
				// A circuit may round both thresholds to the same number.
				if found && !slices.ContainsFunc(all, func(g formula) bool { return g.digest == f.digest }) {
					all = append(all, f)
				}
				if len(all) == enough {
					break
				}
			}
		}
	}
	return all, nil
}

// pickQuery refines a problem's grid until its query is hard enough, and takes it unless it is too hard.
func (b *bench) pickQuery(ctx context.Context, in instance, last bool) (f formula, found bool, err error) {
	finest := 0
	if in.isReal() {
		finest = finestDigits
	}
	for digits := range finest + 1 {
		if f, err = b.encode(ctx, in, strconv.Itoa(digits), last); err != nil {
			return f, false, err
		}
		conflicts, err := b.countConflicts(ctx, &f)
		if err != nil {
			return f, false, err
		}
		log.Printf("%-40s %d conflicts", f.name, conflicts)
		if conflicts >= fewestConflicts {
			return f, conflicts < mostConflicts, nil
		}
	}
	return f, false, nil
}

func (b *bench) encode(ctx context.Context, in instance, digits string, last bool) (f formula, err error) {
	f.name = in.name
	optimum := in.want
	if in.isReal() {
		f.name += "-d" + digits
		if optimum, err = b.gridOptimum(ctx, in, digits); err != nil {
			return f, err
		}
	}
	args := []string{"encode", "--digits", digits, in.path}
	ease := new(big.Rat)
	if last {
		f.name += "-last"
	} else {
		f.name += "-near"
		if ease.SetFrac64(1, 1e6); in.problem.Objectives[0].Maximize {
			ease.Neg(ease)
		}
	}
	if optimum != nil {
		args = append(args, "--better-than="+exact.Format(ease.Add(ease, optimum)))
		if !last {
			f.verdict = exitSatisfiable
		}
	}
	p := b.execute(ctx, sizingLimit, b.cegio, args...)
	if p.code != 0 {
		return f, p.failure()
	}
	f.digest = sha256.Sum256([]byte(p.stdout[max(0, strings.LastIndex(p.stdout, "p cnf ")):]))
	f.path, err = b.save(f.name+".cnf", p.stdout)
	return f, err
}

// gridOptimum asks cegio for the optimum on a grid, which is nil if no point there is feasible.
func (b *bench) gridOptimum(ctx context.Context, in instance, digits string) (*big.Rat, error) {
	p := b.execute(ctx, sizingLimit, b.cegio, "solve", "--json", "--threads", "1", "--digits", digits, in.path)
	var a answer
	if json.Unmarshal([]byte(p.stdout), &a) != nil || a.Status != "optimal" && a.Status != "infeasible" {
		return nil, p.failure()
	}
	optimum, _ := new(big.Rat).SetString(a.Value.String())
	return optimum, nil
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
