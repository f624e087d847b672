package lp

import (
	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/problem/expr"
)

// A relaxation changes little from one box to the next, but the ends of different
// variables lie far apart on it. So each goal starts from the basis that it last
// ended at. A row is known again by the node that it is about and its rank among
// that node's rows.

// maxMarks bounds the bases that are kept, at 8 MB.
const maxMarks = 1 << 20

// Mark is the place of a column or a row in a basis, by a name that outlasts the program.
type Mark struct {
	node expr.ID
	rank int16 // of a row; -1 for a column
	at   place
}

// name is what a row is known by.
type name struct {
	about expr.ID
	rank  uint8
}

// history is what the basis to start from says of a node.
type history struct {
	column       place
	rows         uint8  // how many this program has so far
	tight, upper uint64 // by rank, which were nonbasic, and which of those at their upper end
}

type restarts struct {
	history []history  // per node
	names   []name     // beside the Bounder's rows
	aim     bound.Term // the goal of the present basis
	start   []Mark
	bases   map[bound.Term][]Mark
	marked  int // their size
}

func (r *Relaxation) nextName(row *bound.Row) name {
	if len(row.Terms) == 0 {
		return name{}
	}
	past := &r.history[row.Terms[0].Node]
	past.rows++
	return name{row.Terms[0].Node, past.rows - 1}
}

// Marks appends the present basis, as far as it differs from that of all slacks.
func (r *Relaxation) Marks(marks []Mark) []Mark {
	for j, id := range r.nodes {
		if at := r.program.places[j]; at != atLower {
			marks = append(marks, Mark{id, -1, at})
		}
	}
	for i, row := range r.kept {
		if at := r.program.places[len(r.nodes)+i]; at != basic {
			marks = append(marks, Mark{row.about, int16(row.rank), at})
		}
	}
	return marks
}

// Restart has the next program start from an earlier basis for the objective.
func (r *Relaxation) Restart(marks []Mark) { r.start = marks }

func (r *Relaxation) objective() bound.Term {
	return bound.Term{Node: r.bounder.Problem().Objective, Coef: 1}
}

// remember notes the basis that a new program starts from.
func (r *Relaxation) remember() {
	r.keep()
	if r.aim = r.objective(); r.start == nil {
		r.start = r.bases[r.aim]
	}
	r.recall(r.start)
	r.start = nil
}

// turnTo moves to the last basis for a goal, if that is not the present one's.
func (r *Relaxation) turnTo(goal bound.Term) {
	if goal == r.aim {
		return
	}
	r.keep()
	if r.aim = goal; r.bases[goal] != nil {
		r.recall(r.bases[goal])
		r.place()
	}
}

// keep stores the present basis under its goal.
func (r *Relaxation) keep() {
	if r.bases == nil {
		r.bases = map[bound.Term][]Mark{}
	}
	if old := r.bases[r.aim]; old != nil || r.marked < maxMarks || r.aim == r.objective() {
		r.bases[r.aim] = r.Marks(old[:0])
		r.marked += cap(r.bases[r.aim]) - cap(old)
	}
}

func (r *Relaxation) recall(marks []Mark) {
	for id := range r.history {
		r.history[id] = history{column: atLower}
	}
	for _, m := range marks {
		past := &r.history[m.node]
		if m.rank < 0 {
			past.column = m.at
		} else if past.tight |= 1 << m.rank; m.at == atUpper {
			past.upper |= 1 << m.rank
		}
	}
}

// place gives the program the basis that was recalled.
func (r *Relaxation) place() {
	p := &r.program
	for j, id := range r.nodes {
		p.places[j] = r.history[id].column
	}
	for i, row := range r.kept {
		past, at := &r.history[row.about], basic
		if past.tight>>row.rank&1 != 0 {
			at = atLower + place(past.upper>>row.rank&1)
		}
		p.places[p.n+i] = at
	}
	for v := range p.weights {
		p.weights[v] = 1
	}
	p.factored, r.work = false, r.work+int64(len(r.history)+2*len(p.places))
}
