// Package sorting sorts slices with one copy of the algorithm for all types. Package
// slices makes a copy for each, of some 15 kB, which is worth it only in an inner loop.
package sorting

import "sort"

// Sort is slices.SortFunc.
func Sort[S ~[]E, E any](s S, compare func(a, b E) int) {
	sort.Slice(s, func(i, j int) bool { return compare(s[i], s[j]) < 0 })
}

// Stable is slices.SortStableFunc.
func Stable[S ~[]E, E any](s S, compare func(a, b E) int) {
	sort.SliceStable(s, func(i, j int) bool { return compare(s[i], s[j]) < 0 })
}
