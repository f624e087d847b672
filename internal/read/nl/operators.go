package nl

// The operators, by their numbers in a file.
const (
	opPlus        = 0
	opMinus       = 1
	opTimes       = 2
	opDivide      = 3
	opRemainder   = 4
	opPower       = 5
	opLess        = 6 // max(a - b, 0)
	opMin         = 11
	opMax         = 12
	opFloor       = 13
	opCeil        = 14
	opAbs         = 15
	opNegate      = 16
	opOr          = 20
	opAnd         = 21
	opBelow       = 22
	opAtMost      = 23
	opEqual       = 24
	opAtLeast     = 28
	opAbove       = 29
	opUnequal     = 30
	opNot         = 34
	opIf          = 35
	opAtan2       = 48
	opSum         = 54
	opQuotient    = 55
	opPrecision   = 56
	opRound       = 57
	opTruncate    = 58
	opCount       = 59
	opNumberOf    = 60
	opNumberOfSym = 61
	opCountFrom   = 62 // atleast
	opCountUpTo   = 63 // atmost
	opPiecewise   = 64
	opIfSym       = 65
	opCountIs     = 66 // exactly
	opCountBelow  = 67 // not atleast
	opCountAbove  = 68 // not atmost
	opCountIsNot  = 69 // not exactly
	opAll         = 70
	opAny         = 71
	opImplies     = 72 // with an else
	opIff         = 73
	opAllDiff     = 74
	opSomeSame    = 75
	opPowerOf     = 76 // to a constant
	opSquare      = 77
	opPowerTo     = 78 // of a constant
)

// functionName returns the name of an operator that is a function of one number, or "".
func functionName(op int) string {
	names := [...]string{
		37: "tanh", 38: "tan", 39: "sqrt", 40: "sinh", 41: "sin", 42: "log10", 43: "log", 44: "exp",
		45: "cosh", 46: "cos", 47: "atanh", 49: "atan", 50: "asinh", 51: "asin", 52: "acosh", 53: "acos",
	}
	if op >= len(names) {
		return ""
	}
	return names[op]
}
