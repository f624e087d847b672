// Package bound refutes and shrinks boxes by outward-rounded reasoning about
// whole words.
//
// Call a point wanted if it is feasible and its objective is at most a given
// cut. Every step here keeps one promise: if the box held a wanted point, the
// narrowed box holds a wanted point that is at least as good. No step searches,
// and each gives the same result on every platform, so the certificate checker
// can repeat them.
package bound

import (
	"math"
	"math/big"
	"sync"

	"github.com/cegio/cegio/internal/num/elementary"
	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/problem/core"
	"github.com/cegio/cegio/internal/problem/expr"
)

// Interval is a range of values.
type Interval = interval.Interval

// step is a node of the graph with its numbers turned into intervals.
type step struct {
	op       expr.Op
	whole    bool     // the value is a whole number
	constant bool     // no variable is below it
	strict   bool     // it is evaluated, and so defined, at every feasible point
	from, to int32    // its arguments are args[from:to]
	n        int      // the variable, or the exponent
	value    Interval // a constant, or the constant term of a sum
	margin   float64  // half the spacing of the values that Floor or Mod rounds, or 0
	fn       elementary.Func
	test     *comparison
}

func (s *step) hasKink() bool { return s.op == expr.Abs || s.op == expr.Min || s.op == expr.Max }

// Tape is a core problem laid out for interval passes. A node's slot in a
// slice of values is its ID. Goroutines may share a Tape.
type Tape struct {
	problem    *core.Problem
	steps      []step
	args       []expr.ID
	coefs      []Interval // beside args, for sums
	live       []expr.ID  // the nodes with arguments that depend on a variable
	slots      []expr.ID  // each variable's node, or None if nothing uses it
	constants  []Interval // the values of the constant nodes
	cost       int64      // the work of one pass
	linearPart func() *matrix
	lemmas
	recognition
}

// callCost is the work of an elementary function, in additions.
const callCost = 8

// NewTape lays out a problem.
func NewTape(p *core.Problem) *Tape {
	t := NewPlainTape(p)
	t.addLemmas()
	t.addShapes()
	return t
}

// NewPlainTape is NewTape without lemmas and tangents, for those who only evaluate.
func NewPlainTape(p *core.Problem) *Tape {
	size := p.Graph.Len()
	t := &Tape{
		problem:   p,
		steps:     make([]step, size),
		slots:     make([]expr.ID, len(p.Vars)),
		constants: make([]Interval, size),
		cost:      int64(len(p.Vars)) + 4,
	}
	for v := range t.slots {
		t.slots[v] = expr.None
	}
	for id := range expr.ID(size) {
		t.add(id)
	}
	t.markStrict()
	t.linearPart, t.relaxed = sync.OnceValue(t.newMatrix), t.live
	return t
}

func (t *Tape) add(id expr.ID) {
	node, s := t.problem.Graph.Node(id), &t.steps[id]
	unit := t.problem.Units[id]
	*s = step{
		op: node.Op, n: node.N, fn: node.Func, from: int32(len(t.args)),
		whole: unit != nil && unit.IsInt(), constant: node.Op != expr.Var,
	}
	for i, a := range node.Args {
		coef := Interval{}
		if node.Op == expr.Sum {
			coef = interval.FromRat(node.Coefs[i])
		}
		t.args, t.coefs = append(t.args, a), append(t.coefs, coef)
		s.constant = s.constant && t.steps[a].constant
	}
	s.to = int32(len(t.args))
	switch node.Op {
	case expr.Var:
		t.slots[node.N] = id
		return
	case expr.Const, expr.Sum:
		s.value = interval.FromRat(node.Value)
	case expr.Pi:
		s.value = interval.Pi()
	case expr.AllDifferent:
		t.cost += distinctCost(len(node.Args))
	case expr.Floor:
		s.margin = margin(t.problem.Units[node.Args[0]])
	case expr.Mod:
		s.margin = t.quotientMargin(node)
	case expr.Less, expr.LessEq, expr.Equal:
		s.test = newComparison(node.Op, t.problem.Graph.Node(node.Args[1]).Value, t.problem.Units[node.Args[0]])
	case expr.Call, expr.Pow, expr.Atan2:
		t.cost += callCost
	}
	if s.constant {
		t.constants[id] = t.rounded(s, t.constants)
		return
	}
	t.live = append(t.live, id)
	t.cost += int64(len(node.Args)) + 1
}

// margin returns a number m with floor(a) = floor(a + m) for all multiples a of
// the unit. Adding it keeps a rounding error from moving a whole a down a step.
func margin(unit *big.Rat) float64 {
	if unit == nil {
		return 0
	}
	return interval.FromRat(new(big.Rat).SetFrac(big.NewInt(1), unit.Denom())).Scale(0.5).Lo
}

func (t *Tape) quotientMargin(mod *expr.Node) float64 {
	unit, divisor := t.problem.Units[mod.Args[0]], t.problem.Graph.Node(mod.Args[1])
	if unit == nil || divisor.Op != expr.Const || divisor.Value.Sign() == 0 {
		return 0
	}
	return margin(new(big.Rat).Quo(unit, divisor.Value))
}

func (t *Tape) markStrict() {
	t.steps[t.problem.Objective].strict = true
	for _, c := range t.problem.Constraints {
		t.steps[c].strict = true
	}
	for id := len(t.steps) - 1; id >= 0; id-- {
		s := &t.steps[id]
		if !s.strict {
			continue
		}
		for i, a := range t.argsOf(s) {
			if i == 0 || s.op != expr.If && s.op != expr.Element && s.op != expr.And && s.op != expr.Or {
				t.steps[a].strict = true
			}
		}
	}
}

func (t *Tape) argsOf(s *step) []expr.ID { return t.args[s.from:s.to] }

// Problem returns the problem on the tape. Its graph may end in nodes that only lemmas use.
func (t *Tape) Problem() *core.Problem { return t.problem }

// Uses reports whether the objective or a constraint depends on variable v.
func (t *Tape) Uses(v int) bool { return t.slots[v] != expr.None }

// Cost returns the work of one pass over the tape, in about 3 ns units.
func (t *Tape) Cost() int64 { return t.cost }

// Cut returns a number that the objective does not exceed where it is below t.
// A nil t stands for infinity.
func (t *Tape) Cut(threshold *big.Rat) float64 {
	if threshold == nil {
		return math.Inf(1)
	}
	if unit := t.problem.Units[t.problem.Objective]; unit != nil {
		threshold = multipleBelow(threshold, unit)
	}
	return interval.FromRat(threshold).Hi
}

// Lift raises a lower bound of the objective to the next value that it can take.
func (t *Tape) Lift(floor *big.Rat) *big.Rat {
	unit := t.problem.Units[t.problem.Objective]
	if unit == nil {
		return floor
	}
	below := multipleBelow(floor, unit)
	return below.Add(below, unit)
}
