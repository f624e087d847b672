package sat

import (
	"cmp"
	"context"
	"iter"
	"slices"

	"github.com/cegio/cegio/internal/proof/lrat"
)

// MaxTraceSize is the number of steps, nodes and edges after which a trace is
// cut: far more than anyone reads, and a few megabytes.
const MaxTraceSize = 200_000

// Trace is a search as plain data. The assignment after any step follows from
// the steps up to it, so a viewer needs no solver.
type Trace struct {
	// Clauses are the formula's, then the learnt ones. Clause k is Clauses[k-1].
	Clauses [][]Lit `json:"clauses"`
	Steps   []Step  `json:"steps"`
	// Cut says that the steps end before the search does.
	Cut bool `json:"cut,omitempty"`
}

// StepKind tells what a Step does.
type StepKind string

// The kinds of step.
const (
	Decide    StepKind = "decide"    // Lit becomes true by choice, and opens Level
	Propagate StepKind = "propagate" // Lit becomes true, as the rest of Clause is false
	Conflict  StepKind = "conflict"  // Clause is false, for the reasons in Graph
	Learn     StepKind = "learn"     // Clause is added, and all above Level is undone; the empty one ends the search
	Restart   StepKind = "restart"   // all above Level is undone
	Forget    StepKind = "forget"    // the learnt Clause is dropped
)

// Step is one event of a search. Level is the number of decisions in force after it.
type Step struct {
	Kind   StepKind `json:"kind"`
	Level  int      `json:"level"`
	Lit    Lit      `json:"lit,omitempty"`
	Clause int      `json:"clause,omitempty"`
	Graph  []Node   `json:"graph,omitempty"`
}

// Node is a true literal in an implication graph. A graph holds all that led to
// its conflict, with causes before their effects.
type Node struct {
	Lit    Lit   `json:"lit"`
	Level  int   `json:"level"`
	Clause int   `json:"clause,omitempty"` // that implied it; 0 for a decision
	Causes []Lit `json:"causes,omitempty"` // the other literals of that clause, negated
}

// tracer runs a solver from outside, so that the search has no hooks to pay for
// when nobody watches. It tells clauses apart by their names in a proof.
type tracer struct {
	Trace
	s       *CDCL
	proof   Proof           // the caller's, or nil
	lemmas  map[lrat.ID]int // the clause that each stands for; nil once the trace is over
	reasons map[variable]int
	noted   int // length of the trail's prefix that has its steps
	size    int
}

// Record gives a formula to a new solver and traces its search, which is the
// same as without a trace. The trace is cut at MaxTraceSize, when ctx is done,
// or before simplification first rewrites the formula. Solve on the returned
// solver gives the answer, and goes on from a cut. The proof may be nil.
func Record(ctx context.Context, clauses iter.Seq[[]Lit], proof Proof) (Trace, *CDCL) {
	t := &tracer{proof: proof, lemmas: map[lrat.ID]int{}, reasons: map[variable]int{}}
	t.s = New(Options{Proof: t})
	for clause := range clauses {
		t.add(clause)
	}
	t.s.ctx = ctx
	for !t.s.refuted && t.step() {
	}
	if t.s.refuted && !t.Cut {
		t.noteLearnt(nil)
	}
	t.s.ctx, t.lemmas = nil, nil
	return t.Trace, t.s
}

// add loads a clause. The solver stores it less the literals that are false by
// now, but the trace speaks of it as it was written.
func (t *tracer) add(clause []Lit) {
	s := t.s
	t.Clauses = append(t.Clauses, append([]Lit{}, clause...))
	lemmas, refuted := s.proof.lemmas, s.refuted
	s.AddClause(clause...)
	if t.Cut = t.Cut || !refuted && t.size >= MaxTraceSize; t.Cut {
		return
	}
	if s.proof.lemmas > lemmas {
		t.lemmas[lrat.Lemma(s.proof.lemmas)] = len(t.Clauses)
	}
	t.noteTrail()
	if s.refuted && !refuted {
		t.noteConflict(len(t.Clauses))
	}
}

// step is one turn of the loop in search. It reports whether there is another.
func (t *tracer) step() bool {
	s := t.s
	if t.Cut = t.size >= MaxTraceSize || s.cancelled(); t.Cut {
		return false
	}
	conflict := s.propagate()
	t.noteTrail()
	switch level := s.level; {
	case conflict != noClause:
		t.noteConflict(t.number(s.arena.id(conflict)))
		if s.resolveConflict(conflict); !s.refuted {
			t.noteLearnt(s.analysis.clause)
		}
	case len(s.trail)+s.inactive == s.numVars():
		return false
	case s.shouldSimplify():
		t.Cut = true
		return false
	case !s.maintain():
		s.decideNext()
	case s.level < level:
		t.note(Step{Kind: Restart})
		t.noted = len(s.trail)
	}
	t.noteTrail()
	return true
}

func (t *tracer) note(step Step) {
	step.Level = int(t.s.level)
	t.Steps = append(t.Steps, step)
	t.size += 1 + len(step.Graph)
}

func (t *tracer) number(id lrat.ID) int {
	if id.IsLemma() {
		return t.lemmas[id]
	}
	return int(id.Index())
}

func (t *tracer) noteTrail() {
	s := t.s
	for _, l := range s.trail[t.noted:] {
		step, v := Step{Kind: Propagate, Lit: l.dimacs()}, l.variable()
		switch a := s.vars[v]; {
		case a.reason != noClause:
			step.Clause = t.number(s.arena.id(a.reason))
		case a.level == 0:
			step.Clause = t.number(s.proof.units[v])
		default:
			step.Kind = Decide
		}
		t.reasons[v] = step.Clause
		t.note(step)
	}
	t.noted = len(s.trail)
}

// noteConflict walks the trail backwards to find what made a clause false.
func (t *tracer) noteConflict(clause int) {
	s := t.s
	involved := map[Lit]bool{}
	for _, l := range t.Clauses[clause-1] {
		involved[-l] = true
	}
	var graph []Node
	for _, l := range slices.Backward(s.trail) {
		node := Node{Lit: l.dimacs(), Level: int(s.levelOf(l)), Clause: t.reasons[l.variable()]}
		if !involved[node.Lit] {
			continue
		}
		if node.Clause != 0 {
			for _, k := range t.Clauses[node.Clause-1] {
				if k != node.Lit {
					node.Causes, involved[-k] = append(node.Causes, -k), true
				}
			}
			slices.SortFunc(node.Causes, func(a, b Lit) int { return cmp.Compare(toLit(a), toLit(b)) })
			node.Causes = slices.Compact(node.Causes)
			t.size += len(node.Causes)
		}
		graph = append(graph, node)
	}
	slices.Reverse(graph)
	t.note(Step{Kind: Conflict, Clause: clause, Graph: graph})
}

// noteLearnt follows a jump back, after which the clause has asserted its first literal.
func (t *tracer) noteLearnt(clause []lit) {
	lits := make([]Lit, len(clause))
	for i, l := range clause {
		lits[i] = l.dimacs()
	}
	t.Clauses = append(t.Clauses, lits)
	t.lemmas[lrat.Lemma(t.s.proof.lemmas)] = len(t.Clauses)
	t.note(Step{Kind: Learn, Clause: len(t.Clauses)})
	t.noted = len(t.s.trail) - 1
}

// AddLemma implements Proof.
func (t *tracer) AddLemma(lits []int32, hints []lrat.ID) {
	if t.proof != nil {
		t.proof.AddLemma(lits, hints)
	}
}

// Delete implements Proof.
func (t *tracer) Delete(id lrat.ID) {
	if t.proof != nil {
		t.proof.Delete(id)
	}
	if t.lemmas != nil {
		t.note(Step{Kind: Forget, Clause: t.number(id)})
	}
}
