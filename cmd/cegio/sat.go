package main

import (
	"context"
	"errors"
	"iter"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"github.com/cegio/cegio"
	"github.com/cegio/cegio/internal/proof/lrat"
	"github.com/cegio/cegio/internal/read/dimacs"
	"github.com/cegio/cegio/internal/read/scan"
	"github.com/cegio/cegio/internal/sat"
	"github.com/cegio/cegio/internal/sat/gopher"
)

// The exit codes of the SAT competition.
const (
	exitSatisfiable   = 10
	exitUnsatisfiable = 20
)

type satCommand struct {
	solver  cegio.Solver
	timeout time.Duration
	proof   string
	quiet   bool
	trace   bool
}

func newSATCommand() *cobra.Command {
	c := &satCommand{}
	cmd := &cobra.Command{
		Use:   "sat [flags] FILE.cnf",
		Short: "Run the SAT solver on a DIMACS file",
		Long: `Run the SAT solver on a DIMACS file, plain or gzipped, with the output of the
SAT competition. The exit code is 10 for satisfiable, 20 for unsatisfiable and
4 if the run stopped early.`,
		Example: "  cegio sat query.cnf\n  cegio sat --proof query.lrat query.cnf\n  cegio sat --trace small.cnf",
		Args:    cobra.ExactArgs(1),
		RunE:    c.run,
	}
	addChoice(cmd, &c.solver, "solver", "the SAT solver", "builtin", "gophersat")
	cmd.Flags().DurationVar(&c.timeout, "timeout", 0, "give up after this `TIME`, such as 30s")
	cmd.Flags().StringVar(&c.proof, "proof", "", "write an LRAT proof to `OUT` if the formula is unsatisfiable")
	cmd.Flags().BoolVarP(&c.quiet, "quiet", "q", false, "print no comment lines")
	cmd.Flags().BoolVar(&c.trace, "trace", false, "print each decision, propagation, conflict and learnt clause of a small formula")
	cmd.MarkFlagsMutuallyExclusive("trace", "quiet")
	return cmd
}

func (c *satCommand) run(cmd *cobra.Command, args []string) error {
	if c.proof != "" && c.solver != cegio.Builtin {
		return badInput("a proof needs the built-in solver")
	}
	if c.trace && c.solver != cegio.Builtin {
		return badInput("a trace needs the built-in solver")
	}
	formula, err := readFormula(cmd, args[0])
	if err != nil {
		return err
	}
	file, err := createOutput(c.proof)
	if err != nil {
		return err
	}
	defer file.discard()
	var proof *lrat.TextWriter
	var options sat.Options
	if file != nil {
		proof = lrat.NewTextWriter(file, int64(formula.NumClauses))
		options.Proof = proof
	}
	solver, status := c.solve(cmd.Context(), stdout(cmd), options, formula)
	if status == sat.Unsatisfiable && proof != nil {
		if err := proof.Flush(); err != nil {
			return err
		}
		if err := file.commit(); err != nil {
			return err
		}
	}
	return c.print(stdout(cmd), solver, status, formula.Vars)
}

func readFormula(cmd *cobra.Command, path string) (*dimacs.Formula, error) {
	name, in, err := openInput(cmd, path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = in.Close() }()
	formula, err := interruptible(cmd.Context(), func() (*dimacs.Formula, error) { return dimacs.Read(in) })
	if fault, ok := errors.AsType[*scan.Error](err); ok {
		fault.File, err = name, inputError{fault}
	} else if err != nil && cmd.Context().Err() == nil {
		err = badInput("%s: %w", name, cause(err))
	}
	return formula, err
}

func (c *satCommand) solve(ctx context.Context, out output, options sat.Options, formula *dimacs.Formula) (solver sat.Solver, status sat.Status) {
	if c.timeout != 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, c.timeout)
		defer cancel()
	}
	if c.trace {
		var trace sat.Trace
		trace, solver = sat.Record(ctx, clausesOf(ctx, formula), options.Proof)
		printTrace(out, trace)
		_ = out.Flush() // the search may go on for long; the error is kept
	} else {
		if solver = gopher.New(); c.solver == cegio.Builtin {
			solver = sat.New(options)
		}
		for clause := range clausesOf(ctx, formula) {
			solver.AddClause(clause...)
		}
	}
	if ctx.Err() != nil { // clauses may be missing
		return solver, sat.Unknown
	}
	return solver, solver.Solve(ctx, 0)
}

// clausesOf yields the clauses in one reused slice, until ctx is done.
func clausesOf(ctx context.Context, formula *dimacs.Formula) iter.Seq[[]sat.Lit] {
	return func(yield func([]sat.Lit) bool) {
		var lits []sat.Lit
		for clause := range formula.Clauses() {
			lits = lits[:0]
			for _, l := range clause {
				lits = append(lits, sat.Lit(l))
			}
			if ctx.Err() != nil || !yield(lits) {
				return
			}
		}
	}
}

func (c *satCommand) print(out output, solver sat.Solver, status sat.Status, vars int) error {
	if s := solver.Stats(); !c.quiet {
		out.printf("c %s, %s, %s\n", counted(s.Conflicts, "conflict"), counted(s.Decisions, "decision"), counted(s.Propagations, "propagation"))
	}
	switch status {
	case sat.Unsatisfiable:
		out.printf("s UNSATISFIABLE\n")
		return exitCode(exitUnsatisfiable)
	case sat.Unknown:
		out.printf("s UNKNOWN\n")
		return exitCode(exitUnproved)
	}
	out.printf("s SATISFIABLE\n")
	const width = 70
	line := []byte("v")
	for v := 1; v <= vars; v++ {
		lit := int64(v)
		if !solver.Value(sat.Lit(v)) {
			lit = -lit
		}
		if line = strconv.AppendInt(append(line, ' '), lit, 10); len(line) >= width {
			out.printf("%s\n", line)
			line = line[:1]
		}
	}
	out.printf("%s 0\n", line)
	return exitCode(exitSatisfiable)
}
