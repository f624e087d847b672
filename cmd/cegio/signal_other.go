//go:build !unix

package main

import (
	"os"
	"syscall"
)

// reportBrokenPipes has nothing to do: a write to a closed pipe already fails.
func reportBrokenPipes() {}

// stopSignals lists the requests to stop. On Windows, closing the console counts as SIGTERM.
func stopSignals() []os.Signal { return []os.Signal{os.Interrupt, syscall.SIGTERM} }
