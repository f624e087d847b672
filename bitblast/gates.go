package bitblast

import (
	"cmp"
	"slices"
)

// Kind is the function that a gate computes.
type Kind uint8

// The kinds of gate. Negation needs none, and "or" is a negated And.
const (
	Constant Kind = iota // true
	Input                // free, or bound by assertions alone
	And                  // all of two or more arguments
	Xor                  // exactly one of two arguments
	Choice               // the second argument if the first is true, else the third
	Majority             // at least two of three arguments
	Parity               // one or all of three arguments: the sum bit of a full adder
)

// String returns the kind's name in lower case.
func (k Kind) String() string {
	return [...]string{"true", "input", "and", "xor", "choice", "majority", "parity"}[k]
}

type gate struct {
	kind     Kind
	required polarity
	end      int32 // where its arguments end in Builder.args
	clauses  int32
}

// And returns a literal that is true when all of lits are.
func (b *Builder) And(lits ...Lit) Lit {
	b.scratch = append(b.scratch[:0], lits...)
	return b.andOfScratch()
}

// Or returns a literal that is true when one of lits is.
func (b *Builder) Or(lits ...Lit) Lit {
	b.scratch = b.scratch[:0]
	for _, l := range lits {
		b.scratch = append(b.scratch, -l)
	}
	return -b.andOfScratch()
}

func (b *Builder) andOfScratch() Lit {
	args, clash := distinct(b.scratch, True)
	switch {
	case clash:
		return False
	case len(args) == 0:
		return True
	case len(args) == 1:
		return args[0]
	}
	return b.intern(And, args...)
}

// distinct sorts lits in place and drops repeats and the neutral constant.
// They clash if they hold the other constant, or a literal and its negation.
func distinct(lits []Lit, neutral Lit) (kept []Lit, clash bool) {
	slices.SortFunc(lits, func(x, y Lit) int { return cmp.Compare(x.Var(), y.Var()) })
	kept = lits[:0]
	last := neutral
	for _, l := range lits {
		if l == -last {
			return nil, true
		}
		if l != last {
			kept, last = append(kept, l), l
		}
	}
	return kept, false
}

// Xor returns a literal that is true when x and y differ.
func (b *Builder) Xor(x, y Lit) Lit {
	// Negating an argument negates the result, so only variables are stored.
	flip := (x < 0) != (y < 0)
	x, y = Lit(min(x.Var(), y.Var())), Lit(max(x.Var(), y.Var()))
	switch x {
	case y:
		return False.negatedIf(flip)
	case True:
		return y.negatedIf(!flip)
	}
	return b.intern(Xor, x, y).negatedIf(flip)
}

// Choose returns a literal that is x when c is true, and else y.
func (b *Builder) Choose(c, x, y Lit) Lit {
	if c < 0 {
		c, x, y = -c, y, x
	}
	switch {
	case c == True || x == y:
		return x
	case x == -y:
		return b.Xor(c, y)
	case x == True || x == c:
		return b.Or(c, y)
	case x == False || x == -c:
		return b.And(-c, y)
	case y == True || y == -c:
		return b.Or(-c, x)
	case y == False || y == c:
		return b.And(c, x)
	case x < 0:
		return -b.intern(Choice, c, -x, -y)
	}
	return b.intern(Choice, c, x, y)
}

// Majority returns a literal that is true when at least two of x, y and z are.
func (b *Builder) Majority(x, y, z Lit) Lit {
	x, y, z = sorted(x, y, z)
	switch {
	case x == y || y == z:
		return y
	case x == -y:
		return z
	case y == -z:
		return x
	case x == True:
		return b.Or(y, z)
	case x == False:
		return b.And(y, z)
	}
	return b.selfDual(Majority, x, y, z)
}

// FullAdder returns the two bits of x + y + z.
func (b *Builder) FullAdder(x, y, z Lit) (sum, carry Lit) {
	carry = b.Majority(x, y, z)
	x, y, z = sorted(x, y, z)
	switch {
	case x.Var() == y.Var() || x.Var() == True.Var():
		return b.Xor(b.Xor(x, y), z), carry
	case y.Var() == z.Var():
		return b.Xor(x, b.Xor(y, z)), carry
	}
	return b.selfDual(Parity, x, y, z), carry
}

// selfDual stores one gate for f(x, y, z) and for f(-x, -y, -z), its negation.
func (b *Builder) selfDual(kind Kind, x, y, z Lit) Lit {
	if x < 0 {
		return -b.intern(kind, -x, -y, -z)
	}
	return b.intern(kind, x, y, z)
}

// sorted orders three literals by variable.
func sorted(x, y, z Lit) (Lit, Lit, Lit) {
	if x.Var() > y.Var() {
		x, y = y, x
	}
	if y.Var() > z.Var() {
		y, z = z, y
	}
	if x.Var() > y.Var() {
		x, y = y, x
	}
	return x, y, z
}
