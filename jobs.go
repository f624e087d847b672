package cegio

import (
	"context"
	"io"
	"iter"
	"time"

	"github.com/cegio/cegio/internal/loop"
	"github.com/cegio/cegio/model"
)

// SplitOptions says how to divide a search.
type SplitOptions struct {
	// Jobs is their number, from 1 to 10,000.
	Jobs int
	// Proof makes each job keep a certificate in its state, for Merge to join.
	Proof bool
	// Save gets the plan, as number 0, and then each job. It must not keep the state.
	Save func(number int, state io.WriterTo) error
}

// Split searches for a few seconds, from the start or from Options.Resume, and divides
// what is left into jobs. The result is what is known by then. If ctx ends first, that is an error.
//
// Solve runs a job that it gets as Options.Resume, and gives its outcome to
// Options.Checkpoint. It stops with JobDone, since no job can prove a point optimal.
func Split(ctx context.Context, problem *model.Problem, options Options, split SplitOptions) (*Result, error) {
	started := time.Now()
	p, inner, err := options.forLoop(problem)
	if err != nil {
		return nil, err
	}
	result, err := loop.Split(ctx, p, inner, loop.SplitOptions{
		Jobs: split.Jobs, Proof: split.Proof, Save: split.Save, WarmUp: loop.UsualWarmUp, Cubes: loop.UsualCubes,
	})
	if err != nil {
		return nil, publicError(err)
	}
	result.Stats.Seconds = time.Since(started).Seconds()
	return newResult(p, result), nil
}

// Board is where the jobs of a split show each other their best point. Every
// point is evaluated before use, so a Board may fail or lose one without harm.
type Board interface {
	// Load returns what any job last stored, or nil.
	Load() []byte
	Store(point []byte)
}

// Merged is the answer of Merge. Its Stats count the work of all the jobs.
type Merged struct {
	Result
	Jobs Jobs `json:"jobs"`
}

// Jobs says how the jobs of a split stand.
type Jobs struct {
	Count    int `json:"count"`
	Finished int `json:"finished"`
	// Missing has the numbers of those that no state was given for.
	Missing []int `json:"missing,omitempty"`
	// Unfinished has the names of the others that are not finished.
	Unfinished []string `json:"unfinished,omitempty"`
	// Foreign has the names of states that were left out: damaged, or of another problem or split. A warning gives the cause.
	Foreign []string `json:"foreign,omitempty"`
	// Seconds is the time that the split and the jobs have taken together.
	Seconds float64 `json:"seconds"`
}

// Merge gives the result of a split, from its plan and the last state of each job, in any order and
// each with a name for messages. The status is Optimal or Infeasible only if all jobs are finished.
//
// Options.Checkpoint gets one state of all that is left, for Solve or Split to resume.
// Options.Proof gets the certificate. The plan is needed only for that, and for the cubes of missing jobs.
func Merge(ctx context.Context, problem *model.Problem, options Options, states iter.Seq2[string, io.Reader]) (*Merged, error) {
	started := time.Now()
	p, inner, err := options.forLoop(problem)
	if err != nil {
		return nil, err
	}
	result, jobs, err := loop.Merge(ctx, p, inner, states)
	if err != nil {
		return nil, publicError(err)
	}
	result.Stats.Seconds = time.Since(started).Seconds()
	return &Merged{*newResult(p, result), Jobs(*jobs)}, nil
}
