package nl

import (
	"fmt"

	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/read/build"
)

// condition reads an expression that holds where it is not 0.
func (r *reader) condition() build.Term {
	x := r.operation(r.nextItem())
	if r.IsCondition(x) {
		return x
	}
	return r.Compare(expr.NotEqual, x, build.Int(0))
}

// logicalOperation is operation for comparisons, logic and counting.
func (r *reader) logicalOperation(op int) build.Term {
	switch op {
	case opBelow, opCountAbove: // the counts are their operators' second operands
		return r.Compare(expr.Less, r.number(), r.number())
	case opAtMost, opCountFrom:
		return r.Compare(expr.LessEq, r.number(), r.number())
	case opAbove, opCountBelow:
		a, b := r.number(), r.number()
		return r.Compare(expr.Less, b, a)
	case opAtLeast, opCountUpTo:
		a, b := r.number(), r.number()
		return r.Compare(expr.LessEq, b, a)
	case opEqual, opCountIs:
		return r.Compare(expr.Equal, r.number(), r.number())
	case opUnequal, opCountIsNot:
		return r.Compare(expr.NotEqual, r.number(), r.number())
	case opNot:
		return r.Not(r.condition())
	case opAnd:
		return r.Join(expr.And, r.condition(), r.condition())
	case opOr:
		return r.Join(expr.Or, r.condition(), r.condition())
	case opAll:
		return r.Join(expr.And, r.list(0, r.condition)...)
	case opAny:
		return r.Join(expr.Or, r.list(0, r.condition)...)
	case opImplies:
		return r.If(r.condition(), r.condition(), r.condition())
	case opIff:
		a, b := r.condition(), r.condition()
		return r.If(a, b, r.Not(b))
	case opCount:
		return r.Sum(r.list(0, func() build.Term { return r.asNumber(r.condition()) })...)
	case opNumberOf:
		terms := r.list(1, r.number)
		for i, x := range terms[1:] {
			terms[i+1] = r.asNumber(r.Compare(expr.Equal, x, terms[0]))
		}
		return r.Sum(terms[1:]...)
	case opAllDiff:
		return r.AllDifferent(r.list(0, r.number)...)
	case opSomeSame:
		return r.Not(r.AllDifferent(r.list(0, r.number)...))
	}
	r.refuse(fmt.Sprintf("the operator o%d is not supported", op), "")
	return build.Term{}
}
