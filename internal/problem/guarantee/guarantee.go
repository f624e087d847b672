// Package guarantee is the one home of the rules that say what "optimal" means.
// The search applies them before it makes a claim, and the checker before it
// accepts one. docs/guarantee.md puts them in words.
package guarantee

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/problem/core"
	"github.com/cegio/cegio/internal/problem/exact"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/problem/rewrite"
)

// The least tolerances, as powers of ten, that 22-digit values and float64 bounds can meet.
const (
	finestIrrational = -18
	finestReal       = -14
)

// Terms says which points a claim covers, and how near the optimum it must come.
type Terms struct {
	Real      bool
	Digits    int // of the grid
	Tolerance *big.Rat
	// Slack is how far the sides of an equality may differ over the reals. If it is
	// nil the claim is about true solutions, and only its point may be a hair off one.
	Slack *big.Rat
}

// Equalities says how a point over the reals meets the equalities.
type Equalities string

// The ways, best first.
const (
	Exactly     Equalities = "exact"
	Beside      Equalities = "beside" // a true solution is proved to lie beside it
	WithinSlack Equalities = "slack"
)

// Worse returns the weaker of two ways. The empty one, for no equalities, is the strongest.
func (e Equalities) Worse(other Equalities) Equalities {
	order := []Equalities{"", Exactly, Beside, WithinSlack}
	return order[max(slices.Index(order, e), slices.Index(order, other))]
}

// MostViolation returns how far apart the sides of an equality may be at a point, if no slack is given.
func MostViolation() *big.Rat { return rational.Pow10(-8) }

// DefaultTolerance returns the tolerance of a user who gives none.
func DefaultTolerance(real bool) *big.Rat {
	if real {
		return rational.Pow10(-6)
	}
	return rational.Pow10(-9)
}

// Check refuses terms under which no claim about p can be made.
func (t Terms) Check(p *expr.Problem) error {
	switch {
	case t.Digits < 0 || t.Digits > rewrite.MaxDigits:
		return fmt.Errorf("digits must be from 0 to %d", rewrite.MaxDigits)
	case t.Tolerance.Sign() < 0 || t.Tolerance.Cmp(rational.Int(1)) >= 0:
		return errors.New("the tolerance must be at least 0 and less than 1")
	case t.Slack != nil && (t.Slack.Sign() < 0 || t.Slack.Cmp(big.NewRat(1, expr.MaxSlackInverse)) > 0):
		return fmt.Errorf("the slack must be from 0 to 1/%d", expr.MaxSlackInverse)
	case t.Continuous(p) && t.Tolerance.Cmp(rational.Pow10(finestReal)) < 0:
		return fmt.Errorf("over the reals the tolerance must be at least 1e%d", finestReal)
	case t.Tolerance.Cmp(rational.Pow10(finestIrrational)) < 0 && !rewrite.Rational(p):
		return fmt.Errorf("the objective may take irrational values, so the tolerance must be at least 1e%d", finestIrrational)
	}
	return nil
}

// HasDecimals reports whether p has a variable that need not be whole.
func HasDecimals(p *expr.Problem) bool {
	return slices.ContainsFunc(p.Vars, expr.Variable.FollowsScope)
}

// Continuous reports whether a variable of p ranges over the reals.
func (t Terms) Continuous(p *expr.Problem) bool { return t.Real && HasDecimals(p) }

// Lower returns the core form of p for the points that the terms cover.
func (t Terms) Lower(ctx context.Context, p *expr.Problem) (*core.Problem, error) {
	return rewrite.Lower(ctx, p, rewrite.Options{Digits: t.Digits, Real: t.Real, Slack: t.Slack, Open: true})
}

// Writable reports whether a result may have x for a coordinate.
func (t Terms) Writable(x *big.Rat) bool {
	digits, decimal := x.FloatPrec()
	return decimal && (t.Real || digits <= t.Digits)
}

// Covers reports whether a result about p may have a point, if that is feasible. A listed value needs no grid.
func (t Terms) Covers(p *expr.Problem, point []*big.Rat) bool {
	return slices.EqualFunc(p.Vars, point, func(v expr.Variable, x *big.Rat) bool { return v.Set != nil || t.Writable(x) })
}

// Allowed returns the widest gap that the tolerance allows at a value.
func (t Terms) Allowed(value *big.Rat) *big.Rat {
	return rational.Mul(t.Tolerance, rational.Max(rational.Int(1), rational.Abs(value)))
}

// Closes reports whether a lower bound makes a value optimal. It must be within
// the tolerance, and leave no room for a step of the objective, which may be nil.
func (t Terms) Closes(value exact.Value, floor, step *big.Rat) bool {
	gap := rational.Sub(value.Hi, floor)
	return gap.Cmp(t.Allowed(value.Hi)) <= 0 && (step == nil || gap.Cmp(step) < 0)
}

// Step returns a number of which any two values of the sum of some objectives
// differ by a whole multiple, if there is one of 1/1000 or more, and else nil.
// Such a sum is solved exactly. Whole values are the usual case, but a formula
// for them may pass through fractions, as n*(n + 1)/2 does.
func Step(parts ...*core.Problem) *big.Rat {
	step := new(big.Rat)
	for _, p := range parts {
		own := stepOf(p)
		if own == nil {
			return nil
		}
		step = rational.GCD(step, own)
	}
	if step.Cmp(big.NewRat(1, 1000)) < 0 {
		return nil
	}
	return step
}

// stepOf returns the step of one objective, whatever constant is added to it: 0 if it never moves, nil if it has none.
func stepOf(p *core.Problem) *big.Rat {
	if p.Empty {
		return nil
	}
	varies, root := p.Graph.Varying(), p.Graph.Node(p.Objective)
	step, unit := new(big.Rat), p.Units[p.Objective]
	if !varies[p.Objective] {
		return step
	} else if root.Op != expr.Sum {
		return unit
	}
	for i, a := range root.Args {
		if !varies[a] {
			continue
		} else if p.Units[a] == nil {
			return unit
		}
		step = rational.GCD(step, rational.Mul(root.Coefs[i], p.Units[a]))
	}
	return rational.Max(step, cmp.Or(unit, step))
}
