//go:build !unix

package main

// reportBrokenPipes has nothing to do: a write to a closed pipe already fails.
func reportBrokenPipes() {}
