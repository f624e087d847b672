package main

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
)

// amplVariable is the environment variable through which AMPL passes options.
const amplVariable = "cegio_options"

// setAMPLOptions sets the flags that options stand for. The arguments come last, and so prevail.
func setAMPLOptions(cmd *cobra.Command, environment string, args []string) error {
	known := []string{"timeout", "tolerance", "slack", "threads", "memory", "trace", "objno"}
	// An option is "key=value" or "key value", and the value may be in quotes.
	option := regexp.MustCompile(`\s*([^\s=]*)\s*=?\s*(?:"([^"]*)"|'([^']*)'|(\S*))`)
	for _, text := range slices.Concat([]string{environment}, args) {
		for _, match := range option.FindAllStringSubmatch(strings.TrimSpace(text), -1) {
			key, value := strings.ToLower(match[1]), match[2]+match[3]+match[4]
			switch {
			case strings.TrimSpace(match[0]) == "", key == "wantsol": // the file is always written
				continue
			case !slices.Contains(known, key):
				return badInput("there is no option %q; choose from %s", match[1], strings.Join(known, ", "))
			case value == "":
				return badInput("the option %s needs a value, as in %s=1", key, key)
			}
			if seconds, err := strconv.ParseFloat(value, 64); key == "timeout" && err == nil {
				const century = 3e9 // for the 1e20 that means no limit, and that no duration holds
				value = strconv.FormatFloat(min(seconds, century), 'f', -1, 64) + "s"
			}
			if err := cmd.Flags().Lookup(key).Value.Set(value); err != nil {
				return badInput("the option %s: %w", key, err)
			}
		}
	}
	return nil
}
