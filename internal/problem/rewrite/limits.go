package rewrite

import "fmt"

// Limits past which a problem is refused.
const (
	// MaxWordBits is the width of the widest variable. Circuits that multiply
	// wider words have too many gates to be solved.
	MaxWordBits = 4096
	// maxConstBits keeps a chain of squarings from filling the memory.
	maxConstBits = 1 << 17
	// maxExponent lets two exponents be added in 32 bits.
	maxExponent = 1 << 29
)

// Limits past which a rewrite is left out, so that the work stays linear.
const (
	shortSum      = 32      // terms of a sum that is always copied into another
	shortProduct  = 32      // factors of a product that is merged into another
	shortList     = 16      // arguments of an And, Or, Min or Max that is merged into another
	baseBudget    = 1 << 16 // terms that any problem may copy or reshape
	budgetPerItem = 8       // and so many more for each node and argument of the author's
	maxDepth      = 8       // rewrites of sums within rewrites of sums
	maxCoefBits   = 2048    // size of a coefficient or a unit that is worked on further
	maxCopiedBits = 256     // size of a coefficient in a sum that is copied into another
	maxScaleShift = 64      // binary orders of magnitude that may move out of a product
)

// exactWhole bounds the whole numbers that a float64 holds without gaps.
const exactWhole = 1 << 53

func errConstTooLarge() error {
	return fmt.Errorf("a constant needs more than %d bits; use smaller numbers or powers", maxConstBits)
}

func errExponentTooLarge() error {
	return fmt.Errorf("an exponent is larger than %d; use exp and log for such a power", maxExponent)
}
