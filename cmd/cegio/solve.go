package main

import (
	"cmp"
	"context"
	"time"

	"github.com/spf13/cobra"

	"github.com/cegio/cegio"
	"github.com/cegio/cegio/internal/problem/expr"
)

type solveCommand struct {
	searchFlags
	allFlags
	stateFlags
	start []string
	proof string
}

func newSolveCommand() *cobra.Command {
	c := &solveCommand{}
	cmd := &cobra.Command{
		Use:   "solve [flags] FILE",
		Short: "Find the global optimum and prove it",
		Long: `Find the global optimum of a problem and prove it. FILE may be - for standard input.
Several objectives are optimized in their order; cegio pareto finds their trade-offs.

The exit code is 0 for optimal, 3 for infeasible, 4 if the run stopped without
a proof, 2 for bad input and 1 for any other failure. For a job from cegio split,
it is 0 once the job is finished; only cegio merge can tell the optimum.`,
		Example: `  cegio solve can.cegio
  cegio solve --digits 6 -e 'var x in [0, 7]; minimize sin(x) + cos(3*x)'
  cegio solve --real --timeout 30s --json can.cegio
  cegio solve --checkpoint run.state --resume run.state hard.cegio
  cegio examples himmelblau | cegio solve --all --within 0.01 --separation 0.5 -
  cegio solve --algorithm general --engine plain --digits 1 --trace can.cegio`,
		RunE: c.run,
	}
	c.addFlags(cmd)
	c.addAllFlags(cmd)
	flags, o := cmd.Flags(), &c.options
	flags.StringArrayVar(&c.start, "start", nil, "begin with a feasible `POINT`, such as x=1,y=2")
	addNumber(cmd, &o.LowerBound, "lower-bound", "for simplified: a value that you promise no point to beat")
	flags.IntVar(&o.Alpha, "alpha", 0, "for simplified: take `N` steps from the bound to the best value (default 10)")
	flags.BoolVar(&o.NoVerify, "no-verify", false, "for fast: skip the proof, as the paper does")
	flags.StringVar(&c.proof, "proof", "", "write a certificate to `OUT`, for cegio check")
	c.addStateFlags(cmd, o)
	return cmd
}

func (c *solveCommand) run(cmd *cobra.Command, args []string) error {
	started := time.Now()
	problem, err := c.readOnly(cmd, args)
	if err != nil {
		return err
	}
	if err := c.checkAllFlags(cmd); err != nil {
		return err
	}
	if c.options.Start, err = parseAssignments(problem, c.start...); err != nil {
		return badInput("--start: %w", err)
	}
	proof, err := createOutput(c.proof)
	if err != nil {
		return err
	}
	defer proof.discard()
	report, err := createOutput(c.report)
	if err != nil {
		return err
	}
	defer report.discard()
	c.options.Proof, c.options.Report, c.options.RealBound = proof.writer(), report.writer(), !c.quiet || c.json

	closeState, err := c.openStates(cmd, &c.options)
	if err != nil {
		return err
	}
	defer closeState()
	ctx, end, err := c.begin(cmd)
	if err != nil {
		return err
	}
	result, optima, err := c.solve(ctx, problem)
	if end(); err != nil {
		return err
	}
	result.Stats.Seconds = time.Since(started).Seconds()

	if err := c.print(cmd, problem, result, optima); err != nil {
		return err
	}
	if err := cmp.Or(commitProof(cmd, proof, result), report.commit(), c.saver.failure()); err != nil || result.Stop == cegio.JobDone {
		return err
	}
	if result.Stop != "" && !c.quiet && !c.json {
		c.advise(stdout(cmd))
	}
	return statusExit(result.Status)
}

// commitProof keeps a certificate, which may be nil, if the result has one.
func commitProof(cmd *cobra.Command, proof *outputFile, result *cegio.Result) error {
	if result.Stop == "" {
		return proof.commit()
	} else if proof != nil {
		cmd.PrintErrln("cegio: there is no proof, so no certificate was written")
	}
	return nil
}

// solve returns the result and, for --all, the list that it is part of.
func (c *solveCommand) solve(ctx context.Context, problem *expr.Problem) (*cegio.Result, *cegio.Optima, error) {
	if !c.all {
		result, err := cegio.Solve(ctx, public(problem), c.options)
		return result, nil, err
	}
	optima, err := cegio.SolveAll(ctx, public(problem), c.options, c.list)
	if err != nil {
		return nil, nil, err
	}
	return &optima.Result, optima, nil
}

func (c *solveCommand) print(cmd *cobra.Command, problem *expr.Problem, result *cegio.Result, optima *cegio.Optima) error {
	switch out := stdout(cmd); {
	case c.json && c.all:
		return printJSON(out, optima)
	case c.json:
		return printJSON(out, result)
	case c.all && cmd.Flags().Changed("max-points"):
		printOptima(out, problem, optima, c.list.MaxPoints, c.quiet)
	case c.all:
		printOptima(out, problem, optima, shownOptima, c.quiet)
	default:
		summary{out, problem, result}.print(c.quiet)
	}
	if c.trace && !c.json && !c.quiet {
		stdout(cmd).printf("%s\n", describeCounters(result.Stats))
	}
	printWarnings(cmd, result.Warnings)
	return nil
}

func statusExit(status cegio.Status) error {
	switch status {
	case cegio.Optimal:
		return nil
	case cegio.Infeasible:
		return exitCode(exitInfeasible)
	}
	return exitCode(exitUnproved)
}
