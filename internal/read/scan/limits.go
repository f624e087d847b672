package scan

// The limits on text. Package build has those on the problem that it describes.
const (
	// MaxFileSize is the most bytes that a reader takes. A caller need read only one more.
	MaxFileSize = 16 << 20
	// MaxTokens bounds the memory for a file's tokens and trees.
	MaxTokens = 2_500_000
	// MaxItems bounds the memory for one list or call, whose items are all kept.
	MaxItems = 250_000
	// MaxNesting bounds the recursion of parsing and unrolling.
	MaxNesting = 1000
	// maxDigits and maxDecimalExponent bound a written number. Any constant
	// within build.MaxBits can be written out.
	maxDigits          = 20_000
	MaxDecimalExponent = 10_000
	// MaxNameBytes bounds a name, which each element of an array repeats.
	MaxNameBytes = 256
	// MaxIndices bounds the indices of an array, which are part of each element's name.
	MaxIndices = 16
	// MaxIndex keeps indices, and the lengths of their ranges, within an int64.
	MaxIndex = 1_000_000_000_000_000_000
)
