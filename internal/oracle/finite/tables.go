package finite

import (
	"math"
	"math/big"
	"slices"

	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/problem/expr"
)

// A model has no roots, quotients or bit functions. But a term with them that
// depends on a few small variables, such as the distance between two stops, can
// be listed by interval arithmetic and looked up. An irrational constant is the
// case of no variables. Entries that are not whole are rounded, with a bound on the error.

const (
	// tableBits is how finely entries are rounded, relative to the largest.
	tableBits = 40
	// These bound the variables and the entries of one table, and the entries of all.
	tableVars, tableSize, tablesSize = 3, 1 << 14, 1 << 20
)

// listing is a node of the core problem that becomes a look-up.
type listing struct {
	vars    []int // nil if they are too many
	size    int64
	foreign bool // a model cannot compute it
	entries []interval.Interval
}

// native reports whether a model has a node's operation.
func native(g *expr.Graph, n *expr.Node) bool {
	switch n.Op {
	case expr.Pi, expr.Div, expr.Pow, expr.Call, expr.Atan2, expr.BitAnd, expr.BitOr, expr.BitXor, expr.Shl, expr.Shr, expr.Popcount:
		return false
	case expr.Mod:
		divisor := g.Node(n.Args[1])
		return divisor.Op == expr.Const && divisor.Value.Sign() > 0
	}
	return true
}

// findForeign marks the nodes that can only be listed. It fails if one has too
// many entries, or varies in a problem without choices, which intervals serve better.
func findForeign(g *expr.Graph, box bound.Box) (listings []listing, ok bool) {
	listings = make([]listing, g.Len())
	choices, varying := false, false
	for id := range listings {
		n, own := g.Node(expr.ID(id)), &listings[id]
		if own.vars, own.size = []int{}, 1; n.Op == expr.Var {
			own.vars = []int{n.N}
		}
		for _, a := range n.Args {
			own.include(&listings[a])
		}
		for _, v := range own.vars {
			own.size *= int64(min(box[v].Hi-box[v].Lo, tableSize)) + 1
		}
		if own.size > tableSize {
			own.vars = nil
		}
		if !native(g, n) {
			if own.foreign, varying = true, varying || len(own.vars) > 0; own.vars == nil {
				return nil, false
			}
		}
		own.foreign = own.foreign && own.vars != nil
		choices = choices || n.Op == expr.Element || n.Op == expr.AllDifferent || n.Op == expr.Equal
	}
	return listings, choices || !varying
}

// include takes in an argument. Foreign constants do not spread to what varies, which can hold them rounded.
func (l *listing) include(arg *listing) {
	if arg.vars == nil {
		l.vars = nil
	}
	for _, v := range arg.vars {
		if i, found := slices.BinarySearch(l.vars, v); !found && l.vars != nil {
			if l.vars = slices.Insert(l.vars, i, v); len(l.vars) > tableVars {
				l.vars = nil
			}
		}
	}
	l.foreign = l.foreign || arg.foreign && len(arg.vars) > 0
}

// list fills the entries of the outermost foreign nodes, and marks the nodes that the model needs.
// It fails if that takes more than the budget.
func (l *lowering) list(t *bound.Tape, box bound.Box, budget int64) (needed []bool, ok bool) {
	p := t.Problem()
	if l.listings, ok = findForeign(p.Graph, box); !ok {
		return nil, false
	}
	needed = make([]bool, len(l.listings))
	for _, id := range append(slices.Clip(p.Constraints), p.Objective) {
		needed[id] = true
	}
	tabulator, room := bound.NewTabulator(t, box), int64(tablesSize)
	var listed []expr.ID
	for id := expr.ID(len(needed) - 1); id >= 0; id-- {
		n, own := p.Graph.Node(id), &l.listings[id]
		switch {
		case !needed[id]:
		case own.foreign || own.vars != nil && len(own.vars) == 0 && n.Op != expr.Const && len(n.Args) > 0:
			listed, room, budget = append(listed, id), room-own.size, budget-own.size*tabulator.Cost(id)
		default:
			for _, a := range n.Args {
				needed[a] = true
			}
		}
		if l.costly = budget < 0; room < 0 || l.costly {
			return nil, false
		}
	}
	largest := 0.0
	for _, id := range listed {
		own := &l.listings[id]
		own.entries = tabulator.Table(id, own.vars)
		for i, x := range own.entries {
			if x.IsEmpty() {
				own.entries[i] = interval.Point(0) // no feasible point gets here
			}
			largest = max(largest, own.entries[i].Mag())
		}
	}
	_, exponent := math.Frexp(largest)
	l.step = math.Ldexp(1, exponent-tableBits)
	return needed, largest < math.MaxFloat64 && l.step > 0
}

// lookUp returns the image of a listed node.
func (l *lowering) lookUp(own *listing, condition bool) image {
	step := l.step
	if !slices.ContainsFunc(own.entries, func(x interval.Interval) bool { return !x.IsPoint() || x.Lo != math.Round(x.Lo) || x.Mag() > Limit }) {
		step = 1
	}
	worst, ids := 0.0, make([]ID, len(own.entries))
	for i, x := range own.entries {
		k := math.Round(x.Mid() / step)
		if ids[i] = l.constant(int64(k)); x != interval.Point(k*step) {
			worst = max(worst, x.Sub(interval.Point(k*step)).Mag())
		}
	}
	for _, v := range slices.Backward(own.vars) {
		var rows []ID
		for row := range slices.Chunk(ids, int(l.Size(ID(v)))) {
			if len(row) > 1 {
				row = []ID{l.apply(Element, l.Nodes[v].Lo, append([]ID{ID(v)}, row...)...)}
			}
			rows = append(rows, row[0])
		}
		ids = rows
	}
	out := image{id: ids[0], unit: new(big.Rat).SetFloat64(step)}
	if worst > 0 {
		out.err = new(big.Rat).SetFloat64(worst)
	}
	if condition {
		l.refused = l.refused || out.err != nil || step != 1
		return image{id: l.apply(Equal, 1, out.id), unit: rational.Int(1)}
	}
	return out
}
