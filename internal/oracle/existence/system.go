// Package existence deals with equalities over the reals, which decimals can
// seldom meet. It moves a point onto them by Newton's method, tells whether a
// point misses them by no more than rounding, and proves that a true solution
// lies beside a point.
package existence

import (
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/problem/core"
	"github.com/cegio/cegio/internal/problem/exact"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/problem/guarantee"
)

// hair is the relative distance within which a point counts as near a solution: a few dozen rounding errors.
const hair = 0x1p-48

// System is the constraints of one problem. It serves one goroutine.
type System struct {
	problem   *core.Problem
	enclosure *bound.Enclosure
	smooth    []bool
	stepped   bool // the objective is solved exactly, so no jump is too small to matter
	box       bound.Box
	gradient  []bound.Interval
	graph     *expr.Graph // a copy, which grows by the residuals of equations
	work      int64
}

// New returns the System of a tape's problem.
func New(t *bound.Tape) *System {
	p := t.Problem()
	return &System{
		problem: p, enclosure: bound.NewEnclosure(t), gradient: make([]bound.Interval, len(p.Vars)),
		smooth: p.Graph.Smooth(func(v int) bool { return !p.Vars[v].Whole }), stepped: guarantee.Step(p) != nil,
	}
}

// Work returns the effort so far, in the units of bound.Tape.Cost.
func (s *System) Work() int64 { return s.work + s.enclosure.Work }

// equation says that a node has a value.
type equation struct {
	side   expr.ID
	target *big.Rat
}

// need is a comparison with the outcome that makes the constraints hold.
type need struct {
	test  expr.ID
	holds bool
	equation
	closed bool // the side may equal the target
	exact  bool // it must
}

// mayHold reports whether every constraint may hold in the box last enclosed.
func (s *System) mayHold() bool {
	return !slices.ContainsFunc(s.problem.Constraints, func(c expr.ID) bool { return !s.enclosure.Value(c).Contains(1) })
}

func (s *System) certain(id expr.ID, holds bool) bool { return s.enclosure.Value(id) == outcome(holds) }

func outcome(holds bool) bound.Interval {
	if holds {
		return interval.Point(1)
	}
	return interval.Point(0)
}

// needs lists the comparisons that the box last enclosed leaves open. Of
// alternatives it takes the first that may hold. Two inequalities that leave
// nothing between them count as an equality.
func (s *System) needs() (needs []need) {
	g, seen := s.problem.Graph, map[expr.ID]bool{}
	var visit func(id expr.ID, holds bool)
	visit = func(id expr.ID, holds bool) {
		if s.certain(id, holds) || seen[id] {
			return
		}
		seen[id] = true
		switch n := g.Node(id); {
		case n.Op == expr.Not:
			visit(n.Args[0], !holds)
		case n.Op == expr.Less, n.Op == expr.LessEq, n.Op == expr.Equal:
			needs = append(needs, need{
				test: id, holds: holds, equation: equation{n.Args[0], g.Node(n.Args[1]).Value},
				closed: s.smooth[n.Args[0]] && holds == (n.Op != expr.Less), exact: s.smooth[n.Args[0]] && holds && n.Op == expr.Equal,
			})
		case n.Op == expr.And && holds, n.Op == expr.Or && !holds:
			for _, a := range n.Args {
				visit(a, holds)
			}
		case n.Op == expr.And, n.Op == expr.Or:
			if i := slices.IndexFunc(n.Args, func(a expr.ID) bool { return s.enclosure.Value(a).Contains(outcome(holds).Lo) }); i >= 0 {
				visit(n.Args[i], holds)
			}
		}
	}
	for _, c := range s.problem.Constraints {
		visit(c, true)
	}
	first := map[expr.ID]int{}
	for i, n := range needs {
		if j, ok := first[n.side]; !ok && n.closed {
			first[n.side] = i
		} else if ok && n.closed && n.holds != needs[j].holds && n.target.Cmp(needs[j].target) == 0 {
			needs[i].exact, needs[j].exact = true, true
		}
	}
	return needs
}

// with adds an equation to a list, unless its side has one.
func with(list []equation, e equation) []equation {
	if slices.ContainsFunc(list, func(other equation) bool { return other.side == e.side }) {
		return list
	}
	return append(list, e)
}

func equations(needs []need) (list []equation) {
	for _, n := range needs {
		if n.exact {
			list = with(list, n.equation)
		}
	}
	return list
}

// around encloses the problem round x, as far as radius says for each real variable.
func (s *System) around(x []float64, radius func(v int) float64) {
	s.box = s.box[:0]
	for v, variable := range s.problem.Vars {
		at := interval.Point(x[v])
		if r := radius(v); !variable.Whole && r > 0 {
			at = at.Add(bound.Interval{Lo: -r, Hi: r})
		}
		s.box = append(s.box, at)
	}
	s.enclosure.Over(s.box, nil)
}

// unit returns a size for variable v that does not vanish where it is 0.
func (s *System) unit(v int) float64 { return min(1, s.problem.Vars[v].Hi-s.problem.Vars[v].Lo) }

// Near reports whether the constraints may hold within a hair of x. That is
// independent of all units. It fails if the objective may jump there, as its
// value at x then says nothing about a solution.
func (s *System) Near(x []float64) bool {
	s.around(x, func(v int) float64 { return hair * math.Abs(x[v]) })
	if !s.mayHold() {
		return false
	} else if !s.jumps() {
		return true
	}
	s.aroundLong(x)
	return !s.jumps()
}

// aroundLong encloses the problem within a hair of x. A short decimal is taken to be meant exactly.
func (s *System) aroundLong(x []float64) {
	s.around(x, func(v int) float64 {
		if Significant(x[v], shortDigits) == x[v] {
			return 0
		}
		return hair * math.Abs(x[v])
	})
}

func (s *System) jumps() bool {
	value := s.enclosure.Value(s.problem.Objective)
	if width := value.Width(); width == 0 || !s.stepped && width <= 1e-7*value.Mag() {
		return value.IsEmpty()
	}
	s.enclosure.Gradient(s.problem.Objective, s.gradient)
	for v, slope := range s.gradient {
		if !s.box[v].IsPoint() && math.IsInf(slope.Mag(), 0) {
			return true
		}
	}
	return false
}

// Misses reports whether a point that is Near fails a comparison that is no equality.
func (s *System) Misses(values []*big.Rat) bool {
	x := floats(values)
	s.around(x, func(v int) float64 { return hair * math.Abs(x[v]) })
	return slices.ContainsFunc(s.needs(), func(n need) bool { return !n.exact && !s.meets(n, values) })
}

// meets decides a need at a point, exactly.
func (s *System) meets(n need, values []*big.Rat) bool {
	s.work += exactCost
	truth, defined, err := exact.Node(s.problem.Graph, n.test, values)
	return err == nil && defined && (truth.Lo.Sign() != 0) == n.holds
}

// exactCost is about the work of evaluating a constraint exactly.
const exactCost = 2000

func floats(values []*big.Rat) []float64 {
	x := make([]float64, len(values))
	for v, value := range values {
		x[v] = interval.FromRat(value).Mid()
	}
	return x
}

// shortDigits is the most significant digits of a decimal that is unlikely to be the rounding of something else.
const shortDigits = 12

// Significant rounds x to so many significant digits.
func Significant(x float64, digits int) float64 {
	if x == math.Trunc(x) && math.Abs(x) < 10 {
		return x
	}
	y, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', digits-1, 64), 64)
	return y
}
