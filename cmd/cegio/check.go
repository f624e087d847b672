package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/cegio/cegio/internal/check"
	"github.com/cegio/cegio/internal/exact"
	"github.com/cegio/cegio/internal/expr"
)

func newCheckCommand() *cobra.Command {
	var source problemSource
	cmd := &cobra.Command{
		Use:   "check [flags] FILE CERTIFICATE",
		Short: "Check a certificate that solve --proof wrote",
		Long: `Check a certificate that solve --proof wrote, without searching.

The exit code is 0 if it holds, 1 if it does not, and 2 for bad input.`,
		Example: "  cegio solve --proof can.proof can.cegio\n  cegio check can.cegio can.proof",
		RunE: func(cmd *cobra.Command, args []string) error {
			p, rest, err := source.read(cmd, args)
			if err != nil {
				return err
			}
			if len(rest) != 1 {
				return badInput("give a problem and one certificate, as in: cegio check can.cegio can.proof")
			}
			name, in, err := openInput(cmd, rest[0])
			if err != nil {
				return err
			}
			defer func() { _ = in.Close() }()
			verdict, err := interruptible(cmd.Context(), func() (*check.Verdict, error) { return check.Check(cmd.Context(), p, in) })
			if err != nil {
				return fmt.Errorf("%s is not accepted: %w", name, err)
			}
			printVerdict(stdout(cmd), p, verdict)
			return nil
		},
	}
	source.addFlags(cmd)
	return cmd
}

func printVerdict(out output, p *expr.Problem, v *check.Verdict) {
	scope := "on the grid of " + counted(int64(v.Digits), "decimal")
	if v.Real {
		scope = "over the reals, with a slack of " + exact.Format(v.Slack)
	}
	if v.Bound == nil {
		out.printf("accepted: infeasible\n\nNo point is feasible %s.\n", scope)
	} else {
		out.printf("accepted: optimal: %s\n", v.Value)
		for i, x := range v.Point {
			digits, _ := x.FloatPrec()
			out.printf("  %s = %s\n", p.Vars[i].Name, x.FloatString(digits))
		}
		beyond := "below " + exact.FormatDown(v.Bound)
		if p.Objectives[0].Maximize {
			beyond = "above " + exact.FormatUp(v.Bound)
		}
		out.printf("\nNo feasible point has a value %s %s.\n", beyond, scope)
		out.printf("The gap is within the tolerance of %s.\n", exact.Format(v.Tolerance))
	}
	out.printf("Checked %s and %s.\n", counted(v.Cubes, "cube"), counted(v.Lemmas, "LRAT step"))
}
