package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"math/big"
	"slices"
	"strconv"
	"time"
)

// hitMargin is how near the optimum a hit is, as a share of max(1, |optimum|).
const hitMargin = "1e-3"

// rivalsLimit only guards against a hang: the rivals stop by their own rules.
const rivalsLimit = 10 * time.Minute

// A trial is one run of a rival, as rivals/run.py prints it.
type trial struct {
	Rival   string
	Seconds float64
	Point   []json.Number
}

type score struct {
	runs, hits int
	seconds    float64
}

func (s score) plus(t score) score {
	return score{s.runs + t.runs, s.hits + t.hits, s.seconds + t.seconds}
}

func (s score) String() string {
	return fmt.Sprintf("%d%%, %s", 100*s.hits/max(1, s.runs), duration(s.seconds/float64(max(1, s.runs))))
}

// rivals runs the five kinds of optimizer that the paper compares itself with.
func (b *bench) rivals(ctx context.Context) ([]table, error) {
	python, names, about := b.findPython(ctx)
	b.note("%s", about)
	groups := []group{{"The paper's problems", b.realPaper}, {"Harder functions", b.realHard}}
	b.note("A rival's figures are its hit rate and mean time over %d seeds.", b.seeds)
	return tabulate(ctx, groups, func(title string, problems []instance) (table, error) {
		t := table{header: append([]string{title, "cegio"}, names...)}
		var own column
		totals := make([]score, len(names))
		for _, in := range problems {
			if len(in.problem.Constraints) > 0 {
				continue // most of the rivals take none
			}
			s := b.measure(ctx, in.name, b.ownTimeSolver(in.with("--threads", "1")))[0]
			scores, err := b.runRivals(ctx, python, names, in)
			if err != nil {
				return t, fmt.Errorf("%s: %w", in.name, err)
			}
			row := []string{s.String()}
			for i, one := range scores {
				row, totals[i] = append(row, one.String()), totals[i].plus(one)
			}
			t.add(in.name, row...)
			own = append(own, s)
		}
		t.say("cegio: %s proved, mean time %s.", own.solved(), duration(sum(own.seconds())/float64(len(own))))
		for i, name := range names {
			t.say("%s: %s.", name, totals[i])
		}
		return t, nil
	})
}

func (b *bench) runRivals(ctx context.Context, python string, names []string, in instance) ([]score, error) {
	if len(names) == 0 {
		return nil, nil
	}
	source, err := toPython(in.problem)
	if err != nil {
		return nil, err
	}
	path, err := b.save("objective.py", source)
	if err != nil {
		return nil, err
	}
	p := b.runPython(ctx, python, path, strconv.Itoa(b.seeds))
	var trials []trial
	if json.Unmarshal([]byte(p.stdout), &trials) != nil {
		return nil, p.failure()
	}
	scores := make([]score, len(names))
	for _, t := range trials {
		i := slices.Index(names, t.Rival)
		if i < 0 {
			return nil, fmt.Errorf("unknown rival %q", t.Rival)
		}
		one := score{runs: 1, seconds: t.Seconds}
		if hit, err := t.hits(in); err != nil {
			b.fault(t.Rival+" on "+in.name, err)
		} else if hit {
			one.hits = 1
		}
		scores[i] = scores[i].plus(one)
	}
	log.Printf("%-40s %v", in.name, scores)
	return scores, nil
}

// hits judges a rival by the author's formula at its point, not by its own account.
func (t trial) hits(in instance) (bool, error) {
	point, err := numbers(t.Point...)
	if err != nil || len(point) != len(in.problem.Vars) {
		return false, fmt.Errorf("unreadable point %v", t.Point)
	}
	value, err := in.valueNear(point)
	if err != nil {
		return false, err
	}
	excess := in.excess(value)
	if new(big.Rat).Neg(excess).Cmp(share(realNoise, in.want)) > 0 {
		return false, errors.New("the point is better than the expected optimum")
	}
	return excess.Cmp(share(hitMargin, in.want)) <= 0, nil
}
