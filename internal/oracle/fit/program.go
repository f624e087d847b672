package fit

import (
	"github.com/cegio/cegio/internal/num/elementary"
	"github.com/cegio/cegio/internal/problem/expr"
)

// Fit is an objective as a list of residuals, with a program that computes
// them row by row. Goroutines may share it.
type Fit struct {
	// Root is the node that the residuals make up. The objective rises with it.
	Root expr.ID
	// Sample is nil, or the same fit to a few hundred of very many rows.
	Sample *Fit

	variables int
	nonlinear []int // the variables that the operations work on; elsewhere they go by their place in this list
	groups    []group
	columns   int

	ops    []op
	terms  []term
	rows   []row
	slots  int
	heeded []expr.ID // the constraints that the last rows stand for

	offset    Interval
	largest   bool // the objective is the greatest of the rows, and not their sum
	smooth    bool // no row is an absolute value
	quotients bool // some row has a divisor
}

// group is a linear parameter with the functions that it multiplies. The
// parameter of group 0 is the number 1.
type group struct {
	variable int
	*support
	// first is the column of the parameter. Its products with the monomials follow.
	first int
	// coupled says that another group depends on one of its nonlinear parameters.
	coupled bool
}

func (g *group) end() int { return g.first + 1 + len(g.monomials) }

// row is a residual: the sum of its terms, over its divisor if it has one.
type row struct {
	loss       loss
	ops, terms int32 // where its own end
	divisor    int32 // an operation, or none
}

// term is a group's parameter times a number times the result of an operation.
type term struct {
	group int32
	op    int32 // or none, for 1
	coef  Interval
}

const none = -1

type opcode uint8

// The operations, on the results a and b.
const (
	opParameter opcode = iota // nonlinear parameter number a
	opConstant                // shift
	opLine                    // k*a + shift
	opAdd                     // a + k*b
	opMul
	opSquare
	opInverse
	opCall
	opPow // a^b, which is c, an operation of the same row, where a > 0
	opAbs
	opStep // 1 where a < 0 and 0 where a > 0; either at 0
)

// op is a function of the nonlinear parameters.
type op struct {
	code     opcode
	affine   bool
	a, b, c  int32
	slot     int32 // where its result is kept
	k, shift Interval
	fn       elementary.Func
	*support
}

// support is a set of nonlinear parameters, with their monomials of degree 1 and then 2.
type support struct {
	set        set
	parameters []int
	monomials  []monomial
}

// monomial is the product of parameters j and l, or just j if l is none.
type monomial struct {
	place int // among all monomials; for degree 1 that is j
	j, l  int
}

func newSupport(s set, count int) *support {
	u := &support{set: s}
	for j := range members(s) {
		u.parameters, u.monomials = append(u.parameters, j), append(u.monomials, monomial{j, j, none})
	}
	for i, j := range u.parameters {
		for _, l := range u.parameters[:i+1] {
			u.monomials = append(u.monomials, monomial{count + j*(j+1)/2 + l, j, l})
		}
	}
	return u
}

// quadratic returns the monomials of degree 2.
func (s *support) quadratic() []monomial { return s.monomials[len(s.parameters):] }

// Rows returns the number of residuals.
func (f *Fit) Rows() int { return len(f.rows) }

// Nonlinear lists the variables that do not enter linearly. The caller must not change it.
func (f *Fit) Nonlinear() []int { return f.nonlinear }

// assignSlots lets the rows reuse the room for results that no later row needs.
func (f *Fit) assignSlots() {
	shared := make([]bool, len(f.ops))
	var from row
	for _, r := range f.rows {
		use := func(o int32) {
			if o != none && o < from.ops {
				shared[o] = true
			}
		}
		for _, o := range f.ops[from.ops:r.ops] {
			if o.code != opParameter {
				use(o.a)
				use(o.b)
			}
		}
		for _, t := range f.terms[from.terms:r.terms] {
			use(t.op)
		}
		use(r.divisor)
		from = r
	}
	var kept, start int32
	for o := range f.ops {
		if shared[o] {
			f.ops[o].slot = kept
			kept++
		}
	}
	for _, r := range f.rows {
		next := kept
		for ; start < r.ops; start++ {
			if !shared[start] {
				f.ops[start].slot = next
				next++
			}
		}
		f.slots = max(f.slots, int(next))
	}
}
