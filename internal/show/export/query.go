// Package export writes one question for other tools, and reads their answers.
// The question is whether any feasible grid point is better than a threshold.
//
// Every such point is a model of the formula. For a rational problem, nothing
// else is; the header of each file says whether that holds.
package export

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/cegio/cegio/bitblast"
	"github.com/cegio/cegio/fixedpoint"
	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/oracle/compile"
	"github.com/cegio/cegio/internal/oracle/query"
	"github.com/cegio/cegio/internal/problem/core"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/problem/rewrite"
	"github.com/cegio/cegio/internal/sat"
)

// Question asks for a feasible grid point that is better than a threshold.
type Question struct {
	Problem    *expr.Problem
	Core       *core.Problem // the problem on the grid
	Digits     int
	Precision  int      // fraction bits for what cannot be exact
	BetterThan *big.Rat // nil for any feasible point
	Encoding   compile.Encoding
	Annotator  compile.Annotator // or nil; it serves one circuit
}

// Query is a question with its circuit and clauses.
type Query struct {
	Question
	Circuit *compile.Circuit
	Clauses [][]bitblast.Lit
	bits    map[int]place // by variable of the circuit
	names   []string      // of the core's variables
	before  int           // the variables made before the threshold
	cleared bool          // Core is the question with its denominators cleared
}

// Ask lowers a problem to its grid. It leaves the threshold and the precision to the caller.
func Ask(ctx context.Context, p *expr.Problem, digits int) (Question, error) {
	lowered, err := rewrite.Lower(ctx, p, rewrite.Options{Digits: digits})
	if err != nil {
		return Question{}, err
	}
	if lowered.Empty {
		g := new(expr.Graph)
		lowered = &core.Problem{Graph: g, Objective: g.Int(0), Constraints: []expr.ID{g.Apply(expr.Or)}}
		lowered.Units = make([]*big.Rat, g.Len())
	}
	return Question{Problem: p, Core: lowered, Digits: digits}, nil
}

// Empty reports whether the bounds hold no grid point.
func (q Question) Empty() bool { return len(q.Core.Coords) != len(q.Problem.Vars) }

// Minimized turns a value of the author's objective into one of the core's, or back.
func (q Question) Minimized(v *big.Rat) *big.Rat {
	if v != nil && q.Problem.Objectives[0].Maximize {
		return rational.Neg(v)
	}
	return v
}

// Compile builds the circuit that the search builds for the question.
func (q Question) Compile(ctx context.Context) (*Query, error) {
	return q.compile(ctx, q.Minimized(q.BetterThan), false)
}

// ErrTooLargeForExact says that a rational problem has no exact circuit within the limits.
var ErrTooLargeForExact = fmt.Errorf("%w to be exact: the limits are %d bits in a word and %d gates",
	query.ErrTooLarge, fixedpoint.MaxWidth, bitblast.MaxGates)

// CompileExactly is Compile, but it leaves out an objective that no threshold
// needs, and it never rounds a rational problem: it clears the denominators,
// and fails with ErrTooLargeForExact if the words get too wide.
func (q Question) CompileExactly(ctx context.Context) (*Query, error) {
	if q.BetterThan == nil {
		q.Core = withoutObjective(q.Core)
	}
	isRational, divides := classify(q.Core)
	if !isRational {
		return q.Compile(ctx)
	}
	ceiling := q.Minimized(q.BetterThan)
	if divides {
		q.Core, ceiling = clearDenominators(q.Core, ceiling), nil
	}
	built, err := q.compile(ctx, ceiling, true)
	switch {
	case errors.Is(err, query.ErrTooLarge), err == nil && !built.Circuit.Exact():
		return nil, ErrTooLargeForExact
	case err != nil:
		return nil, err
	}
	built.cleared = divides
	return built, nil
}

func (q Question) compile(ctx context.Context, ceiling *big.Rat, keepExact bool) (*Query, error) {
	tape, sink := bound.NewTape(q.Core), new(clauseList)
	formula, err := query.NewFormula(ctx, tape, sink, compile.Options{
		Precision: q.Precision, Box: tape.Domain(), KeepExact: keepExact, Encoding: q.Encoding, Annotator: q.Annotator,
	})
	if err != nil {
		return nil, err
	}
	before := formula.Vars()
	if ceiling != nil {
		below := formula.Below(ceiling)
		formula.Gates().Note(below, "the objective is better than the threshold")
		formula.Gates().AssertThat("the objective is better than the threshold", below)
	}
	if err := formula.Err(); err != nil {
		return nil, err
	}
	built := &Query{Question: q, Circuit: formula.Circuit, Clauses: *sink, before: before}
	built.nameVariables()
	return built, nil
}

type clauseList [][]bitblast.Lit

func (c *clauseList) AddClause(lits ...bitblast.Lit) {
	*c = append(*c, append([]bitblast.Lit(nil), lits...))
}

// Solve runs the built-in solver for so many ticks, or with 0 to the end.
func (q *Query) Solve(ctx context.Context, ticks int64) (sat.Status, sat.Solver) {
	solver := sat.New(sat.Options{})
	var lits []sat.Lit
	for _, clause := range q.Clauses {
		lits = lits[:0]
		for _, l := range clause {
			lits = append(lits, sat.Lit(l))
		}
		solver.AddClause(lits...)
	}
	return solver.Solve(ctx, ticks), solver
}

// Point returns the author's coordinates in a model.
func (q *Query) Point(value func(bitblast.Lit) bool) []*big.Rat {
	var values []*big.Rat
	for _, x := range q.Circuit.Decode(value) {
		values = append(values, new(big.Rat).SetFloat64(x))
	}
	return q.Core.Point(values)
}

// ForThreshold reports whether variable v was made to compare the objective with the threshold.
func (q *Query) ForThreshold(v int) bool {
	return v > q.before && q.Circuit.Owner(v) == q.Core.Objective
}

// Report is the circuit's report, with the cost of the threshold taken out of the objective's.
func (q *Query) Report() (nodes []compile.NodeReport, threshold compile.NodeReport) {
	for _, v := range q.Gates() {
		if q.ForThreshold(v) {
			threshold.Gates++
			threshold.Clauses += q.Circuit.Gates().Gate(v).Clauses
		}
	}
	nodes = q.Circuit.Report()
	nodes[q.Core.Objective].Gates -= threshold.Gates
	nodes[q.Core.Objective].Clauses -= threshold.Clauses
	return nodes, threshold
}

// Gates returns the variables that the clauses depend on, but for the constant and the problem's own bits.
func (q *Query) Gates() []int {
	var gates []int
	for v := bitblast.True.Var() + 1; v <= q.Circuit.Vars(); v++ {
		if _, isBit := q.bits[v]; !isBit && q.Circuit.Gates().Gate(v).Needed {
			gates = append(gates, v)
		}
	}
	return gates
}
