// Package bitblast builds Boolean circuits and turns them into clauses for a
// SAT solver.
//
// The clauses have a model with given values of the inputs exactly when the
// circuit's assertions hold for those values. The same calls always give the
// same clauses in the same order.
//
// Building a gate writes nothing. Its clauses reach the [Sink] when an
// assertion or [Builder.Require] first depends on it, and then only the half
// that is needed: "output implies function", or the converse (the idea of
// Plaisted and Greenbaum). So a gate's value in a model may be wrong in the
// direction that nothing depends on. Read the inputs, and use
// [Builder.Simulate] for the rest.
//
// A number is a slice of literals, unsigned, least significant first.
package bitblast

import (
	"context"
	"errors"
	"slices"
)

// Lit is a variable or its negation, as in DIMACS: -l is the negation of l.
type Lit int32

// The constants. Variable 1 is true in every model.
const (
	True  Lit = 1
	False Lit = -1
)

// Var returns the number of the literal's variable.
func (l Lit) Var() int { return int(max(l, -l)) }

// negatedIf returns -l if flip is set, else l.
func (l Lit) negatedIf(flip bool) Lit {
	if flip {
		return -l
	}
	return l
}

// Sink takes clauses. It must not keep or change the slice.
type Sink interface{ AddClause(lits ...Lit) }

// MaxGates limits a circuit. A solver needs about a gigabyte for that many.
const MaxGates = 1 << 22

// pollMask spaces the looks at the context: one in 4096 gates or clauses.
const pollMask = 1<<12 - 1

// ErrTooLarge says that a circuit went past a limit.
var ErrTooLarge = errors.New("the circuit is too large")

// Builder builds one circuit. Equal gates are built once, and a gate whose
// value is evident from its arguments is not built at all.
//
// Once it has failed, a Builder returns meaningless literals and writes no
// more clauses. Check [Builder.Err] before trusting a solver's answer.
type Builder struct {
	annotator Annotator // or nil
	ctx       context.Context
	sink      Sink
	err       error

	gates    []gate  // by variable
	args     []Lit   // the arguments of all gates
	table    []int32 // an open-addressed hash set of gates
	deferred map[int]func(Lit)

	asserted []Lit // clauses, each ended by 0
	pending  []Lit // required literals whose clauses are not yet written
	current  Lit   // the literal whose clauses are being written, or 0
	clauses  int
	scratch  []Lit
}

// New returns a Builder that writes to sink and fails when ctx ends.
func New(ctx context.Context, sink Sink) *Builder {
	b := &Builder{
		ctx: ctx, sink: sink, err: ctx.Err(),
		gates:    []gate{{}, {kind: Constant, required: positive | negative}},
		table:    make([]int32, 1<<8),
		deferred: make(map[int]func(Lit)),
	}
	b.write("", True)
	return b
}

// Err returns nil, [ErrTooLarge], the context's error, or what Fail was given.
func (b *Builder) Err() error { return b.err }

// Fail stops the Builder with err, unless it has already failed.
func (b *Builder) Fail(err error) {
	if b.err == nil {
		b.err = err
	}
}

// Vars returns the number of variables: one for each gate and input, needed
// or not, and one for the constants.
func (b *Builder) Vars() int { return len(b.gates) - 1 }

// Clauses returns the number of clauses written so far.
func (b *Builder) Clauses() int { return b.clauses }

// Input returns a new variable that no gate defines.
func (b *Builder) Input() Lit { return b.add(Input, nil) }

// Inputs returns n new inputs.
func (b *Builder) Inputs(n int) []Lit {
	lits := make([]Lit, n)
	for i := range lits {
		lits[i] = b.Input()
	}
	return lits
}

// Deferred returns a new input x that the caller defines by clauses, on demand.
// When l, which is x or -x, is first required, define(l) is called to assert
// what l implies, in clauses that hold -l.
func (b *Builder) Deferred(define func(l Lit)) Lit {
	x := b.Input()
	if b.err == nil {
		b.deferred[x.Var()] = define
	}
	return x
}

// add makes a variable for a gate.
func (b *Builder) add(kind Kind, args []Lit) Lit {
	v := len(b.gates)
	if v > MaxGates {
		b.Fail(ErrTooLarge)
	} else if v&pollMask == 0 {
		b.Fail(b.ctx.Err())
	}
	if b.err != nil {
		return False
	}
	b.args = append(roomy(b.args), args...)
	b.gates = append(roomy(b.gates), gate{kind: kind, end: int32(len(b.args))})
	return Lit(v)
}

// roomy doubles a slice that is nearly full. Left to append, a long one grows
// by a quarter, and is copied several times as often.
func roomy[T Lit | gate](s []T) []T {
	const spare = 8
	if cap(s)-len(s) < spare {
		return slices.Grow(s, len(s)+spare)
	}
	return s
}

// intern returns the gate with these arguments, which it adds if it is new.
func (b *Builder) intern(kind Kind, args ...Lit) Lit {
	if 2*len(b.gates) > len(b.table) {
		b.growTable()
	}
	slot := b.find(kind, args)
	if *slot != 0 {
		return Lit(*slot)
	}
	l := b.add(kind, args)
	if b.err == nil {
		*slot = int32(l)
	}
	return l
}

// find returns the slot of the table that holds the gate, or else is free for it.
func (b *Builder) find(kind Kind, args []Lit) *int32 {
	const golden = 0x9e3779b97f4a7c15 // 2^64 over the golden ratio mixes well
	hash := uint64(kind)
	for _, a := range args {
		hash = (hash + uint64(a)) * golden
		hash ^= hash >> 32
	}
	for ; ; hash++ {
		slot := &b.table[hash&uint64(len(b.table)-1)]
		if v := int(*slot); v == 0 || b.gates[v].kind == kind && slices.Equal(b.argsOf(v), args) {
			return slot
		}
	}
}

func (b *Builder) growTable() {
	size := len(b.table)
	for size < 6*len(b.gates) {
		size *= 2
	}
	b.table = make([]int32, size)
	for v, g := range b.gates {
		if g.kind > Input {
			*b.find(g.kind, b.argsOf(v)) = int32(v)
		}
	}
}

func (b *Builder) argsOf(v int) []Lit {
	end := b.gates[v].end
	return b.args[b.gates[v-1].end:end:end]
}
