package main

import (
	"errors"
	"fmt"
	"math"
)

// publishedNoise is how far, as a share of max(1, |value|), an optimum may be off
// if it comes from a point that is feasible to 1e-6, as the libraries' and SCIP's are.
const publishedNoise = 2e-5

// A finding is what a solver says of a model, with a maximum negated.
type finding struct {
	value  float64 // of a feasible point, or +Inf
	bound  float64 // that no point beats: -Inf if there is none, +Inf if the model is infeasible
	proved bool    // it says optimal or infeasible
}

func nothingFound() finding     { return finding{value: math.Inf(1), bound: math.Inf(-1)} }
func provedInfeasible() finding { return finding{value: math.Inf(1), bound: math.Inf(1), proved: true} }

func (f finding) hasPoint() bool { return !math.IsInf(f.value, 1) }

// against returns what is wrong with f, given that known is right.
func (f finding) against(known finding, tolerance float64) error {
	beats := func(value, bound, margin float64) bool {
		return !math.IsInf(value, 1) && bound-value > margin*max(1, math.Abs(value))
	}
	switch {
	case known.hasPoint() && math.IsInf(f.bound, 1):
		return errors.New("a feasible model is called infeasible")
	case beats(known.value, f.bound, publishedNoise):
		return fmt.Errorf("the bound cuts off a point by %.3g", f.bound-known.value)
	case f.hasPoint() && math.IsInf(known.bound, 1):
		return errors.New("an infeasible model is given a point")
	case beats(f.value, known.bound, tolerance+publishedNoise):
		return fmt.Errorf("the value is better than the optimum by %.3g", known.bound-f.value)
	case f.proved && !f.hasPoint() && !math.IsInf(f.bound, 1):
		return errors.New("an optimum is claimed without a point")
	case f.proved && f.hasPoint() && f.value-f.bound > (tolerance+publishedNoise)*max(1, math.Abs(f.value)):
		return errors.New("the gap is wider than the tolerance")
	}
	return nil
}

// An entry is one solver's run in a race.
type entry struct {
	finding
	seconds float64
	bytes   int64
	failure error // why there is no answer: a refusal or a crash
	fault   error // what is wrong with the answer
}

// sample counts a proof only if it is right, and the process has ended within the limit.
func (e entry) sample(limit float64) sample {
	switch {
	case e.fault != nil:
		return sample{limit, wrong}
	case e.seconds > limit:
		return sample{limit, timedOut}
	case !e.proved:
		return sample{limit, gaveUp}
	}
	return sample{e.seconds, solved}
}

// judgeEntries sets the faults of cegio's entry and its peer's. Without an expected
// value, each bound must leave room for the other's point, unless that is wrong itself.
func judgeEntries(m model, entries *pair[entry]) {
	before := *entries
	for i := range entries {
		known := nothingFound()
		if m.expected != nil {
			known = *m.expected
		} else if other := before[1-i]; other.fault == nil {
			known.value = other.value
		}
		if e := &entries[i]; e.fault == nil {
			e.fault = e.against(known, m.tolerance)
		}
	}
}
