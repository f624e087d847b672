package main

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/cegio/cegio/internal/oracle/compile"
)

// addEncoding adds the flag that forces encodings. It may be repeated.
func addEncoding(cmd *cobra.Command, encoding *map[string]string) {
	var keys, settings []string
	for _, c := range compile.Choices() {
		keys = append(keys, c.Key)
		for _, way := range c.Ways {
			settings = append(settings, c.Key+"="+way)
		}
	}
	cmd.Flags().Var(parsed{"KEY=WAY", func(text string) (err error) {
		*encoding, err = compile.Encoding(*encoding).With(text)
		return err
	}}, "encoding", "force an encoding, such as sums=adders, for "+strings.Join(keys, ", "))
	// This fails only for a flag that does not exist.
	_ = cmd.RegisterFlagCompletionFunc("encoding", cobra.FixedCompletions(settings, cobra.ShellCompDirectiveNoFileComp))
}

// addComparison adds the flag that names the encodings to set side by side. It may be repeated.
func addComparison(cmd *cobra.Command, keys *[]string) {
	var all []string
	for _, c := range compile.Choices() {
		all = append(all, c.Key)
	}
	cmd.Flags().Var(parsed{"KEY", func(text string) error {
		for key := range strings.SplitSeq(strings.ToLower(text), ",") {
			if _, err := compile.Ways(key); err != nil {
				return err
			}
			*keys = append(*keys, key)
		}
		return nil
	}}, "compare", "set the ways to encode this side by side: "+strings.Join(all, ", "))
	_ = cmd.RegisterFlagCompletionFunc("compare", cobra.FixedCompletions(all, cobra.ShellCompDirectiveNoFileComp))
}
