package main

import (
	"github.com/spf13/cobra"

	"github.com/cegio/cegio/internal/read"
)

func newConvertCommand() *cobra.Command {
	var source problemSource
	cmd := &cobra.Command{
		Use:     "convert [flags] FILE",
		Short:   "Print a problem of another format as .cegio",
		Example: "  cegio convert model.bch > model.cegio",
		RunE: func(cmd *cobra.Command, args []string) error {
			p, err := source.readOnly(cmd, args)
			if err == nil {
				stdout(cmd).printf("%s", read.Print(p))
			}
			return err
		},
	}
	source.addFlags(cmd)
	return cmd
}
