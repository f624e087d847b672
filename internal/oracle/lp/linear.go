package lp

import (
	"context"
	"math"
	"slices"

	"github.com/cegio/cegio/internal/oracle/bound"
)

// margin is taken off the cost of a column with one end far away. Its true reduced
// cost then leans to the near end despite rounding, so the far one costs the bound nothing.
const margin = 1e-9

// Linear is the Program of a problem's lines, for any box within a frame. Only
// bounds change from box to box, so the inverse of the basis lasts too.
type Linear struct {
	Program
	// X is the last solution, per variable.
	X []float64

	frame    bound.Box
	columnOf []int32 // per variable, or -1 if the frame fixes it
	vars     []int
	units    []float64 // per variable: what 1 in its column stands for
	lines    []linearRow
	plain    []float64 // the costs without margins
	costUnit float64
	offset   float64
	goal     bound.Term
	status   Status
	entries  []Entry
	factors  []bound.Multiplier
}

type linearRow struct {
	line  int
	scale float64
	idle  int // for how many calls of Retire it has been slack
}

// NewLinear returns the program of some lines, of which the first is the objective.
func NewLinear(t *bound.Tape, lines []bound.Line, frame bound.Box) *Linear {
	l := &Linear{
		X: make([]float64, len(frame)), frame: frame.Copy(), columnOf: make([]int32, len(frame)),
		offset: t.Offset(), goal: bound.Term{Node: t.Problem().Objective, Coef: 1},
	}
	for v, x := range frame {
		if l.columnOf[v], l.X[v] = -1, x.Lo; !x.IsPoint() {
			l.columnOf[v], l.vars = int32(len(l.vars)), append(l.vars, v)
		}
	}
	l.units = Units(t, frame)
	l.Reset(len(l.vars))
	l.setCosts(&lines[0])
	for i := 1; i < len(lines); i++ {
		l.Add(i, &lines[i])
	}
	l.Work += 10 * (t.Cost() + int64(len(l.rows.entries)))
	return l
}

// scaled leaves a line's entries in l.entries, with a largest one near 1, and returns the part that is fixed.
func (l *Linear) scaled(line *bound.Line) (scale, fixed float64) {
	largest := 0.0
	l.entries = l.entries[:0]
	for _, e := range line.Entries {
		if j := l.columnOf[e.Var]; j < 0 {
			fixed += float64(e.Coef.Lo * l.frame[e.Var].Lo)
		} else {
			c := e.Coef.Lo * l.units[e.Var]
			l.entries, largest = append(l.entries, Entry{j, c}), max(largest, math.Abs(c))
		}
	}
	scale = 1 / powerOfTwo(largest)
	for k := range l.entries {
		l.entries[k].Value *= scale
	}
	return scale, fixed
}

func (l *Linear) setCosts(objective *bound.Line) {
	scale, fixed := l.scaled(objective)
	l.costUnit, l.offset = 1/scale, l.offset+fixed
	for _, e := range l.entries {
		l.cost[e.Index] = e.Value
	}
	l.plain = slices.Clone(l.cost)
	for j, v := range l.vars {
		const wide = 1e4
		if x := l.frame[v]; x.Hi-x.Lo > wide*l.units[v] && math.Abs(x.Lo) != math.Abs(x.Hi) {
			l.cost[j] -= math.Copysign(margin, math.Abs(x.Hi)-math.Abs(x.Lo))
		}
	}
}

// Add adds a line under its number, unless the frame makes it hold.
func (l *Linear) Add(number int, line *bound.Line) {
	var reach bound.Interval
	for _, e := range line.Entries {
		reach = reach.Add(e.Coef.Mul(l.frame[e.Var]))
	}
	if reach.Meet(line.Range) == reach {
		return
	}
	scale, fixed := l.scaled(line)
	l.entries = slices.DeleteFunc(l.entries, func(e Entry) bool { return math.Abs(e.Value) < 1e-13 })
	if len(l.entries) > 0 {
		l.AddRow(l.entries, (line.Range.Lo-fixed)*scale, (line.Range.Hi-fixed)*scale)
		l.lines = append(l.lines, linearRow{line: number, scale: scale})
	}
}

// Inset moves both sides of each inequality among two or more columns inward, by a share of its unit.
func (l *Linear) Inset(by float64) {
	for v := l.n; v < l.n+l.m; v++ {
		if l.hi[v]-l.lo[v] > 4*by && len(l.rows.at(v-l.n)) > 1 {
			l.lo[v], l.hi[v] = l.lo[v]+by, l.hi[v]-by
		}
	}
}

// Lines returns the numbers of the lines in the program, from some number on.
func (l *Linear) Lines(first int) (numbers []int) {
	for _, row := range l.lines {
		if row.line >= first {
			numbers = append(numbers, row.line)
		}
	}
	return numbers
}

// Retire drops the lines, from some number on, that have now been slack more than so many times running.
func (l *Linear) Retire(first, patience int) {
	for i := range l.lines {
		if l.lines[i].idle++; l.places[l.n+i] != basic {
			l.lines[i].idle = 0
		}
	}
	old := func(row linearRow) bool { return row.line >= first && row.idle > patience }
	if slices.ContainsFunc(l.lines, old) {
		l.DropRows(func(i int) bool { return old(l.lines[i]) })
		l.lines = slices.DeleteFunc(l.lines, old)
	}
}

// Units returns for each variable a size that suits the lines.
func (l *Linear) Units() []float64 { return l.units }

// Size returns the number of coefficients.
func (l *Linear) Size() int { return len(l.rows.entries) }

func (l *Linear) cutoff(cut float64) float64 {
	scaled := (cut - l.offset) / l.costUnit
	return scaled + float64(1e-9*math.Abs(scaled)) + 1e-9
}

// Minimize solves the program in a box, or stops once the objective must exceed the cut.
func (l *Linear) Minimize(ctx context.Context, box bound.Box, cut float64) Status {
	l.tolerance = 10 * primalTolerance
	return l.minimize(ctx, box, cut)
}

// Retry is Minimize for a box where that has proved nothing: with a new inverse, more tolerance and no cut.
func (l *Linear) Retry(ctx context.Context, box bound.Box) Status {
	l.tolerance, l.factored = 1e4*primalTolerance, false
	return l.minimize(ctx, box, math.Inf(1))
}

func (l *Linear) minimize(ctx context.Context, box bound.Box, cut float64) Status {
	for j, v := range l.vars {
		unit := 1 / l.units[v]
		l.SetBounds(j, box[v].Lo*unit, box[v].Hi*unit)
	}
	l.status = l.Solve(ctx, l.cutoff(cut))
	if l.status == Optimal && l.strayed && !slices.Equal(l.cost[:l.n], l.plain) {
		// The margins have made a ray of no cost pay.
		copy(l.cost, l.plain)
		l.priced = false
		l.status = l.Solve(ctx, l.cutoff(cut))
	}
	l.readSolution()
	return l.status
}

func (l *Linear) readSolution() {
	for j, v := range l.vars {
		l.X[v] = l.Value(j) * l.units[v]
	}
	l.Work += 2 * int64(l.n)
}

// Refine gives an Optimal solution all the digits that a float64 has.
func (l *Linear) Refine() {
	l.refine()
	l.readSolution()
}

// Objective returns about the objective of the last solution.
func (l *Linear) Objective() float64 { return float64(l.objective*l.costUnit) + l.offset }

// Try is Program.Try for a variable, in the problem's units.
func (l *Linear) Try(v int, x bound.Interval, cut float64, pivots int) float64 {
	return l.costUnit * l.Program.Try(int(l.columnOf[v]), x.Lo/l.units[v], x.Hi/l.units[v], l.cutoff(cut), pivots)
}

// FixByCost narrows the whole variables of a box by their reduced costs, with no rigour.
func (l *Linear) FixByCost(box bound.Box, whole []int, cut float64) {
	room := l.cutoff(cut) - l.objective
	for _, v := range whole {
		j, x := l.columnOf[v], &box[v]
		if j < 0 || l.places[j] == basic || !(math.Abs(l.reduced[j])*(x.Hi-x.Lo) > room*l.units[v]) || room < 0 {
			continue
		}
		if steps := math.Floor(room * l.units[v] / l.reduced[j] * math.Copysign(1, l.reduced[j])); l.X[v] == x.Lo {
			x.Hi = min(x.Hi, x.Lo+steps)
		} else if l.X[v] == x.Hi {
			x.Lo = max(x.Lo, x.Hi-steps)
		}
	}
}

// Step returns the Combine step for the last solution, on a Bounder that has no Rows. It is valid until the next call.
func (l *Linear) Step() bound.Step {
	goal, unit := l.goal, l.costUnit
	if l.status == Infeasible {
		goal, unit = bound.Term{}, 1
	}
	l.factors = l.factors[:0]
	for i, y := range l.duals {
		if math.Abs(y) > 1e-14 && (y > 0 && !isOpen(l.hi[l.n+i]) || y < 0 && !isOpen(l.lo[l.n+i])) {
			l.factors = append(l.factors, bound.Multiplier{Row: l.lines[i].line, Weight: y * l.lines[i].scale * unit})
		}
	}
	return bound.Step{Kind: bound.Combine, Goal: goal, Multipliers: l.factors}
}

// Tableau returns weights for the lines whose sum has variable v once and no
// other basic variable, or nil if v is not basic. They are valid until the next call.
func (l *Linear) Tableau(v int) []bound.Multiplier {
	row := slices.Index(l.head, l.columnOf[v])
	if row < 0 || !l.factored {
		return nil
	}
	l.invertRow(row)
	l.factors = l.factors[:0]
	for i, y := range l.rho {
		if math.Abs(y) > 1e-11 {
			l.factors = append(l.factors, bound.Multiplier{Row: l.lines[i].line, Weight: y * l.lines[i].scale * l.units[v]})
		}
	}
	return l.factors
}
