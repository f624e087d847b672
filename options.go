package cegio

import (
	"errors"
	"io"
	"math/big"
	"time"

	"github.com/cegio/cegio/internal/loop"
	"github.com/cegio/cegio/internal/oracle"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/model"
)

// Algorithm is a way to order the questions.
type Algorithm uint8

// The algorithms. All give the same guarantee.
const (
	AutoAlgorithm Algorithm = iota // whatever is quickest for the engine
	General                        // the paper's CEGIO-G
	Simplified                     // CEGIO-S, which steps up from a lower bound
	Fast                           // CEGIO-F, which refines in a window round the best point
)

// Engine is a way to answer the questions.
type Engine uint8

// The engines.
const (
	AutoEngine  Engine = iota // bounds, evaluation and SAT, as each pays
	SATEngine                 // one circuit, and clauses for what bounds refute
	PlainEngine               // one circuit alone
)

// Solver is a SAT solver.
type Solver uint8

// The solvers.
const (
	Builtin   Solver = iota
	Gophersat        // github.com/crillab/gophersat, as a second opinion
)

// Options says what to prove, and how. The zero value is the default.
type Options struct {
	// Digits is the number of decimals of the grid. Nil means 3.
	Digits *int
	// Real makes the claim cover every real point, in place of a grid. Unless Digits
	// is set, so does a file format of real points, or a variable with no finite range.
	Real bool
	// Tolerance is the gap allowed between value and bound, relative to
	// max(1, |value|). Nil means 1e-9, or 1e-6 over the reals, and also aims for
	// that relative to a value below 1. Zero is allowed for a rational objective on a grid.
	Tolerance *big.Rat
	// Slack is how far the sides of an equality may differ over the reals. Nil
	// means that the claim is about true solutions; see Result.Equalities.
	Slack *big.Rat

	Algorithm Algorithm
	Engine    Engine
	Solver    Solver
	// Encoding forces how circuits are built, as in {"functions": "cordic"}. It
	// changes the work and never the guarantee. docs/encoding.md lists the keys and ways.
	Encoding map[string]string

	// LowerBound, for Simplified, is a value that the caller promises no point
	// to beat; so for an objective to maximize it is an upper bound.
	LowerBound *big.Rat
	// Alpha, for Simplified, is the number of steps from the bound to the best value. Zero means 10.
	Alpha int
	// NoVerify, for Fast, skips the last question about the whole domain. The status is then Feasible.
	NoVerify bool

	// Start is a feasible point to begin with, by variable name.
	Start map[string]*big.Rat
	// Threads is the most goroutines to work at once. Zero means one for each
	// core. With one, a run is repeatable, counters included.
	Threads int
	// Memory is the size in bytes that the program's heap should stay within.
	// Zero means DefaultMemory.
	Memory int64

	// Resume, if not nil, is a state to go on from: a checkpoint, or a job from Split. It sets Digits,
	// Real, Tolerance and Slack, which must agree with it where they are given. A state is trusted.
	Resume io.Reader
	// Checkpoint, if not nil, gets the state of the search now and then, and when that
	// ends. The search waits for it, and fails if it does. It must not keep the state.
	Checkpoint func(state io.WriterTo) error
	// CheckpointEvery is the time between checkpoints. Zero means a tenth of the run so
	// far, from a second to a minute, or more if they would take over 5% of the time.
	CheckpointEvery time.Duration
	// Board, if not nil, is looked at as often, and at the start.
	Board Board

	// RealBound adds to a grid result a bound over the reals, if a brief search finds one.
	RealBound bool
	// Progress, if not nil, gets events, one at a time.
	Progress func(Event)
	// Proof, if not nil, gets a certificate, which is complete if the status is
	// Optimal or Infeasible. Writing one takes a single thread.
	Proof io.Writer
	// Report, if not nil, gets a web page that shows the run.
	Report io.Writer
}

// DefaultMemory returns the limit that applies when Options.Memory is zero:
// 4 GB (1 GB on a 32-bit machine), or half of what the system or container has
// if that is less and Linux tells it.
func DefaultMemory() int64 {
	return loop.DefaultMemory()
}

// forLoop returns a problem and the options as package loop takes them.
func (o Options) forLoop(problem *model.Problem) (*expr.Problem, loop.Options, error) {
	inner := loop.Options{
		Digits: o.Digits, Real: o.Real, Tolerance: o.Tolerance, Slack: o.Slack,
		Algorithm: loop.Algorithm(o.Algorithm), Engine: oracle.Engine(o.Engine), Gophersat: o.Solver == Gophersat,
		Encoding: o.Encoding, LowerBound: o.LowerBound, Alpha: o.Alpha, NoVerify: o.NoVerify,
		Start: o.Start, Threads: o.Threads, Memory: o.Memory, RealBound: o.RealBound, Proof: o.Proof,
		Resume: o.Resume, Checkpoint: o.Checkpoint, CheckpointEvery: o.CheckpointEvery, Board: o.Board,
	}
	if o.Progress != nil {
		inner.Progress = func(e loop.Event) { o.Progress(newEvent(e)) }
	}
	if o.Report != nil {
		inner.Report = o.reportRun
	}
	var p *expr.Problem
	if problem != nil {
		p = expr.Unseal(expr.Sealed(*problem))
	}
	switch {
	case p == nil || len(p.Objectives) == 0:
		return nil, inner, &InputError{"the problem is empty: make one with model.Parse or model.New"}
	case o.Algorithm > Fast || o.Engine > PlainEngine || o.Solver > Gophersat:
		return nil, inner, &InputError{"there is no such algorithm, engine or solver"}
	}
	if err := inner.Encoding.Check(); err != nil {
		return nil, inner, &InputError{err.Error()}
	}
	return p, inner, nil
}

// InputError says that the options are wrong, or do not suit the problem.
type InputError struct{ Message string }

func (e *InputError) Error() string { return e.Message }

func publicError(err error) error {
	if bad, ok := errors.AsType[*loop.InputError](err); ok {
		return (*InputError)(bad)
	}
	return err
}
