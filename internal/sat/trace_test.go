package sat_test

import (
	"encoding/json"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cegio/cegio/internal/sat"
)

// viewer replays a trace with no solver, and fails at a step that does not hold.
type viewer struct {
	t         *testing.T
	trace     sat.Trace
	known     int // clauses
	forgotten map[int]bool
	trail     []sat.Step
	level     int
}

func (v *viewer) find(l sat.Lit) int {
	return slices.IndexFunc(v.trail, func(s sat.Step) bool { return s.Lit == l })
}

func (v *viewer) holds(l sat.Lit) bool { return v.find(l) >= 0 }

// open returns the literals of a clause that are not false.
func (v *viewer) open(k int) []sat.Lit {
	if k < 1 || k > v.known || v.forgotten[k] {
		v.t.Fatalf("there is no clause %d", k)
	}
	return slices.Compact(slices.DeleteFunc(slices.Clone(v.trace.Clauses[k-1]), func(l sat.Lit) bool { return v.holds(-l) }))
}

func (v *viewer) play(step sat.Step) (ok bool) {
	switch step.Kind {
	case sat.Decide, sat.Propagate:
		if ok = !v.holds(step.Lit) && !v.holds(-step.Lit); step.Kind == sat.Decide {
			v.level++
		} else {
			ok = ok && slices.Equal(v.open(step.Clause), []sat.Lit{step.Lit})
		}
		v.trail = append(v.trail, step)
	case sat.Conflict:
		ok = len(v.open(step.Clause)) == 0 && v.explains(step)
	case sat.Learn:
		v.known++
		ok = step.Clause == v.known && len(v.open(step.Clause)) == 0
		v.undo(step.Level)
	case sat.Restart:
		ok = step.Level < v.level
		v.undo(step.Level)
	case sat.Forget:
		v.open(step.Clause)
		ok, v.forgotten[step.Clause] = true, true
	}
	return ok && step.Level == v.level
}

func (v *viewer) undo(level int) {
	v.level, v.trail = level, slices.DeleteFunc(v.trail, func(s sat.Step) bool { return s.Level > level })
}

// explains checks that a graph has the trail's reasons, in order, and just what its conflict needs.
func (v *viewer) explains(conflict sat.Step) bool {
	needed := map[sat.Lit]bool{}
	for _, l := range v.trace.Clauses[conflict.Clause-1] {
		needed[-l] = true
	}
	for _, node := range slices.Backward(conflict.Graph) {
		if step := v.trail[v.find(node.Lit)]; !needed[node.Lit] || step.Clause != node.Clause || step.Level != node.Level {
			return false
		}
		if node.Clause != 0 && slices.ContainsFunc(v.trace.Clauses[node.Clause-1], func(l sat.Lit) bool {
			return l != node.Lit && !slices.Contains(node.Causes, -l)
		}) {
			return false
		}
		delete(needed, node.Lit)
		for _, l := range node.Causes {
			needed[l] = true
		}
	}
	return len(needed) == 0
}

// replay traces a formula, judges the trace as JSON carries it, and counts its kinds of step.
func replay(t *testing.T, cs clauses, kinds map[sat.StepKind]int) sat.Trace {
	proof, plain := &checkedProof{t: t}, sat.New(sat.Options{})
	for _, c := range cs {
		proof.input(c)
	}
	cs.addTo(plain)
	trace, s := sat.Record(t.Context(), slices.Values(cs), proof)
	status := s.Solve(t.Context(), 0)
	if want := plain.Solve(t.Context(), 0); status != want || s.Stats() != plain.Stats() {
		t.Fatalf("%v after %v, but without a trace %v after %v", status, s.Stats(), want, plain.Stats())
	}
	v := &viewer{t: t, known: len(cs), forgotten: map[int]bool{}}
	text, err := json.Marshal(trace)
	if err != nil || json.Unmarshal(text, &v.trace) != nil {
		t.Fatal("the trace is not plain data", err)
	}
	for i, step := range v.trace.Steps {
		if kinds[step.Kind]++; !v.play(step) {
			t.Fatalf("step %d does not hold: %+v\nin %v", i, step, cs)
		}
	}
	refuted := v.known > len(cs) && len(trace.Clauses[v.known-1]) == 0
	if !trace.Cut && (refuted != (status == sat.Unsatisfiable) || refuted != proof.checker.Refuted() || refuted == cs.holdIn(v.holds)) {
		t.Fatalf("the trace does not end in its answer, %v", status)
	}
	return trace
}

func TestTraceReplays(t *testing.T) {
	kinds := map[sat.StepKind]int{}
	for seed := range uint64(300) {
		rng := rand.New(rand.NewPCG(seed, 2))
		vars := 2 + rng.IntN(30)
		cs := random3SAT(rng, vars)
		for range rng.IntN(4) {
			cs = slices.Insert(cs, rng.IntN(len(cs)), randomLits(rng, vars, 1+rng.IntN(2)))
		}
		if replay(t, cs, kinds).Cut {
			t.Errorf("seed %d: the trace is cut", seed)
		}
	}
	replay(t, clauses{{1}, {}, {2}}, kinds)
	replay(t, clauses{}, kinds)
	if !replay(t, pigeonhole(7), kinds).Cut {
		t.Error("a long trace is not cut")
	}
	if len(kinds) != 6 {
		t.Errorf("only these kinds of step were met: %v", kinds)
	}
}
