// Package release says which source a program has of this module.
package release

import (
	"reflect"
	"runtime/debug"
	"strings"
)

// upcoming is the release that this source leads to.
const upcoming = "v0.2.0"

// marker has this package's path, whatever the module is called.
type marker struct{}

// Version returns the module's version. The go command takes that from the
// tag or commit, if it has a repository to ask; without one it is the upcoming release.
func Version() string {
	info, ok := debug.ReadBuildInfo()
	if !ok {
		return upcoming + "-devel"
	}
	for _, m := range append(info.Deps, &info.Main) {
		if strings.HasPrefix(reflect.TypeFor[marker]().PkgPath(), m.Path+"/") && m.Replace == nil && m.Version != "" && m.Version != "(devel)" {
			return m.Version
		}
	}
	return upcoming + "-devel"
}
