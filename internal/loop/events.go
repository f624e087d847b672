package loop

import (
	"math/big"
	"time"

	"github.com/cegio/cegio/internal/oracle/query"
	"github.com/cegio/cegio/internal/problem/exact"
)

// EventKind says what an Event reports.
type EventKind uint8

// The kinds of event.
const (
	LevelStarted EventKind = iota + 1
	Counterexample
	Searching
	Listed
)

// Event reports progress on one part.
type Event struct {
	Kind                   EventKind
	Part, Parts, Objective int
	Digits                 int
	Window                 bool
	Point                  Point
	Value, Bound           string
	Values                 []string
	Count                  int
	Seconds                float64
}

// pulse reports that the current level's search goes on, and has the given bound.
func (s *search) pulse(bound *big.Rat) {
	if s.current != s.last {
		bound = nil
	}
	s.emit(Searching, bound)
}

// emit sends an event. The bound matters only while an oracle is running, and so cannot be read.
func (s *search) emit(kind EventKind, bound *big.Rat) {
	if kind != Searching {
		bound = s.last.bound()
	}
	bound = s.overallBound(bound)
	if s.report.note(s, kind, bound); s.Progress == nil {
		return
	}
	e := Event{
		Kind: kind, Part: s.index + 1, Parts: len(s.parts), Digits: s.current.digits, Window: s.current.window,
		Bound: s.boundNumber(bound), Seconds: time.Since(s.started).Seconds(),
	}
	if s.best != nil {
		e.Value = s.valueNumber(s.best.Value)
	}
	if kind == Counterexample {
		e.Point = namedPoint(s.problem, s.best.Coords)
	}
	s.Progress(e)
}

// signed turns a value to minimize into the author's, and back.
func (r *run) signed(x *big.Rat) *big.Rat {
	if r.maximize() {
		return new(big.Rat).Neg(x)
	}
	return x
}

func (r *run) maximize() bool { return r.whole.Objectives[0].Maximize }

// valueNumber writes a value to minimize as the author's.
func (r *run) valueNumber(v exact.Value) string {
	return query.Minimized(v, r.maximize()).String()
}

// boundNumber writes a lower bound, which may be nil, as the author's, rounded outward.
func (r *run) boundNumber(bound *big.Rat) string {
	switch {
	case bound == nil:
		return ""
	case r.maximize():
		return exact.FormatUp(r.signed(bound))
	}
	return exact.FormatDown(bound)
}
