package rows

import (
	"fmt"
	"math/big"

	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/read/build"
)

// Column declares a variable within limits. If those are reversed, the problem
// is infeasible and not misspelt, so the upper one becomes a constraint.
func (r *Reader) Column(v expr.Variable, l Limits) build.Term {
	if l.Lo != nil && l.Hi != nil && l.Lo.Cmp(l.Hi) > 0 {
		x := r.Column(v, Limits{l.Lo, l.Lo})
		r.Require(r.Within(x, Limits{Hi: l.Hi}), v.Line, "the bounds of "+v.Name)
		return x
	}
	if v.Kind == expr.Integer && l.Lo != nil && l.Lo.Sign() == 0 && l.Hi != nil && l.Hi.Cmp(big.NewRat(1, 1)) == 0 {
		v.Kind = expr.Boolean
	}
	v.Lo, v.Hi = r.bound(l.Lo), r.bound(l.Hi)
	return r.Declare(v)
}

func (r *Reader) bound(v *big.Rat) expr.ID {
	if v == nil {
		return expr.None
	}
	return r.Node(build.Number(v))
}

// Times returns a term of a sum.
func (r *Reader) Times(coefficient *big.Rat, x build.Term) build.Term {
	r.Charge(1)
	return r.Product(build.Number(coefficient), x)
}

// Within returns the condition that x is in a range.
func (r *Reader) Within(x build.Term, l Limits) build.Term {
	if l.Lo != nil && l.Hi != nil && l.Lo.Cmp(l.Hi) == 0 {
		return r.Compare(expr.Equal, x, build.Number(l.Lo))
	}
	var sides []build.Term
	if l.Lo != nil {
		sides = append(sides, r.Compare(expr.LessEq, build.Number(l.Lo), x))
	}
	if l.Hi != nil {
		sides = append(sides, r.Compare(expr.LessEq, x, build.Number(l.Hi)))
	}
	return r.Join(expr.And, sides...)
}

// Require adds a constraint. The text is what a result calls it.
func (r *Reader) Require(cond build.Term, line int, text string) {
	r.AdmitRows(Nowhere(), len(r.Problem.Constraints)+1)
	r.Problem.Constraints = append(r.Problem.Constraints, expr.Constraint{Cond: r.Node(cond), Line: line, Text: text})
}

// Optimize adds an objective.
func (r *Reader) Optimize(x build.Term, maximize bool, text string) {
	r.Problem.Objectives = append(r.Problem.Objectives, expr.Objective{Expr: r.Node(x), Maximize: maximize, Text: text})
}

// AdmitRows checks a number of rows, before memory is spent on them.
func (r *Reader) AdmitRows(at Word, n int) {
	if n > MaxRows {
		r.Refuse(at, fmt.Sprintf("there are too many constraints: the limit is %d", MaxRows), "")
	}
}

// AdmitColumns checks a number of variables, before memory is spent on them.
func (r *Reader) AdmitColumns(at Word, n int) {
	if n > build.MaxVariables {
		r.Refuse(at, fmt.Sprintf("there are too many variables: the limit is %d", build.MaxVariables), "")
	}
}
