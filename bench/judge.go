package main

import (
	"errors"
	"fmt"
	"math/big"
	"strconv"

	"github.com/cegio/cegio/internal/problem/exact"
	"github.com/cegio/cegio/internal/problem/expr"
)

// Margins, as shares of max(1, |value|).
const (
	gridNoise  = "1e-11" // how far an expected value on a grid may be off
	realNoise  = "1e-7"  // the same over the reals
	valueNoise = "1e-10" // what printing a value may lose
	// What a constraint or the objective may move when a peer prints its point to 12 digits.
	roundedNoise = "1e-6"
)

// claim is a program's answer that it has solved a problem.
type claim struct {
	point        []*big.Rat // nil for "infeasible"
	value, bound *big.Rat
	rounded      bool // the point is printed too short to be checked exactly
}

// judge returns what is wrong with a claim, or nil.
func (in instance) judge(c claim) error {
	switch {
	case in.want == nil && c.point == nil:
		return nil
	case in.want == nil:
		return errors.New("an optimum is claimed for an infeasible problem")
	case c.point == nil:
		return errors.New("a feasible problem is called infeasible")
	}
	evaluate, noise := in.valueAt, valueNoise
	if c.rounded {
		evaluate, noise = in.valueNear, roundedNoise
	}
	actual, err := evaluate(c.point)
	if err != nil {
		return err
	}
	if !within(c.value, actual, share(noise, actual)) {
		return fmt.Errorf("the objective at the point is %s, not %s", exact.Format(actual), exact.Format(c.value))
	}
	return in.judgeOptimum(c)
}

func (in instance) judgeOptimum(c claim) error {
	tolerance, noise := share(in.flag("--tolerance", "1e-9"), in.want), share(gridNoise, in.want)
	switch {
	case in.isReal():
		tolerance, noise = share(in.flag("--tolerance", "1e-6"), in.want), share(realNoise, in.want)
	case in.nearby:
		noise = share(realNoise, in.want)
	case tolerance.Sign() == 0 && in.want.IsInt():
		noise = new(big.Rat)
	}
	tolerance.Add(tolerance, noise)
	switch {
	case !within(c.value, in.want, tolerance):
		return fmt.Errorf("the value is %s, want %s", exact.Format(c.value), exact.Format(in.want))
	case in.excess(c.bound).Cmp(noise) > 0:
		return fmt.Errorf("the bound %s cuts off the optimum %s", exact.Format(c.bound), exact.Format(in.want))
	case !within(c.value, c.bound, tolerance):
		return fmt.Errorf("the bound %s leaves a gap wider than the tolerance", exact.Format(c.bound))
	}
	return nil
}

// excess is how much worse v is than the optimum.
func (in instance) excess(v *big.Rat) *big.Rat {
	if in.problem.Objectives[0].Maximize {
		return new(big.Rat).Sub(in.want, v)
	}
	return new(big.Rat).Sub(v, in.want)
}

// valueAt returns the objective at a point, which must be feasible and on the instance's grid.
func (in instance) valueAt(point []*big.Rat) (*big.Rat, error) {
	var slack *big.Rat
	if in.isReal() {
		slack = share(in.flag("--slack", "1e-8"), new(big.Rat))
	} else if err := in.checkGrid(point); err != nil {
		return nil, err
	}
	result, err := exact.New(in.problem, slack).At(point)
	if err != nil {
		return nil, err
	}
	if !result.Feasible {
		return nil, errors.New("the point is infeasible")
	}
	return result.Values[0].Lo, nil
}

func (in instance) checkGrid(point []*big.Rat) error {
	digits, err := strconv.Atoi(in.flag("--digits", "3"))
	if err != nil {
		return err
	}
	for i, x := range point {
		if n, ends := x.FloatPrec(); !ends || n > digits {
			return fmt.Errorf("%s is off the grid", in.problem.Vars[i].Name)
		}
	}
	return nil
}

// valueNear is valueAt for a rounded point, which may miss its bounds and constraints by a little.
func (in instance) valueNear(point []*big.Rat) (*big.Rat, error) {
	parts, err := exact.New(in.problem, nil).Explain(point)
	if err != nil {
		return nil, err
	}
	for i, v := range in.problem.Vars {
		if parts.Faults[i] != "" && !in.nearlyAllowed(point[i], v) {
			return nil, fmt.Errorf("%s is %s", v.Name, parts.Faults[i])
		}
	}
	for i, c := range parts.Constraints {
		if !c.Holds && (c.Left == nil || !within(c.Left.Lo, c.Right.Lo, share(roundedNoise, c.Right.Lo))) {
			return nil, fmt.Errorf("the point breaks %s", in.problem.Constraints[i].Text)
		}
	}
	if why := parts.Objectives[0].Undefined; why != "" {
		return nil, fmt.Errorf("the objective is undefined at the point: %s", why)
	}
	return parts.Objectives[0].Value.Lo, nil
}

// nearlyAllowed reports whether x is within the rounding of a value that v may take.
func (in instance) nearlyAllowed(x *big.Rat, v expr.Variable) bool {
	margin := share(roundedNoise, x)
	beyond := func(bound expr.ID, side int) bool {
		if bound == expr.None {
			return false
		}
		limit, err := exact.Constant(in.problem.Graph, bound)
		return err != nil || x.Cmp(limit.Lo) == side && !within(x, limit.Lo, margin)
	}
	whole, _ := new(big.Rat).SetString(x.FloatString(0))
	return !beyond(v.Lo, -1) && !beyond(v.Hi, 1) && (v.Kind == expr.Decimal || within(x, whole, margin))
}

// share returns part*max(1, |of|), or 0 if part is not a number.
func share(part string, of *big.Rat) *big.Rat {
	r, ok := new(big.Rat).SetString(part)
	if !ok {
		return new(big.Rat)
	}
	if scale := new(big.Rat).Abs(of); scale.Cmp(big.NewRat(1, 1)) > 0 {
		r.Mul(r, scale)
	}
	return r
}

func within(a, b, margin *big.Rat) bool {
	d := new(big.Rat).Sub(a, b)
	return d.Abs(d).Cmp(margin) <= 0
}

// numbers reads decimal texts exactly.
func numbers[S ~string](texts ...S) ([]*big.Rat, error) {
	values := make([]*big.Rat, len(texts))
	for i, text := range texts {
		var ok bool
		if values[i], ok = new(big.Rat).SetString(string(text)); !ok {
			return nil, fmt.Errorf("%q is not a number", text)
		}
	}
	return values, nil
}
