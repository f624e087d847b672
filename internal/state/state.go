// Package state is the file in which a search is saved: a checkpoint, a job, or the
// plan of a split. docs/long-runs.md describes the format.
//
// A state speaks of the author's variables, and of nothing that the rewriter or the
// encoder decides. Only the Notes of a piece do, and a reader may always drop those.
package state

import (
	"io"
	"math/big"

	"github.com/cegio/cegio/internal/problem/guarantee"
)

// Version is the layout of the file. Read reads it and all earlier ones.
const Version = 1

// MaxJobs is the most jobs in a split.
const MaxJobs = 10_000

const magic = "cegio state"

// State is where a search stands.
type State struct {
	Problem string // see cert.Fingerprint
	Terms   guarantee.Terms
	// Relative says that the tolerance is the default, and so scales with the objective.
	Relative bool
	// Fallback says that the slack is not the user's: without it, no point is feasible.
	Fallback bool
	Job      Job
	Work     Work
	Parts    []Part

	// Revision is 0 if there is no certificate, and else the least cert.Revision that wrote some of its Records.
	Revision int
	Records  []*io.SectionReader
}

// Job says which share of a split a state is. It is zero for a state of the whole search.
type Job struct {
	Split         string // names the split
	Number, Count int    // the Number 0 is the plan, which has all the shares
	Finished      bool
	Stuck         bool // its last run could not close the gap
}

// Work is what the search has done so far, over all its runs.
type Work struct {
	Seconds                              float64
	Counterexamples, SATCalls, Conflicts int64
	Closed                               [3]int64 // cubes: by bounds, by evaluation and by SAT
	Ties                                 int64
}

func (w *Work) counts() [7]*int64 {
	return [...]*int64{&w.Counterexamples, &w.SATCalls, &w.Conflicts, &w.Closed[0], &w.Closed[1], &w.Closed[2], &w.Ties}
}

// Add adds other to w.
func (w *Work) Add(other Work) {
	w.Seconds += other.Seconds
	for i, n := range other.counts() {
		*w.counts()[i] += *n
	}
}

// Part is the search of a group of variables that share nothing with the others. Its values
// are those of its own terms of the objective, negated if that is to be maximized.
//
// If a feasible point is below the Ceiling, then one that is as good lies in a piece, of this job or another.
type Part struct {
	Vars    []int      // places in the order of declaration
	Axes    []Axes     // beside Vars
	Best    []*big.Rat // beside Vars, or nil
	Floor   *big.Rat   // no feasible point is below it; nil for no bound
	Ceiling *big.Rat   // nil for infinity
	// Allowed and Wanted are the gaps to close, if they are not the tolerance's.
	Allowed, Wanted *big.Rat
	Pieces          []Piece
}

// Piece is some open cubes, which one search takes together.
type Piece struct {
	Job   int      // in a plan, whose piece it is
	Whole bool     // it is the whole domain, and has no Cubes
	Floor *big.Rat // no point in it is below both this and the part's Ceiling; nil for no bound
	Cubes Cubes
	Notes []byte // what only the release that wrote them can use
}
