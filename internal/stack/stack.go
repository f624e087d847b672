// Package stack gives the main goroutine of a command that imports it a stack
// that a small problem does not outgrow.
//
// A stack that grows is copied, and each frame on it is looked up in tables that
// must first be paged in. For a small problem that took longer than the search.
// Having no imports, this package starts first, while there are next to no frames.
package stack

func init() { reserve(0) }

//go:noinline
func reserve(i int) byte {
	var room [24 << 10]byte
	room[i] = 1
	return room[i/2]
}
