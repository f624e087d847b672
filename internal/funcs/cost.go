package funcs

import "math"

// Estimates of the clauses in a circuit, which a test holds against real counts.
// Products are converted so that no platform fuses them and chooses otherwise.

// The clauses of one bit's worth of each part.
const (
	adderCost  = 14
	andCost    = 3
	xorCost    = 4
	choiceCost = 6
)

// log2 is the same on every platform, as the library's is not.
func log2(x float64) float64 {
	y, _ := Log{}.Approx(x)
	return y / log2Hi
}

// tableCost estimates a table whose entries rise and fall by variation units in all.
//
// Level l of its decision diagram has a node for each output bit that changes
// within a block of 2^l entries, but no more than there are patterns of 2^l bits.
func tableCost(entries, variation float64) float64 {
	nodes := 0.0
	for block := 2; float64(block) < 2*entries; block *= 2 {
		blocks := max(entries/float64(block), 1)
		changing := float64(blocks * log2(1+variation/blocks))
		nodes += min(changing, math.Ldexp(1, block-1)-float64(block))
	}
	return float64(choiceCost * nodes)
}

// productCost estimates a product of m by n bits, rounded to m bits and added
// to another number. Only partial products near or above the last place count.
func productCost(m, n int) float64 {
	const guard = 3
	partials := 0
	for i := range min(n, m+guard) {
		partials += min(m, m+guard-i)
	}
	return float64(partials * (adderCost + andCost))
}

// scalingCost estimates a product of n bits by a constant, of which m bits are
// kept. About a third of a constant's signed digits are not zero.
func scalingCost(n, m int) float64 {
	const guard = 3
	digits := 0
	for i := range min(n, m+guard) {
		digits += m + guard - i
	}
	return float64(digits * adderCost / 3)
}

// shifterCost estimates a shift of width bits by up to reach places.
func shifterCost(width int, reach float64) float64 {
	return float64(float64(width*choiceCost) * log2(1+reach))
}
