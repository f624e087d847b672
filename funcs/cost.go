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
	y, _ := logarithm{}.Approx(x)
	return y / log2Hi
}

// stretch is a run of table entries, each at most slope units from the last.
type stretch struct{ entries, slope float64 }

// tableCost estimates a table. Level l of its decision diagram has a node for
// each output bit that changes within a block of 2^l entries, but no more nodes
// than there are patterns of 2^l bits.
func tableCost(entries float64, stretches []stretch) float64 {
	nodes := 0.0
	for block := 2.0; block < 2*entries; block *= 2 {
		changing := 0.0
		for _, s := range stretches {
			changing += float64(s.entries / min(block, entries) * log2(1+float64(s.slope*(block-1))))
		}
		nodes += min(changing, math.Ldexp(1, int(block)-1)-block)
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
