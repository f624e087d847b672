package network

import (
	"fmt"
	"slices"

	"github.com/cegio/cegio/internal/oracle/finite"
)

const (
	maxValues  = 128     // of a variable
	maxScope   = 10      // variables of a table
	maxEntries = 1 << 14 // of a table
	maxTerms   = 1 << 17 // and constraints
	maxTotal   = 1 << 22 // entries of all tables, at 8 bytes each
)

// tabulator fills the tables of a model.
type tabulator struct {
	network
	model  *finite.Model
	part   *finite.Model // that is searched: the model, or one with narrower ranges
	vars   []finite.ID   // those that have more than one value
	places []int         // per variable of the model, its place among them
	terms  [][]finite.Term
	byKey  map[string]int
	total  int
	// differ holds the pairs of variables that may not be equal, in ascending order.
	differ map[[2]int]bool

	evaluator *finite.Evaluator
	filled    int // tables
}

func newTabulator(m *finite.Model) *tabulator {
	t := &tabulator{model: m, part: m, places: make([]int, m.Vars), byKey: map[string]int{}, differ: map[[2]int]bool{}}
	for v := range finite.ID(m.Vars) {
		if t.places[v] = len(t.vars); m.Size(v) > maxValues {
			return nil
		} else if m.Size(v) > 1 {
			t.vars, t.sizes = append(t.vars, v), append(t.sizes, int(m.Size(v)))
		}
	}
	constant, terms := m.Terms(m.Objective)
	if len(terms)+len(m.Constraints) > maxTerms {
		return nil
	}
	scopes := m.Scopes(maxScope)
	for _, term := range terms {
		if !t.file(term, scopes[term.Node], false) {
			return nil
		}
	}
	for _, c := range m.Constraints {
		if !t.fileDifferences(c) && !t.file(finite.Term{Node: c}, scopes[c], true) {
			t.partial = true
		}
	}
	if len(t.vars) < 2 || t.partial && !t.allDiffer() {
		return nil
	}
	t.constant, t.evaluator, t.point = constant, finite.NewEvaluator(m), t.pointAt
	return t
}

func (t *tabulator) pointAt(values []int) []int64 {
	point := t.model.Corner()
	for i, v := range t.vars {
		point[v] += int64(values[i])
	}
	return point
}

func (t *tabulator) least(v int) int64 { return t.model.Nodes[t.vars[v]].Lo }

func (t *tabulator) allDiffer() bool { return 2*len(t.differ) == len(t.vars)*(len(t.vars)-1) }

// file gives a term or a constraint to the table for its variables, if there is room.
func (t *tabulator) file(term finite.Term, vars []finite.ID, hard bool) bool {
	i := t.tableFor(vars, hard)
	if i >= 0 {
		t.terms[i] = append(t.terms[i], term)
	}
	return i >= 0
}

func (t *tabulator) tableFor(vars []finite.ID, hard bool) int {
	scope := make([]int, len(vars))
	for i, v := range vars {
		scope[i] = t.places[v]
	}
	if len(scope) == 0 {
		scope = []int{0}
	}
	key := fmt.Sprint(hard, scope)
	if i, ok := t.byKey[key]; ok && vars != nil {
		return i
	}
	if vars == nil || len(t.vars) == 0 || t.entries(scope, maxEntries) > min(maxEntries, maxTotal-t.total) {
		return -1
	}
	size := t.entries(scope, maxEntries)
	t.byKey[key], t.total = len(t.tables), t.total+size
	t.tables, t.terms = append(t.tables, table{scope, make([]int64, size), hard}), append(t.terms, nil)
	return len(t.tables) - 1
}

// fileDifferences takes a constraint that only says that variables and constants differ.
func (t *tabulator) fileDifferences(c finite.ID) bool {
	m := t.model
	n, holds := m.Stripped(c)
	args := n.Args
	if n.Op == finite.Equal && n.K == 0 && !holds {
		x, y, ok := m.Difference(args[0])
		if args = []finite.ID{x, y}; !ok {
			return false
		}
	} else if n.Op != finite.Distinct || !holds {
		return false
	}
	if len(args) > maxValues+1 || slices.ContainsFunc(args, func(a finite.ID) bool { return !m.IsVar(a) && m.Size(a) > 1 }) {
		return false
	}
	for i, a := range args {
		for j, b := range args {
			switch {
			case i == j:
			case a == b || m.Size(a) == 1 && m.Size(b) == 1:
				t.partial = t.partial || m.Nodes[a].Lo == m.Nodes[b].Lo
			case m.Size(b) == 1:
				t.forbid(a, m.Nodes[b].Lo)
			case m.Size(a) > 1 && a < b:
				t.differ[[2]int{t.places[a], t.places[b]}] = true
			}
		}
	}
	return true
}

func (t *tabulator) forbid(v finite.ID, value int64) {
	i := t.tableFor([]finite.ID{v}, true)
	if n := &t.model.Nodes[v]; i < 0 {
		t.partial = true
	} else if n.Lo <= value && value <= n.Hi {
		t.tables[i].costs[value-n.Lo] = forbidden
	}
}

// advance fills tables while the state is busy, and reports whether all are done.
func (t *tabulator) advance(state *finite.State) bool {
	point := t.model.Corner()
	for t.filled < len(t.tables) && state.Busy() {
		// A few terms at a time, since a table may have thousands.
		const batch = 16
		terms := t.terms[t.filled]
		t.fill(&t.tables[t.filled], terms[:min(batch, len(terms))], point)
		if t.terms[t.filled] = terms[min(batch, len(terms)):]; len(terms) <= batch {
			t.filled++
		}
		state.Work, t.evaluator.Work = state.Work+t.evaluator.Work, 0
	}
	return t.filled == len(t.tables)
}

func (t *tabulator) fill(into *table, terms []finite.Term, point []int64) {
	for i := range into.costs {
		rest := i
		for _, v := range slices.Backward(into.scope) {
			point[t.vars[v]], rest = t.least(v)+int64(rest%t.sizes[v]), rest/t.sizes[v]
		}
		t.evaluator.Move(point)
		for _, term := range terms {
			if value := t.evaluator.Value(term.Node); !into.hard {
				into.costs[i] += term.Coef * value
			} else if value == 0 {
				into.costs[i] = forbidden
			}
		}
	}
	t.evaluator.Work += int64(len(into.costs) * (4*len(into.scope) + len(terms)))
}

// withDifferences returns the network with a table for each pair that must differ.
func (t *tabulator) withDifferences() *network {
	n, total := t.network, t.total
	for v := range n.sizes {
		for w := v + 1; w < len(n.sizes) && len(t.differ) > 0; w++ {
			if !t.differ[[2]int{v, w}] {
				continue
			}
			if total += n.sizes[v] * n.sizes[w]; total > maxTotal {
				n.partial = true
				return &n
			}
			costs := make([]int64, n.sizes[v]*n.sizes[w])
			for a := range n.sizes[v] {
				if b := t.least(v) + int64(a) - t.least(w); 0 <= b && b < int64(n.sizes[w]) {
					costs[a*n.sizes[w]+int(b)] = forbidden
				}
			}
			n.tables = append(n.tables, table{[]int{v, w}, costs, true})
		}
	}
	return &n
}
