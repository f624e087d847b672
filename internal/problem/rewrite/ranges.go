package rewrite

import (
	"context"
	"fmt"

	"github.com/cegio/cegio/internal/problem/exact"
	"github.com/cegio/cegio/internal/problem/expr"
)

// A bound is one end of a variable's range. An irrational end lies between
// outer and inner; any other equals both.
type bound struct {
	set          bool
	outer, inner num
}

func (b bound) neg() bound { return bound{b.set, b.outer.neg(), b.inner.neg()} }

// A varRange holds the values of one of the author's variables.
type varRange struct {
	lo, hi bound // multiples of step on a grid
	step   num   // 0 over the reals, and for listed values
}

// raise returns the higher of two lower bounds, with the new one moved up onto the grid.
func (b bound) raise(to bound, strict bool, step num) bound {
	if !step.isZero() {
		steps := to.outer.div(step)
		if strict && steps.isWhole() {
			steps = steps.add(whole(1))
		}
		to.outer = steps.ceil().mul(step)
		to.inner = to.outer
	}
	if !b.set || to.outer.cmp(b.outer) > 0 {
		b.outer = to.outer
	}
	if !b.set || to.inner.cmp(b.inner) > 0 {
		b.inner = to.inner
	}
	b.set = true
	return b
}

// atLeast narrows the range to the values from c on, or above c if strict.
func (r *varRange) atLeast(c enclosure, strict bool) {
	r.lo = r.lo.raise(bound{true, c.lo, c.hi}, strict && c.isExact(), r.step)
}

func (r *varRange) atMost(c enclosure, strict bool) {
	r.hi = r.hi.neg().raise(bound{true, c.hi, c.lo}.neg(), strict && c.isExact(), r.step).neg()
}

// An enclosure holds a constant, and is exact if that is rational.
type enclosure struct{ lo, hi num }

func (c enclosure) isExact() bool { return c.lo.cmp(c.hi) == 0 }

// affine encloses (c + shift)/scale.
func (c enclosure) affine(shift, scale num) enclosure {
	lo, hi := c.lo.add(shift).div(scale), c.hi.add(shift).div(scale)
	if scale.sign() < 0 {
		return enclosure{hi, lo}
	}
	return enclosure{lo, hi}
}

// A ranger finds the ranges of a problem's variables.
type ranger struct {
	graph     *expr.Graph
	opts      Options
	ranges    []varRange
	constants map[expr.ID]enclosure
	varies    []bool // for each node, whether it cannot serve as a bound
}

// findRanges returns the range of each variable, or nil if one is empty.
func findRanges(ctx context.Context, p *expr.Problem, opts Options) ([]varRange, error) {
	r := ranger{graph: p.Graph, opts: opts, ranges: make([]varRange, len(p.Vars)), constants: map[expr.ID]enclosure{}}
	for i, v := range p.Vars {
		if v.Set == nil {
			r.ranges[i].step = r.step(v.Kind)
		}
		if err := r.declared(&r.ranges[i], v); err != nil {
			return nil, fmt.Errorf("line %d: a bound of %s: %w", v.Line, v.Name, err)
		}
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}
	if err := r.tighten(ctx, p.Constraints); err != nil {
		return nil, err
	}
	empty := false
	for i, vr := range r.ranges {
		if err := vr.check(p.Vars[i], opts.Open); err != nil {
			return nil, err
		}
		empty = empty || vr.excludes(p.Vars[i].Set) || vr.lo.set && vr.hi.set && vr.lo.outer.cmp(vr.hi.outer) > 0
	}
	if empty {
		return nil, nil
	}
	return r.ranges, nil
}

func (r *ranger) declared(vr *varRange, v expr.Variable) error {
	if v.Kind == expr.Boolean {
		vr.atLeast(enclosure{}, false)
		vr.atMost(enclosure{whole(1), whole(1)}, false)
	}
	if v.Lo != expr.None {
		c, err := r.declaredEnd(v.Lo, v.Kind)
		if err != nil {
			return err
		}
		vr.atLeast(c, false)
	}
	if v.Hi != expr.None {
		c, err := r.declaredEnd(v.Hi, v.Kind)
		if err != nil {
			return err
		}
		vr.atMost(c, false)
	}
	return nil
}

// declaredEnd encloses a bound. On a grid no constraint backs the range up, so
// an irrational bound becomes a rational with the same grid points on each side.
func (r *ranger) declaredEnd(id expr.ID, kind expr.Kind) (enclosure, error) {
	c, err := r.constant(id)
	digits, step := r.opts.Digits, r.step(kind)
	if err != nil || c.isExact() || step.isZero() || c.lo.div(step).ceil().cmp(c.hi.div(step)) > 0 {
		return c, err
	}
	if kind != expr.Decimal {
		digits = 0
	}
	above, below, err := exact.GridRange(r.graph, id, id, digits)
	if err != nil {
		return enclosure{}, err
	}
	middle := fromInt(above).add(fromInt(below)).mul(step).div(whole(2))
	return enclosure{middle, middle}, nil
}

// step returns the distance between the values of a variable, or 0 over the reals.
func (r *ranger) step(kind expr.Kind) num {
	switch {
	case kind != expr.Decimal:
		return whole(1)
	case r.opts.Real:
		return num{}
	}
	return whole(10).pow(-r.opts.Digits)
}

func (r *ranger) constant(id expr.ID) (enclosure, error) {
	if n := r.graph.Node(id); n.Op == expr.Const {
		return enclosure{fromRat(n.Value), fromRat(n.Value)}, nil
	}
	if c, ok := r.constants[id]; ok {
		return c, nil
	}
	value, err := exact.Constant(r.graph, id)
	if err != nil {
		return enclosure{}, err
	}
	r.constants[id] = enclosure{fromRat(value.Lo), fromRat(value.Hi)}
	return r.constants[id], nil
}

// check refuses a range that a grid cannot be laid over.
func (r varRange) check(v expr.Variable, open bool) error {
	switch {
	case r.step.isZero():
		return nil
	case !r.lo.set || !r.hi.set:
		if open && fitsVar(r.lo.outer.div(r.step)) && fitsVar(r.hi.outer.div(r.step)) {
			return nil
		}
		return missingBound(v, r)
	}
	if bits := max(r.lo.outer.div(r.step).bits(), r.hi.outer.div(r.step).bits()); bits > MaxWordBits {
		return fmt.Errorf("line %d: %s needs %d bits and the limit is %d; narrow its bounds%s",
			v.Line, v.Name, bits, MaxWordBits, forDecimal(v, ", lower --digits or use --real"))
	}
	return nil
}

func missingBound(v expr.Variable, r varRange) error {
	missing, fix := "bounds", "add some, such as `in [-100, 100]`"
	if r.lo.set {
		missing, fix = "upper bound", "add one"
	} else if r.hi.set {
		missing, fix = "lower bound", "add one"
	}
	return fmt.Errorf("line %d: %s has no %s; %s%s", v.Line, v.Name, missing, fix, forDecimal(v, ", or use --real"))
}

func forDecimal(v expr.Variable, advice string) string {
	if v.Kind == expr.Decimal {
		return advice
	}
	return ""
}
