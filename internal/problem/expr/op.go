package expr

// Op is the operation of a node.
//
// An operation is undefined where one of its arguments is, except that If and
// Element look only at what they choose, and And and Or stop early from the left.
// A condition has the value 1 where it holds and 0 where it does not.
type Op uint8

// The operations, with a, b and c for Args[0], Args[1] and Args[2].
const (
	Const        Op = iota // Value
	Pi                     // 3.14159...; e is exp(1)
	Var                    // variable number N
	Sum                    // Value + the sum of Coefs[i]*Args[i]
	Mul                    // the product of two or more Args
	Div                    // a/b; undefined at b = 0
	PowInt                 // a^N; a^0 is 1 even at a = 0; undefined at a = 0 for N < 0
	Pow                    // a^b; as PowInt where b is whole, else undefined at a < 0, and at a = 0 for b < 0
	Call                   // Func(a)
	Atan2                  // the angle of the point (b, a), above -pi and at most pi; 0 at the origin
	Hypot                  // sqrt(a^2 + b^2)
	Sign                   // -1, 0 or 1
	Abs                    // |a|
	Min                    // the least of two or more Args
	Max                    // the greatest of two or more Args
	Floor                  // a rounded down
	Ceil                   // a rounded up
	Round                  // a rounded to the nearest whole number, halves away from zero
	Quot                   // floor(a/b); undefined at b = 0
	Mod                    // a - b*floor(a/b); undefined at b = 0
	If                     // b where condition a holds, else c
	Element                // Args[a], counting the entries after a from 1; undefined unless a is whole and has an entry
	BitAnd                 // the bit operations read endless two's complement and are undefined unless their Args are whole
	BitOr                  // a or b, bit by bit
	BitXor                 // a xor b, bit by bit
	Shl                    // a*2^b; undefined at b < 0
	Shr                    // floor(a/2^b); undefined at b < 0
	Popcount               // the number of one bits of a; undefined at a < 0
	Less                   // a < b; this and the rest are conditions
	LessEq                 // a <= b
	Equal                  // a == b; see Loosened for its slack
	NotEqual               // a != b, always exactly
	Not                    // condition a does not hold
	And                    // all of the conditions in Args hold; true if there are none
	Or                     // one of the conditions in Args holds; false if there are none
	AllDifferent           // no two of two or more Args are equal, always exactly
)

// IsCondition reports whether the operation yields a truth value.
func (op Op) IsCondition() bool { return op >= Less }

// String returns the operation's name, as in the problem format where it has one.
func (op Op) String() string {
	return [...]string{
		"const", "pi", "var", "sum", "*", "/", "power", "^", "call",
		"atan2", "hypot", "sign", "abs", "min", "max",
		"floor", "ceil", "round", "div", "mod", "if", "element", "bitand", "bitor", "bitxor", "shl", "shr",
		"popcount", "<", "<=", "==", "!=", "not", "and", "or", "alldifferent",
	}[op]
}
