package network

import (
	"encoding/binary"
	"slices"
)

// Any part of the symmetries is safe to use, so the search for them stops at these limits.
const maxMirrors, maxMirrorSteps = 256, 1 << 16

// mirrors returns renamings of a permutation's values that change no cost, such as the reflections of a board.
func (n *network) mirrors() (found [][]int) {
	if n.partial {
		return nil
	}
	size, kinds, steps := len(n.sizes), n.pairKinds(), 0
	var extend func(image []int)
	extend = func(image []int) {
		a := len(image)
		if a == size {
			found = append(found, slices.Clone(image))
			return
		}
		for to := 0; to < size && len(found) < maxMirrors && steps < maxMirrorSteps; to++ {
			fits := kinds[a*size+a] == kinds[to*size+to]
			for b, other := range image {
				fits = fits && other != to && kinds[a*size+b] == kinds[to*size+other] && kinds[b*size+a] == kinds[other*size+to]
			}
			if steps++; fits {
				extend(append(image, to))
			}
		}
	}
	extend(nil)
	return found
}

// pairKinds gives two pairs of values the same number if every table has the same cost for them. A value with itself stands for its own costs.
func (n *network) pairKinds() []int {
	size, numbers := len(n.sizes), map[string]int{}
	kinds := make([]int, size*size)
	for k := range kinds {
		var key []byte
		for _, t := range n.tables {
			if single := k/size == k%size; single && len(t.scope) == 1 {
				key = binary.AppendVarint(key, t.costs[k%size])
			} else if !single && len(t.scope) == 2 {
				key = binary.AppendVarint(key, t.costs[k])
			}
		}
		if numbers[string(key)] == 0 {
			numbers[string(key)] = len(numbers) + 1
		}
		kinds[k] = numbers[string(key)]
	}
	return kinds
}
