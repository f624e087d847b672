package main

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/cegio/cegio/internal/proof/lrat"
	"github.com/cegio/cegio/internal/read/dimacs"
)

// withCNF lets the check command take a DIMACS file and an LRAT proof.
func withCNF(cmd *cobra.Command) *cobra.Command {
	cmd.Long += `

If FILE ends in .cnf or .dimacs, perhaps with .gz, the second file is an LRAT proof
that it is unsatisfiable: text or binary, from cegio sat --proof or another solver.`
	cmd.Example += "\n  cegio check query.cnf query.lrat"
	checkProblem := cmd.RunE
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		switch {
		case len(args) == 0 || !isCNF(args[0]) || cmd.Flags().Changed("expression") || cmd.Flags().Changed("input-format"):
			return checkProblem(cmd, args)
		case len(args) != 2 || cmd.Flags().NFlag() > 0:
			return badInput("give a formula and one proof, with no flags, as in: cegio check query.cnf query.lrat")
		}
		return checkRefutation(cmd, args[0], args[1])
	}
	return cmd
}

func isCNF(path string) bool {
	extension := filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz"))
	return extension == ".cnf" || extension == ".dimacs"
}

func checkRefutation(cmd *cobra.Command, formulaPath, proofPath string) error {
	formula, err := readFormula(cmd, formulaPath)
	if err != nil {
		return err
	}
	name, in, err := openInput(cmd, proofPath)
	if err != nil {
		return err
	}
	defer func() { _ = in.Close() }()
	sum, err := interruptible(cmd.Context(), func() (lrat.Summary, error) {
		proof, err := dimacs.Unzip(in)
		if err != nil {
			return lrat.Summary{}, badInput("cannot read it: %w", cause(err))
		}
		return lrat.Refute(cmd.Context(), formula.Clauses(), proof)
	})
	if err != nil && sum.Lemmas == 0 && !errors.As(err, new(inputError)) {
		err = fmt.Errorf("%w\n  hint: the proof must be LRAT, and for this formula; drat-trim -L converts DRAT", err)
	}
	if err != nil {
		return fmt.Errorf("%s is not accepted: %w", name, err)
	}
	stdout(cmd).printf("accepted: unsatisfiable\n\nChecked %s, %d of them by RAT.\n", counted(sum.Lemmas, "LRAT step"), sum.RAT)
	return nil
}
