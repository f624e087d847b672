package main

import "github.com/spf13/cobra"

func newEncodeCommand() *cobra.Command { return &cobra.Command{Use: "encode"} }
