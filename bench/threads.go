package main

import (
	"context"
	"slices"
)

// longSeconds is the least time with one thread that earns a run a second thread.
const longSeconds = 2

// threads compares two threads with one, on every run that is long enough.
func (b *bench) threads(ctx context.Context) ([]table, error) {
	runs, err := b.threadCandidates(ctx)
	if err != nil {
		return nil, err
	}
	t := table{header: []string{"Run", "One thread", "Two threads", "Speed-up"}}
	var speedUps []float64
	unsolved := 0
	for _, in := range runs {
		one := b.measure(ctx, in.label(), b.solver(in.with("--threads", "1")))[0]
		if one.outcome != solved {
			unsolved++
		} else if one.seconds > longSeconds {
			two := b.measure(ctx, in.label()+" --threads 2", b.solver(in.with("--threads", "2")))[0]
			speedUps = append(speedUps, one.seconds/two.seconds)
			t.add("`"+in.label()+"`", one.String(), two.String(), figure(one.seconds/two.seconds))
		}
	}
	if len(speedUps) > 0 {
		least := slices.Index(speedUps, slices.Min(speedUps))
		t.say("The median speed-up is %s.", figure(median(speedUps)))
		t.say("The least is %s, for %s.", figure(speedUps[least]), t.rows[least][0])
	}
	b.note("Of %d runs with one thread, %d took at most %d s and %d did not finish.",
		len(runs), len(runs)-len(speedUps)-unsolved, longSeconds, unsolved)
	return []table{t}, nil
}

func (b *bench) threadCandidates(ctx context.Context) ([]instance, error) {
	var runs []instance
	for _, name := range []string{"hard", "discrete", "large"} {
		problems, err := b.suite(ctx, name)
		if err != nil {
			return nil, err
		}
		for _, in := range problems {
			runs = append(runs, in)
			if !in.isReal() {
				runs = append(runs, in.with("--engine", "sat"), in.with("--engine", "plain"))
			}
		}
	}
	return runs, nil
}
