package main

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/spf13/cobra"

	"github.com/cegio/cegio"
	"github.com/cegio/cegio/internal/problem/exact"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/problem/guarantee"
	"github.com/cegio/cegio/internal/proof/check"
	"github.com/cegio/cegio/internal/show/phrase"
)

func newCheckCommand() *cobra.Command {
	var source problemSource
	var demand demand
	var migration migration
	cmd := &cobra.Command{
		Use:   "check [flags] FILE CERTIFICATE",
		Short: "Check a certificate that solve --proof wrote",
		Long: `Check a certificate that solve --proof wrote. That takes no search, unless it
comes from another release whose steps this one cannot repeat. Its claim is then
proved again, into a new certificate, and that one is checked.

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
			saved, err := createOutput(migration.save)
			if err != nil {
				return err
			}
			defer saved.discard()
			verdict, err := interruptible(cmd.Context(), func() (*check.Verdict, error) { return migration.check(cmd.Context(), p, in, saved) })
			if err == nil {
				err = demand.check(p, verdict)
			}
			if err != nil {
				return fmt.Errorf("%s is not accepted: %w", name, err)
			}
			printVerdict(stdout(cmd), p, verdict)
			migration.print(stdout(cmd), p, verdict)
			for _, w := range verdict.Warnings {
				printWarnings(cmd, []cegio.Warning{cegio.Warning(w)})
			}
			return saved.commit()
		},
	}
	source.addFlags(cmd)
	addCount(cmd, &demand.digits, "digits", "accept only a certificate for this grid")
	cmd.Flags().BoolVar(&demand.real, "real", false, "accept only a certificate over the reals")
	addNumber(cmd, &demand.tolerance, "tolerance", "accept only a certificate whose gap is within this tolerance")
	addNumber(cmd, &demand.slack, "slack", "accept only a certificate with at most this slack")
	cmd.Flags().BoolVar(&migration.forbidden, "no-search", false, "reject a certificate whose claim would have to be proved again")
	cmd.Flags().StringVar(&migration.save, "save", "", "prove the claim again, and write this release's certificate to `OUT`")
	cmd.MarkFlagsMutuallyExclusive("digits", "real")
	cmd.MarkFlagsMutuallyExclusive("no-search", "save")
	return cmd
}

// demand is what the user requires of the options that a certificate was written for.
type demand struct {
	digits           *int
	real             bool
	tolerance, slack *big.Rat
}

// check holds the demand against what is proved, which may be more than was asked for at the time.
func (d demand) check(p *expr.Problem, v *check.Verdict) error {
	scoped := guarantee.HasDecimals(p) // or else every grid has the same points as the reals
	switch {
	case scoped && d.real && !v.Real:
		return errors.New("it is about a grid, and not about the reals")
	case scoped && d.digits != nil && (v.Real || v.Digits != *d.digits):
		return fmt.Errorf("it is not about the grid of %s", counted(int64(*d.digits), "decimal"))
	case d.tolerance != nil && !v.Within(d.tolerance):
		return fmt.Errorf("its tolerance is %s, and its gap is %s", exact.Format(v.Tolerance), exact.FormatUp(v.Gap))
	case d.slack != nil && v.Violation != nil && v.Violation.Cmp(d.slack) > 0:
		return fmt.Errorf("its point needs a slack of %s", exact.FormatUp(v.Violation))
	}
	return nil
}

func printVerdict(out output, p *expr.Problem, v *check.Verdict) {
	scope := "on the grid of " + counted(int64(v.Digits), "decimal")
	if v.Real && v.Slack != nil {
		scope = "over the reals, with a slack of " + phrase.Number(exact.Format(v.Slack))
	} else if v.Real {
		scope = "over the reals"
	}
	if v.Bound == nil {
		out.printf("accepted: infeasible\n\nNo point is feasible %s.\n", scope)
	} else {
		out.printf("accepted: optimal: %s\n", phrase.Number(v.Value.String()))
		for i, x := range v.Point {
			digits, _ := x.FloatPrec()
			out.printf("  %s = %s\n", p.Vars[i].Name, phrase.Number(x.FloatString(digits)))
		}
		beyond := "below " + phrase.Number(exact.FormatDown(v.Bound))
		if p.Objectives[0].Maximize {
			beyond = "above " + phrase.Number(exact.FormatUp(v.Bound))
		}
		out.printf("\nNo feasible point has a value %s %s.\n", beyond, scope)
		out.printf("The gap is within the tolerance of %s.\n", phrase.Number(exact.Format(v.Tolerance)))
		if line := phrase.Equalities(v.Equalities, v.Violation); line != "" {
			out.printf("%s\n", line)
		}
	}
	out.printf("Checked %s and %s.\n", counted(v.Cubes, "cube"), counted(v.Lemmas, "LRAT step"))
}
