package bitblast

import (
	"iter"
	"math/big"
)

// Gate describes one variable of a circuit.
type Gate struct {
	Kind    Kind
	Args    []Lit // for reading only; all have smaller variables than the gate
	Needed  bool  // an assertion or a required literal depends on it
	Clauses int   // how many have been written to define it
}

// Gate describes variable v, which is from 1 to [Builder.Vars].
func (b *Builder) Gate(v int) Gate {
	g := b.gates[v]
	return Gate{Kind: g.kind, Args: b.argsOf(v), Needed: g.required != 0, Clauses: int(g.clauses)}
}

// Assertions yields the asserted clauses in order, for reading only. With the
// gates, they are the whole meaning of the circuit.
func (b *Builder) Assertions() iter.Seq[[]Lit] {
	return func(yield func([]Lit) bool) {
		start := 0
		for i, l := range b.asserted {
			if l != 0 {
				continue
			}
			if !yield(b.asserted[start:i:i]) {
				return
			}
			start = i + 1
		}
	}
}

// Simulate evaluates the gates built so far, with the given literals of inputs
// true and all other input variables false. It returns each literal's value.
func (b *Builder) Simulate(inputs ...Lit) func(Lit) bool {
	values := make([]bool, len(b.gates))
	value := func(l Lit) bool { return values[l.Var()] == (l > 0) }
	for _, l := range inputs {
		values[l.Var()] = l > 0
	}
	for v := 1; v < len(b.gates); v++ {
		args, count := b.argsOf(v), 0
		for _, a := range args {
			if value(a) {
				count++
			}
		}
		switch b.gates[v].kind {
		case Constant, And:
			values[v] = count == len(args)
		case Xor, Parity:
			values[v] = count%2 == 1
		case Majority:
			values[v] = count >= 2
		case Choice:
			values[v] = value(args[0]) && value(args[1]) || !value(args[0]) && value(args[2])
		}
	}
	return value
}

// Decode returns the number that x holds under the given values.
func Decode(x []Lit, value func(Lit) bool) *big.Int {
	n := new(big.Int)
	for i, l := range x {
		if value(l) {
			n.SetBit(n, i, 1)
		}
	}
	return n
}

// Spell returns the literals that are true when x holds n modulo 2^len(x).
func Spell(x []Lit, n *big.Int) []Lit {
	lits := make([]Lit, len(x))
	for i, l := range x {
		lits[i] = l.negatedIf(n.Bit(i) == 0)
	}
	return lits
}
