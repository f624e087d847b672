package main

import (
	"fmt"
	"runtime"
	"runtime/debug"
)

// upcoming is the release that this source leads to.
const upcoming = "v0.1.0"

// version names the source, the compiler and the target. The go command takes
// the module's version from the tag or commit, if it has a repository to ask.
func version() string {
	source := upcoming + "-devel"
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		source = info.Main.Version
	}
	return fmt.Sprintf("%s (%s, %s/%s)", source, runtime.Version(), runtime.GOOS, runtime.GOARCH)
}
