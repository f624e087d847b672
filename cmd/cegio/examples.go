package main

import (
	"github.com/spf13/cobra"

	"github.com/cegio/cegio/internal/read/examples"
)

func newExamplesCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "examples [NAME]",
		Short:   "List the built-in problems, or print one",
		Example: "  cegio examples\n  cegio examples himmelblau | cegio solve -",
		Args:    cobra.MaximumNArgs(1),
		ValidArgsFunction: func(_ *cobra.Command, args []string, _ string) (names []cobra.Completion, _ cobra.ShellCompDirective) {
			if len(args) == 0 {
				for _, e := range examples.List() {
					names = append(names, cobra.CompletionWithDesc(e.Name, e.Title))
				}
			}
			return names, cobra.ShellCompDirectiveNoFileComp
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 {
				listExamples(stdout(cmd))
				return nil
			}
			e, ok := examples.Get(args[0])
			if !ok {
				return badInput("there is no example %q; cegio examples lists them", args[0])
			}
			stdout(cmd).printf("%s", e.Text)
			return nil
		},
	}
}

func listExamples(out output) {
	all, width := examples.List(), 0
	for _, e := range all {
		width = max(width, len(e.Name))
	}
	for _, e := range all {
		out.printf("%-*s  %s\n", width, e.Name, e.Title)
	}
}
