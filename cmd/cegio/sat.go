package main

import (
	"context"
	"errors"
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
}

func newSATCommand() *cobra.Command {
	c := &satCommand{}
	cmd := &cobra.Command{
		Use:   "sat [flags] FILE.cnf",
		Short: "Run the SAT solver on a DIMACS file",
		Long: `Run the SAT solver on a DIMACS file, plain or gzipped, with the output of the
SAT competition. The exit code is 10 for satisfiable, 20 for unsatisfiable and
4 if the run stopped early.`,
		Example: "  cegio sat query.cnf\n  cegio sat --proof query.lrat query.cnf",
		Args:    cobra.ExactArgs(1),
		RunE:    c.run,
	}
	addChoice(cmd, &c.solver, "solver", "the SAT solver", "builtin", "gophersat")
	cmd.Flags().DurationVar(&c.timeout, "timeout", 0, "give up after this `TIME`, such as 30s")
	cmd.Flags().StringVar(&c.proof, "proof", "", "write an LRAT proof to `OUT` if the formula is unsatisfiable")
	cmd.Flags().BoolVarP(&c.quiet, "quiet", "q", false, "print no comment lines")
	return cmd
}

func (c *satCommand) run(cmd *cobra.Command, args []string) error {
	if c.proof != "" && c.solver != cegio.Builtin {
		return badInput("a proof needs the built-in solver")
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
	var solver sat.Solver
	var proof *lrat.TextWriter
	switch {
	case c.solver == cegio.Gophersat:
		solver = gopher.New()
	case file != nil:
		proof = lrat.NewTextWriter(file, int64(formula.NumClauses))
		solver = sat.New(sat.Options{Proof: proof})
	default:
		solver = sat.New(sat.Options{})
	}
	status := c.solve(cmd.Context(), solver, formula)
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

func (c *satCommand) solve(ctx context.Context, solver sat.Solver, formula *dimacs.Formula) sat.Status {
	if c.timeout != 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, c.timeout)
		defer cancel()
	}
	var lits []sat.Lit
	for clause := range formula.Clauses() {
		if ctx.Err() != nil {
			return sat.Unknown
		}
		lits = lits[:0]
		for _, l := range clause {
			lits = append(lits, sat.Lit(l))
		}
		solver.AddClause(lits...)
	}
	return solver.Solve(ctx, 0)
}

func (c *satCommand) print(out output, solver sat.Solver, status sat.Status, vars int) error {
	if s := solver.Stats(); !c.quiet {
		out.printf("c %d conflicts, %d decisions, %d propagations\n", s.Conflicts, s.Decisions, s.Propagations)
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
