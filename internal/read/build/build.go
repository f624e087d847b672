// Package build makes the graph of a problem, for the readers and for the Go API.
//
// The graph stays the author's formula. Rational constants are folded where the
// operation is defined, and constant factors become coefficients; no term is
// dropped or merged, so the formula is undefined at the same points.
package build

import (
	"fmt"
	"math/big"

	"github.com/cegio/cegio/internal/problem/expr"
)

// The limits keep a mistyped or hostile problem from using up time or memory.
const (
	// MaxVariables and MaxNodes bound the memory that a problem takes. They
	// admit a fit to 100,000 rows, at fifteen nodes a row.
	MaxVariables = 250_000
	MaxNodes     = 1_500_000
	// MaxDepth bounds the longest chain of operations, so that passes may recurse.
	MaxDepth = 100_000
	// MaxBits bounds a constant's numerator and denominator, as reducing a
	// fraction takes quadratic time.
	MaxBits = 1 << 16
	// MaxExponent bounds a constant exponent or shift of what is not folded.
	MaxExponent = 10_000
	// MaxWork bounds the steps of unrolling. A step is about one operation on small numbers.
	MaxWork = 10_000_000
)

// wordBits is the length of number that costs one more step, the same on every machine.
const wordBits = 64

// Term is a number or a condition under construction. Constants and constant
// factors wait outside the graph, so index arithmetic leaves no nodes behind.
type Term struct {
	id     expr.ID  // None for a rational constant
	factor *big.Rat // nil for 1
}

// Number returns the term for v, which must not change afterwards.
func Number(v *big.Rat) Term { return Term{expr.None, v} }

// Int returns the term for a whole number.
func Int(v int64) Term { return Number(new(big.Rat).SetInt64(v)) }

// Of returns the term for a node.
func Of(id expr.ID) Term { return Term{id: id} }

// Rat returns the value of a rational constant, for reading only, and else nil.
func (t Term) Rat() *big.Rat {
	if t.id != expr.None {
		return nil
	}
	return t.factor
}

// Builder adds to a problem. After its first error the terms it returns mean nothing.
type Builder struct {
	Problem *expr.Problem

	facts     []facts // by node
	constants map[expr.ID]constant
	work      int
	err       error
	one       *big.Rat
	minusOne  *big.Rat
	zero      *big.Rat
}

type facts struct {
	depth  int32
	varies bool
}

// New returns a builder with an empty problem.
func New() *Builder {
	return &Builder{
		Problem:   &expr.Problem{Graph: new(expr.Graph)},
		constants: make(map[expr.ID]constant),
		one:       big.NewRat(1, 1),
		minusOne:  big.NewRat(-1, 1),
		zero:      new(big.Rat),
	}
}

// Err returns the first error.
func (b *Builder) Err() error { return b.err }

// Fail records an error, unless there is one already.
func (b *Builder) Fail(err error) {
	if b.err == nil {
		b.err = err
	}
}

// Explain says where the error, if there is one, came about.
func (b *Builder) Explain(place string) {
	if b.err != nil {
		b.err = fmt.Errorf("%s: %w", place, b.err)
	}
}

func (b *Builder) failf(format string, args ...any) { b.Fail(fmt.Errorf(format, args...)) }

// Work returns the number of steps charged so far.
func (b *Builder) Work() int { return b.work }

// Load returns the share that is used of MaxWork or of MaxNodes, whichever is greater.
func (b *Builder) Load() float64 {
	return max(float64(b.work)/MaxWork, float64(len(b.facts))/MaxNodes)
}

// Charge counts steps against MaxWork.
func (b *Builder) Charge(steps int) {
	if steps > MaxWork-b.work {
		b.failf("the problem is too large: writing it out takes more than the limit of %d steps", MaxWork)
		return
	}
	b.work += steps
}

// Node puts a term into the graph.
func (b *Builder) Node(t Term) expr.ID {
	switch {
	case t.id == expr.None:
		return b.add(expr.Node{Op: expr.Const, Value: t.factor}).id
	case t.factor == nil:
		return t.id
	}
	return b.add(expr.Node{Op: expr.Sum, Value: b.zero, Coefs: []*big.Rat{t.factor}, Args: []expr.ID{t.id}}).id
}

// Varies reports whether a term holds a variable.
func (b *Builder) Varies(t Term) bool { return t.id != expr.None && b.facts[t.id].varies }

// IsCondition reports whether a term is a condition.
func (b *Builder) IsCondition(t Term) bool {
	return t.id != expr.None && b.Problem.Graph.Node(t.id).Op.IsCondition()
}

// Variable returns the variable that a term is, or nil if it is anything else.
func (b *Builder) Variable(t Term) *expr.Variable {
	if t.id == expr.None || t.factor != nil {
		return nil
	}
	if n := b.Problem.Graph.Node(t.id); n.Op == expr.Var {
		return &b.Problem.Vars[n.N]
	}
	return nil
}

func (b *Builder) apply(op expr.Op, args ...Term) Term {
	return b.add(expr.Node{Op: op, Args: b.nodes(args)})
}

func (b *Builder) nodes(terms []Term) []expr.ID {
	ids := make([]expr.ID, len(terms))
	for i, t := range terms {
		ids[i] = b.Node(t)
	}
	return ids
}

func (b *Builder) add(n expr.Node) Term {
	for _, c := range n.Coefs {
		b.Charge(bitLen(c) / wordBits)
	}
	if n.Value != nil {
		b.Charge(bitLen(n.Value) / wordBits)
	}
	id := b.Problem.Graph.Add(n)
	if int(id) < len(b.facts) {
		return Of(id)
	}
	f := facts{varies: n.Op == expr.Var}
	for _, a := range n.Args {
		f.depth = max(f.depth, b.facts[a].depth+1)
		f.varies = f.varies || b.facts[a].varies
	}
	b.facts = append(b.facts, f)
	if f.depth > MaxDepth {
		b.failf("the formula is too deep: the limit is a chain of %d operations", MaxDepth)
	}
	if len(b.facts) > MaxNodes {
		b.failf("the problem is too large: the limit is %d different operations", MaxNodes)
	}
	return Of(id)
}

// Checked returns v after charging for its length, or 1 and an error if it is too long.
func (b *Builder) Checked(v *big.Rat) *big.Rat {
	bits := bitLen(v)
	if bits > MaxBits {
		b.failTooLong()
		return b.one
	}
	words := bits / wordBits
	if !v.IsInt() {
		words *= 2 // for reducing it
	}
	b.Charge(words + words*words/wordBits)
	return v
}

func (b *Builder) failTooLong() {
	b.failf("this constant is too long: the limit is %d bits above and below the fraction bar", MaxBits)
}

func bitLen(v *big.Rat) int {
	if v.IsInt() {
		return v.Num().BitLen()
	}
	return max(v.Num().BitLen(), v.Denom().BitLen())
}
