// Package loop is counterexample guided inductive optimization: it asks an
// oracle for a point better than the best so far, until there is none.
//
// CEGIO-G, -S and -F order the questions, and have a file each. A run solves the
// independent parts of one objective. A series is made of many runs, for ordered
// objectives, lists of optima and Pareto fronts. Package cegio is the public
// front, and documents the options and results that are mirrored here.
package loop

import (
	"context"
	"fmt"
	"io"
	"math/big"
	"time"

	"github.com/cegio/cegio/internal/oracle"
	"github.com/cegio/cegio/internal/oracle/compile"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/show/report"
)

// Solve optimizes the objectives of a problem in order.
func Solve(ctx context.Context, p *expr.Problem, options Options) (*Result, error) {
	var s *settings
	var err error
	if h := new(history); options.usesStates() {
		defer h.spool.Close()
		s, err = resumeSettings(ctx, p, options, h, options.Proof != nil)
	} else {
		s, err = newSettings(ctx, p, options)
	}
	if err != nil {
		return nil, err
	}
	return solveInOrder(ctx, p, s)
}

// Algorithm is a way to order the questions.
type Algorithm uint8

// The algorithms.
const (
	AutoAlgorithm Algorithm = iota
	General
	Simplified
	Fast
)

// Options says what to prove, and how. A zero field asks for the default.
type Options struct {
	Digits           *int
	Real             bool
	Tolerance, Slack *big.Rat

	Algorithm Algorithm
	Engine    oracle.Engine
	Gophersat bool
	Encoding  compile.Encoding

	LowerBound *big.Rat
	Alpha      int
	NoVerify   bool

	Start   map[string]*big.Rat
	Threads int
	Memory  int64

	Resume          io.Reader
	Checkpoint      func(io.WriterTo) error
	CheckpointEvery time.Duration
	Board           Board

	RealBound bool
	Progress  func(Event)
	Proof     io.Writer
	// Report, if not nil, gets the record of the first objective's run when that ends.
	Report func(*Result, *report.Recorder, []report.Part) error
}

// InputError says that the options are wrong, or do not suit the problem.
type InputError struct{ Message string }

func (e *InputError) Error() string { return e.Message }

func inputErrorf(format string, args ...any) error {
	return &InputError{fmt.Sprintf(format, args...)}
}
