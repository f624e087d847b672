package lp

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/num/sorting"
	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/problem/expr"
)

// maxEntries bounds the matrix, at 64 MB.
const maxEntries = 1 << 21

// Relaxation turns a Bounder's rows into a Program. Its columns are the nodes
// that are not sums, each scaled to run from 0 to 1 over its range.
type Relaxation struct {
	// Lines lists those of the Bounder's lines that the program has beside its rows.
	Lines []int
	// Plain leaves out the rows of lemmas and tangents.
	Plain bool

	program Program
	bounder *bound.Bounder
	sums    []sum // per node; empty but for sums
	column  []int // per node: its column, or a negative mark
	nodes   []expr.ID
	ranges  []bound.Interval // beside nodes
	widths  []float64        // per node: of its last range that was no point
	pinned  []int            // the columns that are held at 0, since their ranges are now points
	reach   float64          // how far a column goes where its variable has no bound
	kept    []keptRow
	seen    int // how many rows the Bounder had
	ctx     context.Context
	dense   []float64 // per column, for the row in the making
	entries []Entry   // the columns that it has touched
	weights []bound.Multiplier
	work    int64

	rows      []bound.Row // the Bounder's, then the Lines
	terms     []bound.Term
	goal      bound.Term // of the last solution; nothing unless that is optimal
	costScale float64
	restarts
}

const (
	unseen    = -1
	fixed     = -2
	unbounded = -3
)

type sum struct {
	constant float64
	terms    []bound.Term
}

// keptRow ties a row of the program to the Bounder's.
type keptRow struct {
	index int // among its rows; for its line i, ^i
	scale float64
	name
	// The columns' ranges imply a side that does not bind, and do better without its multiplier.
	loBinds, hiBinds bool
}

// NewRelaxation returns a Relaxation that reads b.
func NewRelaxation(b *bound.Bounder) *Relaxation {
	g := b.Problem().Graph
	r := &Relaxation{bounder: b, sums: make([]sum, g.Len()), column: make([]int, g.Len())}
	r.history, r.widths = make([]history, g.Len()), make([]float64, g.Len())
	for id := range expr.ID(g.Len()) {
		if node := g.Node(id); node.Op == expr.Sum {
			s := sum{constant: interval.FromRat(node.Value).Mid()}
			for i, a := range node.Args {
				s.terms = append(s.terms, bound.Term{Node: a, Coef: interval.FromRat(node.Coefs[i]).Mid()})
			}
			r.sums[id] = s
		}
	}
	return r
}

// Work returns the effort so far, in the units of bound.Tape.Cost.
func (r *Relaxation) Work() int64 { return (r.work + r.program.Work) / 3 }

// Build sets up the program after a Relax step. It fails if there is nothing to solve, or too much.
func (r *Relaxation) Build(ctx context.Context) bool {
	own := r.bounder.Rows()
	if r.seen = len(own); r.Plain {
		own = own[:r.bounder.OwnRows()]
	}
	rows := r.gather(own)
	r.remember()
	for id := range r.column {
		r.column[id] = unseen
	}
	r.ctx = ctx
	r.nodes, r.ranges, r.kept, r.reach = r.nodes[:0], r.ranges[:0], r.kept[:0], 0
	r.pinned = r.pinned[:0]
	r.addColumns(r.bounder.Problem().Objective)
	for i := range rows {
		for _, term := range rows[i].Terms {
			if term.Coef != 0 {
				r.addColumns(term.Node)
			}
		}
	}
	n := len(r.nodes)
	r.dense = zeroed(r.dense, n)
	r.program.Reset(n)
	for _, j := range r.pinned {
		r.program.SetBounds(j, 0, 0)
	}
	r.names = r.names[:0]
	for i := 0; i < len(rows) && len(r.program.rows.entries) <= maxEntries; i++ {
		if name := r.nextName(&rows[i]); i < len(own) {
			r.names = append(r.names, name)
			r.addRow(i, &rows[i], name)
		} else {
			r.addRow(^r.Lines[i-len(own)], &rows[i], name)
		}
	}
	r.place()
	r.work += int64(len(r.column) + 30*len(rows) + 10*len(r.program.rows.entries))
	return len(r.kept) > 0 && len(r.program.rows.entries) <= maxEntries
}

// Extend is Build after a Tangent step, and keeps the solution. Each new row succeeds
// an older one, or -1: the next program is to have it in that one's place.
func (r *Relaxation) Extend(ctx context.Context, succeeds []int) bool {
	rows, before := r.bounder.Rows(), len(r.program.rows.entries)
	for _, row := range rows[r.seen:] {
		if slices.ContainsFunc(row.Terms, func(t bound.Term) bool { return t.Coef != 0 && r.column[t.Node] == unseen }) {
			return r.Build(ctx)
		}
	}
	for k, old := range succeeds[:len(rows)-r.seen] {
		i := r.seen + k
		if r.names = append(r.names, r.nextName(&rows[i])); old >= 0 {
			r.names[i], r.names[old] = r.names[old], r.names[i]
		}
		r.addRow(i, &rows[i], r.names[i])
	}
	for k := range r.kept {
		if row := &r.kept[k]; row.index >= 0 {
			row.name = r.names[row.index]
		}
	}
	r.work += int64(len(r.kept) + 30*len(succeeds) + 10*(len(r.program.rows.entries)-before))
	r.seen = len(rows)
	return len(r.program.rows.entries) <= maxEntries
}

// gather returns rows of the Bounder's, and the Lines in the same form.
func (r *Relaxation) gather(own []bound.Row) []bound.Row {
	if len(r.Lines) == 0 {
		return own
	}
	r.rows, r.terms = append(r.rows[:0], own...), r.terms[:0]
	for _, i := range r.Lines {
		line, from := &r.bounder.Lines()[i], len(r.terms)
		for _, e := range line.Entries {
			r.terms = append(r.terms, bound.Term{Node: r.bounder.Slot(e.Var), Coef: e.Coef.Lo})
		}
		r.rows = append(r.rows, bound.Row{Terms: r.terms[from:], Range: line.Range})
	}
	return r.rows
}

func (r *Relaxation) addColumns(id expr.ID) {
	if r.column[id] != unseen {
		return
	}
	r.column[id] = fixed
	x := r.bounder.Wanted(id)
	switch width := x.Hi - x.Lo; {
	case r.sums[id].terms != nil:
		for _, term := range r.sums[id].terms {
			r.addColumns(term.Node)
		}
	case math.IsInf(width, 0):
		if x = r.confine(x); r.bounder.Problem().Graph.Node(id).Op != expr.Var || math.IsInf(x.Hi-x.Lo, 0) {
			r.column[id] = unbounded
			break
		}
		fallthrough
	case width > 1e-14*x.Mag():
		r.column[id], r.nodes, r.ranges = len(r.nodes), append(r.nodes, id), append(r.ranges, x)
		r.widths[id] = x.Hi - x.Lo
	case r.history[id].column == basic && r.widths[id] > 1e-9*x.Mag():
		// To drop a basic column would spoil the duals. The simplex method takes it out in a pivot.
		r.pinned = append(r.pinned, len(r.nodes))
		r.column[id], r.nodes = len(r.nodes), append(r.nodes, id)
		r.ranges = append(r.ranges, bound.Interval{Lo: x.Lo, Hi: x.Lo + float64(r.widths[id]/1024)})
	}
}

// confine closes an open range far beyond the numbers in the rows. If the solution
// presses on such an end, its multipliers prove nothing, and the cube is split.
func (r *Relaxation) confine(x bound.Interval) bound.Interval {
	const far = 1024
	if r.reach == 0 {
		for _, row := range r.bounder.Rows() {
			r.reach = max(r.reach, finiteSize(row.Range))
		}
		r.reach = cmp.Or(r.reach, 1)
	}
	reach := far * max(r.reach, finiteSize(x))
	return bound.Interval{Lo: openOr(x.Lo, -reach), Hi: openOr(x.Hi, reach)}
}

func openOr(end, other float64) float64 {
	if math.IsInf(end, 0) {
		return other
	}
	return end
}

func finiteSize(x bound.Interval) float64 {
	return max(math.Abs(openOr(x.Lo, 0)), math.Abs(openOr(x.Hi, 0)))
}

// span returns the range of a node in the program.
func (r *Relaxation) span(id expr.ID) bound.Interval {
	if j := r.column[id]; j >= 0 {
		return r.ranges[j]
	}
	return r.bounder.Wanted(id)
}

// expand adds a term to the dense row, and returns its constant part: NaN if a node is unbounded.
func (r *Relaxation) expand(id expr.ID, coef float64) float64 {
	if s := &r.sums[id]; s.terms != nil {
		constant := float64(coef * s.constant)
		for _, term := range s.terms {
			constant += r.expand(term.Node, coef*term.Coef)
		}
		return constant
	}
	x := r.span(id)
	switch j := r.column[id]; {
	case j >= 0:
		if r.dense[j] == 0 {
			r.entries = append(r.entries, Entry{Index: int32(j)})
		}
		r.dense[j] += float64(coef * (x.Hi - x.Lo))
	case j != fixed:
		return math.NaN()
	}
	return float64(coef * x.Lo)
}

// normalize moves the dense row to the entries, scaled to a largest one of 1, and gives its least and greatest value.
func (r *Relaxation) normalize() (scale, least, greatest float64) {
	entries := r.entries[:0]
	for _, e := range r.entries {
		if c := r.dense[e.Index]; c != 0 {
			entries, r.dense[e.Index] = append(entries, Entry{e.Index, c}), 0
			if c = math.Abs(c); c > scale {
				scale = c
			}
		}
	}
	r.entries, scale = entries, 1/scale
	for k, e := range entries {
		if entries[k].Value = float64(e.Value * scale); e.Value < 0 {
			least += entries[k].Value
		} else {
			greatest += entries[k].Value
		}
	}
	return scale, least, greatest
}

func (r *Relaxation) addRow(index int, row *bound.Row, name name) {
	constant := 0.0
	r.entries = r.entries[:0]
	for _, term := range row.Terms {
		if term.Coef != 0 {
			constant += r.expand(term.Node, term.Coef)
		}
	}
	scale, least, greatest := r.normalize()
	// The cushion keeps rounding in the constant from making a tiny box look infeasible.
	cushion := float64(4e-16 * math.Abs(constant))
	lo, hi := float64((row.Range.Lo-constant-cushion)*scale), float64((row.Range.Hi-constant+cushion)*scale)
	if scale == 0 || math.IsInf(scale, 0) || math.IsNaN(lo+least) || math.IsNaN(hi+greatest) ||
		lo <= least+1e-9 && hi >= greatest-1e-9 && r.history[name.about].tight>>name.rank&1 == 0 {
		return
	}
	r.program.AddRow(r.entries, min(hi, max(lo, least-1)), max(lo, min(hi, greatest+1)))
	r.kept = append(r.kept, keptRow{index, scale, name, lo > least, hi < greatest})
}

// Minimize returns the Combine step that best bounds the goal from below, or
// one with no goal if the rows look infeasible. It is valid until the next call.
func (r *Relaxation) Minimize(goal bound.Term) bound.Step {
	r.turnTo(goal)
	r.entries = r.entries[:0]
	constant := r.expand(goal.Node, goal.Coef)
	costScale, least, greatest := r.normalize()
	// Past the end of its range the goal refutes the box, unless that rests on a column's made-up end.
	const margin = 1e-5 // for nudged costs
	cutoff := math.Inf(1)
	if r.reach == 0 {
		cutoff = float64((r.bounder.Wanted(goal.Node).Scale(goal.Coef).Hi-constant)*costScale) + margin
	}
	if math.IsNaN(constant) || !(greatest > least && costScale > 0) || isOpen(greatest-least) {
		r.entries, costScale, cutoff = r.entries[:0], 1, math.Inf(1)
	}
	clear(r.program.cost)
	r.program.priced = false
	for _, e := range r.entries {
		r.program.SetCost(int(e.Index), e.Value)
	}
	switch r.goal = (bound.Term{}); r.program.Solve(r.ctx, cutoff) {
	case Infeasible:
		goal, costScale = bound.Term{}, 1
	case Optimal:
		r.goal, r.costScale = goal, costScale
	}
	r.weights = r.weights[:0]
	for i, y := range r.program.Duals() {
		if y > 1e-13 && r.kept[i].loBinds || y < -1e-13 && r.kept[i].hiBinds {
			row := r.kept[i].index
			if row < 0 {
				row = r.seen + ^row
			}
			r.weights = append(r.weights, bound.Multiplier{Row: row, Weight: y * r.kept[i].scale / costScale})
		}
	}
	if len(r.Lines) > 0 {
		sorting.Sort(r.weights, func(a, b bound.Multiplier) int { return a.Row - b.Row })
	}
	return bound.Step{Kind: bound.Combine, Goal: goal, Multipliers: r.weights}
}

// Try is Program.Try for the objective and a variable, in the problem's units.
func (r *Relaxation) Try(v int, x bound.Interval, cut float64, pivots int) float64 {
	objective := r.objective()
	if r.goal != objective {
		r.Minimize(objective)
	}
	id := r.bounder.Slot(v)
	if r.goal != objective || id == expr.None || r.column[id] < 0 {
		return 0
	}
	j := r.column[id]
	lo, width := r.ranges[j].Lo, r.ranges[j].Hi-r.ranges[j].Lo
	cutoff := r.program.objective + float64((cut-r.bounder.Lower())*r.costScale) + 1e-9
	return r.program.Try(j, max(0, (x.Lo-lo)/width), min(1, (x.Hi-lo)/width), cutoff, pivots) / r.costScale
}

// Value returns a node's value in the last solution.
func (r *Relaxation) Value(id expr.ID) float64 {
	if s := &r.sums[id]; s.terms != nil {
		total := s.constant
		for _, term := range s.terms {
			total += float64(term.Coef * r.Value(term.Node))
		}
		return total
	}
	x := r.span(id)
	if j := r.column[id]; j >= 0 {
		return min(x.Hi, x.Lo+float64(r.program.Value(j)*(x.Hi-x.Lo)))
	}
	return x.Mid()
}

// Columns lists the nodes that the program decides.
func (r *Relaxation) Columns() []expr.ID { return r.nodes }

// MarkEnds notes for each column whether the last solution is at or near its lower and its upper end.
func (r *Relaxation) MarkEnds(touched [][2]bool) {
	const near = 0.02
	for j := range touched {
		x := r.program.Value(j)
		touched[j][0], touched[j][1] = touched[j][0] || x < near, touched[j][1] || x > r.program.hi[j]-near
	}
}
