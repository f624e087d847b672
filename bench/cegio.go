package main

import (
	"context"
	"encoding/json"
	"fmt"
)

// answer is what `cegio solve --json` prints.
type answer struct {
	Status       string
	Point        map[string]json.Number
	Value, Bound json.Number
	Stats        struct{ Seconds float64 }
}

// solver runs cegio and times the whole process.
func (b *bench) solver(in instance) runner {
	return func(ctx context.Context) sample {
		s, _ := b.solve(ctx, in)
		return s
	}
}

// ownTimeSolver runs cegio and takes the time that it reports.
func (b *bench) ownTimeSolver(in instance) runner {
	return func(ctx context.Context) sample {
		s, a := b.solve(ctx, in)
		if s.outcome == solved {
			s.seconds = a.Stats.Seconds
		}
		return s
	}
}

func (b *bench) solve(ctx context.Context, in instance) (sample, answer) {
	var a answer
	p := b.execute(ctx, b.limit, b.cegio, in.arguments()...)
	if p.stopped {
		return b.unsolved(timedOut), a
	}
	if json.Unmarshal([]byte(p.stdout), &a) != nil {
		return b.fault("cegio on "+in.label(), p.failure()), a
	}
	if a.Status == "feasible" || a.Status == "unknown" {
		return b.unsolved(gaveUp), a
	}
	if err := a.check(in); err != nil {
		return b.fault("cegio on "+in.label(), err), a
	}
	return sample{seconds: p.seconds}, a
}

func (a answer) check(in instance) error {
	if a.Status == "infeasible" {
		return in.judge(claim{})
	}
	if a.Status != "optimal" {
		return fmt.Errorf("the status is %q", a.Status)
	}
	texts := []json.Number{a.Value, a.Bound}
	for _, v := range in.problem.Vars {
		texts = append(texts, a.Point[v.Name])
	}
	values, err := numbers(texts...)
	if err != nil {
		return err
	}
	return in.judge(claim{value: values[0], bound: values[1], point: values[2:]})
}
