//go:build !unix

package main

import "os"

// residentBytes is 0, for unknown, where the system keeps no such account.
func residentBytes(*os.ProcessState) int64 { return 0 }
