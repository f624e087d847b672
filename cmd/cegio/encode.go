package main

import (
	"errors"
	"math/big"

	"github.com/spf13/cobra"

	"github.com/cegio/cegio/internal/oracle/query"
	"github.com/cegio/cegio/internal/problem/rewrite"
	"github.com/cegio/cegio/internal/show/export"
)

// maxQueryPrecision is past the precision at which a search stops refining.
const maxQueryPrecision = 128

// queryFlags holds the flags of the commands that build one whole-domain query.
type queryFlags struct {
	problemSource
	digits, precision int
	betterThan        *big.Rat
	encoding          map[string]string
}

func (f *queryFlags) addFlags(cmd *cobra.Command, defaultThreshold string) {
	f.problemSource.addFlags(cmd)
	addNumber(cmd, &f.betterThan, "better-than", "ask for a point strictly better than V (default "+defaultThreshold+")")
	cmd.Flags().IntVar(&f.digits, "digits", 3, "a grid of `N` decimals")
	cmd.Flags().IntVar(&f.precision, "precision", query.FirstPrecision, "fraction `BITS` for what cannot be exact")
	addEncoding(cmd, &f.encoding)
}

func (f *queryFlags) question(cmd *cobra.Command, args []string) (q export.Question, err error) {
	switch {
	case f.digits < 0 || f.digits > rewrite.MaxDigits:
		return q, badInput("digits must be from 0 to %d", rewrite.MaxDigits)
	case f.precision < 1 || f.precision > maxQueryPrecision:
		return q, badInput("the precision must be from 1 to %d bits", maxQueryPrecision)
	}
	p, err := f.readOnly(cmd, args)
	if err != nil {
		return q, err
	}
	if len(p.Objectives) != 1 {
		return q, badInput("%s takes one objective, and the problem has %d", cmd.Name(), len(p.Objectives))
	}
	if q, err = export.Ask(cmd.Context(), p, f.digits); err != nil && cmd.Context().Err() == nil {
		err = inputError{err}
	}
	q.BetterThan, q.Precision, q.Encoding = f.betterThan, f.precision, f.encoding
	return q, err
}

// withSizeAdvice tells how to get a smaller circuit, if that is what went wrong.
func withSizeAdvice(err error) error {
	switch {
	case errors.Is(err, export.ErrTooLargeForExact):
		return badInput("%w; use fewer digits or narrower bounds", err)
	case errors.Is(err, query.ErrTooLarge):
		return badInput("%w; use fewer digits, narrower bounds or less precision", err)
	}
	return err
}

type queryFormat uint8

const (
	formatDIMACS queryFormat = iota
	formatSMT
	formatDot
)

func newEncodeCommand() *cobra.Command {
	var flags queryFlags
	var format queryFormat
	var gates bool
	cmd := &cobra.Command{
		Use:   "encode [flags] FILE",
		Short: "Write one query for a SAT solver, an SMT solver or Graphviz",
		Long: `Write the question "is any feasible grid point better than V?" as a formula.

For a rational problem, the formula is satisfiable exactly when there is such a
point. Otherwise its header gives the error bound. cegio decode reads a solver's answer.`,
		Example: `  cegio encode can.cegio --digits 1 --better-than 265 > query.cnf
  cegio encode can.cegio --digits 1 --better-than 265 --format smt2 | z3 -in
  cegio encode can.cegio --better-than 265 --format dot | dot -Tsvg > query.svg`,
		RunE: func(cmd *cobra.Command, args []string) error {
			if gates && format != formatDot {
				return badInput("--gates goes with --format dot")
			}
			question, err := flags.question(cmd, args)
			if err != nil {
				return err
			}
			q, err := question.CompileExactly(cmd.Context())
			switch {
			case err != nil:
				return withSizeAdvice(err)
			case format == formatSMT:
				return q.WriteSMT(stdout(cmd))
			case format == formatDot:
				return q.WriteDot(stdout(cmd), gates)
			}
			return q.WriteDIMACS(stdout(cmd))
		},
	}
	flags.addFlags(cmd, "any feasible point")
	addChoice(cmd, &format, "format", "what to write", "dimacs", "smt2", "dot")
	cmd.Flags().BoolVar(&gates, "gates", false, "with --format dot, draw the gates however many they are")
	return cmd
}
