package bound

import (
	"math"
	"slices"

	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/problem/expr"
)

// The constraints that are linear in the variables are also kept as a sparse
// matrix, so that an integer program needs no pass over the graph. Its rows are
// called lines, to tell them from the Rows of a relaxation. Line 0 is the objective.

// Entry is a variable's coefficient. It is not 0, and is known to within coefError of itself.
type Entry struct {
	Var  int
	Coef Interval
}

const coefError = 0x1p-48

// Line says that the sum of its entries lies in Range.
type Line struct {
	Entries []Entry
	Range   Interval
	// Whole says that the sum is a whole number.
	Whole bool
	// Derived says that it is no plain comparison of the problem's, so Relax has no such row.
	Derived bool
	// sum is the node with the exact coefficients, unless the line is Derived. Then they are points.
	sum expr.ID
}

// matrix is the linear part of a problem.
type matrix struct {
	lines    []Line
	uses     [][]int32 // per variable, the lines that it is in
	offset   Interval  // the objective less line 0
	complete bool      // the objective and all constraints are lines
	whole    []bool    // per variable
	outer    []Interval
}

// IsLinear reports whether the lines are the whole problem, but for the strictness of inequalities.
func (t *Tape) IsLinear() bool { return t.linearPart().complete }

// Offset returns about the objective less the sum of line 0.
func (t *Tape) Offset() float64 { return t.linearPart().offset.Mid() }

// flattener turns nested sums into entries.
type flattener struct {
	*Tape
	coefOf   []Interval // per variable
	vars     []int
	constant Interval
	budget   int64 // sums that share sums may have far more entries than the tape
}

func (t *Tape) newMatrix() *matrix {
	n := len(t.slots)
	m := &matrix{uses: make([][]int32, n), whole: make([]bool, n), outer: slices.Clone(t.constants)}
	t.forward(m.outer, t.Domain())
	for v := range m.whole {
		m.whole[v] = t.problem.Vars[v].Whole
	}
	f := flattener{Tape: t, coefOf: make([]Interval, n), budget: 16 * t.cost}
	objective, ok := f.line(t.problem.Objective, interval.Entire(), f.add(t.problem.Objective, interval.Point(1)))
	m.lines, m.offset, m.complete = []Line{objective}, f.constant, ok
	lineOf := map[expr.ID]int{}
	for _, c := range t.problem.Constraints {
		line, ok := f.constraint(c)
		if i, seen := lineOf[line.sum]; !ok {
			m.complete = false
		} else if seen && !line.Derived {
			m.lines[i].Range = m.lines[i].Range.Meet(line.Range)
		} else {
			lineOf[line.sum], m.lines = len(m.lines), append(m.lines, line)
		}
	}
	for i := range m.lines {
		for _, e := range m.lines[i].Entries {
			m.uses[e.Var] = append(m.uses[e.Var], int32(i))
		}
	}
	return m
}

// literal reads a condition as "a node lies in a range", if it is a comparison or the negation of one.
func (t *Tape) literal(c expr.ID) (side expr.ID, within Interval, ok bool) {
	s, holds := &t.steps[c], true
	if s.op == expr.Not {
		s, holds = &t.steps[t.argsOf(s)[0]], false
	}
	if s.test == nil || s.test.equality && !holds {
		return expr.None, Interval{}, false
	}
	return t.argsOf(s)[0], s.test.backward(interval.Entire(), holds), true
}

func (f *flattener) constraint(c expr.ID) (Line, bool) {
	f.constant = Interval{}
	if side, within, ok := f.literal(c); ok {
		return f.line(side, within, f.add(side, interval.Point(1)))
	}
	// A clause says that its literals add up to 1 or more.
	s, sign := &f.steps[c], 1.0
	if s.op == expr.Not && f.steps[f.argsOf(s)[0]].op == expr.And {
		s, sign = &f.steps[f.argsOf(s)[0]], -1
		f.constant = interval.Point(float64(s.to - s.from))
	} else if s.op != expr.Or {
		return Line{}, false
	}
	return f.line(expr.None, atLeast(1), !slices.ContainsFunc(f.argsOf(s), func(a expr.ID) bool { return !f.addTruth(a, sign) }))
}

// addTruth adds a multiple of the truth of a condition, if it tests a variable with two values.
func (f *flattener) addTruth(c expr.ID, times float64) bool {
	side, within, ok := f.literal(c)
	if !ok || f.steps[side].op != expr.Var {
		return false
	}
	v := f.problem.Vars[f.steps[side].n]
	if !v.Whole || v.Lo != 0 || v.Hi != 1 || within.Contains(0) == within.Contains(1) {
		return false
	}
	if within.Contains(0) {
		f.constant, times = f.constant.Add(interval.Point(times)), -times
	}
	return f.add(side, interval.Point(times))
}

// add adds a multiple of a node, and reports whether that is linear.
func (f *flattener) add(id expr.ID, coef Interval) bool {
	s := &f.steps[id]
	switch f.budget--; {
	case f.budget < 0:
		return false
	case s.constant:
		f.constant = f.constant.Add(coef.Mul(f.constants[id]))
	case s.op == expr.Var:
		f.coefOf[s.n], f.vars = f.coefOf[s.n].Add(coef), append(f.vars, s.n)
	case s.op == expr.Sum:
		f.constant = f.constant.Add(coef.Mul(s.value))
		for i, a := range f.argsOf(s) {
			if !f.add(a, times(coef, f.coefs[int(s.from)+i])) {
				return false
			}
		}
	default:
		return false
	}
	return true
}

// line collects what has been added. It fails unless that was linear, and its numbers are of use.
func (f *flattener) line(sum expr.ID, within Interval, linear bool) (Line, bool) {
	var entries []Entry
	for _, v := range f.vars {
		if c := f.coefOf[v]; c != (Interval{}) {
			entries, linear = append(entries, Entry{v, c}), linear && isCoefficient(c)
		}
		f.coefOf[v] = Interval{}
	}
	if f.vars = f.vars[:0]; !linear || !finite(f.constant) {
		f.constant = interval.Entire()
		return Line{Range: interval.Entire(), Derived: true}, false
	}
	return f.newLine(entries, within.Sub(f.constant), sum), true
}

func isCoefficient(c Interval) bool {
	return c.Mig() > 1e-100 && c.Mag() < 1e100 && c.Width() <= coefError*c.Mig()
}

func (t *Tape) newLine(entries []Entry, within Interval, sum expr.ID) Line {
	whole := !slices.ContainsFunc(entries, func(e Entry) bool {
		return !t.problem.Vars[e.Var].Whole || !e.Coef.IsPoint() || e.Coef.Lo != math.Floor(e.Coef.Lo)
	})
	if whole {
		within = within.Inward()
	}
	return Line{Entries: entries, Range: within, Whole: whole, Derived: sum == expr.None, sum: sum}
}

// Pool is the lines that hold at the wanted points of a box, its scope: those of
// the problem, perhaps strengthened, and then the cuts.
type Pool struct {
	lines []Line
	scope Box
	cut   float64
}

// Copy returns a Pool that later steps on the original do not change.
func (p Pool) Copy() Pool { return Pool{slices.Clone(p.lines), p.scope, p.cut} }

// Scope returns the box of the last Anchor step, or nil. It must not be changed.
func (p Pool) Scope() Box { return p.scope }

func (p Pool) covers(box Box, cut float64) bool {
	return p.scope != nil && cut <= p.cut && p.scope.Holds(box)
}

// Lines returns the lines that hold in the loaded box. Multipliers number them after the Rows.
func (b *Bounder) Lines() []Line {
	if b.pooled {
		return b.Pool.lines
	}
	return b.linearPart().lines
}

// ProblemLines returns the lines as the problem has them. Those of a Pool start with one for each.
func (t *Tape) ProblemLines() []Line { return t.linearPart().lines }

// Slot returns the node of variable v, or None if nothing uses it.
func (t *Tape) Slot(v int) expr.ID { return t.slots[v] }
