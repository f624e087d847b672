package main

import (
	"github.com/spf13/cobra"

	"github.com/cegio/cegio/internal/show/explain"
)

func newExplainCommand() *cobra.Command {
	var flags queryFlags
	var options explain.Options
	cmd := &cobra.Command{
		Use:   "explain [flags] FILE",
		Short: "Show how a problem becomes clauses",
		Long: `Show how a problem becomes clauses: the rewritten formula, the variables' bits,
each word with its range and error bound, each circuit with its size, what each
gate and clause means, and a model decoded back to numbers.`,
		Example: `  cegio explain -e 'int x in [0, 7]; minimize x^2 - 5*x'
  cegio explain can.cegio --digits 1 --better-than 265
  cegio explain -e 'var x in [0, 3]; minimize cos(x) + x/3' --compare functions`,
		RunE: func(cmd *cobra.Command, args []string) error {
			question, err := flags.question(cmd, args)
			if err != nil {
				return err
			}
			text, err := explain.Text(cmd.Context(), question, options)
			stdout(cmd).printf("%s", printable(text))
			return withSizeAdvice(err)
		},
	}
	flags.addFlags(cmd, "a typical value")
	cmd.Flags().BoolVar(&options.Clauses, "clauses", false, "list the clauses, however many they are")
	cmd.Flags().BoolVar(&options.All, "all", false, "show every row of a long table")
	addComparison(cmd, &options.Compare)
	return cmd
}
