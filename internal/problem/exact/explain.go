package exact

import (
	"math/big"

	"github.com/cegio/cegio/internal/problem/expr"
)

// Explanation is all that a problem comes to at a point. Its slices run beside
// the problem's own.
type Explanation struct {
	Feasible bool
	// Faults says for each variable how it is out of its range, as "below its
	// lower bound", or is "" if it is not.
	Faults      []string
	Lets        []Outcome
	Objectives  []Outcome
	Constraints []Verdict
	// Violation is as in Result.
	Violation *big.Rat
}

// Outcome is the value of an expression, or why it has none.
type Outcome struct {
	Value     Value
	Undefined string // as "division by zero"; "" if Value is set
}

// Verdict says whether a constraint holds, fails, or is undefined.
type Verdict struct {
	Holds     bool
	Undefined string // why the condition has no value; "" if it has one
	// Left Op Right is the comparison that decided the constraint: the whole
	// of it, or the part of an "and" that fails. Left and Right are nil if
	// there is none. The graph has a > b as b < a.
	Left, Right *Value
	Op          expr.Op
}

// Explain evaluates every part of the problem at a point, feasible or not.
func (e *Evaluator) Explain(point []*big.Rat) (Explanation, error) {
	if err := e.begin(point); err != nil {
		return Explanation{}, err
	}
	x := Explanation{Feasible: true}
	for i := range e.problem.Vars {
		fault, err := e.fault(i)
		if err != nil {
			return Explanation{}, err
		}
		x.Faults, x.Feasible = append(x.Faults, fault), x.Feasible && fault == ""
	}
	for _, c := range e.problem.Constraints {
		v, err := e.verdict(c.Cond)
		if err != nil {
			return Explanation{}, err
		}
		x.Constraints, x.Feasible = append(x.Constraints, v), x.Feasible && v.Holds
	}
	outcome := func(list *[]Outcome, id expr.ID) error {
		v, err := e.value(id)
		why, err := reason(err)
		*list, x.Feasible = append(*list, Outcome{v, why}), x.Feasible && why == ""
		return err
	}
	for _, let := range e.problem.Lets {
		if err := outcome(&x.Lets, let.Expr); err != nil {
			return Explanation{}, err
		}
	}
	for _, o := range e.problem.Objectives {
		if err := outcome(&x.Objectives, o.Expr); err != nil {
			return Explanation{}, err
		}
	}
	x.Violation = e.violation
	return x, nil
}

func (e *Evaluator) verdict(cond expr.ID) (Verdict, error) {
	holds, err := e.holds(cond)
	if err != nil {
		why, err := reason(err)
		return Verdict{Undefined: why}, err
	}
	v := Verdict{Holds: holds}
	switch n := e.graph.Node(cond); n.Op {
	case expr.Less, expr.LessEq, expr.Equal, expr.NotEqual:
		// The verdict stands even if a side is too large to show.
		left, leftErr := e.value(n.Args[0])
		right, rightErr := e.value(n.Args[1])
		if leftErr == nil && rightErr == nil {
			v.Left, v.Op, v.Right = &left, n.Op, &right
		}
	case expr.And:
		for _, part := range n.Args {
			if holds, _ := e.holds(part); !holds {
				return e.verdict(part)
			}
		}
	}
	return v, nil
}
