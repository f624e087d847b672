package main

import (
	"os"
	"path/filepath"

	"github.com/spf13/cobra"
)

// checkOverlap refuses a command line on which an output would replace an input, or another output.
func checkOverlap(cmd *cobra.Command, args []string) error {
	type use struct{ role, name string }
	var uses []use
	for i, name := range args {
		// check may save a certificate in place of the old one.
		if name != "-" && (i == 0 || cmd.Flags().Lookup("save") == nil) {
			uses = append(uses, use{"an input", name})
		}
	}
	for _, flag := range [...]string{"resume", "checkpoint", "proof", "report", "save"} {
		name, _ := cmd.Flags().GetString(flag) // a command may lack the flag
		if info, err := os.Stat(name); name == "" || name == "-" || err == nil && !info.Mode().IsRegular() {
			continue
		}
		for _, u := range uses {
			if flag != "resume" && (flag != "checkpoint" || u.role != "--resume") && sameFile(name, u.name) {
				return badInput("--%s would replace %s, which is also %s", flag, name, u.role)
			}
		}
		uses = append(uses, use{"--" + flag, name})
	}
	return nil
}

// sameFile reports whether two names are of one file, which need not exist.
func sameFile(a, b string) bool {
	first, errFirst := os.Stat(a)
	second, errSecond := os.Stat(b)
	return filepath.Clean(a) == filepath.Clean(b) || errFirst == nil && errSecond == nil && os.SameFile(first, second)
}
