//go:build unix

package main

import (
	"os/signal"
	"syscall"
)

// reportBrokenPipes makes a write to a closed pipe fail, where it would end the
// program before its output files are cleaned up.
func reportBrokenPipes() { signal.Ignore(syscall.SIGPIPE) }
