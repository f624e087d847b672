package explain

import (
	"slices"
	"strings"

	"github.com/cegio/cegio/bitblast"
	"github.com/cegio/cegio/internal/problem/expr"
)

// journal keeps what the compiler says while it builds a circuit.
type journal struct {
	here    place
	notes   map[int][]note // by variable, in the order given
	clauses []purpose      // beside the circuit's clauses
}

// place is where in a circuit something was made.
type place struct {
	node  expr.ID
	parts []string // from the outermost
}

type note struct {
	place
	lit  bitblast.Lit
	text string
}

// isClaim reports whether a note speaks of the problem, and not of a circuit. It then starts with a node.
func (n note) isClaim() bool { return strings.HasPrefix(n.text, "@") }

// purpose is why a clause was written: to define a literal, or else to assert a statement.
type purpose struct {
	place
	defined   bitblast.Lit
	statement string
}

func newJournal() *journal {
	nowhere := place{node: expr.None}
	// A builder writes its first clause before it can have an annotator.
	return &journal{nowhere, map[int][]note{}, []purpose{{place: nowhere, statement: "the constant true is true"}}}
}

func (j *journal) Owner(id expr.ID) { j.here.node = id }

func (j *journal) Note(l bitblast.Lit, text string) {
	if l.Var() != bitblast.True.Var() {
		j.notes[l.Var()] = append(j.notes[l.Var()], note{j.here, l, text})
	}
}

func (j *journal) Part(name string) (end func()) {
	outer := j.here.parts
	j.here.parts = append(slices.Clip(outer), name)
	return func() { j.here.parts = outer }
}

func (j *journal) Clause(defined bitblast.Lit, statement string) {
	j.clauses = append(j.clauses, purpose{j.here, defined, statement})
}

// noteOn returns the most telling note on a variable from the node that it was
// made for. Others may share the gate, and see it in another light.
func (j *journal) noteOn(v int, owner expr.ID) (note, bool) {
	for _, n := range slices.Backward(j.notes[v]) {
		if n.node == owner {
			return n, true
		}
	}
	return note{}, false
}
