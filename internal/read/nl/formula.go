package nl

import (
	"fmt"
	"math/big"

	"github.com/cegio/cegio/funcs"
	"github.com/cegio/cegio/internal/num/elementary"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/read/build"
)

// maxNesting bounds the recursion. Sums do not count, however they are bracketed.
const maxNesting = 10_000

// leaf is the operator of an item that is a number or a variable.
const leaf = -1

// item is one record of an expression, which is written with each operator before its operands.
type item struct {
	op    int
	value build.Term // of a leaf
}

func (r *reader) nextItem() item {
	r.nextRecord()
	r.Charge(1)
	switch letter := r.in.letter(); letter {
	case 'o':
		return item{op: r.in.count("the number of an operator")}
	case 'n', 's', 'l':
		return item{leaf, build.Number(r.decimal(r.in.number(letter)))}
	case 'v':
		v := r.index(len(r.values), "variable")
		// Only the order of the variables says which are whole, so a writer that orders them otherwise must not pass.
		if !r.inLogic && r.groupEnds[2] <= v && v < r.vars && r.integers[1]+r.integers[2] > 0 {
			r.refuse(fmt.Sprintf("the header counts variable %d as linear, so it is not clear which variables are whole", v), "")
		}
		return item{leaf, r.value(v)}
	case 'f':
		r.refuse("imported functions are not supported", "")
	case 'h':
		r.refuse("strings are not supported", "")
	default:
		r.refuse(fmt.Sprintf("expected an operator, a number or a variable, not %q", letter), "")
	}
	return item{}
}

// addends appends the terms of the expression that starts with an item, as one flat sum.
func (r *reader) addends(terms []build.Term, it item) []build.Term {
	type operands struct {
		count   int
		negated bool
	}
	var pending []operands
	for negated := false; ; it = r.nextItem() {
		switch it.op {
		case opPlus:
			pending = append(pending, operands{2, negated})
		case opMinus:
			pending = append(pending, operands{1, !negated}, operands{1, negated})
		case opNegate:
			pending = append(pending, operands{1, !negated})
		case opSum:
			pending = append(pending, operands{r.length(0), negated})
		default:
			x := r.asNumber(r.operation(it))
			if negated {
				x = r.Neg(x)
			}
			terms = append(terms, x)
		}
		for len(pending) > 0 && pending[len(pending)-1].count == 0 {
			pending = pending[:len(pending)-1]
		}
		if len(pending) == 0 {
			return terms
		}
		next := &pending[len(pending)-1]
		next.count, negated = next.count-1, next.negated
	}
}

// length reads how many operands follow.
func (r *reader) length(least int) int {
	r.nextRecord()
	n := r.in.count("the number of operands")
	if n < least {
		r.refuse("this operator has too few operands", "")
	}
	return n
}

func (r *reader) number() build.Term { return r.asNumber(r.operation(r.nextItem())) }

// asNumber makes a condition 1 where it holds, and 0 elsewhere.
func (r *reader) asNumber(x build.Term) build.Term {
	if r.IsCondition(x) {
		return r.If(x, build.Int(1), build.Int(0))
	}
	return x
}

// list reads a length, and so many operands.
func (r *reader) list(least int, operand func() build.Term) (terms []build.Term) {
	for range r.length(least) {
		terms = append(terms, operand())
	}
	return terms
}

// operation reads the operands of an item, and returns a number or a condition.
func (r *reader) operation(it item) build.Term {
	if r.depth++; r.depth > maxNesting {
		r.refuse(fmt.Sprintf("the formula nests too deeply: the limit is %d levels", maxNesting), "")
	}
	defer func() { r.depth-- }()
	switch it.op {
	case leaf:
		return it.value
	case opPlus, opMinus, opNegate, opSum:
		return r.Sum(r.addends(nil, it)...)
	case opTimes:
		return r.Product(r.number(), r.number())
	case opDivide:
		return r.Div(r.number(), r.number())
	case opPower, opPowerOf, opPowerTo:
		return r.Pow(r.number(), r.number())
	case opSquare:
		return r.Pow(r.number(), build.Int(2))
	case opAtan2:
		return r.Apply(expr.Atan2, r.number(), r.number())
	case opIf:
		return r.If(r.condition(), r.number(), r.number())
	}
	if name := functionName(it.op); name != "" {
		return r.call(name)
	}
	return r.piecewiseOperation(it.op)
}

func (r *reader) call(name string) build.Term {
	for _, f := range funcs.All() {
		if f.Name() == name {
			return r.Call(elementary.Of(f), r.number())
		}
	}
	r.refuse(fmt.Sprintf("the function %s is not supported", name), "")
	return build.Term{}
}

// piecewiseOperation is operation for the operators with kinks and steps.
func (r *reader) piecewiseOperation(op int) build.Term {
	switch op {
	case opAbs:
		return r.Apply(expr.Abs, r.number())
	case opFloor:
		return r.Apply(expr.Floor, r.number())
	case opCeil:
		return r.Apply(expr.Ceil, r.number())
	case opMin:
		return r.Apply(expr.Min, r.list(1, r.number)...)
	case opMax:
		return r.Apply(expr.Max, r.list(1, r.number)...)
	case opLess:
		return r.excess(r.number(), r.number())
	case opQuotient:
		return r.truncated(r.Div(r.number(), r.number()))
	case opRemainder:
		a, b := r.number(), r.number()
		return r.Sum(a, r.Neg(r.Product(b, r.truncated(r.Div(a, b)))))
	case opRound, opTruncate:
		x, scale := r.number(), r.Pow(build.Int(10), r.places())
		if x = r.Product(x, scale); op == opRound {
			return r.Div(r.Apply(expr.Round, x), scale)
		}
		return r.Div(r.truncated(x), scale)
	case opPiecewise:
		return r.piecewiseLinear()
	case opPrecision:
		r.refuse("the function precision is not supported", "round to a number of decimals instead")
	case opNumberOfSym, opIfSym:
		r.refuse("strings are not supported", "")
	}
	return r.logicalOperation(op)
}

// excess returns max(a - b, 0).
func (r *reader) excess(a, b build.Term) build.Term {
	return r.Apply(expr.Max, r.Sum(a, r.Neg(b)), build.Int(0))
}

// truncated rounds toward zero.
func (r *reader) truncated(x build.Term) build.Term {
	return r.If(r.Compare(expr.Less, x, build.Int(0)), r.Apply(expr.Ceil, x), r.Apply(expr.Floor, x))
}

func (r *reader) places() build.Term {
	n := r.number()
	if n.Rat() == nil || !n.Rat().IsInt() {
		r.refuse("round and trunc are supported only to a constant, whole number of decimals", "")
	}
	return n
}

// piecewiseLinear reads slopes with breakpoints between them, and a variable. The function is 0 at 0.
func (r *reader) piecewiseLinear() build.Term {
	constant := func() *big.Rat {
		it := r.nextItem()
		if it.op != leaf || it.value.Rat() == nil {
			r.refuse("expected a slope or a breakpoint", "")
		}
		return it.value.Rat()
	}
	var points []*big.Rat
	n := r.length(1)
	slopes := []*big.Rat{constant()}
	for i := range n - 1 {
		if points = append(points, constant()); i > 0 && points[i].Cmp(points[i-1]) < 0 {
			r.refuse("the breakpoints must not fall", "")
		}
		slopes = append(slopes, constant())
	}
	x := r.number()
	terms := []build.Term{r.Times(slopes[0], x)}
	for i, point := range points {
		bend, at := new(big.Rat).Sub(slopes[i+1], slopes[i]), build.Number(point)
		terms = append(terms, r.Times(bend, r.excess(x, at)), r.Neg(r.Times(bend, r.excess(build.Int(0), at))))
		place, _ := r.in.place()
		r.Step(place)
	}
	return r.Sum(terms...)
}
