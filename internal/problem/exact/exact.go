// Package exact judges a point by the author's own formula.
//
// Rational arithmetic is exact. An irrational value is an interval, and the
// precision rises until every comparison is decided, or until its two sides
// agree to 256 bits beyond the smallest effect in the formula, when they count as equal. The same rule settles rounding,
// wholeness, zero divisors, the edges of domains and the poles of tan.
package exact

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/cegio/cegio/internal/problem/expr"
)

// ErrTooLarge says that a value, or a decision about it, takes more digits than
// this package will spend. It says nothing about whether the point is feasible.
var ErrTooLarge = errors.New("a number is too large to evaluate")

// UndefinedError says why an expression has no value, as "division by zero".
type UndefinedError string

func (e UndefinedError) Error() string { return string(e) }

// reason splits an error into the reason for being undefined and any other failure.
func reason(err error) (undefined string, failure error) {
	if why, ok := errors.AsType[UndefinedError](err); ok {
		return string(why), nil
	}
	return "", err
}

// Evaluator evaluates one problem, at a cost linear in its graph. It serves one
// goroutine at a time.
type Evaluator struct {
	problem *expr.Problem
	machine
}

// New returns an Evaluator for p, with the slack that p.Loosened gives it.
func New(p *expr.Problem, slack *big.Rat) *Evaluator {
	p = p.Loosened(slack)
	return &Evaluator{problem: p, machine: machine{graph: p.Graph, passing: passing(p)}}
}

// Result is the judgement on a point. Only Tied is set if it is not Feasible.
type Result struct {
	Feasible bool
	// Values has each objective as written, not negated.
	Values []Value
	// Violation is the largest difference between the sides of an equality
	// that holds only by the slack, or 0. If irrational, it is rounded up.
	Violation *big.Rat
	// Tied says that two sides were taken for equal, because no precision tried could tell them apart.
	Tied bool
}

// At judges a point, which has a value for each variable. It stops at the first
// thing that makes the point infeasible.
func (e *Evaluator) At(point []*big.Rat) (Result, error) {
	if err := e.begin(point); err != nil {
		return Result{}, err
	}
	result, err := e.judge()
	result.Tied = e.tied
	_, err = reason(err)
	return result, err
}

func (e *Evaluator) begin(point []*big.Rat) error {
	if len(point) != len(e.problem.Vars) {
		return fmt.Errorf("the point has %d values for %d variables", len(point), len(e.problem.Vars))
	}
	e.start(point)
	return nil
}

func (e *Evaluator) judge() (Result, error) {
	for i := range e.problem.Vars {
		if fault, err := e.fault(i); fault != "" || err != nil {
			return Result{}, err
		}
	}
	for _, c := range e.problem.Constraints {
		if holds, err := e.holds(c.Cond); !holds {
			return Result{}, err
		}
	}
	for _, let := range e.problem.Lets {
		if _, err := refine(&e.machine, func() (number, error) { return e.eval(let.Expr) }); err != nil {
			return Result{}, err
		}
	}
	values := make([]Value, len(e.problem.Objectives))
	for i, o := range e.problem.Objectives {
		var err error
		if values[i], err = e.value(o.Expr); err != nil {
			return Result{}, err
		}
	}
	return Result{Feasible: true, Values: values, Violation: e.violation}, nil
}

// fault says how variable i is out of its range, or "" if it is not.
func (e *Evaluator) fault(i int) (string, error) {
	v, x := e.problem.Vars[i], e.point[i]
	switch {
	case v.Kind != expr.Decimal && !x.IsInt():
		return "not a whole number", nil
	case v.Kind == expr.Boolean && (x.Sign() < 0 || x.Num().BitLen() > 1):
		return "neither 0 nor 1", nil
	case v.Set != nil && !v.Set.Has(x):
		return "not one of its listed values", nil
	}
	if order, err := e.against(x, v.Lo); order < 0 || err != nil {
		return "below its lower bound", err
	}
	if order, err := e.against(x, v.Hi); order > 0 || err != nil {
		return "above its upper bound", err
	}
	return "", nil
}

// against compares x with a bound. A missing bound counts as equal.
func (e *Evaluator) against(x *big.Rat, bound expr.ID) (int, error) {
	if bound == expr.None {
		return 0, nil
	}
	return refine(&e.machine, func() (int, error) {
		b, err := e.eval(bound)
		if err != nil {
			return 0, err
		}
		return e.compare(ofRat(x), b)
	})
}

// Constant evaluates an expression without variables. If it has no value, the
// error is an UndefinedError.
func Constant(g *expr.Graph, id expr.ID) (Value, error) {
	m := machine{graph: g}
	m.start(nil)
	return m.value(id)
}

// Node evaluates one node at a point, with no slack.
func Node(g *expr.Graph, id expr.ID, point []*big.Rat) (v Value, defined bool, err error) {
	m := machine{graph: g}
	m.start(point)
	if v, err = m.value(id); err == nil {
		return v, true, nil
	}
	_, err = reason(err)
	return Value{}, false, err
}

// GridRange returns the least and the greatest whole k for which k/10^digits
// is within the constant bounds lo and hi. An end is nil if its bound is None,
// and first exceeds last if no grid point is within them.
func GridRange(g *expr.Graph, lo, hi expr.ID, digits int) (first, last *big.Int, err error) {
	m := machine{graph: g}
	m.start(nil)
	scale := ofRat(new(big.Rat).SetInt(powerOfTen(digits)))
	index := func(bound expr.ID, round func(number) (*big.Int, error)) (*big.Int, error) {
		if bound == expr.None {
			return nil, nil
		}
		return refine(&m, func() (*big.Int, error) {
			b, err := m.eval(bound)
			if err != nil {
				return nil, err
			}
			k, err := round(m.mul(b, scale))
			if err != nil {
				return nil, err
			}
			return new(big.Int).Set(k), nil // k may be part of a shared number
		})
	}
	if first, err = index(lo, m.ceil); err != nil {
		return nil, nil, err
	}
	if last, err = index(hi, m.floor); err != nil {
		return nil, nil, err
	}
	return first, last, nil
}
