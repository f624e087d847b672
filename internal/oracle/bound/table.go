package bound

import (
	"maps"
	"slices"

	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/problem/expr"
)

// Tabulator encloses single nodes at every point of a few whole variables.
type Tabulator struct {
	tape   *Tape
	box    Box
	values []Interval
}

// NewTabulator returns a Tabulator for a finite box.
func NewTabulator(t *Tape, box Box) *Tabulator { return &Tabulator{t, box, slices.Clone(t.constants)} }

// cone returns the operations below a node that vary, in ascending order, and the work of a pass over them.
func (b *Tabulator) cone(id expr.ID) (nodes []expr.ID, cost int64) {
	seen := map[expr.ID]bool{}
	for stack := []expr.ID{id}; len(stack) > 0; {
		id, stack = stack[len(stack)-1], stack[:len(stack)-1]
		if s := &b.tape.steps[id]; !seen[id] && !s.constant && s.op != expr.Var {
			seen[id], stack, cost = true, append(stack, b.tape.argsOf(s)...), cost+callCost+int64(s.to-s.from)/4
		}
	}
	return slices.Sorted(maps.Keys(seen)), cost
}

// Cost returns the work for each entry of a node's table.
func (b *Tabulator) Cost(id expr.ID) int64 {
	_, cost := b.cone(id)
	return cost
}

// Table lists the enclosures of a node that depends on just the given variables, of which the last varies fastest.
func (b *Tabulator) Table(id expr.ID, vars []int) (table []Interval) {
	nodes, _ := b.cone(id)
	var fill func(vars []int)
	fill = func(vars []int) {
		if len(vars) == 0 {
			for _, node := range nodes {
				b.values[node] = b.tape.rounded(&b.tape.steps[node], b.values)
			}
			table = append(table, b.values[id])
			return
		}
		for x := b.box[vars[0]].Lo; x <= b.box[vars[0]].Hi; x++ {
			b.values[b.tape.slots[vars[0]]] = interval.Point(x)
			fill(vars[1:])
		}
	}
	fill(vars)
	return table
}
