package main

import "github.com/spf13/cobra"

func newParetoCommand() *cobra.Command { return &cobra.Command{Use: "pareto"} }
