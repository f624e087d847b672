package rewrite

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/problem/core"
	"github.com/cegio/cegio/internal/problem/exact"
	"github.com/cegio/cegio/internal/problem/expr"
)

// checkShape tests what package core promises about a problem's structure.
func checkShape(c *core.Problem) error {
	if len(c.Units) != c.Graph.Len() {
		return fmt.Errorf("%d units for %d nodes", len(c.Units), c.Graph.Len())
	}
	if id := slices.Index(c.Graph.Reachable(append([]expr.ID{c.Objective}, c.Constraints...)...), false); id >= 0 {
		return fmt.Errorf("node %d is unused", id)
	}
	for _, v := range c.Vars {
		if v.Lo > v.Hi || v.Whole && (beyond(v.Lo) || beyond(v.Hi) || v.Lo != math.Floor(v.Lo) || v.Hi != math.Floor(v.Hi)) {
			return fmt.Errorf("bad variable %v", v)
		}
	}
	for _, id := range c.Constraints {
		if n := c.Graph.Node(id); !n.Op.IsCondition() || n.Op == expr.And {
			return fmt.Errorf("a constraint is a %v", n.Op)
		}
	}
	for id := range expr.ID(c.Graph.Len()) {
		if n := c.Graph.Node(id); !wellFormed(c, n) || c.Units[id] != nil && c.Units[id].Sign() <= 0 {
			return fmt.Errorf("node %d (%v) is malformed: %s", id, n.Op, show(c, id))
		}
	}
	return nil
}

func wellFormed(c *core.Problem, n *expr.Node) bool {
	isConst := func(id expr.ID) bool { return c.Graph.Node(id).Op == expr.Const }
	notCondition := func(id expr.ID) bool { return !c.Graph.Node(id).Op.IsCondition() }
	distinct := len(slices.Compact(slices.Sorted(slices.Values(n.Args)))) == len(n.Args)
	switch n.Op {
	case expr.Sum:
		isZero := func(r *big.Rat) bool { return r.Sign() == 0 }
		return len(n.Args) > 0 && distinct && !slices.ContainsFunc(n.Args, isConst) && !slices.ContainsFunc(n.Coefs, isZero)
	case expr.Mul:
		return len(n.Args) == 2 && distinct
	case expr.PowInt:
		return n.N >= 2
	case expr.Pow:
		return !isConst(n.Args[1]) || !c.Graph.Node(n.Args[1]).Value.IsInt()
	case expr.Min, expr.Max:
		return len(n.Args) >= 2
	case expr.Element:
		return len(n.Args) > 2 && c.Units[n.Args[0]] != nil && c.Units[n.Args[0]].IsInt()
	case expr.If:
		return !notCondition(n.Args[0])
	case expr.BitAnd, expr.BitOr, expr.BitXor, expr.Shl, expr.Shr, expr.Popcount, expr.AllDifferent:
		return !slices.ContainsFunc(n.Args, func(a expr.ID) bool { return c.Units[a] == nil || !c.Units[a].IsInt() })
	case expr.Less, expr.LessEq, expr.Equal:
		unit := c.Units[n.Args[0]]
		return isConst(n.Args[1]) && (unit == nil || n.Op != expr.Less && rational.Quo(c.Graph.Node(n.Args[1]).Value, unit).IsInt())
	case expr.Not, expr.And, expr.Or:
		return !slices.ContainsFunc(n.Args, notCondition)
	}
	return !slices.Contains([]expr.Op{expr.Hypot, expr.Sign, expr.Ceil, expr.Round, expr.Quot, expr.NotEqual}, n.Op)
}

// A comparer holds a core problem against the author's, point by point.
type comparer struct {
	core     *core.Problem
	maximize bool
	author   *exact.Evaluator
	lowered  *exact.Evaluator
}

func newComparer(p *expr.Problem, c *core.Problem, slack *big.Rat) *comparer {
	cmp := &comparer{core: c, maximize: p.Objectives[0].Maximize, author: exact.New(p, slack)}
	if c.Empty {
		return cmp
	}
	view := &expr.Problem{Graph: c.Graph, Objectives: []expr.Objective{{Expr: c.Objective}}}
	for _, v := range c.Vars {
		view.Vars = append(view.Vars, expr.Variable{Name: v.Name, Lo: expr.None, Hi: expr.None})
	}
	for _, id := range c.Constraints {
		view.Constraints = append(view.Constraints, expr.Constraint{Cond: id})
	}
	cmp.lowered = exact.New(view, nil)
	return cmp
}

// values returns the core variables' values for a point, if it is within their bounds.
func (c *comparer) values(point []*big.Rat) ([]*big.Rat, bool) {
	if c.core.Empty {
		return nil, false
	}
	values := make([]*big.Rat, len(c.core.Vars))
	for i, coord := range c.core.Coords {
		if coord.Set != nil && !coord.Set.Has(point[i]) {
			return nil, false
		}
		rest := coord.Sum(point[i])
		for j, v := range slices.Backward(coord.Vars) {
			k, bounds := rational.Quo(rest, coord.Scales[j]), c.core.Vars[v]
			if bounds.Whole {
				k = rational.Of(rational.Floor(k))
			}
			lo, hi := new(big.Rat).SetFloat64(bounds.Lo), new(big.Rat).SetFloat64(bounds.Hi)
			if lo != nil && k.Cmp(lo) < 0 || hi != nil && k.Cmp(hi) > 0 {
				return nil, false
			}
			values[v], rest = k, rational.Sub(rest, rational.Mul(k, coord.Scales[j]))
		}
		if rest.Sign() != 0 {
			return nil, false
		}
	}
	return values, true
}

// at tests that both problems say the same of a point.
func (c *comparer) at(point []*big.Rat) error {
	want, err := c.author.At(point)
	if err != nil {
		return err
	}
	values, inside := c.values(point)
	if !inside {
		if want.Feasible {
			return fmt.Errorf("feasible, but outside the core bounds")
		}
		return nil
	}
	got, err := c.lowered.Explain(values)
	if err != nil {
		return err
	}
	if !want.Feasible {
		// A constraint that fails without touching an undefined operation fails whatever that is given.
		if !slices.ContainsFunc(got.Constraints, func(v exact.Verdict) bool { return !v.Holds && v.Undefined == "" }) {
			return fmt.Errorf("infeasible, but no core constraint plainly fails")
		}
		return nil
	}
	if !got.Feasible {
		return fmt.Errorf("feasible, but not in the core problem")
	}
	value := want.Values[0]
	if c.maximize {
		value = exact.Value{Lo: rational.Neg(value.Hi), Hi: rational.Neg(value.Lo)}
	}
	if exact.Compare(value, got.Objectives[0].Value) != 0 {
		return fmt.Errorf("core value %v, want %v", got.Objectives[0].Value, value)
	}
	if back := c.core.Point(values); !slices.EqualFunc(back, point, func(a, b *big.Rat) bool { return a.Cmp(b) == 0 }) {
		return fmt.Errorf("maps back to %v", back)
	}
	return nil
}

// unitsAt tests that each node with a value at a point is a multiple of its unit.
func (c *comparer) unitsAt(point []*big.Rat) error {
	values, inside := c.values(point)
	if !inside {
		return nil
	}
	for id, unit := range c.core.Units {
		if unit == nil {
			continue
		}
		v, defined, err := exact.Node(c.core.Graph, expr.ID(id), values)
		if err != nil {
			return err
		}
		if defined && rational.Ceil(rational.Quo(v.Lo, unit)).Cmp(rational.Floor(rational.Quo(v.Hi, unit))) > 0 {
			return fmt.Errorf("%s is %v, no multiple of %v", show(c.core, expr.ID(id)), v, unit)
		}
	}
	return nil
}

// beyond reports whether an end of a whole variable is too large, and yet not open.
func beyond(end float64) bool { return math.Abs(end) > core.MaxWhole && !math.IsInf(end, 0) }
