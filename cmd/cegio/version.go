package main

import (
	"fmt"
	"runtime"

	"github.com/cegio/cegio/internal/release"
)

// version names the source, the compiler and the target.
func version() string {
	return fmt.Sprintf("%s (%s, %s/%s)", release.Version(), runtime.Version(), runtime.GOOS, runtime.GOARCH)
}
