package bitblast

import "slices"

// polarity is a set of the two literals of a variable.
type polarity uint8

const (
	positive polarity = 1 << iota
	negative
)

// Assert adds the clause "one of lits is true", with the gates that it needs.
func (b *Builder) Assert(lits ...Lit) { b.AssertThat("", lits...) }

// AssertThat is Assert, with what the clause states for an [Annotator].
func (b *Builder) AssertThat(statement string, lits ...Lit) {
	b.scratch = append(b.scratch[:0], lits...)
	clause, holds := distinct(b.scratch, False)
	if holds || b.err != nil {
		return
	}
	if len(clause) == 0 {
		clause = append(clause, False) // not every solver takes an empty clause
	}
	b.asserted = append(append(roomy(b.asserted), clause...), 0)
	b.write(statement, clause...)
	// A clause that defines a deferred literal does not depend on its negation.
	b.Require(slices.DeleteFunc(clause, func(l Lit) bool { return l == -b.current })...)
}

// Require writes the clauses by which each of lits, when true in a model, is
// also true in the circuit. Call it for a literal before assuming it, or
// before using it in a clause that goes straight to the solver.
func (b *Builder) Require(lits ...Lit) {
	b.schedule(lits)
	if b.current != 0 {
		return // called for a deferred literal, from the loop below
	}
	for len(b.pending) > 0 && b.err == nil {
		l := b.pending[len(b.pending)-1]
		b.pending = b.pending[:len(b.pending)-1]
		b.current = l
		b.define(l)
	}
	b.current = 0
}

// schedule notes those of lits that were not required before.
func (b *Builder) schedule(lits []Lit) {
	for _, l := range lits {
		p := positive
		if l < 0 {
			p = negative
		}
		if g := &b.gates[l.Var()]; g.required&p == 0 {
			g.required |= p
			b.pending = append(b.pending, l)
		}
	}
}

// define writes what l implies. With both of its literals defined, each gate
// is propagation complete: unit propagation finds every value that follows
// from those that are set.
func (b *Builder) define(l Lit) {
	args, flip := b.argsOf(l.Var()), l < 0
	switch b.gates[l.Var()].kind {
	case Input:
		if define := b.deferred[l.Var()]; define != nil {
			define(l)
		}
	case And:
		b.defineAnd(l, args)
	case Xor:
		x, y := args[0].negatedIf(flip), args[1]
		b.implies(l, x, y)
		b.implies(l, -x, -y)
	case Choice:
		c, x, y := args[0], args[1].negatedIf(flip), args[2].negatedIf(flip)
		b.implies(l, -c, x)
		b.implies(l, c, y)
		b.implies(l, x, y) // follows from the others, but not by propagation
	case Majority:
		x, y, z := args[0].negatedIf(flip), args[1].negatedIf(flip), args[2].negatedIf(flip)
		b.implies(l, x, y)
		b.implies(l, x, z)
		b.implies(l, y, z)
	case Parity:
		// An odd sum is at least 1, and with a carry it is 3. Speaking of the
		// carry makes the whole adder propagation complete in 14 clauses, as
		// Brain, Hadarean, Kroening and Martins found.
		x, y, z := args[0].negatedIf(flip), args[1].negatedIf(flip), args[2].negatedIf(flip)
		carry := b.Majority(x, y, z)
		b.implies(l, x, y, z)
		b.implies(l, -carry, x)
		b.implies(l, -carry, y)
		b.implies(l, -carry, z)
	}
}

func (b *Builder) defineAnd(l Lit, args []Lit) {
	if l > 0 {
		for _, a := range args {
			b.implies(l, a)
		}
		return
	}
	b.scratch = append(b.scratch[:0], -l)
	for _, a := range args {
		b.scratch = append(b.scratch, -a)
	}
	b.write("", b.scratch...)
	b.schedule(b.scratch[1:])
}

// implies writes "if l, then one of lits", whose truth now matters in turn.
func (b *Builder) implies(l Lit, lits ...Lit) {
	b.scratch = append(append(b.scratch[:0], -l), lits...)
	b.write("", b.scratch...)
	b.schedule(lits)
}

func (b *Builder) write(statement string, clause ...Lit) {
	if b.sink.AddClause(clause...); b.annotator != nil {
		b.annotate(clause, statement)
	}
	b.gates[b.current.Var()].clauses++
	if b.clauses++; b.clauses&pollMask == 0 {
		b.Fail(b.ctx.Err())
	}
}
