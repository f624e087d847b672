package sat

import "slices"

// minRadixSort is the length from which counting beats comparing.
const minRadixSort = 48

// sortKeys sorts the keys by their upper halves, which must be distinct. Every
// conflict sorts twice, and the keys are close together, so a radix sort on
// their distance from the least takes two or three passes.
func (a *analysis) sortKeys() {
	if len(a.keys) < minRadixSort {
		slices.Sort(a.keys)
		return
	}
	least := slices.Min(a.keys) >> 32 << 32
	span := slices.Max(a.keys) - least
	from, to := a.keys, reserve(a.spare[:0], len(a.keys))[:len(a.keys)]
	for shift := uint(32); span>>shift != 0; shift += 8 {
		var starts [256]uint32
		for _, key := range from {
			starts[uint8((key-least)>>(shift&63))]++
		}
		sum := uint32(0)
		for digit := range starts {
			starts[digit], sum = sum, sum+starts[digit]
		}
		for _, key := range from {
			digit := uint8((key - least) >> (shift & 63))
			to[starts[digit]] = key
			starts[digit]++
		}
		from, to = to, from
	}
	a.keys, a.spare = from, to
}
