package main

import (
	"context"
	"log"
	"strings"
)

type outcome uint8

const (
	solved outcome = iota
	timedOut
	gaveUp // ended within the limit and claimed nothing
	wrong
)

// sample is the result of a run. One that did not solve its problem counts as the limit.
type sample struct {
	seconds float64
	outcome outcome
}

func (s sample) String() string {
	return [...]string{duration(s.seconds), "over " + duration(s.seconds), "gave up", "**wrong**"}[s.outcome]
}

func (b *bench) unsolved(o outcome) sample { return sample{b.limit.Seconds(), o} }

// A runner runs one program on one problem, and checks the answer.
type runner func(context.Context) sample

// repeatSeconds ends the repeats: past it, the noise of starting a process no longer shows.
const repeatSeconds = 1

// measure gives the runners turns, so that a change in the machine's speed
// meets them all, and returns the median of each.
func (b *bench) measure(ctx context.Context, name string, runners ...runner) []sample {
	results := make([]sample, len(runners))
	times := make([][]float64, len(runners))
	for range b.repeats {
		for i, run := range runners {
			if results[i].outcome != solved || sum(times[i]) > repeatSeconds {
				continue
			}
			if results[i] = run(ctx); results[i].outcome == solved {
				times[i] = append(times[i], results[i].seconds)
				results[i].seconds = median(times[i])
			}
		}
	}
	if ctx.Err() == nil {
		log.Printf("%-40s %s", name, strings.Join(cells(results), ", "))
	}
	return results
}

func cells(samples []sample) []string {
	texts := make([]string, len(samples))
	for i, s := range samples {
		texts[i] = s.String()
	}
	return texts
}
