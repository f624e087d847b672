//go:build unix

package main

import (
	"os"
	"os/signal"
	"syscall"
)

// reportBrokenPipes makes a write to a closed pipe fail, where it would end the
// program before its output files are saved.
func reportBrokenPipes() { signal.Ignore(syscall.SIGPIPE) }

// stopSignals lists the requests to stop. To watch for a hang-up would undo nohup.
func stopSignals() []os.Signal {
	if signal.Ignored(syscall.SIGHUP) {
		return []os.Signal{os.Interrupt, syscall.SIGTERM}
	}
	return []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP}
}
