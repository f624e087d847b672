package finite

import "slices"

// A dynamic program over orders keeps a layer of them for each length, and all else
// about an order can be worked out again from its steps. So those are its place.

// Step is the last value of an order, and the place of the rest in the layer before.
type Step struct{ Parent, Value int32 }

// stepValues bounds the Value of a Step.
const stepValues = 128

// AppendLayers appends the finished layers and the next one to a place.
// Of those before the last finished one, it keeps only the steps that lead there.
func AppendLayers(place []int64, finished [][]Step, next []Step) []int64 {
	layers := append(slices.Clone(finished), next)
	for i := len(finished) - 1; i > 0; i-- {
		own, before := slices.Clone(layers[i]), layers[i-1]
		layers[i], layers[i-1] = own, nil
		numbers := make([]int32, len(before)) // counted from 1
		for k, s := range own {
			if numbers[s.Parent] == 0 {
				layers[i-1] = append(layers[i-1], before[s.Parent])
				numbers[s.Parent] = int32(len(layers[i-1]))
			}
			own[k].Parent = numbers[s.Parent] - 1
		}
	}
	place = append(place, int64(len(finished)))
	for _, layer := range layers {
		place = append(place, int64(len(layer)))
		for _, s := range layer {
			place = append(place, int64(s.Parent)*stepValues+int64(s.Value))
		}
	}
	return place
}

// Layers returns what AppendLayers has saved of orders that are shorter than a length.
func (r *Reader) Layers(length int) (finished [][]Step, next []Step) {
	parents := int64(1)
	for i := range r.Below(length) + 1 {
		if i > 0 {
			finished, parents = append(finished, next), int64(len(next))
		}
		next = make([]Step, r.Below(len(r.rest)))
		for k := range next {
			x := r.Next(0, parents*stepValues-1)
			next[k] = Step{int32(x / stepValues), int32(x % stepValues)}
		}
	}
	r.Require(len(finished)+1 < length || len(next) == 0)
	return finished, next
}
