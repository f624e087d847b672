package cegio

import "github.com/cegio/cegio/internal/loop"

// EventKind says what an Event reports.
type EventKind uint8

// The kinds of event. Later releases may add more.
const (
	LevelStarted   EventKind = iota + 1 // the search moves to more digits, or to a new window
	Counterexample                      // a better point was found
	Searching                           // the search goes on; sent many times a second
	Listed                              // a point joins a front or a list of optima
)

// Event reports progress. A problem whose variables fall into independent
// groups is solved part by part, and an event then speaks of one part: its
// variables, and its share of the objective.
type Event struct {
	Kind        EventKind
	Part, Parts int // from 1
	Objective   int // from 1, while several are optimized in order; else 0
	Digits      int
	Window      bool     // the level covers only a window round the best point
	Point       Point    // for Counterexample and Listed
	Value       *Number  // the best so far, or nil
	Bound       *Number  // or nil
	Values      []Number // for Listed: every objective at the Point
	Count       int      // for Listed: the points so far
	Seconds     float64
}

func newEvent(e loop.Event) Event {
	return Event{
		Kind: EventKind(e.Kind), Part: e.Part, Parts: e.Parts, Objective: e.Objective, Digits: e.Digits, Window: e.Window,
		Point: newPoint(e.Point), Value: newNumber(e.Value), Bound: newNumber(e.Bound), Values: newNumbers(e.Values),
		Count: e.Count, Seconds: e.Seconds,
	}
}
