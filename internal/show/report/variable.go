package report

import (
	"math"
	"math/big"
	"slices"

	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/problem/exact"
	"github.com/cegio/cegio/internal/problem/expr"
)

const (
	// maxShown is how many variables have their values in the page, a column each.
	maxShown = 64
	// maxAxes is how many variables can be an axis. Each pair needs pictures of its own.
	maxAxes = 6
	// farthest is the size from which a bound counts as missing, well short of overflow.
	farthest = 1e150
	// narrowest is the least ratio of a range's width to its ends that float64 draws well.
	narrowest = 1e-9
)

// Scope says which points a page is about.
type Scope struct {
	Real   bool
	Digits int      // of the grid
	Slack  *big.Rat // of equalities, over the reals
}

// variable is a variable's range in the page's units: its distance from origin, as a float64.
type variable struct {
	kind   expr.Kind
	listed bool     // it takes only listed values, and so is no axis
	origin *big.Rat // zero, unless the range is too narrow for its distance from zero
	step   *big.Rat // nil for a real variable
	lo, hi float64  // infinite for no bound
	middle *big.Rat // a value within the range, as the author counts
}

// space is the variables of a problem, and the choice of those to draw.
type space struct {
	Scope
	problem *expr.Problem
	vars    []*variable
	shown   []int // indices of variables, with the axes first
	axes    int
}

func newSpace(p *expr.Problem, scope Scope) *space {
	s := &space{Scope: scope, problem: p, vars: make([]*variable, len(p.Vars))}
	known := make(map[expr.Variable]*variable)
	var others []int
	for i, declared := range p.Vars {
		declared.Name, declared.Line, declared.Hint = "", 0, nil
		if known[declared] == nil {
			known[declared] = s.measure(declared)
		}
		v := known[declared]
		if s.vars[i] = v; s.axes < maxAxes && v.kind != expr.Boolean && !v.listed && v.lo < v.hi {
			s.shown, s.axes = append(s.shown, i), s.axes+1
		} else if len(others) < maxShown {
			others = append(others, i)
		}
	}
	s.shown = slices.Concat(s.shown, others[:min(len(others), maxShown-s.axes)])
	return s
}

// Problem returns the problem that the page is about.
func (s *space) Problem() *expr.Problem { return s.problem }

func (s *space) measure(declared expr.Variable) *variable {
	v := &variable{kind: declared.Kind, listed: declared.Set != nil, origin: new(big.Rat), lo: math.Inf(-1), hi: math.Inf(1)}
	if declared.Kind != expr.Decimal {
		v.step = rational.Int(1)
	} else if !s.Real {
		v.step = rational.Pow(big.NewRat(1, 10), s.Digits)
	}
	lo, hi := s.constant(declared.Lo), s.constant(declared.Hi)
	v.middle = v.origin
	switch {
	case lo != nil && hi != nil:
		v.middle = rational.Quo(rational.Add(lo, hi), rational.Int(2))
		if lo.Sign() != 0 && approximate(rational.Quo(rational.Sub(hi, lo), rational.Abs(lo))) < narrowest {
			v.origin = lo
		}
	case lo != nil:
		v.middle = rational.Max(v.middle, lo)
	case hi != nil:
		v.middle = rational.Min(v.middle, hi)
	}
	if v.kind != expr.Decimal {
		v.middle = rational.Of(rational.Floor(v.middle))
	}
	if declared.Set != nil {
		v.middle = declared.Set.Values[len(declared.Set.Values)/2]
	}
	if lo != nil && math.Abs(v.toPage(lo)) < farthest {
		v.lo = v.toPage(lo)
	}
	if hi != nil && math.Abs(v.toPage(hi)) < farthest {
		v.hi = v.toPage(hi)
	}
	return v
}

// constant returns a bound, or nil if there is none or it has no value.
func (s *space) constant(id expr.ID) *big.Rat {
	if id == expr.None {
		return nil
	}
	value, err := exact.Constant(s.problem.Graph, id)
	if err != nil {
		return nil
	}
	return value.Lo
}

func (v *variable) toPage(x *big.Rat) float64 {
	if v.origin.Sign() != 0 {
		x = rational.Sub(x, v.origin)
	}
	return approximate(x)
}

// fromPage is the reverse of toPage, for a finite x.
func (v *variable) fromPage(x float64) *big.Rat {
	return rational.Add(v.origin, new(big.Rat).SetFloat64(x))
}

// snap returns the multiple of the step nearest to x.
func (v *variable) snap(x *big.Rat) *big.Rat {
	return rational.Mul(rational.Of(rational.Nearest(rational.Quo(x, v.step))), v.step)
}

// middles returns a point within the bounds.
func (s *space) middles() []*big.Rat {
	point := make([]*big.Rat, len(s.vars))
	for i, v := range s.vars {
		point[i] = v.middle
	}
	return point
}

// approximate returns the nearest float64, or NaN for nil.
func approximate(x *big.Rat) float64 {
	if x == nil {
		return math.NaN()
	}
	f, _ := x.Float64()
	return f
}
