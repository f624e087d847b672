package main

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/spf13/cobra"

	"github.com/cegio/cegio/internal/problem/exact"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/proof/cert"
	"github.com/cegio/cegio/internal/proof/check"
)

func newCheckCommand() *cobra.Command {
	var source problemSource
	var demand demand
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
			if err == nil {
				err = demand.check(verdict.Header)
			}
			if err != nil {
				return fmt.Errorf("%s is not accepted: %w", name, err)
			}
			printVerdict(stdout(cmd), p, verdict)
			return nil
		},
	}
	source.addFlags(cmd)
	addCount(cmd, &demand.digits, "digits", "accept only a certificate for this grid")
	cmd.Flags().BoolVar(&demand.real, "real", false, "accept only a certificate over the reals")
	addNumber(cmd, &demand.tolerance, "tolerance", "accept only a certificate with at most this tolerance")
	addNumber(cmd, &demand.slack, "slack", "accept only a certificate with at most this slack")
	cmd.MarkFlagsMutuallyExclusive("digits", "real")
	return cmd
}

// demand is what the user requires of the options that a certificate was written for.
type demand struct {
	digits           *int
	real             bool
	tolerance, slack *big.Rat
}

func (d demand) check(h cert.Header) error {
	switch {
	case d.real && !h.Real:
		return errors.New("it is about a grid, and not about the reals")
	case d.digits != nil && (h.Real || h.Digits != *d.digits):
		return fmt.Errorf("it is not about the grid of %s", counted(int64(*d.digits), "decimal"))
	case d.tolerance != nil && h.Tolerance.Cmp(d.tolerance) > 0:
		return fmt.Errorf("its tolerance is %s", exact.Format(h.Tolerance))
	case d.slack != nil && h.Real && h.Slack.Cmp(d.slack) > 0:
		return fmt.Errorf("its slack is %s", exact.Format(h.Slack))
	}
	return nil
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
